"""Adding files and correcting amounts, in a browser. Each test has a firm of its own."""

import pytest

from pipelines.demo.layout import Layout
from pipelines.demo.printer import print_statements
from pipelines.demo.sector import made_up_ico
from tests.support.app import app_in
from tests.support.register import xml
from tests.support.statements import simple_statements
from tests.web.serving import enter, fits, follow, misprinted, outcome, press, served, tab_to, text_of

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def server(shared_app):
    with served(shared_app) as running:
        yield running


def choose(page, files):
    page.set_input_files("[type=file]", [{"name": name, "mimeType": "", "buffer": files[name]} for name in files])


def case(page, text):
    return page.locator(".case", has_text=text)


def test_from_an_empty_folder_a_dropped_file_becomes_a_report(visit, tmp_path):
    ico = made_up_ico(1)
    with served(app_in(tmp_path)) as fresh:
        page = visit("/", at=fresh)
        assert (page.locator(".ways li").count(), fits(page)) == (3, True)
        for path in ("/screen", "/sectors/16.2", f"/firms/{ico}", "/review", "/?q=pila"):
            page.goto(path)
            assert "ROZVAHA_HOME" not in text_of(page)
        page.goto("/")
        follow(page, "Read your own files")
        dragged = page.evaluate_handle(
            """bytes => { const dragged = new DataTransfer();
                dragged.items.add(new File([new Uint8Array(bytes)], "Účetní závěrka.xml")); return dragged; }""",
            list(xml(2021)),
        )
        page.dispatch_event(".drop", "drop", {"dataTransfer": dragged})
        press(page, "Read the files")
        assert outcome(page) == "An answer is needed"
        assert "Účetní závěrka.xml: no IČO" in text_of(page)
        case(page, "závěrka").get_by_label("IČO").fill(ico)
        press(page, "Read again")
        assert outcome(page) == "Done"
        follow(page, "Add more files")
        case(page, "Give the sector").get_by_label("Sector").fill("16.24")
        press(page, "Read again")
        assert outcome(page) == "Done"
        follow(page, ico)
        assert page.get_by_role("link", name="Its sector").get_attribute("href") == "/sectors/16.2"


def test_several_files_each_get_their_outcome_and_ask_for_what_they_lack(visit, shared_app):
    ico, other, undated = made_up_ico(2), made_up_ico(3), made_up_ico(6)
    page = visit("/add", locale="cs")
    files = {
        "bez jednotky.csv": f"ico,year,item,value\n{ico},2021,total_assets,12\n".encode(),
        "hospodářský rok.csv": f"ico,year,item,value,unit\n{other},2020/21,total_assets,12,1\n".encode(),
        "bez data.pdf": print_statements(simple_statements(2021, ico=undated), Layout(date="")),
        "poškozený.pdf": b"%PDF-1.7 and no more",
        "prázdný.xlsx": b"",
    }
    choose(page, files)
    press(page, "Načíst soubory")
    assert (outcome(page), fits(page)) == ("Je třeba doplnit údaj", True)
    assert sorted(page.locator(".case b").all_inner_texts()) == sorted(files)
    assert "--" not in text_of(page)
    assert [case(page, name).locator("form").count() for name in files] == [1, 1, 1, 0, 0]
    case(page, "bez jednotky.csv").get_by_label("Částky jsou").select_option("1000")
    press(page, "Načíst znovu", case(page, "bez jednotky.csv"))
    assert outcome(page) == "Hotovo"
    follow(page, "Přidat data")
    assert case(page, "hospodářský").get_by_label("Měsíc").is_visible()
    case(page, "bez data").get_by_label("Rozvahový den").fill("2021-06-30")
    press(page, "Načíst znovu", case(page, "bez data"))
    assert outcome(page) == "Hotovo"
    read = set(shared_app.rows("SELECT ico, total_assets, month(period_end) FROM financials"))
    assert {(ico, 12_000, 12), (undated, 1_000_000, 6)} <= read


def test_a_mistyped_sector_is_refused_in_czech_and_the_form_is_kept(visit):
    page = visit("/add", locale="cs")
    page.fill("#benchmark [name=ico]", "26859203")
    page.fill("#benchmark [name=nace]", "pily")
    press(page, "Spustit")
    assert "„pily“ není odvětví" in text_of(page)
    press(page, "Zpět")
    assert page.input_value("#benchmark [name=ico]") == "26859203"


def test_too_large_an_upload_is_not_sent(visit, tmp_path):
    large = tmp_path / "large.pdf"
    with large.open("wb") as file:
        file.truncate(501 * 2**20)
    page = visit("/add")
    page.set_input_files("[type=file]", large)
    assert page.eval_on_selector("[type=file]", "field => field.validationMessage") == "Send at most 500 MB at a time."


def test_a_doubtful_row_is_corrected_by_keyboard_and_the_correction_undone(visit, shared_app):
    ico = made_up_ico(4)
    in_doubt = f"SELECT count(*) FROM statement_rows WHERE ico = '{ico}' AND status = 'suspect'"
    shared_app.ingest(misprinted(ico, "Překlep s.r.o."))
    page = visit(f"/review?ico={ico}")
    assert case(page, "A.3.").locator("img").evaluate("image => image.naturalWidth") > 100
    services = "form:has([value='income:A.3.']) [name=value]"
    for amount in ("18O", "180"):
        page.goto(f"/review?ico={ico}")
        tab_to(page, services)
        page.keyboard.type(amount)
        page.keyboard.press("Tab")
        page.keyboard.type("--as the notes say")
        enter(page)
        assert ("is not a clear amount" in text_of(page)) == (amount == "18O")
    assert (outcome(page), fits(page)) == ("Done", True)
    assert "--as the notes say Every sum of this statement holds." in text_of(page)
    assert "130 → 180" in text_of(page)
    assert shared_app.value(in_doubt) == 0
    follow(page, "Back to the review")
    assert "180, first read as 130" in text_of(page)
    assert page.locator(".doubtful").count() == 0
    tab_to(page, "[action='/review/undo'] button")
    enter(page)
    assert outcome(page) == "Done"
    follow(page, "Back to the review")
    assert (page.locator(services).count(), "Your corrections" in text_of(page)) == (1, False)
    assert shared_app.value(in_doubt) > 0


def test_a_second_writer_is_told_so_and_its_data_show_with_no_restart(visit, shared_app):
    ico = made_up_ico(5)
    page = visit("/add")
    choose(page, {"a.xml": xml(2021, scale=5)})
    with shared_app.home.writing():
        press(page, "Read the files")
        assert page.inner_text("h1") == "Something else is writing"
        assert page.goto(f"/firms/{ico}/2021/sales").status == 404
    shared_app.load({ico: {2021: {"sales": 777}}})
    page.reload()
    assert "777" in page.inner_text("h1")
