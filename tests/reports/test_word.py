import io
import re
import subprocess
import zipfile
from dataclasses import fields, is_dataclass

import docx
import openpyxl
import pypdfium2
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsmap, qn
from reportlab.pdfbase.pdfmetrics import stringWidth

from pipelines.reports import palette
from pipelines.reports.document import (
    Band,
    Cell,
    Chart,
    Charts,
    Column,
    Conclusion,
    Diagram,
    Document,
    Entry,
    Gauge,
    NumberedList,
    Paragraph,
    Points,
    Ranking,
    Row,
    Section,
    Series,
    SideBySide,
    Source,
    Table,
    Tree,
)
from pipelines.reports.language import Language
from pipelines.reports.word import write_word

YEARS = ["2019", "2020", "2021", "2022"]
STATEMENT = Table(
    "Rozvaha",
    [Column("Označení", "marking"), Column("Položka", "label"), *(Column(year, above="tis. Kč") for year in YEARS[2:])],
    [
        Row(
            [Cell(""), Cell("Aktiva celkem"), Cell("12\xa0345", source=Source(1, 3, "12345")), Cell("9\xa0876")],
            "total",
        ),
        Row([Cell("C.I."), Cell("Zásoby"), Cell("–", state="missing"), Cell("77", state="doubtful")], indent=2),
        Row(
            [
                Cell("X1"),
                Cell("Složka"),
                Cell("1,5", "pásmo bankrotu", "bad"),
                Cell("2,5", footnotes=(1,), note="Odhad"),
            ],
            "part",
        ),
    ],
)
AGAINST_PEERS = Chart(
    "ROE v čase",
    YEARS,
    [
        Series("Firma", [0.1, None, -0.05, 0.2], palette.BLUE, hollow=frozenset({3})),
        Series("Medián", [0.15, 0.0, None, -0.2], palette.GREY, "dashes"),
        Series("", [0.08] * 4, palette.ORANGE, "dots"),
    ],
    is_percent=True,
    band=Band("Prostřední polovina", [0.1, -0.1, None, -0.3], [0.25, 0.2, None, -0.1]),
)
SALES = Chart("Tržby", YEARS, [Series("Výrobky", [12000, 15000, None, -900], palette.BLUE, "bars", frozenset({1}))])
SHARES = Chart(
    "Struktura",
    YEARS,
    [Series("Vlastní", [0.4] * 4, palette.BLUE, "bars"), Series("Cizí", [0.6] * 4, palette.ORANGE, "bars")],
    is_percent=True,
    is_stacked=True,
    band=Band("Obor", [0.2] * 4, [0.5] * 4),
)
ROA = Tree("ROA", Cell("8 %"), (), "×", [Tree("Marže", Cell("4 %")), Tree("Obrat", Cell("2,00"), ["loni 1,9"])])
DU_PONT = Tree("ROE", Cell("16 %"), ["loni 12 %"], "×", [ROA, Tree("Páka", Cell("2,01"))])


def ranking(firms, columns, number="123,4\xa0%"):
    headings = [Column("Pořadí"), Column("Společnost", "label"), *(Column(f"Ukazatel {n}") for n in range(columns - 2))]
    values = [Cell(number, gauge=Gauge(50))] * (columns - 2)
    rows = [Row([Cell(str(n)), Cell(f"Dřevovýroba {n}, s.r.o."), *values]) for n in range(1, firms + 1)]
    return Ranking(Table("Pořadí firem", headings, rows), [])


EVERYTHING = Document(
    "Pila & syn <a.s.>",
    "Finanční analýza",
    [
        Conclusion("Firma je zdravá", "Vydělává a splácí.", "good"),
        Paragraph("Tržby rostou.", "lead"),
        SideBySide([Points("Silné", ["Marže"], "good"), Points("Slabé", ["Dluh"], "bad"), Points("Výhrady", ["Sken"])]),
        Section(
            "Výkazy",
            [
                Paragraph("Spusťte `rozvaha build` znovu.", "quiet"),
                STATEMENT,
                Section(
                    "Vývoj", [Charts([AGAINST_PEERS, SALES, SHARES]), Section("Rozklad", [Diagram("Du Pont", DU_PONT)])]
                ),
            ],
            starts_a_page=True,
        ),
        Section("Obor", [ranking(60, 14)]),
        Section(
            "Poznámky",
            [
                Points("Metody", ["Konečné stavy"]),
                NumberedList("notes", [Entry("Odhad")]),
                NumberedList(
                    "sources", [Entry("Závěrka", "https://example.org/a b?c=1&d=ž"), Entry("Disk", "file:///a.pdf")]
                ),
            ],
        ),
    ],
    "Sestaveno programem Rozvaha",
)


class Written:
    def __init__(self, document, folder, language="cs"):
        self.path = folder / "report.docx"
        write_word(document, self.path, Language(language))
        with zipfile.ZipFile(self.path) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.xml = {name: parse_xml(data) for name, data in self.parts.items() if not name.endswith(".xlsx")}
        self.document = docx.Document(str(self.path))

    def find(self, query, part="word/document.xml"):
        return self.xml[part].getroottree().xpath(query, namespaces=nsmap)

    def styled(self, style):
        return [each.text for each in self.find(f"//w:p[w:pPr/w:pStyle/@w:val='{style}']")]

    def cached(self, chart):
        """By the cells that each cache stands for."""
        caches = {}
        for reference in self.find("//c:numRef | //c:strRef", f"word/charts/chart{chart}.xml"):
            points = {int(point.get("idx")): point[0].text or "" for point in reference.iter(qn("c:pt"))}
            read = float if reference.tag == qn("c:numRef") else str
            count = int(next(reference.iter(qn("c:ptCount"))).get("val"))
            caches[reference[0].text] = [read(points[at]) if at in points else None for at in range(count)]
        return caches


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return Written(EVERYTHING, tmp_path_factory.mktemp("word"))


def alone(block, folder):
    return Written(Document("Title", "", [block], ""), folder)


def texts_of(value):
    if isinstance(value, str):
        yield from value.split("`")
    elif is_dataclass(value):
        for field in fields(value):
            if field.name not in ("style", "tone", "state", "kind", "of", "colour", "shape", "url"):
                yield from texts_of(getattr(value, field.name))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from texts_of(each)


def test_every_text_arrives(written):
    shown = "\n".join(
        text for part in written.xml for text in written.find("//w:t/text() | //c:v/text() | //@w:tooltip", part)
    )
    assert [text for text in texts_of(EVERYTHING) if text not in shown] == []


def test_headings_and_lists_have_words_own_styles(written):
    styles = {each.text: each.style.name for each in written.document.paragraphs}
    texts = ("Pila & syn <a.s.>", "Finanční analýza", "Výkazy", "Vývoj", "Rozklad", "Konečné stavy")
    assert [styles[text] for text in texts] == [
        "Title",
        "Subtitle",
        "Heading 1",
        "Heading 2",
        "Heading 3",
        "List Bullet",
    ]
    assert written.find("//w:p[w:pPr/w:pageBreakBefore]//w:t/text()") == ["Výkazy"]
    assert written.find("//w:r[w:rPr/w:rStyle/@w:val='Command']/w:t/text()") == ["rozvaha build"]


def test_whatever_is_referred_to_exists(written):
    used = written.find("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= set(written.find("//@w:styleId", "word/styles.xml"))
    assert set(written.find("//@r:id")) <= set(written.document.part.rels)
    assert (
        set(written.find("//@w:anchor")) == {"_notes_1", "_sources_1"} <= set(written.find("//w:bookmarkStart/@w:name"))
    )


def test_properties_stand_in_the_order_that_word_demands(written):
    orders = {
        "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd spacing ind jc outlineLvl sectPr",
        "rPr": "rStyle rFonts b noProof color sz u shd vertAlign lang",
        "tcPr": "tcW gridSpan tcBorders shd noWrap tcMar vAlign",
        "tblPr": "tblStyle tblW tblInd tblBorders tblLayout tblCellMar tblLook",
    }
    for part in ("word/document.xml", "word/styles.xml"):
        for tag, order in orders.items():
            for properties in written.find(f"//w:{tag}", part):
                names = [child.tag.split("}")[1] for child in properties]
                assert names == sorted(set(names), key=order.split().index)
    assert written.find("//w:tc[not(*[last()][self::w:p])] | //w:tbl[following-sibling::*[1][not(self::w:p)]]") == []


def test_each_row_fills_its_tables_grid(written):
    for table in written.document.tables:
        assert {sum(cell.grid_span for cell in row._tr.tc_lst) for row in table.rows} == {len(table.columns)}


@pytest.mark.parametrize(
    ("language", "table", "chart", "figure", "locale"),
    [("cs", "Tabulka", "Graf", "Obrázek", "cs-CZ"), ("en", "Table", "Chart", "Figure", "en-GB")],
)
def test_captions_are_counted_by_fields_in_the_language(tmp_path, language, table, chart, figure, locale):
    written = Written(EVERYTHING, tmp_path, language)
    assert written.styled("Caption") == [
        f"{table} 1: Rozvaha",
        f"{chart} 1: ROE v čase",
        f"{chart} 2: Tržby",
        f"{chart} 3: Struktura",
        f"{figure} 1: Du Pont",
        f"{table} 2: Pořadí firem",
    ]
    fields = [code.split()[:2] for code in written.find("//w:instrText/text()")]
    assert fields == [["SEQ", label] for label in (table, chart, chart, chart, figure, table)]
    assert written.find("//w:lang/@w:val", "word/styles.xml") == [locale]


def test_pages_are_numbered_a4_and_turn_for_a_wide_table(written):
    sizes = [(round(each.page_width.mm), round(each.page_height.mm)) for each in written.document.sections]
    assert sizes == [(210, 297), (297, 210), (210, 297)]
    assert written.find("//w:instrText/text()", "word/footer1.xml") == [" PAGE "]
    properties = written.document.core_properties
    assert (properties.title, properties.author, properties.last_modified_by) == (EVERYTHING.title, "", "")


def test_a_conclusion_has_the_colour_of_its_tone(tmp_path):
    tones = ("", "good", "middling", "bad")
    fills = [set(alone(Conclusion("Head", "Text", tone), tmp_path).find("//w:pPr/w:shd/@w:fill")) for tone in tones]
    assert [len(each) for each in fills] == [1] * 4
    assert len(set().union(*fills)) == 4


def test_a_table_keeps_its_headings_and_marks(tmp_path):
    written = alone(STATEMENT, tmp_path)
    rows = written.document.tables[0].rows
    assert [[cell.text for cell in row.cells] for row in rows] == [
        ["", "", "tis. Kč", "tis. Kč", "tis. Kč"],
        ["Označení", "Položka", "2021", "", "2022"],
        ["", "Aktiva celkem", "12\xa0345", "[1/3]", "9\xa0876"],
        ["C.I.", "Zásoby", "–", "", "!\xa077"],
        ["X1", "Složka", "1,5\npásmo bankrotu", "", "1)\xa02,5"],
    ]
    assert (len(written.find("//w:tblHeader")), len(written.find("//w:cantSplit"))) == (2, 5)
    assert written.find("//w:r[w:rPr/w:rStyle/@w:val='NoteMark']/w:t/text()") == ["1)\xa0"]
    assert written.document.styles["Note Mark"].font.superscript
    assert rows[2].cells[1].paragraphs[0].style.font.bold
    assert rows[3].cells[1].paragraphs[0].paragraph_format.left_indent > 0
    assert rows[3].cells[4].paragraphs[0].style.paragraph_format.alignment.name == "RIGHT"


@pytest.mark.parametrize("columns", [3, 6, 9, 14, 30])
@pytest.mark.parametrize("number", ["1,5", "-123\xa0456\xa0789"])
def test_any_table_fits_the_page_with_room_for_its_numbers(tmp_path, columns, number):
    written = alone(ranking(2, columns, number), tmp_path)
    page = written.document.sections[-1]
    numbers = []
    for table in written.document.tables:
        assert sum(column.width for column in table.columns) <= page.page_width - page.left_margin - page.right_margin
        assert table.cell(1, 1).text == "Dřevovýroba 1, s.r.o."
        for cell in table.rows[1].cells[2:]:
            numbers.append(cell.text)
            assert (
                cell.width.pt > stringWidth(number, "Times-Roman", table.style.font.size.pt) + 3
            )  # digits as Calibri's
    assert numbers == [number] * (columns - 2)


def test_a_ranking_of_thousands_is_whole(tmp_path):
    assert len(alone(ranking(2000, 4), tmp_path).find("//w:tr")) == 2001


def test_each_chart_shows_what_its_workbook_holds(written):
    for number, chart in enumerate((AGAINST_PEERS, SALES, SHARES), 1):
        (relationship,) = written.xml[f"word/charts/_rels/chart{number}.xml.rels"]
        assert written.find("//c:externalData/@r:id", f"word/charts/chart{number}.xml") == [relationship.get("Id")]
        data = written.parts[relationship.get("Target").replace("..", "word")]
        sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Data"]
        caches = written.cached(number)
        for cells, cached in caches.items():
            first, *last = cells.removeprefix("Data!").replace("$", "").split(":")
            assert [cell.value for (cell,) in sheet[first : (last or [first])[0]]] == pytest.approx(cached)
        assert all(list(series.values) in caches.values() for series in chart.series)
    assert written.find("//wp:docPr/@descr")[0] == "ROE v čase; Firma, Medián; 2019 – 2022"


def test_rows_of_charts_may_part_between_pages(written):
    assert written.find("//w:tc[.//w:drawing]/w:p[1]/w:pPr/w:keepNext/@w:val") == ["0"] * 3


def test_a_band_floats_on_either_side_of_zero(written):
    part, caches = "word/charts/chart1.xml", written.cached(1)
    gap, above, below = (caches[cells] for cells in written.find("//c:barChart//c:val//c:f/text()", part))
    assert (gap, above, below) == ([0.1, 0, None, -0.1], [0.15, 0.2, None, 0], [0, -0.1, None, -0.2])
    assert len(written.find("//c:barChart/c:ser[1]/c:spPr/a:noFill", part)) == 1
    assert written.find("//c:legendEntry/c:idx/@val", part) == ["0", "2", "5", "6"]


def test_a_value_that_is_not_compared_is_hollow(written):
    white = "c:spPr/a:solidFill/*/@val='FFFFFF'"
    assert written.find(f"//c:ser[c:marker/{white}]/c:val//c:pt/@idx", "word/charts/chart1.xml") == ["3"]
    assert written.find(f"//c:dPt[{white}]/c:idx/@val", "word/charts/chart2.xml") == ["1"]


def test_only_shares_of_a_whole_end_at_100_percent(written):
    assert [written.find("//c:max/@val", f"word/charts/chart{number}.xml") for number in (1, 2, 3)] == [[], [], ["1"]]


def test_a_tree_is_boxes_over_what_they_are_made_of(tmp_path):
    rows = alone(Diagram("Du Pont", DU_PONT), tmp_path).document.tables[0].rows
    assert [[cell.paragraphs[0].text for cell in row.cells] for row in rows[::2]] == [
        ["ROE"] * 5,
        ["ROA", "ROA", "ROA", "×", "Páka"],
        ["Marže", "×", "Obrat", "", ""],
    ]


def test_only_web_addresses_are_links(written):
    links = [each.target_ref for each in written.document.part.rels.values() if each.is_external]
    assert links == ["https://example.org/a%20b?c=1&d=%C5%BE"]


def test_text_from_a_filing_stays_text(tmp_path):
    odd = '=1+1 </w:t>&"\x00\x0b\ud800\uffff{0}$x'
    table = Table(
        odd, [Column(odd, "label", odd)], [Row([Cell(odd, odd, footnotes=(1,), note=odd, source=Source(1, 1, odd))])]
    )
    chart = Chart(odd, [odd], [Series(odd, [float("nan")], palette.BLUE)], band=Band(odd, [1], [2]))
    blocks = [table, Charts([chart]), NumberedList("sources", [Entry(odd, f"http://example.org/{odd}")])]
    written = Written(Document(odd, odd, blocks, odd), tmp_path)
    assert written.styled("Title") == ['=1+1 </w:t>&"    {0}$x']
    sheet = openpyxl.load_workbook(io.BytesIO(written.parts["word/embeddings/Microsoft_Excel_Worksheet1.xlsx"])).active
    assert (sheet["A2"].data_type, sheet["B1"].data_type, sheet["B2"].value) == ("s", "s", None)


@pytest.mark.slow
def test_libreoffice_prints_it(written, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, written.path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "report.pdf")]
    assert "Firma je zdravá" in pages[0]
    assert all(text in pages[1] for text in ("Tabulka 1: Rozvaha", "Graf 3", "Prostřední polovina", "Obrázek 1"))
    assert "Pro vykreslení" not in pages[1]
    assert sum("Společnost" in page for page in pages) == 2  # the ranking's headings repeat
    assert len(re.findall(r"123,4\s%", "".join(pages))) == 60 * 12
