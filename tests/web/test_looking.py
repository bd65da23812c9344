"""Finding a firm, following a figure to its page, screening and downloading, in a browser."""

import csv
import hashlib
import io
from datetime import date

import duckdb
import openpyxl
import pytest
from docx import Document

from pipelines.demo.sector import made_up_ico
from pipelines.jobs.corrections.apply import correct_item
from tests.support.app import csv_rows, long_table
from tests.support.register import xml
from tests.web.serving import enter, fits, follow, misprinted, press, served, tab_to, text_of

pytestmark = pytest.mark.slow

PRINTED, IN_XML, ALONE = made_up_ico(1), made_up_ico(2), made_up_ico(3)
NAME = "Dřevařská žíla s.r.o."
MARKUP = "<blink>Pila</blink>"
PDF, XML = misprinted(PRINTED, NAME), xml(2021, scale=2)
IN_THE_TABLE = [made_up_ico(100 + number) for number in range(60)]  # by their sales and their profit, from the least
CORRECTED = IN_THE_TABLE[0]


@pytest.fixture(scope="module")
def server(shared_app):
    def figures(number):
        earned = {"sales": 10**7 + 1000 * number, "ebt": 1000 * number, "interest_expense": 0}
        return {2021: {"total_assets": 10**6, "liabilities": 5 * 10**5} | earned}

    table = {ico: figures(number) for number, ico in enumerate(IN_THE_TABLE)}
    table[ALONE] = {"nace": "2511", 2021: {"total_assets": 10**6, "sales": 5}}
    with served(shared_app) as running:
        shared_app.ingest(
            long_table(table).replace(f"Firma {ALONE}".encode(), MARKUP.encode()), nace=None, publish=False
        )
        shared_app.ingest(PDF, publish=False)
        shared_app.ingest(XML, ico=IN_XML)
        with shared_app.workspace() as workspace:
            correct_item(workspace, CORRECTED, 2021, "liabilities", 400_000, "as the notes say")
        yield running


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).first.click()
    return download.value.path()


def listed(page):
    return page.locator("[name=ico]").evaluate_all("boxes => boxes.map(box => box.value)")


def test_by_keyboard_from_a_name_to_the_crop_of_a_figure(visit, server):
    page = visit("/")
    assert "Firms with figures: 63" in text_of(page)
    tab_to(page, ".skip")
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("DREVARSKA")
    enter(page)
    assert listed(page) == [PRINTED]
    tab_to(page, ".named a")
    enter(page)
    assert (page.inner_text("h1"), fits(page)) == (NAME, True)
    tab_to(page, "a[href$='/2021/sales']")
    enter(page)
    assert "2,000,000" in page.inner_text("h1")
    assert "= 1,800 × 1,000" in text_of(page)
    assert page.locator(".crop img").first.evaluate("image => image.naturalWidth") > 100
    tab_to(page, "a.crop")
    address = page.evaluate("document.activeElement.getAttribute('href')")
    original = server.get(address)
    assert (original.content, original.headers["Content-Type"], "#page=" in address) == (PDF, "application/pdf", True)


def test_a_firm_that_is_not_held_can_be_fetched(visit):
    page = visit("/?q=268 59 203")
    follow(page, "Fetch it from the register")
    assert page.input_value("#benchmark [name=ico]") == "26859203"


def test_a_ratio_and_a_printed_line_open_from_the_report(visit):
    page = visit(f"/firms/{PRINTED}")
    ratio, line = (page.get_attribute(f"a[href$='/2021/{name}']", "href") for name in ("roa", "assets%3AB.II."))
    page.goto(ratio)
    assert "roa = ebit / total_assets" in text_of(page)
    assert page.locator(".crop").count() == 3
    page.goto(line)
    assert ("= 400 × 1,000" in text_of(page), page.locator(".crop").count()) == (True, 1)


def test_figures_from_xml_a_table_and_a_correction_have_their_origin_and_no_crop(visit):
    page = visit(f"/firms/{IN_XML}/2021/total_assets")
    assert ("= 2,000 × 1,000" in text_of(page), page.locator(".crop").count()) == (True, 0)
    assert downloaded(page, "the original file").read_bytes() == XML
    page.goto(f"/firms/{CORRECTED}/2021/liabilities")
    assert "400,000" in page.inner_text("h1")
    assert f"{date.today():%B %Y}: as the notes say. It overrides:" in text_of(page)
    assert "= 500,000 × 1" in text_of(page)
    assert downloaded(page, "the original file").read_bytes().startswith(b"ico,name")


def test_markup_in_a_name_stays_text_in_the_reports(visit):
    for path in (f"/firms/{ALONE}", "/sectors/25.1"):
        page = visit(path)
        assert (MARKUP in text_of(page, "body"), page.locator("blink").count()) == (True, 0)


def test_a_firms_report_comes_in_every_format(visit):
    page = visit(f"/firms/{PRINTED}")
    word, workbook = (io.BytesIO(downloaded(page, name).read_bytes()) for name in ("Word", "Excel"))
    assert NAME in [paragraph.text for paragraph in Document(word).paragraphs]
    assert any(NAME in str(row) for sheet in openpyxl.load_workbook(workbook) for row in sheet.values)
    assert f"<h1>{NAME}</h1>" in downloaded(page, "HTML").read_text("utf-8")
    assert {row["ico"] for row in csv_rows(downloaded(page, "CSV").read_text("utf-8"))} == {PRINTED}
    with duckdb.connect() as db:
        assert db.read_parquet(str(downloaded(page, "Parquet"))).select("ico").distinct().fetchall() == [(PRINTED,)]


def test_a_sector_has_its_report_its_screener_and_its_files(visit):
    page = visit("/")
    follow(page, "CZ-NACE 16.2")
    assert ("Firms that match: 62 of 62." in text_of(page), len(listed(page)), fits(page)) == (True, 50, True)
    assert len({row["ico"] for row in csv_rows(downloaded(page, "CSV").read_text("utf-8"))}) == 62
    assert "roa" in {row["indicator"] for row in csv_rows(downloaded(page, "Benchmark file").read_text("utf-8"))}


def test_the_screener_filters_and_sorts_by_keyboard_and_its_address_keeps_the_view(visit):
    page = visit("/screen?nace=16.2")
    tab_to(page, "[name=where]")
    page.keyboard.type("ebt >= 57000 and sales > 10000000")
    enter(page)
    assert listed(page) == IN_THE_TABLE[:56:-1]
    tab_to(page, "[aria-sort] a")
    enter(page)
    assert listed(page) == listed(visit(page.url, java_script_enabled=False)) == IN_THE_TABLE[57:]
    rows = csv.DictReader(downloaded(page, "Download all as CSV").read_text("utf-8-sig").splitlines())
    assert [(row["ico"], float(row["ebt"])) for row in rows] == [(IN_THE_TABLE[n], 1000 * n) for n in (57, 58, 59)]


def test_every_example_is_a_condition_and_unknowns_are_counted(visit):
    page = visit("/screen")
    for address in page.locator("details li a").evaluate_all("links => links.map(link => link.href)"):
        assert page.goto(address).ok, text_of(page, "#fault")
    page.goto("/screen?where=current_ratio > 0")
    assert "Left out because a value is unknown or in doubt: 61." in text_of(page)


def test_firms_ticked_on_several_pages_are_compared(visit):
    page = visit("/screen?nace=16.2")
    tab_to(page, "[name=ico]")
    page.keyboard.press("Space")
    follow(page, "Next")
    assert len(listed(page)) == 12
    page.check(f"[value='{PRINTED}']")
    page.go_back()
    assert page.is_checked(f"[value='{IN_THE_TABLE[-1]}']")
    assert text_of(page, ".count") == "(2)"
    press(page, "Compare the ticked firms")
    for shown in (page, visit(page.url)):
        assert [name in text_of(shown) for name in (NAME, IN_THE_TABLE[-1], IN_THE_TABLE[-2])] == [True, True, False]


def test_the_browsers_language_applies_until_another_is_chosen(visit):
    page = visit("/screen?where=roa > 0.05", locale="cs")
    assert page.inner_text("h1") == "Výběr firem"
    follow(page, "English")
    assert (page.inner_text("h1"), page.input_value("[name=where]")) == ("Screen firms", "roa > 0.05")
    follow(page, "Review")
    assert page.get_attribute("html", "lang") == "en"


def test_no_page_in_czech_scrolls_sideways(visit):
    page = visit("/", locale="cs")
    paths = ("/?q=firma", "/add", "/review", "/names", "/screen", "/sectors/16.2", f"/firms/{PRINTED}/2021/in05")
    for path in (*paths, f"/firms/{PRINTED}", f"/compare?ico={PRINTED}&ico={IN_XML}"):
        assert (page.goto(path).status, fits(page)) == (200, True), path


def test_common_slips_are_answered_in_czech_with_no_option_to_type(visit):
    page = visit("/", locale="cs")
    for path, answer in {
        "/firms/12x": "„12x“ není IČO",
        "/firms/26859203": "Pro IČO 26859203 nejsou žádné údaje",
        f"/firms/{PRINTED}?year=2001": "nejsou žádné údaje (1992-2001)",
        f"/firms/{PRINTED}/2001/roa": "nejsou žádné údaje (2001)",
        f"/firms/{PRINTED}/2021/zisk": "Firma nemá údaj „zisk“",
        f"/compare?ico={PRINTED}&ico=26859203": "Pro IČO 26859203 nejsou",
        "/sectors/01.1": "Pro odvětví 01.1 nejsou",
        "/download?nace=25.1&format=benchmark": "alespoň 10 činných firem",
        "/screen?where=roa>0&nace=pily": "„pily“ není odvětví",
    }.items():
        page.goto(path)
        assert (answer in text_of(page, "body"), "--" in text_of(page)) == (True, False), text_of(page, "body")
    assert (page.input_value("[name=where]"), page.input_value("[name=nace]")) == ("roa>0", "pily")


def test_no_odd_address_breaks_it_or_leaves_a_file_open(server, shared_app):
    firm = f"/firms/{PRINTED}"
    odd = f"""/?q=%00 /?q=' /?q=%ff /?path=x&self=y //x /firms/0 /firms/%00 {firm}?year=x {firm}/0/roa {firm}/2021/
        {firm}/{"9" * 5000}/roa {firm}/2021/x:y {firm}/2021/assets:%00 {firm}/2021/equity_changes:' /sectors/%20
        /sectors/x /screen?where=((( /screen?where=roa>1e999 /screen?sort=x /screen?page=999999 /screen?year=1
        /screen?format=csv&where=x /compare /compare?ico=&ico= /download /download?ico=1&format=csv
        /download?ico={PRINTED}&format=benchmark /review?ico=1 /review?page=99999 /files/x /files/{"a" * 64}
        /runs/x /static/ /static/%00 /static/{"a" * 400}"""
    assert [path for path in odd.split() if server.get(path).status_code >= 500] == []
    empty_forms = ("/add/files", "/add/benchmark", "/review/correct", f"/add/files/{'a' * 64}")
    assert [server.post(path).status_code for path in empty_forms] == [400, 400, 400, 404]
    for path in ("/review", f"{firm}/2021/roa", f"/files/{hashlib.sha256(PDF).hexdigest()}", "/"):
        assert server.get(path).ok
    assert server.open_files_in(shared_app.home.folder) == []
