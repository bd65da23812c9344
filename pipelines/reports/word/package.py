"""The parts of a Word file around its body, and the relationships between them."""

from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path
from string import Template

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls

from pipelines.reports.language import Language
from pipelines.reports.word.markup import field, legal, paragraph, run

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_LONGEST_PROPERTY = 255
_FIXED_PARTS = {
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
    "fontTable": (CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE),
    "theme": (CONTENT_TYPE.OFC_THEME, RELATIONSHIP_TYPE.THEME),
}


def locale_of(language: Language) -> str:
    return "cs-CZ" if language.is_czech else "en-GB"


class _WrittenPart(Part):
    xml = ""

    @property
    def blob(self) -> bytes:
        return (_DECLARATION + self.xml).encode()


class Package:
    """What is added gives the id by which the body refers to it."""

    def __init__(self, title: str, footer: str, language: Language) -> None:
        self._package = OpcPackage()
        self._charts = 0
        self._document = _WrittenPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._package.relate_to(self._document, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        for name, (content_type, relationship) in _FIXED_PARTS.items():
            template = Template((files(__package__) / "parts" / f"{name}.xml").read_text(encoding="utf-8"))
            part = _part(name, content_type, template.substitute(locale=locale_of(language)))
            self._document.relate_to(part, relationship)
        self.footer_id = self._add_footer(footer)
        properties = self._package.core_properties
        properties.title = legal(title)[:_LONGEST_PROPERTY]
        properties.language = locale_of(language)
        properties.last_modified_by = ""
        properties.created = datetime.now(UTC)

    def _add_footer(self, text: str) -> str:
        lines = paragraph(run(text), "Footer") + paragraph(field("PAGE", "1"), "Footer", '<w:jc w:val="right"/>')
        part = _part("footer1", CONTENT_TYPE.WML_FOOTER, f"<w:ftr {nsdecls('w')}>{lines}</w:ftr>")
        return self._document.relate_to(part, RELATIONSHIP_TYPE.FOOTER)

    def add_link(self, url: str) -> str:
        return self._document.relate_to(url, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)

    def add_chart(self, xml: str, workbook: bytes) -> str:
        """The workbook is the chart's only relationship, so its id there is rId1."""
        self._charts += 1
        chart = _part(f"charts/chart{self._charts}", CONTENT_TYPE.DML_CHART, xml)
        name = PackURI(f"/word/embeddings/Microsoft_Excel_Worksheet{self._charts}.xlsx")
        chart.relate_to(Part(name, CONTENT_TYPE.SML_SHEET, workbook), RELATIONSHIP_TYPE.PACKAGE)
        return self._document.relate_to(chart, RELATIONSHIP_TYPE.CHART)

    def save(self, body: str, path: Path) -> None:
        self._document.xml = f"<w:document {nsdecls('w', 'r', 'wp', 'a', 'c')}><w:body>{body}</w:body></w:document>"
        self._package.save(str(path))


def _part(name: str, content_type: str, xml: str) -> Part:
    part = _WrittenPart(PackURI(f"/word/{name}.xml"), content_type)
    part.xml = xml
    return part
