"""PNG, JPEG and multi-page TIFF files as pages."""

import io
import math
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PIL import Image as Pillow
from PIL import ImageOps

from extract.files.limits import PAGES, PIXELS
from extract.pages.document import PageText
from extract.pages.ocr.image import Image
from models.statement import Outcome, RefusedError


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of damaged tags, and of sizes that are within our limit
            yield
    except Pillow.DecompressionBombError as error:
        raise PIXELS.refusal("The picture") from error
    except (OSError, EOFError, SyntaxError, ValueError, TypeError, LookupError, OverflowError, struct.error) as error:
        raise RefusedError(Outcome.UNREADABLE, f"The picture is damaged ({error}). Save or scan it again.") from error


def _count_pages(file: Pillow.Image) -> int:
    """By stepping through them, as Pillow's own count has no bound."""
    count = 0
    while True:
        count += 1
        PAGES.check(count, "The TIFF file")
        PIXELS.check(file.width * file.height, "The picture")
        if file.format != "TIFF":  # a phone's JPEG may carry a preview as a second frame
            return count
        try:
            file.seek(count)
        except EOFError:
            return count


class PictureFile:
    def __init__(self, content: bytes) -> None:
        with _decoding():
            self._file = Pillow.open(io.BytesIO(content), formats=("PNG", "JPEG", "TIFF"))
            self.count = _count_pages(self._file)

    def texts(self) -> list[PageText]:
        return [PageText(number, "", None, is_picture=True) for number in range(1, self.count + 1)]

    def words_by_cells(self, number: int) -> None:
        """A picture has no text layer."""

    def render(self, number: int, size: int) -> Image:
        with _decoding():
            self._file.seek(number - 1)
            picture = ImageOps.exif_transpose(self._file)
            dpi = [float(each) for each in self._file.info.get("dpi", (1, 1))]
        if picture.mode.startswith("I"):  # 16 bits a pixel, of which the upper 8 are kept
            picture = Pillow.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
        if picture.has_transparency_data:
            picture = Pillow.alpha_composite(Pillow.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
        # A fax has oblong pixels.
        across, down = dpi if all(0 < each < math.inf for each in dpi) else (1, 1)
        width, height = picture.width / across, picture.height / down
        scale = size / max(width, height)
        grey = picture.convert("L").resize((max(1, round(width * scale)), max(1, round(height * scale))))
        return np.asarray(grey)
