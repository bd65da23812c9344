"""Word's runs, paragraphs and tables as XML. Whatever is named `text` is escaped here; the rest is XML already."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from pipelines.reports.document import Tone

TWIPS_A_POINT = 20  # Word measures pages and tables in twips
KEEP_WITH_NEXT = "<w:keepNext/>"
TONE_STYLES: dict[Tone, str] = {"": "", "good": "Favourable", "middling": "Middling", "bad": "Adverse"}

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TEXT = '<w:t xml:space="preserve">'


def legal(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def escaped(text: str) -> str:
    return escape(legal(text))


def run(text: str, style: str = "") -> str:
    if not text:
        return ""
    properties = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    lines = f"</w:t><w:br/>{_TEXT}".join(escaped(text).splitlines())
    return f"<w:r>{properties}{_TEXT}{lines}</w:t></w:r>"


def prose(text: str) -> str:
    """With what stands between backticks set as a command."""
    pieces = re.split("`([^`]+)`", text)
    return "".join(run(piece, "Command" if position % 2 else "") for position, piece in enumerate(pieces))


def field(instruction: str, text: str) -> str:
    """The text shows until Word works the field out anew."""
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return begin + code + separate + run(text) + end


def paragraph(runs: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


TABLE_GAP = paragraph("", "TableGap")


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def cell(paragraphs: str, width: int, span: int = 1, properties: str = "") -> str:
    spanned = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
    content = paragraphs or TABLE_GAP  # Word refuses a cell without a paragraph
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{spanned}{properties}</w:tcPr>{content}</w:tc>'


def row(cells: Iterable[str], is_heading: bool = False, may_split: bool = False) -> str:
    properties = ("" if may_split else "<w:cantSplit/>") + ("<w:tblHeader/>" if is_heading else "")
    return "<w:tr>" + (f"<w:trPr>{properties}</w:trPr>" if properties else "") + "".join(cells) + "</w:tr>"


def table(rows: Iterable[str], widths: Sequence[int], style: str) -> str:
    """With a low paragraph after it, or Word would join it to the next table."""
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>{TABLE_GAP}"
    )
