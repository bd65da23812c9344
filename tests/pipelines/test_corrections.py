import pytest

from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from tests.support.register import pdf, xml
from tests.support.statements import ICO, row_of, simple_statements

pytestmark = pytest.mark.usefixtures("few_indicators")


@pytest.fixture(scope="module")
def built_misprint(shared_app):
    statements = simple_statements()
    row_of(statements, Kind.INCOME, "J.").amounts[Column.CURRENT] = 200
    shared_app.ingest(print_statements(statements))
    return shared_app


@pytest.fixture
def misprint(app, built_misprint):
    return app.start_from(built_misprint)


def year(app, columns, number=2021):
    return app.rows(f"SELECT {columns} FROM financials WHERE year = {number}")[0]


@pytest.mark.slow
def test_a_corrected_cell_is_checked_again_survives_a_rebuild_and_is_explained(misprint):
    assert "interest_expense" in year(misprint, "suspect_items")[0]
    misprint.run("correct", ICO, 2021, "income:J.", 20, "--reason", "a zero too many")
    misprint.home.warehouse.unlink()
    misprint.run("build", "--reparse")
    assert year(misprint, "interest_expense, suspect_items") == (20_000, None)
    assert misprint.value("SELECT status FROM statement_rows WHERE line = 'J.'") == "repaired"
    assert "200 (corrected: a zero too many)" in misprint.run("explain", ICO, 2021, "interest_cover").stdout
    misprint.run("correct", ICO, 2021, "income:J.", "--undo")
    assert year(misprint, "interest_expense") == (200_000,)


@pytest.mark.slow
def test_a_cell_of_the_prior_column(misprint):
    misprint.run("correct", ICO, 2020, "assets:C.IV", -5, "--reason", "overdraft")
    assert (year(misprint, "cash", 2020), year(misprint, "cash")) == ((-5000,), (140_000,))


def test_a_corrected_item_overrides_the_filing_and_is_no_longer_suspect(misprint):
    misprint.run("correct", ICO, 2021, "interest_expense", 30, "--unit", 1000, "--reason", "from the notes")
    misprint.run("build", "--reparse")
    found = misprint.indicators(ICO, 2021)["interest_cover"]
    assert (found["value"], found["in_panel"]) == (pytest.approx(130 / 30), True)
    assert found["note"] == "interest_expense was corrected: from the notes"
    explained = misprint.run("explain", ICO, 2021, "interest_expense").stdout
    assert all(text in explained for text in ("30,000 CZK", "from the notes", "= 200 × 1,000"))


@pytest.mark.slow
def test_a_document_set_aside_gives_way_to_the_one_before(app):
    app.ingest(xml(2021), xml(2021, scale=5), ico=ICO)
    sha256 = app.value("SELECT sha256 FROM documents WHERE file_name = '1'")
    app.run("set-aside", sha256[:8], "--reason", "a draft")
    app.run("build", "--reparse")
    assert year(app, "sales") == (2_000_000,)
    assert "set aside: a draft" in app.run("explain", ICO, 2021, "sales").stdout
    app.run("set-aside", sha256[:8], "--undo")
    assert year(app, "sales") == (10_000_000,)


@pytest.mark.parametrize(
    ("call", "status", "cause"),
    [
        (f"correct {ICO} 2021 sales 5", 2, "reason"),
        (f"correct {ICO} 2021 sails 5 --reason x", 2, "neither"),
        (f"correct {ICO} 2011 sales 5 --reason x", 1, "no figures"),
        (f"correct {ICO} 2021 income:X.9. 5 --reason x", 1, "no line"),
        (f"correct {ICO} 2021 sales --undo", 1, "no such correction"),
        ("set-aside nothing.pdf --reason x", 1, "No document"),
    ],
)
def test_a_correction_that_cannot_be_made_says_why(misprint, call, status, cause):
    assert cause in misprint.run(*call.split(), status=status).stderr


@pytest.mark.slow
def test_explain_leads_from_an_indicator_to_page_and_label(app):
    app.ingest(pdf(ICO, 2021))
    explained = app.run("explain", ICO, 2021, "sales_growth").stdout
    assert 'page 3: income I. "Tržby z prodeje výrobků a služeb" = 1,800 × 1,000 (verified)' in explained
    assert "(sales) 2020: 1,000,000 CZK" in explained
    assert "prior column" in explained
    assert "zero because" in app.run("explain", ICO, 2021, "land").stdout
    assert "roa" in app.run("explain", ICO, 2021, "rao", status=2).stderr
    for line in ("assets:B.II.", "assets:B.II"):
        assert 'assets B.II. "Dlouhodobý hmotný majetek" = 400 × 1,000' in app.run("explain", ICO, 2021, line).stdout
    assert "= 200 × 1,000" in app.run("explain", ICO, 2020, "assets:B.II.").stdout
    assert "No amount is printed" in app.run("explain", ICO, 2021, "assets:X.", status=2).stderr


@pytest.mark.slow
def test_status_lists_the_labels_that_found_no_line_most_frequent_first(app):
    files = []
    for number, labels in enumerate([["Zvláštní fond obalů", "Ekologické kauce"], ["Zvláštní fond obalů"]]):
        statements = simple_statements(2020 + number)
        for label, key in zip(labels, ("C.I.1.", "C.IV.2."), strict=False):
            row = row_of(statements, Kind.ASSETS, key)
            row.label, row.marking = label, ""
        files.append(print_statements(statements))
    app.ingest(*files)
    assert app.rows("SELECT label, documents FROM unmatched_labels") == [
        ("Zvláštní fond obalů", 2),
        ("Ekologické kauce", 1),
    ]
    assert "Ekologické kauce" in app.run("status").stdout


def test_a_unit_is_refused_for_a_printed_line(app):
    refused = app.run("correct", ICO, 2021, "income:J.", 20, "--unit", 1000, "--reason", "misprint", status=2)
    assert "leave --unit out" in refused.output
