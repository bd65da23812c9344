"""The paragraphs and tables of a page in XHTML or HTML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from extract.files.flowing import Cell, PageBreak, Part, Table, cell_of, span_of
from extract.files.sniff import decode_text
from extract.files.xml import DamagedXmlError, parse_xml

_NOT_SHOWN = {"head", "script", "style", "sup", "svg", "template"}  # a footnote's mark would pass for a digit
_BLOCK = re.compile(r"p|div|h[1-6]|li|br|hr|t[rdh]|table|caption|section|article|header|footer|d[td]|center|pre")
_HIDDEN = re.compile(r"display\s*:\s*none")
_NEW_PAGE = re.compile(r"break-before\s*:\s*(?:always|page)")


def _name(element: Element) -> str:
    """Empty for a comment."""
    return re.split("[}:]", element.tag)[-1].lower() if isinstance(element.tag, str) else ""


def _is_shown(element: Element) -> bool:
    return _name(element) not in ("", *_NOT_SHOWN) and not _HIDDEN.search(element.get("style", ""))


def _table(table: Element) -> Table:
    """A cell that reaches down into later rows leaves an empty one in each."""
    rows: Table = []
    reaches: dict[int, int] = {}  # for a column, the first row in which it is free again
    for at, row in enumerate(each for each in table.iter() if _name(each) == "tr" and _is_shown(each)):
        cells, column = [], 0
        for cell in (each for each in row if _name(each) in ("td", "th") and _is_shown(each)):
            while reaches.get(column, 0) > at:
                cells.append(Cell(""))
                column += 1
            span = span_of(cell.get("colspan"))
            reaches |= dict.fromkeys(range(column, column + span), at + span_of(cell.get("rowspan")))
            cells.append(cell_of(_joined(_pieces(cell)), span))
            column += span
        rows.append(cells)
    return rows


def _pieces(element: Element) -> Iterator[Part]:
    """Runs of text, with a line feed wherever a paragraph starts or ends."""
    name = _name(element)
    if _NEW_PAGE.search(element.get("style", "")):
        yield PageBreak()
    if name == "table" and sum(_name(each) == "table" for each in element.iter()) == 1:
        for caption in (each for each in element if _name(each) == "caption"):
            yield from _pieces(caption)
        yield _table(element)
        return
    edge = "\n" if _BLOCK.fullmatch(name) else ""
    yield edge + re.sub(r"\s+", " ", element.text or "")
    for inner in element:
        if _is_shown(inner):
            yield from _pieces(inner)
        yield re.sub(r"\s+", " ", inner.tail or "")
    yield edge


def _joined(pieces: Iterator[Part]) -> list[Part]:
    parts: list[Part] = []
    run: list[str] = []
    for piece in pieces:
        if isinstance(piece, str):
            run.append(piece)
        else:
            parts += ["".join(run), piece]
            run = []
    return [*parts, "".join(run)]


def _root(content: bytes) -> Element:
    """HTML need not be well formed. XHTML that lacks its end was cut off."""
    try:
        return parse_xml(content)
    except DamagedXmlError:
        from lxml import etree

        text = decode_text(content)
        is_cut_off = "/1999/xhtml" in text and not re.search(r"(?i)</(?:\w+:)?html", text)
        parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=False)
        root: Element | None = None if is_cut_off else etree.fromstring(text.encode(), parser)
        if root is None or any(error.level_name == "FATAL" for error in parser.error_log):
            raise
        return root


def parts_of_page(content: bytes) -> list[Part]:
    return _joined(_pieces(_root(content)))
