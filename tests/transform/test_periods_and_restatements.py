"""One warehouse, a firm for each case. A simple statement has assets of 1000 and sales of 2000, times its scale."""

from dataclasses import replace
from datetime import date

import pytest

from extract import READER_VERSION
from models.register import Company
from models.statement import Column, Kind
from pipelines.demo.layout import Layout
from pipelines.demo.printer import print_statements
from pipelines.demo.sector import made_up_ico
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.app import csv_rows, long_table
from tests.support.statements import row_of, simple_statements
from warehouse.ledger.corrections import Correction

(
    JULY_BESIDE_THE_YEAR, JULY_AFTER_A_YEAR, JULY_ALONE, MARCH_BESIDE_TWO_YEARS, JULY_BEFORE_A_PRIOR_COLUMN,
    FINANCIAL_YEARS, JULY_BESIDE_A_TABLE, ASSETS_REFILED, RESTATED, MISPRINTED, TWO_TABLES, TWO_INTERIMS, VOUCHED_FOR,
    GROUP_SHEET, FROM_AUGUST, FOUNDED_IN_MARCH, FOUNDED_IN_OCTOBER, RESTATED_DEBT, TABLE_TO_JUNE, FIFTEEN_MONTHS,
) = map(made_up_ico, range(1, 21))  # fmt: skip


def filed(ico, end, **changes):
    return print_statements(simple_statements(end.year, ico=ico, period_end=end, **changes))


def interim(ico, end):
    layout = Layout(date="Mezitímní účetní závěrka ke dni {0.day}.{0.month}.{0.year}")
    return print_statements(simple_statements(end.year, ico=ico, period_end=end), layout)


def dic(ico):
    return f'<VetaD dic="{ico}" '.encode()


def with_debt(year, now, before):
    """With so much of its retained earnings turned into payables."""
    statements = simple_statements(year, ico=RESTATED_DEBT, prior_scale=1)
    for column, moved in ((Column.CURRENT, now), (Column.PRIOR, before)):
        for keys, sign in ((("A.", "A.IV.", "A.IV.1."), -1), (("B.+C.", "C.", "C.II.", "C.II.4."), 1)):
            for key in keys:
                row_of(statements, Kind.LIABILITIES, key).amounts[column] += sign * moved
    return print_statements(statements)


def december(year):
    return date(year, 12, 31)


def with_accruals_counted_twice():
    statements = simple_statements(2021, ico=MISPRINTED, scale=2, prior_scale=1)
    for key in ("B.+C.", "C."):
        row_of(statements, Kind.LIABILITIES, key).amounts[Column.PRIOR] += 389
    return print_statements(statements)


@pytest.fixture(scope="module")
def app(shared_app):
    july = date(2021, 7, 31)
    shared_app.set('[indicators.months]\nformula = "sales / 1000"\n[indicators.year]\nformula = "months + 1"')
    shared_app.ingest(
        filed(JULY_BESIDE_THE_YEAR, december(2021), kinds=[Kind.ASSETS, Kind.LIABILITIES]),
        filed(JULY_BESIDE_THE_YEAR, july, scale=7, prior_scale=9),
        filed(JULY_AFTER_A_YEAR, december(2020)),
        filed(JULY_AFTER_A_YEAR, july, scale=7, prior_scale=1),
        filed(JULY_ALONE, july),
        filed(MARCH_BESIDE_TWO_YEARS, december(2020)),
        filed(MARCH_BESIDE_TWO_YEARS, december(2021), scale=2, prior_scale=1),
        filed(MARCH_BESIDE_TWO_YEARS, date(2021, 3, 31), scale=7),
        filed(JULY_BEFORE_A_PRIOR_COLUMN, july, scale=7),
        filed(JULY_BEFORE_A_PRIOR_COLUMN, december(2022), scale=2, prior_scale=1),
        filed(FIFTEEN_MONTHS, date(2020, 9, 30)),
        filed(FIFTEEN_MONTHS, december(2021), scale=2, prior_scale=1),
        filed(FINANCIAL_YEARS, date(2021, 3, 31)),
        filed(FINANCIAL_YEARS, date(2022, 3, 31), scale=2, prior_scale=1),
        filed(JULY_BESIDE_A_TABLE, july, scale=7),
        long_table({JULY_BESIDE_A_TABLE: {2021: {"total_assets": 5, "sales": 6}}}),
        filed(ASSETS_REFILED, december(2021)),
        filed(ASSETS_REFILED, december(2021), kinds=[Kind.ASSETS], scale=3),
        filed(RESTATED, december(2020), scale=4),
        filed(RESTATED, december(2021), scale=3, prior_scale=2),
        filed(MISPRINTED, december(2020)),
        with_accruals_counted_twice(),
        *(interim(TWO_INTERIMS, date(year, 6, 30)) for year in (2020, 2021)),
        f"Konsolidovaná rozvaha\nIČ: {GROUP_SHEET}\nv tis. Kč\n;2021\ntotal_assets;9\nequity;4".encode(),
        write_tax_xml(simple_statements(period_start=date(2021, 8, 1))).replace(b"<VetaD ", dic(FROM_AUGUST)),
        filed(FOUNDED_IN_MARCH, december(2021)),
        filed(FOUNDED_IN_OCTOBER, december(2021), prior_scale=0),
        *(with_debt(year, now, before) for year, now, before in ((2019, 0, 0), (2020, 100, 120), (2021, 115, 100))),
        filed(TABLE_TO_JUNE, december(2021), kinds=[Kind.ASSETS, Kind.LIABILITIES]),
        f"ico,year,item,value,unit,currency\n{TABLE_TO_JUNE},2021-06-30,sales,5,1,CZK".encode(),
        f"ico,year,item,value,unit,currency\n{TABLE_TO_JUNE},2021,employees,7,1,EUR".encode(),
        long_table({TWO_TABLES: {2021: {"sales": 111}}}),
        f"ico,year,item,value,unit,currency\n{TWO_TABLES},2021,sales,222,1,EUR".encode(),
        filed(TWO_TABLES, december(2021), kinds=[Kind.ASSETS, Kind.LIABILITIES]),
    )
    shared_app.ingest(filed(VOUCHED_FOR, july), year_end=7)
    with shared_app.workspace() as workspace:
        documents, founded = (
            workspace.ledger.documents,
            {FOUNDED_IN_MARCH: date(2021, 3, 1), FOUNDED_IN_OCTOBER: date(2020, 10, 5)},
        )
        workspace.ledger.companies.save(Company(ico, founded=day) for ico, day in founded.items())
        workspace.ledger.corrections.change(
            [], Correction(RESTATED, 2020, "total_assets", 4e6, "checked", date.today())
        )
        for sha256 in (entry.source.sha256 for entry in documents.entries()):
            reading = documents.reading(sha256)
            reading.figure_sets = [replace(each, scanned=each.ico == MISPRINTED) for each in reading.figure_sets]
            documents.save_reading(sha256, READER_VERSION, reading)
        workspace.publish()
    return shared_app


def years(app, ico):
    return app.rows(f"SELECT year, months, total_assets, sales FROM financials WHERE ico = '{ico}' ORDER BY year")


@pytest.mark.slow
def test_an_interim_statement_adds_nothing_to_the_years_accounts(app):
    assert years(app, JULY_BESIDE_THE_YEAR) == [(2020, 12, 500_000, None), (2021, 12, 1_000_000, None)]


def test_a_first_quarter_does_not_replace_the_year_before(app):
    assert years(app, MARCH_BESIDE_TWO_YEARS)[1:] == [(2020, 12, 1e6, 2e6), (2021, 12, 2e6, 4e6)]


def test_a_full_year_in_a_prior_column_or_a_table_goes_before_a_part_of_it(app):
    assert (2021, 12, 1e6, 2e6) in years(app, JULY_BEFORE_A_PRIOR_COLUMN)
    assert (2021, 12, 5, 6) in years(app, JULY_BESIDE_A_TABLE)


@pytest.mark.parametrize(
    ("ico", "months", "note"),
    [(JULY_AFTER_A_YEAR, 7, "the period is not twelve months"), (JULY_ALONE, None, "the period is of unknown length")],
)
def test_a_period_with_no_printed_start_does_not_pass_for_a_year(app, ico, months, note):
    assert years(app, ico)[-1][:2] == (2021, months)
    found = app.indicators(ico, 2021)
    assert (found["roa"]["note"], found["roa"]["in_panel"], found["debt_ratio"]["in_panel"]) == (note, False, True)
    change = app.value(f"SELECT note FROM horizontal_analysis WHERE (ico, year, item) = ('{ico}', 2021, 'sales')")
    assert "not both twelve months" in change


def test_a_prior_column_that_repeats_an_older_balance_shows_a_long_period(app):
    assert years(app, FIFTEEN_MONTHS)[-1] == (2021, 15, 2e6, 4e6)


def test_two_interim_statements_a_year_apart_make_no_full_year(app):
    assert years(app, TWO_INTERIMS)[-1][:2] == (2021, None)
    assert "length is unknown" in app.value(
        f"SELECT english FROM findings WHERE (ico, year, rule) = ('{TWO_INTERIMS}', 2021, 'odd_period')"
    )


def test_the_user_can_say_that_a_lone_period_is_a_full_year(app):
    assert years(app, VOUCHED_FOR)[-1][:2] == (2021, 12)


def test_a_groups_sheet_of_standard_items_does_not_stand_for_the_firm(app):
    query = f"SELECT framework, stands, total_assets FROM framework_financials WHERE ico = '{GROUP_SHEET}'"
    assert app.rows(query) == [("group_czech", False, 9000)]


def test_a_new_firms_prior_column_is_no_year(app):
    assert years(app, FROM_AUGUST) == [(2021, 5, 1e6, 2e6)]
    assert years(app, FOUNDED_IN_MARCH) == [(2021, 10, 1e6, 2e6)]
    assert years(app, FOUNDED_IN_OCTOBER) == [(2021, 15, 1e6, 2e6)]


@pytest.mark.slow
def test_a_table_of_another_period_is_not_joined_and_ingest_says_so(app, monkeypatch):
    query = f"SELECT sales, employees FROM financials WHERE (ico, year) = ('{TABLE_TO_JUNE}', 2021)"
    assert app.rows(query) == [(None, 7)]
    monkeypatch.setenv("ROZVAHA_HOME", str(app.home.folder))
    said = app.run("ingest", app.file("more.csv", long_table({"PEER": {2021: {"sales": 1}}}))).stderr
    assert all(f"figures of {ico} for 2021 are not used" in said for ico in (TABLE_TO_JUNE, TWO_TABLES))


def test_a_restatement_is_no_trend(app):
    debt = app.rows(
        f"SELECT value FROM indicators WHERE (ico, indicator) = ('{RESTATED_DEBT}', 'debt_ratio') ORDER BY year"
    )
    assert debt[1:] == [(0.6,), (0.7,), (0.715,)]
    assert app.rows(f"SELECT english FROM findings WHERE (ico, rule) = ('{RESTATED_DEBT}', 'worsening')") == []


def test_financial_years_that_follow_each_other_are_full_years(app):
    assert [row[:2] for row in years(app, FINANCIAL_YEARS)] == [(2019, 12), (2020, 12), (2021, 12)]
    growth = app.indicators(FINANCIAL_YEARS, 2021)["sales_growth"]
    assert (growth["value"], growth["note"], growth["in_panel"]) == (1, None, True)


def test_one_side_refiled_alone_keeps_the_balance_sheets_ratios_out_of_panels(app):
    found = app.indicators(ASSETS_REFILED, 2021)
    for name in ("current_ratio", "debt_to_equity", "inventory_turnover", "roa"):
        assert (found[name]["in_panel"], "their totals differ" in found[name]["note"]) == (False, True)
    assert found["ebit_margin"]["in_panel"]


def test_a_restatement_is_not_a_change(app):
    found = app.indicators(RESTATED, 2021)
    assert (found["asset_growth"]["value"], found["asset_growth"]["in_panel"]) == (0.5, True)
    assert "restates" in found["asset_growth"]["note"]
    assert found["derived_investing_cash_flow"]["value"] == -(1200 - 800 + 180) * 1000
    assert found["roe_change"]["value"] == pytest.approx(0)
    query = f"FROM horizontal_analysis WHERE (ico, year, item) = ('{RESTATED}', 2021, 'total_assets')"
    assert app.rows(f"SELECT change, relative_change {query}") == [(1_000_000, 0.5)]
    assert years(app, RESTATED)[1] == (2020, 12, 4e6, 8e6)


def test_a_mean_over_years_takes_each_years_own_growth(app):
    assert app.indicators(RESTATED, 2020)["sales_growth"]["value"] == 7
    assert app.indicators(RESTATED, 2021)["risk_adjusted_roa"]["value"] == pytest.approx(0.12)


def test_an_issuers_slip_in_a_scan_is_no_misreading_and_spoils_only_itself(app):
    assert app.rows(f"SELECT item, kind FROM restatements WHERE ico = '{MISPRINTED}'") == [
        ("liabilities", "restatement")
    ]
    assert app.indicators(MISPRINTED, 2021)["roe_change"]["in_panel"]


def test_explain_cites_the_source_that_stands(app, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(app.home.folder))
    explained = app.run("explain", TWO_TABLES, 2021, "sales").stdout
    assert ("= 111 × 1" in explained, "222" in explained) == (True, False)
    explained = app.run("explain", RESTATED, 2021, "asset_growth").stdout
    assert "(total_assets) 2020: 2,000,000 CZK" in explained
    assert "= 2,000 × 1,000" in explained
    assert "the year's own filing prints 4,000,000 CZK" in explained


def test_an_own_indicator_may_have_the_name_of_a_column(app, monkeypatch):
    found = app.indicators(RESTATED, 2021)
    assert (found["months"]["value"], found["year"]["value"]) == (6000, 6001)
    monkeypatch.setenv("ROZVAHA_HOME", str(app.home.folder))
    app.run("export", "--ico", RESTATED, "--shape", "wide", "-o", app.folder / "wide.csv")
    latest = csv_rows((app.folder / "wide.csv").read_text(encoding="utf-8"))[-1]
    assert (latest["year"], latest["year_own"], latest["months"]) == ("2021", "6001", "6000")


def test_eva_says_that_its_business_premium_is_unset(app):
    assert "business premium is taken as 0" in app.indicators(RESTATED, 2021)["eva_equity"]["note"]
