"""Statements in the tables of Word documents and of web pages with no tags."""

from random import Random

import pytest

from extract.files.sniff import suffix_of
from extract.reader import read_document
from models.statement import Kind
from pipelines.demo.register_html import MadeUpFirm
from tests.extract.test_sheets import TITLES, as_xlsx, by_year, sheet
from tests.support import ifrs
from tests.support.archives import packed
from tests.support.office import as_docx, as_xhtml, form_parts, form_rows
from tests.support.register import FaultyRegister, filing
from tests.support.statements import ICO, cells, figures, random_statements, row_of, simple_statements, suspects

HEAD = ["ke dni 31.12.2021", "(v celých tisících Kč)", f"Zkušební, s.r.o., IČ: {ICO}"]
NOTE = ["Pohledávky po splatnosti", [["Položka", "2021", "2020"], ["Pohledávky", "7", "8"], ["Zásoby", "5", "6"]]]
FORMATS = pytest.mark.parametrize("saved", [as_docx, as_xhtml])


def said(reading):
    return {(h.ico, str(h.period_end), h.unit, h.currency) for each in reading.statements if (h := each.header)}


@FORMATS
def test_statements_among_prose_and_the_tables_of_the_notes(saved):
    statements = simple_statements()
    prose = ["Společnost byla založena 3.5.2004 a její mateřská společnost vykazuje v milionech EUR."] * 30
    reading = read_document(saved([*prose, *["Text."] * 20, *form_parts(statements, HEAD), "Příloha", *NOTE]))
    assert (cells(reading.statements), suspects(reading)) == (cells(statements), set())
    assert (said(reading), reading.warnings) == ({(ICO, "2021-12-31", 1000, "CZK")}, [])
    assert {row.page for each in reading.statements for row in each.rows} == {None}


@pytest.mark.slow
@FORMATS
@pytest.mark.parametrize(("seed", "year", "extent"), [(1, 2021, "P"), (2, 2019, "Z"), (3, 2013, "P"), (4, 2022, "M")])
def test_any_edition_and_extent(saved, seed, year, extent):
    statements = random_statements(Random(seed), year, extent)
    reading = read_document(saved(form_parts(statements, [f"k 31.12.{year}", "v tis. Kč"])))
    assert cells(reading.statements) == cells(statements)


def test_the_firm_and_the_day_may_stand_under_the_tables():
    parts = form_parts(simple_statements(), ["v tis. Kč"])
    reading = read_document(as_xhtml([*parts, HEAD[2], "Rozvahový den: 31.12.2021", "Sestaveno dne 31.3.2022"]))
    assert said(reading) == {(ICO, "2021-12-31", 1000, "CZK")}
    in_prose = read_document(as_xhtml([*parts, *["Text."] * 9, HEAD[2], HEAD[0]]))
    assert said(in_prose) == {(None, "None", 1000, "CZK")}


def test_a_words_page_header_names_the_firm_and_tabs_make_a_table():
    (income,) = simple_statements(kinds=[Kind.INCOME])
    lines = ["\t".join(cell or "" for cell in row) for row in form_rows(income)]
    reading = read_document(as_docx(["Výkaz zisku a ztráty", *HEAD[:2], *lines], header=HEAD[2]))
    assert (cells(reading.statements), said(reading)) == (cells([income]), {(ICO, "2021-12-31", 1000, "CZK")})


@FORMATS
def test_sums_that_fail_are_suspect(saved):
    statements = simple_statements(kinds=[Kind.INCOME])
    for at, row in enumerate(statements[0].rows):
        row.amounts = {column: amount and amount + 50 * at * at for column, amount in row.amounts.items()}
    reading = read_document(saved(form_parts(statements, HEAD)))
    assert cells(reading.statements) == cells(statements)
    assert row_of(reading.statements, Kind.INCOME, "operating_result").status == "suspect"


@FORMATS
def test_ifrs_statements(saved):
    def table(rows):
        amounts = ([label, *(["", ""] if amount is None else [str(amount)] * 2)] for _, label, _, amount in rows)
        return [["", "2021", "2020"], *amounts]

    balance = ["Statement of financial position", "as at 31 December 2021", "in EUR million", table(ifrs.BALANCE)]
    income = ["Income statement", "for the year ended 31 December 2021", "in EUR million", table(ifrs.INCOME)]
    found = figures(read_document(saved([*balance, *income])))
    assert found.items() >= {item: 10**6 * amount for item, amount in ifrs.ITEMS.items()}.items()


@FORMATS
def test_the_notes_alone_give_nothing(saved):
    reading = read_document(saved(["Příloha k 31.12.2021 v tis. Kč", *NOTE]))
    assert (reading.outcome, "PDF" in reading.reason) == ("no_statement", True)


PAGE = as_xhtml(form_parts(simple_statements(), HEAD)).decode()
PAGES = {
    "loose html": "<!DOCTYPE html>" + PAGE[PAGE.index("<body>") :].replace("</td>", "").replace("<br/>", "<br>"),
    "a long comment first": PAGE.replace("?>", f"?><!--{'x' * 9000}-->"),
    "footnote marks": PAGE.replace("000</span>", "000<sup>1</sup></span>"),
    "framed by a table": PAGE.replace("<body>", "<body><table><tr><td>").replace(
        "</body>", "</td></tr></table></body>"
    ),
}


@pytest.mark.parametrize("page", PAGES.values(), ids=list(PAGES))
def test_a_page_as_programs_write_it(page):
    assert cells(read_document(page.encode("cp1250")).statements) == cells(simple_statements())
    assert suffix_of(page.encode()) == ".html"


def test_a_page_that_was_cut_off_is_not_read_in_part():
    assert read_document(PAGE[: len(PAGE) // 2].encode()).outcome == "unreadable"


def test_a_databases_export_that_is_a_web_page():
    page = as_xhtml(["v tis. Kč", [["IČO", "Rok", "Aktiva celkem"], [ICO, "2021", "5"]]])
    assert by_year(read_document(page)) == {(2021, "total_assets"): 5000}


def test_a_zip_takes_each_statement_from_its_own_format():
    assets, liabilities, income = simple_statements()
    files = {
        "vzz.xlsx": as_xlsx(TITLES + sheet([income])),
        "aktiva.docx": as_docx(form_parts([assets], HEAD)),
        "pasiva.xml": as_xhtml(["Rozvaha", *HEAD, form_rows(liabilities)]),
        "priloha.docx": as_docx(NOTE),
    }
    reading = read_document(packed(files))
    found = by_year(reading)
    assert [found[2021, item] for item in ("total_assets", "equity", "sales")] == [1_000_000, 400_000, 2_000_000]
    assert (reading.partial, [warning.split()[0] for warning in reading.warnings]) == (False, ["priloha.docx"])


@pytest.mark.slow
@pytest.mark.usefixtures("few_indicators")
def test_a_crawl_reads_them_whatever_their_names(app):
    def parts(year):
        return form_parts(simple_statements(year, scale=year - 2018), [f"ke dni 31.12.{year}", *HEAD[1:]])

    filings = [
        filing(2019, {"vykazy.xlsx": as_xlsx(TITLES + sheet(headings=(2019, 2018)))}),
        filing(2021, {"zaverka.docx": as_docx(parts(2021))}),
        filing(2023, {"zaverka.xml": as_xhtml(parts(2023))}),
    ]
    with FaultyRegister([MadeUpFirm(ICO, "Zkušební s.r.o.", filings=filings)]) as register:
        app.crawl(register)
    sales = app.rows("SELECT sales FROM financials WHERE year IN (2019, 2021, 2023) ORDER BY year")
    assert sales == [(2_000_000,), (6_000_000,), (10_000_000,)]
