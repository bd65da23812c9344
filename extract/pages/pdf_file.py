"""A PDF's pages. Words are taken only from those that mention what statements do."""

import io
import math
import re
from collections.abc import Iterator
from functools import partial

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from extract.files.limits import PAGES, PIXELS
from extract.pages.document import PageText
from extract.pages.text_layer import read_page, upright_rotation
from extract.pages.words import Page
from models.statement import Outcome, RefusedError
from models.text import squeeze

_STATEMENT_WORDS = re.compile(
    r"aktiv|pasiv|hospoda|rozlis|zavazky|pohled|obrat|vynos|naklad|pen.?.?n|majet|kapital|asset|liabilit|profit|cash|equity|zisk"
    r"|revenue|income|loss|ergebnis|verm.gen|schulden"
)
_LAST_ROWS = 1000  # characters; a few rows that run over, with headings and signatures, may have none of those words
_SYLLABLES = re.compile(r"ni|st|po|ov|ne|te|na|ro|ce|ho|ko|va|je|ti|en|er|in|an|th|re|on|at|od|ka")
_TOO_FEW_LETTERS = 60  # so short a text may lack the common syllables by chance
_LEAST_SYLLABLES_PER_LETTER = 0.07  # Czech and English have more

_PICTURE_SHARE = 0.08  # of the page; a logo or a signature is smaller
_LARGEST_LOGO = 400  # pixels on the short side
_DEEPEST_FORM = 64  # deeper than pdfium draws
# A page with little text and many objects has its letters drawn as outlines.
_LITTLE_TEXT = 150  # characters
_MANY_OBJECTS = 100


def _is_garbled(text: str) -> bool:
    """Fonts without a map to Unicode give letters that form no words."""
    letters = re.sub(r"[\d.,|=_\-\u2500-\u259f]", "", squeeze(text))
    if len(letters) <= _TOO_FEW_LETTERS:
        return False
    return len(_SYLLABLES.findall(letters)) < _LEAST_SYLLABLES_PER_LETTER * len(letters)


def _objects_in(page: pdfium.PdfPage, form: object) -> Iterator[object]:
    if form:
        return (raw.FPDFFormObj_GetObject(form, index) for index in range(raw.FPDFFormObj_CountObjects(form)))
    return (raw.FPDFPage_GetObject(page.raw, index) for index in range(raw.FPDFPage_CountObjects(page.raw)))


def _pictures_in(page: pdfium.PdfPage, form: object = None, level: int = 0) -> Iterator[pdfium.PdfImage]:
    """Not by `get_objects`, which wraps each of a table's thousands of words and lines before it filters them."""
    for each in _objects_in(page, form):
        kind = raw.FPDFPageObj_GetType(each)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            yield pdfium.PdfObject(each, page=page, pdf=page.pdf, level=level)
        elif kind == raw.FPDF_PAGEOBJ_FORM and level < _DEEPEST_FORM:
            yield from _pictures_in(page, each, level + 1)


def _pictures_on(number: int, page: pdfium.PdfPage) -> list[pdfium.PdfImage]:
    """Their stated sizes are checked, as drawing the page at any size decodes them in full."""
    pictures = list(_pictures_in(page))
    for picture in pictures:
        PIXELS.check(math.prod(picture.get_px_size()), f"A picture on page {number}")
    return pictures


def _is_picture(page: pdfium.PdfPage, pictures: list[pdfium.PdfImage], text: str) -> bool:
    if len(text.strip()) < _LITTLE_TEXT and raw.FPDFPage_CountObjects(page) > _MANY_OBJECTS:
        return True
    width, height = page.get_size()
    area = 0.0
    for picture in pictures:
        left, bottom, right, top = picture.get_bounds()
        # Inside a form object the bounds are not the page's, so there the pixels must tell.
        is_large_inside = picture.level > 0 and min(picture.get_px_size()) > _LARGEST_LOGO
        area += width * height if is_large_inside else (right - left) * (top - bottom)
    return bool(area > _PICTURE_SHARE * width * height)


class PdfFile:
    def __init__(self, content: bytes) -> None:
        try:
            self._document = pdfium.PdfDocument(content)
        except pdfium.PdfiumError as error:
            if "password" in str(error).lower():
                reason = "The PDF is encrypted. Open it with its password, save a copy without one, and ingest that."
            else:
                reason = "The PDF is damaged or cut short. Download it again."
            raise RefusedError(Outcome.UNREADABLE, reason) from error
        PAGES.check(len(self._document), "The PDF")

    def _page(self, number: int) -> pdfium.PdfPage:
        try:
            page = self._document[number - 1]
        except pdfium.PdfiumError as error:
            raise RefusedError(
                Outcome.UNREADABLE, f"Page {number} of the PDF is damaged. Download it again."
            ) from error
        PIXELS.check(math.prod(page.get_size()), f"Page {number}, even at 72 dpi,")
        return page

    def _words(self, number: int) -> Page:
        page = self._page(number)
        words = read_page(number, page, page.get_textpage())
        page.close()
        return words

    def _text(self, number: int, before: PageText | None) -> PageText:
        page = self._page(number)
        pictures, layer = _pictures_on(number, page), page.get_textpage()
        text = layer.get_text_range()
        may_end_a_table = bool(before and before.read_words) and 0 < len(text) < _LAST_ROWS
        words = partial(self._words, number) if may_end_a_table or _STATEMENT_WORDS.search(squeeze(text)) else None
        found = PageText(number, text, words, _is_picture(page, pictures, text), _is_garbled(text))
        page.close()
        return found

    def texts(self) -> list[PageText]:
        pages: list[PageText] = []
        for number in range(1, len(self._document) + 1):
            pages.append(self._text(number, pages[-1] if pages else None))
        return pages

    def _alone(self, number: int, page: pdfium.PdfPage, rotation: int) -> bytes:
        """The page as a PDF of its own, turned and cut so that its boxes are measured like its words'."""
        file = io.BytesIO()
        with pdfium.PdfDocument.new() as document:
            document.import_pages(self._document, [number - 1])
            copy = document[0]
            copy.set_mediabox(*page.get_bbox())
            copy.set_rotation(rotation)
            document.save(file)
        return file.getvalue()

    def words_by_cells(self, number: int) -> Page | None:
        from extract.pages.ruled_cells import ruled_cells  # pdfplumber loads only for a page that needs it

        page = self._page(number)
        layer = page.get_textpage()
        cells = ruled_cells(self._alone(number, page, upright_rotation(page, layer)))
        words = read_page(number, page, layer, cells) if cells else None
        page.close()
        return words

    def render(self, number: int, size: int) -> NDArray[np.uint8]:
        page = self._page(number)
        bitmap = page.render(scale=size / max(page.get_size()), force_bitmap_format=raw.FPDFBitmap_Gray)
        image = np.array(bitmap.to_numpy(), np.uint8)
        page.close()
        return image.reshape(image.shape[:2])
