import openpyxl
import pytest

AMBROZ = "26859203"


def exported(app, name, *arguments):
    app.run("export", *arguments, "-o", app.folder / name)
    return app.folder / name


def test_a_firms_summary_opens_with_its_verdict(pallets):
    (verdict,) = pallets.records(f"FROM verdicts WHERE ico = '{AMBROZ}' AND year = 2021")
    sheet = openpyxl.load_workbook(exported(pallets, "firm.xlsx", "--ico", AMBROZ, "--lang", "cs")).worksheets[0]
    assert [sheet["A2"].value, sheet["A3"].value] == [f"2021: {verdict['headline_czech']}", verdict["czech"]]


def test_the_workbook_holds_numbers_filters_charts_and_verdicts(pallets):
    book = openpyxl.load_workbook(exported(pallets, "sector.xlsx", "--nace", "16.2"))
    assert book.worksheets[0]._charts
    sheet = book["Indicators"]
    assert sheet.freeze_panes
    assert sheet.auto_filter.ref
    assert sheet.conditional_formatting
    row = next(r for r in sheet.iter_rows() if {AMBROZ, 2021, "Return on assets"} <= {cell.value for cell in r})
    assert [cell.number_format for cell in row if cell.value == pytest.approx(0.406, abs=0.001)] == ["0.0%"]
    verdicts = {(ico, year, verdict) for ico, _, year, _, verdict, *_ in list(book["Ranking"].values)[1:]}
    assert verdicts == set(pallets.rows("SELECT ico, year, headline_english FROM verdicts"))
