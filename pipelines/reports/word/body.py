"""A document's blocks, one after another."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, zip_longest
from typing import assert_never
from urllib.parse import quote

from pipelines.reports.document import (
    Block,
    Chart,
    Charts,
    Conclusion,
    Diagram,
    Document,
    Entry,
    NumberedList,
    Paragraph,
    Points,
    Ranking,
    Section,
    SideBySide,
    Table,
)
from pipelines.reports.language import Language
from pipelines.reports.word.cells import bookmark_name
from pipelines.reports.word.chart_data import ChartData
from pipelines.reports.word.charts import chart_xml, drawing_run
from pipelines.reports.word.markup import (
    KEEP_WITH_NEXT,
    TABLE_GAP,
    TONE_STYLES,
    cell,
    field,
    legal,
    paragraph,
    prose,
    row,
    run,
    shading,
    table,
)
from pipelines.reports.word.package import Package
from pipelines.reports.word.page import LANDSCAPE, PORTRAIT
from pipelines.reports.word.tables import table_xml
from pipelines.reports.word.tree import tree_xml
from pipelines.reports.word.widths import fit

_DEEPEST_HEADING = 3
_PARAGRAPH_STYLES = {"": "BodyText", "lead": "Lead", "quiet": "Remark"}
_LIST_STYLES = {"notes": "ListNumber", "sources": "ListNumber2"}
_BOX_COLOURS = {  # of the bar and the ground, as in report.css
    "": ("767676", "F3F4F5"),
    "good": ("0072B2", "EAF3F9"),
    "middling": ("E69F00", "FDF5E3"),
    "bad": ("D55E00", "FBEDE3"),
}
_CHART_HEIGHT, _LEGEND_LINE, _LAYOUT_MARGINS = 2700, 130, 160  # twips


def _needs_landscape(block: Block) -> bool:
    if isinstance(block, Section):
        return any(map(_needs_landscape, block.blocks))
    if isinstance(block, Ranking):
        return _needs_landscape(block.table)
    return isinstance(block, Table) and not fit(block, PORTRAIT.text_width).is_comfortable


def _points(points: Points) -> str:
    heading = paragraph(run(points.heading, TONE_STYLES[points.tone]), "ListHeading") if points.heading else ""
    return heading + "".join(paragraph(prose(point), "ListBullet") for point in points.points)


def _conclusion(conclusion: Conclusion) -> str:
    bar, fill = _BOX_COLOURS[conclusion.tone]
    sides = (("top", 4, 3, fill), ("left", 24, 8, bar), ("bottom", 4, 4, fill), ("right", 4, 6, fill))
    borders = "".join(
        f'<w:{side} w:val="single" w:sz="{size}" w:space="{space}" w:color="{colour}"/>'
        for side, size, space, colour in sides
    )
    box = f"<w:pBdr>{borders}</w:pBdr>{shading(fill)}"
    headline = paragraph(run(conclusion.headline, TONE_STYLES[conclusion.tone]), "ConclusionHeading", box)
    return headline + (paragraph(prose(conclusion.text), "Conclusion", box) if conclusion.text else "")


class Body:
    def __init__(self, package: Package, language: Language) -> None:
        self._package = package
        self._language = language
        self._page = PORTRAIT
        self._captions: Counter[str] = Counter()
        self._ids = count(1)

    def of(self, document: Document) -> str:
        """A chapter with a wide table is turned on its side whole, which keeps its headings with what they head."""
        xml = [paragraph(run(document.title), "Title"), paragraph(run(document.subtitle), "Subtitle")]
        for block in document.blocks:
            page = LANDSCAPE if _needs_landscape(block) else PORTRAIT
            if page != self._page:
                xml[-1] = xml[-1].removesuffix(TABLE_GAP)  # two empty paragraphs could spill onto a blank page
                xml.append(paragraph("", "TableGap", self._page.section_properties(self._package.footer_id)))
                self._page = page
            xml.append(self._block(block, depth=1))
        return "".join(xml) + self._page.section_properties(self._package.footer_id)

    def _block(self, block: Block, depth: int) -> str:
        match block:
            case Section():
                return "".join(self._section(block, depth))
            case Paragraph():
                return paragraph(prose(block.text), _PARAGRAPH_STYLES[block.style])
            case Conclusion():
                return _conclusion(block)
            case Points():
                return _points(block)
            case SideBySide():
                return self._in_two_columns([_points(points) for points in block.lists], may_split=True)
            case Table() | Ranking():
                return "".join(self._table(block.table if isinstance(block, Ranking) else block))
            case Charts():
                return self._charts([each for each in block.charts if each.categories and (each.series or each.band)])
            case Diagram():
                say = self._language
                return self._caption(say("Figure"), block.caption) + tree_xml(block.tree, self._page.text_width)
            case NumberedList():
                return "".join(self._entry(block.of, number, entry) for number, entry in enumerate(block.entries, 1))
            case _:
                assert_never(block)

    def _section(self, section: Section, depth: int) -> Iterator[str]:
        page_break = "<w:pageBreakBefore/>" if section.starts_a_page else ""
        yield paragraph(run(section.heading), f"Heading{min(depth, _DEEPEST_HEADING)}", page_break)
        for position, block in enumerate(section.blocks):
            if isinstance(block, Paragraph) and position == 0 and len(section.blocks) > 1:  # an introduction
                yield paragraph(prose(block.text), _PARAGRAPH_STYLES[block.style], KEEP_WITH_NEXT)
            else:
                yield self._block(block, depth + 1)

    def _caption(self, label: str, text: str, properties: str = "") -> str:
        self._captions[label] += 1
        number = field(f"SEQ {label} \\* ARABIC", str(self._captions[label]))
        return paragraph(run(f"{label} ") + number + run(text and f": {text}"), "Caption", properties)

    def _table(self, content: Table) -> Iterator[str]:
        say = self._language
        fitted = fit(content, self._page.text_width)
        yield self._caption(say("Table"), content.caption)
        for position, part in enumerate(fitted.parts):
            if position:
                yield paragraph(run(say("{} (continued)", content.caption)), "Caption")
            yield table_xml(content, part, fitted.style)

    def _in_two_columns(self, contents: Sequence[str], may_split: bool = False) -> str:
        if len(contents) < 2:
            return "".join(contents)
        width = self._page.text_width // 2
        pairs = zip_longest(contents[::2], contents[1::2], fillvalue="")
        rows = (row((cell(content, width) for content in pair), may_split=may_split) for pair in pairs)
        return table(rows, [width, width], "ReportLayout")

    def _charts(self, charts: Sequence[Chart]) -> str:
        width = PORTRAIT.text_width if len(charts) == 1 else self._page.text_width // 2 - _LAYOUT_MARGINS
        labels = max((sum(bool(series.label) for series in chart.series) for chart in charts), default=0)
        height = _CHART_HEIGHT + _LEGEND_LINE * labels
        # In a table, a caption that keeps with the next would chain every row of charts onto one page.
        unchained = '<w:keepNext w:val="0"/>' if len(charts) > 1 else ""
        say = self._language
        return self._in_two_columns(
            [self._caption(say("Chart"), each.caption, unchained) + self._chart(each, width, height) for each in charts]
        )

    def _chart(self, chart: Chart, width: int, height: int) -> str:
        data = ChartData(chart, self._language)
        relationship = self._package.add_chart(chart_xml(chart, data, self._language), data.workbook())
        drawing = drawing_run(chart, relationship, next(self._ids), width, height)
        return paragraph(drawing, "Chart")

    def _entry(self, of: str, number: int, entry: Entry) -> str:
        runs = prose(entry.text)
        if entry.url and re.match(r"https?://[\w.-]+(:\d+)?([/?#]|$)", entry.url, re.IGNORECASE):
            link = self._package.add_link(quote(legal(entry.url), safe="%/:?#@!$&()*+,;="))
            runs = f'<w:hyperlink r:id="{link}">{run(entry.text, "Hyperlink")}</w:hyperlink>'
        mark = next(self._ids)
        start = f'<w:bookmarkStart w:id="{mark}" w:name="{bookmark_name(of, number)}"/>'
        return paragraph(f'{start}{runs}<w:bookmarkEnd w:id="{mark}"/>', _LIST_STYLES[of])
