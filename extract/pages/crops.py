"""A picture of a row as it stands on its page, for a person to check."""

import io
from collections.abc import Iterable

from PIL import Image as Pillow
from PIL import ImageDraw

from extract.files.sniff import Format, sniff
from extract.pages.document import Paged
from extract.pages.ocr.image import turned
from extract.pages.pdf_file import PdfFile
from extract.pages.picture_file import PictureFile
from models.statement import Box, Column, Row

_PAGE_SIZE = 1700  # pixels on the long side
_CONTEXT = 13  # points above and below: a neighbouring row each way
_PADDING_ACROSS, _PADDING_DOWN = 3, 1  # points between an amount and its outline
_OUTLINE_COLOUR = "#d55e00"
_OUTLINE_WIDTH = 2  # pixels
_PALETTE_SIZE = 32  # colours; a small palette makes a small file


def _open(content: bytes) -> Paged | None:
    file_format = sniff(content)
    if file_format is Format.PDF:
        return PdfFile(content)
    if file_format is Format.IMAGE:
        return PictureFile(content)
    return None


def _outline(page: Pillow.Image, cell: Box, scale: float) -> None:
    left, top, right, bottom = cell
    padded = (left - _PADDING_ACROSS, top - _PADDING_DOWN, right + _PADDING_ACROSS, bottom + _PADDING_DOWN)
    ImageDraw.Draw(page).rectangle([side * scale for side in padded], outline=_OUTLINE_COLOUR, width=_OUTLINE_WIDTH)


class Cropper:
    def __init__(self, content: bytes) -> None:
        self._document = _open(content)
        self._last_number: int | None = None
        self._last_page: Pillow.Image | None = None

    def png(self, row: Row, framed: Iterable[Column]) -> bytes | None:
        """None for what has no pages, such as XML."""
        if not (self._document and row.page and row.boxes and row.frame):
            return None
        if self._last_page is None or self._last_number != row.page:
            upright = turned(self._document.render(row.page, _PAGE_SIZE), row.frame.quarter_turns, row.frame.skew)
            self._last_number, self._last_page = row.page, Pillow.fromarray(upright).convert("RGB")
        page, scale = self._last_page.copy(), _PAGE_SIZE / row.frame.long_side
        for column in framed:
            if column in row.boxes:
                _outline(page, row.boxes[column], scale)
        _, tops, _, bottoms = zip(*row.boxes.values(), strict=True)
        top = max(0, (min(tops) - _CONTEXT) * scale)
        bottom = min(page.height, (max(bottoms) + _CONTEXT) * scale)
        file = io.BytesIO()
        page.crop((0, top, page.width, bottom)).quantize(_PALETTE_SIZE).save(file, "PNG")
        return file.getvalue()
