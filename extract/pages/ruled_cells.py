"""The cells that a text page's ruling lines enclose, found by pdfplumber. It is slow, and so is its import."""

import io
import logging

import pdfplumber
from pdfplumber.page import Page
from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

from models.statement import Box

_MOST_EDGES = 8000  # the search grows with their square; a table with a box round every cell has under half as many
_SHORTEST_ROW_RULE = 20  # points

logging.getLogger("pdfminer").setLevel(logging.ERROR)  # it remarks on fonts and colours, which do not matter here


def _cells(page: Page) -> list[Box]:
    rules = [edge for edge in page.horizontal_edges if edge["width"] > _SHORTEST_ROW_RULE]
    if not rules or len(page.edges) > _MOST_EDGES:
        return []
    # Many tables are open at the sides, and some are ruled only across.
    sides = [min(rule["x0"] for rule in rules), max(rule["x1"] for rule in rules)]
    cells = page.debug_tablefinder({"explicit_vertical_lines": sides}).cells
    west, north, _, _ = page.bbox
    return [(left - west, top - north, right - west, bottom - north) for left, top, right, bottom in cells]


def ruled_cells(one_page: bytes) -> list[Box]:
    """None if pdfplumber cannot read a page that pdfium could: the first reading then stands."""
    try:
        with pdfplumber.open(io.BytesIO(one_page)) as document:
            return _cells(document.pages[0])
    except (PdfminerException, MalformedPDFException):
        return []
