"""A picture of a row as it stands on its page, for a person to check."""

import io
from collections.abc import Iterable

from PIL import Image as Pillow
from PIL import ImageDraw

from extract.files.sniff import Format, sniff
from extract.pages.ocr.image import turned
from extract.pages.pdf_file import PdfFile
from extract.pages.picture_file import PictureFile
from models.statement import Column, Row

_SIZE = 1700  # pixels on the page's long side
_AROUND = 13  # points above and below: a neighbouring row each way


class Cropper:
    def __init__(self, content: bytes) -> None:
        kinds: dict[Format, type[PdfFile | PictureFile]] = {Format.PDF: PdfFile, Format.IMAGE: PictureFile}
        self._document = kind(content) if (kind := kinds.get(sniff(content))) else None
        self._last: tuple[int, Pillow.Image] | None = None

    def png(self, row: Row, framed: Iterable[Column]) -> bytes | None:
        """None for what has no pages, such as XML."""
        if not (self._document and row.page and row.boxes and row.frame):
            return None
        if not self._last or self._last[0] != row.page:
            upright = turned(self._document.render(row.page, _SIZE), row.frame.quarter_turns, row.frame.skew)
            self._last = row.page, Pillow.fromarray(upright).convert("RGB")
        page, scale = self._last[1].copy(), _SIZE / row.frame.long_side
        for left, top, right, bottom in (row.boxes[column] for column in framed if column in row.boxes):
            box = ((left - 3) * scale, (top - 1) * scale, (right + 3) * scale, (bottom + 1) * scale)
            ImageDraw.Draw(page).rectangle(box, outline="#d55e00", width=2)
        top, bottom = min(box[1] for box in row.boxes.values()), max(box[3] for box in row.boxes.values())
        file = io.BytesIO()
        crop = page.crop((0, max(0, (top - _AROUND) * scale), page.width, min(page.height, (bottom + _AROUND) * scale)))
        crop.quantize(32).save(file, "PNG")
        return file.getvalue()
