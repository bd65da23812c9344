import csv
import html
import io
import re

import duckdb
import openpyxl
import pytest

from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from tests.support.app import PALLET_MAKERS, csv_rows
from tests.support.statements import ICO, row_of, simple_statements

AMBROZ, POPP, DREPOS = "26859203", "26958236", "63493594"
PEERS = ("--ico", AMBROZ, "--ico", POPP, "--ico", DREPOS)
HOSTILE = "=1+1 <script>alert(1)</script> $x$"


def exported(app, name, *arguments):
    app.run("export", *arguments, "-o", app.folder / name)
    return app.folder / name


def text_of(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


@pytest.fixture
def hostile(app):
    app.ingest(PALLET_MAKERS.read_text("utf-8").replace("DREPOS s.r.o.", HOSTILE).replace(DREPOS, "00006947").encode())
    return app


def test_the_pallet_makers_report_tells_their_story(pallets):
    page = exported(pallets, "peers.html", *PEERS).read_text("utf-8")
    assert f"AMBROŽ TRADE s.r.o. {AMBROZ} No verdict possible 1 of 3" in text_of(page)  # the table gives no equity
    ambroz, popp, drepos = map(text_of, re.findall(r"<section><h3>(.*?)</section>", page, re.DOTALL))
    assert "return on assets is 40.6% (16.5% the year before)." in ambroz
    assert "Asset turnover has risen each year since 2019: 1.29, 1.47, 1.73." in ambroz
    assert all(words in popp for words in ("POPP", "heavily indebted", "probably an overdraft"))
    assert all(words in drepos for words in ("DREPOS", "dropped sharply: return on assets is 3.2% (19.4% the year"))


@pytest.mark.slow
def test_several_firms_are_compared_with_the_sector_that_is_named(app):
    figures = {"total_assets": 100, "interest_expense": 0}
    app.load({f"{n:08}": {2021: figures | {"ebt": n}} for n in range(1, 6)})
    firms = ("--ico", "1", "--ico", "4")

    def ranks(*arguments):
        page = text_of(exported(app, "peers.html", *arguments).read_text("utf-8"))
        rows = openpyxl.load_workbook(exported(app, "peers.xlsx", *arguments))["Indicators"].values
        in_sheet = [(row[8], row[7]) for row in rows if row[3] == "Return on assets"]
        return re.search(r"Return on assets 4.0% rank (. of .) 1.0% rank (. of .)", page).groups(), in_sheet

    assert ranks(*firms) == (("1 of 2", "2 of 2"), [(2, 2), (1, 2)])
    assert ranks(*firms, "--nace", "16.2") == (("2 of 5", "5 of 5"), [(5, 5), (2, 5)])
    page = text_of((app.folder / "peers.html").read_text("utf-8"))
    assert all(words in page for words in ("Peer group, CZ-NACE 16.2", "5 of the 5 firms", "middle half of the firms"))
    assert "The bands are from the firms in 16.2" in page
    assert "Firma 00000005" not in page
    summary = openpyxl.load_workbook(app.folder / "peers.xlsx")["Summary"]
    assert ("Median", pytest.approx(0.03)) in [row[:2] for row in summary.values]


@pytest.mark.slow
def test_text_from_users_stays_text_and_an_ico_keeps_its_zeros(hostile):
    page = exported(hostile, "sector.html", "--nace", "16.2").read_text("utf-8")
    assert "<script>alert" not in page
    assert HOSTILE in html.unescape(page)
    book = openpyxl.load_workbook(exported(hostile, "sector.xlsx", "--nace", "16.2"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {HOSTILE, "00006947"} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]
    rows = csv_rows(exported(hostile, "firm.csv", "--ico", "6947").read_text("utf-8"))
    assert {(row["ico"], row["name"]) for row in rows} == {("00006947", f"'{HOSTILE}")}


def test_flat_shapes_agree(pallets):
    roa = pallets.indicators(AMBROZ, 2021)["roa"]["value"]
    chosen = ("--ico", AMBROZ, "--years", "2021")
    (wide,) = csv_rows(exported(pallets, "wide.csv", *chosen, "--shape", "wide").read_text("utf-8"))
    assert (float(wide["roa"]), wide["roa_n"], wide["roe"]) == (pytest.approx(roa), "3", "")
    czech = exported(pallets, "long.csv", *chosen, "--czech-excel", "--lang", "cs").read_text("utf-8")
    assert czech.startswith("\ufeffico;")
    row = next(row for row in csv.DictReader(io.StringIO(czech), delimiter=";") if row["indicator"] == "roa")
    assert (row["label"], row["value"][:5]) == ("Rentabilita aktiv (ROA)", "0,406")
    parquet = exported(pallets, "long.parquet", *chosen)
    assert duckdb.sql(f"SELECT value FROM '{parquet}' WHERE indicator = 'roa'").fetchall() == [(pytest.approx(roa),)]


def test_a_failed_export_leaves_the_old_file(pallets, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    old = pallets.file("out/sector.csv", b"old")
    monkeypatch.setattr("pipelines.reports.flat._cell", fail)
    pallets.run("export", "--nace", "16.2", "-o", old, status=1)
    assert [(path.name, path.read_bytes()) for path in old.parent.iterdir()] == [("sector.csv", b"old")]


def test_an_empty_selection_says_what_there_is(pallets):
    assert "16.2" in pallets.run("export", "--nace", "62", "-o", pallets.folder / "none.html", status=1).output
    assert not (pallets.folder / "none.html").exists()


@pytest.fixture(scope="module")
def misprint(shared_app):
    statements = simple_statements()
    row_of(statements, Kind.INCOME, "J.").amounts[Column.CURRENT] = 200
    shared_app.ingest(print_statements(statements))
    return shared_app


def test_a_firms_amounts_lead_to_their_page_and_doubts_show(misprint, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(misprint.home.folder))
    page = exported(misprint, "firm.html", "--ico", ICO, "--lang", "cs").read_text("utf-8")
    interest = re.search(r">Nákladové úroky a podobné náklady</th>.*?</tr>", page, re.DOTALL)[0]
    assert re.search(r'class="doubtful"[^>]*>200<.*href="#source-1".*\[1/\d\]', interest, re.DOTALL)
    assert 'id="source-1"' in page


@pytest.mark.slow
def test_the_review_shows_the_crop_and_a_command_that_works(misprint, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(misprint.home.folder))
    misprint.run("review", "-o", misprint.folder / "review.html")
    page = (misprint.folder / "review.html").read_text("utf-8")
    assert "data:image/png;base64," in page
    assert "is printed, the rest gives" in page
    command = re.search(r"rozvaha (correct \S+ 2021 income:J\. VALUE --document \w+)", html.unescape(page))[1]
    misprint.run(*command.replace("VALUE", "20").split(), "--reason", "misprint")
    assert misprint.value("SELECT count(*) FROM statement_rows WHERE status = 'suspect'") == 0
