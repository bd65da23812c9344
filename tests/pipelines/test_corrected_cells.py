"""A correction changes the one cell that it names, and says what it changed."""

import pytest

from models.statement import Kind
from tests.support.app import long_table
from tests.support.register import pdf, xml
from tests.support.statements import ICO, SIMPLE

pytestmark = pytest.mark.usefixtures("few_indicators")

A, B = "00000001", "00000002"


def sales(app):
    return {(ico, year): value for ico, year, value in app.rows("SELECT ico, year, sales FROM financials")}


@pytest.mark.slow
def test_in_a_table_of_several_firms_and_years(app):
    app.load({ico: {2020: {"sales": 1000 * n}, 2021: {"sales": 2000 * n}} for n, ico in enumerate((A, B), start=1)})
    printed = sales(app)
    said = app.run("correct", B, 2021, "income:sales", 7, "--reason", "misprint").stdout
    assert sales(app) == printed | {(B, 2021): 7}
    assert f"{B} 2021 income:sales in 0: 4 000 → 7\n{B} 2021 sales: 4 000 CZK → 7 CZK\n" in said

    assert "sales: 7 CZK → 9 CZK" in app.run("correct", B, 2021, "sales", 9, "--reason", "notes").stdout
    overruled = app.run("correct", B, 2021, "income:sales", "--undo")
    assert "7 → 4 000" in overruled.stdout
    assert "no effect on the figures that stand for 2021" in overruled.stderr
    assert "sales: 9 CZK → 4 000 CZK" in app.run("correct", B, 2021, "sales", "--undo").stdout


@pytest.mark.slow
def test_in_a_file_that_names_no_firm_and_is_loaded_for_two(app):
    path = app.file("dormant.xml", xml(2021))
    app.ingest(xml(2021), ico=A)
    printed = sales(app)[A, 2021]
    app.run("correct", A, 2021, "income:II.", 300, "--reason", "misprint")
    for again in (["--ico", B], []):
        app.run("ingest", path, *again)
        assert (sales(app)[A, 2021], sales(app)[B, 2021]) == (printed + 100_000, printed)


@pytest.mark.slow
def test_a_label_printed_twice_must_be_told_apart_and_a_cell_has_one_correction(app, monkeypatch):
    monkeypatch.setitem(SIMPLE, Kind.LIABILITIES, SIMPLE[Kind.LIABILITIES] | {"C.I.2.": 150, "C.I.4.": 100})
    app.ingest(pdf(ICO, 2021))
    label = "liabilities:Závazky z obchodních vztahů"
    refused = app.run("correct", ICO, 2021, label, 5, "--reason", "misprint", status=1).stderr
    assert ("liabilities:C.I.4." in refused, "liabilities:C.II.4.  is 300" in refused) == (True, True)
    assert "300 → 5" in app.run("correct", ICO, 2021, f"{label}#2", 5, "--reason", "misprint").stdout
    assert "5 → 6" in app.run("correct", ICO, 2021, "liabilities:C.II.4", 6, "--reason", "misprint").stdout
    assert app.rows("SELECT name, value FROM corrections") == [("liabilities:C.II.4.", 6)]

    # The prior year has no gross column; the current year's must not be taken for it.
    assert "net amount" in app.run("correct", ICO, 2020, "assets:B.II.2.:gross", 5, "--reason", "x", status=1).stderr
    assert "Only assets" in app.run("correct", ICO, 2021, "income:I.:gross", 5, "--reason", "x", status=2).stderr

    app.ingest(pdf(ICO, 2021, scale=3))
    assert "no effect" in app.run("correct", ICO, 2021, "liabilities:C.II.4.", "--undo").stderr
    assert app.rows("FROM corrections") == []


@pytest.mark.slow
def test_setting_one_firms_file_aside_does_not_unload_another_firm(app):
    content = long_table({A: {2021: {"sales": 1}}, B: {2021: {"sales": 2}}})
    for ico in (A, B):
        app.run("ingest", app.file(f"{ico}.csv", content), "--ico", ico)
    assert f"also loaded for {B}" in app.run("set-aside", f"{A}.csv", "--reason", "draft", status=1).stderr
    assert app.rows("FROM corrections") == []


@pytest.mark.slow
def test_in_accounts_that_only_the_files_name_calls_the_groups(app):
    app.run("ingest", app.file("konsolidovaná závěrka.pdf", pdf(ICO, 2021)), "--ico", ICO)
    sha256 = app.value("SELECT sha256 FROM documents")
    done = app.run("correct", ICO, 2021, "income:II.", 300, "--reason", "misprint", "--document", sha256)
    assert ("200 → 300" in done.stdout, "no effect" in done.stderr) == (True, True)
    assert app.rows("SELECT framework, current FROM statement_rows WHERE line = 'II.'") == [("group_czech", 300)]
