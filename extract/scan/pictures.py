"""PNG, JPEG and multi-page TIFF files as pages."""

import io

import numpy as np
from PIL import Image as Pillow
from PIL import ImageOps

from extract.pages import PageText
from extract.scan.image import Image
from models.statement import Outcome, RefusedError


class PictureFile:
    def __init__(self, content: bytes) -> None:
        try:
            self._file = Pillow.open(io.BytesIO(content), formats=("PNG", "JPEG", "TIFF"))
            # A phone's JPEG may carry a preview as a second frame.
            self.count = getattr(self._file, "n_frames", 1) if self._file.format == "TIFF" else 1
        except (OSError, Pillow.DecompressionBombError) as error:
            raise RefusedError(Outcome.UNREADABLE, f"The picture is damaged or too large ({error}).") from error

    def texts(self) -> list[PageText]:
        return [PageText(number, "", None, is_picture=True) for number in range(1, self.count + 1)]

    def render(self, number: int, size: int) -> Image:
        try:
            self._file.seek(number - 1)
            picture = ImageOps.exif_transpose(self._file)
        except (OSError, EOFError, SyntaxError) as error:
            raise RefusedError(
                Outcome.UNREADABLE, f"The picture is damaged ({error}). Save or scan it again."
            ) from error
        if picture.mode.startswith("I"):
            picture = Pillow.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
        if picture.has_transparency_data:
            picture = Pillow.alpha_composite(Pillow.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
        # A fax has oblong pixels.
        across, down = (float(each) or 1 for each in self._file.info.get("dpi", (1, 1)))
        width, height = picture.width / across, picture.height / down
        scale = size / max(width, height)
        grey = picture.convert("L").resize((max(1, round(width * scale)), max(1, round(height * scale))))
        return np.asarray(grey)
