from dataclasses import replace
from datetime import date

import pytest

from extract import READER_VERSION
from models.statement import Column, Kind
from pipelines.demo.sector import made_up_ico
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.app import long_table
from tests.support.register import pdf, xml
from tests.support.statements import ICO, row_of, simple_statements

pytestmark = pytest.mark.usefixtures("few_indicators")

BALANCE = [Kind.ASSETS, Kind.LIABILITIES]


RESTATED, GROUP, WITH_A_TABLE, SMALL, FILED_APART, SUSPECT, SHORT, TWO_PERIODS = map(made_up_ico, range(11, 19))
SIZES = {
    "00000001": (2023, {"total_assets": 9e6, "sales": 18e6, "employees": 80}, "micro"),
    "00000002": (2023, {"total_assets": 10e6, "sales": 20e6, "employees": 3}, "small"),
    "00000003": (2024, {"total_assets": 10e6, "sales": 20e6, "employees": 30}, "micro"),
    "00000004": (2023, {"total_assets": 80e6, "sales": 250e6}, "medium"),
    "00000005": (2023, {"total_assets": 600e6}, "large"),
    "00000006": (2023, {"cash": 1}, None),
}


def with_wrong_payables():
    statements = simple_statements()
    row_of(statements, Kind.LIABILITIES, "C.II.4.").amounts[Column.CURRENT] += 50
    return write_tax_xml(statements)


def of_the_period(start, end, scale):
    header = replace(simple_statements()[0].header, period_start=start, period_end=end)
    return write_tax_xml([replace(each, header=header) for each in simple_statements(scale=scale)])


@pytest.fixture(scope="module")
def firms(shared_app):
    table = {2021: {"total_assets": 1, "sales": 5e6, "employees": 7}, 2020: {"total_assets": 42}}
    filed = {
        RESTATED: [xml(2021, scale=3, prior_scale=2), xml(2020)],
        GROUP: [pdf(GROUP, 2021), pdf(GROUP, 2021, scale=9, consolidated=True)],
        WITH_A_TABLE: [xml(2021, kinds=BALANCE), long_table({WITH_A_TABLE: table})],
        SMALL: [xml(2021, extent="Z", kinds=BALANCE)],
        FILED_APART: [xml(2021, kinds=BALANCE), xml(2021, kinds=[Kind.INCOME], scale=2)],
        SUSPECT: [with_wrong_payables()],
        SHORT: [xml(2021, period_start=date(2021, 7, 1), prior_scale=0)],
        TWO_PERIODS: [
            of_the_period(date(2021, 1, 1), date(2021, 9, 30), scale=1),
            of_the_period(date(2021, 10, 1), date(2021, 12, 31), scale=2),
        ],
    }
    for ico, files in filed.items():
        shared_app.ingest(*files, ico=ico, publish=False)
    shared_app.load({ico: {year: items} for ico, (year, items, _) in SIZES.items()})
    return shared_app


def figures(app, ico, columns, year=2021):
    return app.rows(f"SELECT {columns} FROM financials WHERE ico = '{ico}' AND year = {year}")


def test_the_prior_column_fills_a_missing_year_and_a_restatement_is_kept(firms):
    own = f"ico = '{RESTATED}'"
    assert firms.rows(f"SELECT year, total_assets, assets_basis FROM financials WHERE {own} ORDER BY year") == [
        (2019, 500_000, "prior"),
        (2020, 1_000_000, "current"),
        (2021, 3_000_000, "current"),
    ]
    restated = firms.rows(f"SELECT year, filed, restated FROM restatements WHERE {own} AND item = 'sales'")
    assert restated == [(2020, 2e6, 4e6)]
    assert firms.indicators(RESTATED, 2021)["sales_growth"]["value"] == 0.5


def test_group_accounts_never_stand_for_the_firm(firms):
    assert figures(firms, GROUP, "total_assets") == [(1_000_000,)]


def test_a_table_fills_only_what_the_filing_leaves_unknown(firms):
    assert figures(firms, WITH_A_TABLE, "total_assets, sales, employees") == [(1e6, 5e6, 7)]
    assert figures(firms, WITH_A_TABLE, "total_assets", 2020) == [(42,)]


@pytest.mark.slow
def test_a_later_table_corrects_an_earlier_one_item_by_item(app):
    app.load({ICO: {2021: {"sales": 1, "cash": 2}}})
    app.load({ICO: {2021: {"sales": 10}}})
    assert app.rows("SELECT sales, cash FROM financials") == [(10, 2)]


def test_a_small_firms_result_comes_from_its_balance_sheet(firms):
    assert figures(firms, SMALL, "net_income, sales, ebt") == [(80_000, None, None)]


def test_statements_filed_apart_are_checked_against_each_other(firms):
    ((items,),) = figures(firms, FILED_APART, "suspect_items")
    suspect = set(items.split())
    assert suspect >= {"net_income", "result_in_equity", "equity", "sales", "ebt"}
    assert not suspect & {"total_assets", "liabilities"}


def test_a_value_on_a_suspect_amount_is_shown_and_kept_out_of_panels(firms):
    found = firms.indicators(SUSPECT, 2021)
    assert found["current_ratio"]["value"] == pytest.approx(590 / 300)
    assert (found["current_ratio"]["note"], found["current_ratio"]["in_panel"]) == ("rests on a suspect amount", False)
    ranked = {name for (name,) in firms.rows(f"SELECT indicator FROM rankings WHERE ico = '{SUSPECT}' AND year = 2021")}
    assert "roa" in ranked
    assert not {"current_ratio", "in05"} & ranked


def test_a_short_period_stays_out_of_panels_only_for_flows(firms):
    found = firms.indicators(SHORT, 2021)
    assert (found["roa"]["note"], found["roa"]["in_panel"]) == ("the period is not twelve months", False)
    assert (found["debt_ratio"]["note"], found["debt_ratio"]["in_panel"]) == (None, True)


def test_of_two_periods_in_one_year_the_longer_stands(firms):
    assert figures(firms, TWO_PERIODS, "total_assets, months") == [(1_000_000, 9)]


def test_size_classes_take_two_of_three_limits_of_their_year(firms):
    found = firms.rows(f"SELECT ico, size_class FROM financials WHERE ico IN {tuple(SIZES)}")
    assert dict(found) == {ico: size for ico, (_, _, size) in SIZES.items()}


@pytest.mark.slow
def test_a_wrong_unit_is_told_from_a_restatement_and_kept_out_of_panels(app):
    app.ingest(xml(2019), xml(2020, prior_scale=1), xml(2021, prior_scale=1, unit=1_000_000), ico=ICO)
    assert app.rows("SELECT DISTINCT year, kind FROM restatements") == [(2020, "unit_error")]
    assert app.rows("SELECT year FROM financials WHERE suspect_items IS NOT NULL") == [(2021,)]
    found = app.indicators(ICO, 2021)["sales_growth"]
    assert (found["in_panel"], "another unit" in found["note"]) == (False, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scanned", "kind", "suspect"), [(True, "misreading", "net_turnover"), (False, "restatement", None)]
)
def test_one_digit_apart_in_a_scan_is_a_misreading(app, scanned, kind, suspect):
    statements = simple_statements(2024)
    row_of(statements, Kind.INCOME, "net_turnover").amounts[Column.CURRENT] = 2070  # no sum covers it from 2024
    app.ingest(write_tax_xml(statements), xml(2025, prior_scale=1), ico=ICO)
    with app.workspace() as workspace:
        sha256 = workspace.ledger.documents.entries()[0].source.sha256
        reading = workspace.ledger.documents.reading(sha256)
        reading.figure_sets = [replace(each, scanned=scanned) for each in reading.figure_sets]
        workspace.ledger.documents.save_reading(sha256, READER_VERSION, reading)
        workspace.publish()
    assert app.rows("SELECT item, kind FROM restatements") == [("net_turnover", kind)]
    assert app.value("SELECT suspect_items FROM financials WHERE year = 2024") == suspect
