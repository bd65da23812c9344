"""A Word document's paragraphs and tables."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from extract.files.flowing import Cell, PageBreak, Part, Table, cell_of, span_of
from extract.files.xml import check_xml
from extract.files.zipped import unpacked
from models.statement import Outcome, RefusedError

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{_W}tab": "\t", f"{_W}br": "\n", f"{_W}cr": "\n", f"{_W}noBreakHyphen": "-"}
# Properties, text that was struck out in review, and a drawing's second copy for older programs.
_NOT_SHOWN = ("}pPr", "}del", "}moveFrom", "}Fallback")


def _property(element: Element, path: str) -> str | None:
    """Empty for one that is only present."""
    found = element.find("/".join(_W + name for name in path.split("/")))
    return None if found is None else found.get(f"{_W}val", "")


def _is_on(element: Element, path: str) -> bool:
    return _property(element, path) not in (None, "0", "false")


def _text(element: Element) -> str:
    """Without footnote marks, which would pass for an amount's last digit."""
    is_raised = _property(element, "rPr/vertAlign") == "superscript"
    if str(element.tag).endswith(_NOT_SHOWN) or is_raised or _is_on(element, "rPr/vanish"):
        return ""
    if element.tag == f"{_W}t":
        return element.text or ""
    inner = "".join(map(_text, element))
    return f"{inner}\n" if element.tag == f"{_W}p" else _SIGNS.get(element.tag, inner)


def _table(table: Element) -> Table:
    rows = []
    for row in table.iter(f"{_W}tr"):
        skipped = _property(row, "trPr/gridBefore")
        cells = [Cell("", span_of(skipped))] if skipped not in (None, "0") else []
        cells += [cell_of([_text(cell)], span_of(_property(cell, "tcPr/gridSpan"))) for cell in row.iter(f"{_W}tc")]
        rows.append(cells)
    return rows


def _parts(parent: Element) -> Iterator[Part]:
    for element in parent:
        holds_a_table = element.find(f".//{_W}tbl") is not None
        if str(element.tag).endswith(_NOT_SHOWN):
            continue
        if element.tag == f"{_W}tbl" and not holds_a_table:
            yield _table(element)
        elif element.tag == f"{_W}p" and not holds_a_table:
            breaks = (each.get(f"{_W}type") for each in element.iter(f"{_W}br"))
            if "page" in breaks or _is_on(element, "pPr/pageBreakBefore"):
                yield PageBreak()
            yield _text(element)
        else:  # a content control, or a frame round a table
            yield from _parts(element)


def parts_of_docx(content: bytes) -> list[Part]:
    """The pages' headers come first, as they often name the firm."""
    import docx

    for part in unpacked(content, "The DOCX document"):
        check_xml(part)
    try:
        document = docx.Document(io.BytesIO(content))
        related = (each for each in document.part.rels.values() if each.reltype.endswith("/header"))
        headers = [part for each in related for part in _parts(each.target_part.element)]
        return [*headers, *_parts(document.element.body)]
    except Exception as error:  # python-docx lets through whatever zipfile or the XML parser raises
        raise RefusedError(Outcome.UNREADABLE, f"The DOCX document is damaged ({error}). Save it again.") from error
