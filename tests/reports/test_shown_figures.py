"""What `show`, reports, workbooks and CSV say of a figure: its sector, its currency and its unit."""

import re
from datetime import date

import openpyxl
import pytest

from models.register import Company
from pipelines.reports.document import Charts
from tests.extract.test_sheets import as_xlsx
from tests.reports.test_exports import exported, text_of
from tests.reports.test_report_content import every, report
from tests.support import ifrs
from tests.support.app import csv_rows, long_table

FIRST, IN_EUROS, UNDER_IFRS, LONE, QUARTERLY = "00000008", "00000051", "00000052", "00000053", "00000054"
SETTINGS = """
[indicators.roa_gain]
formula = "roa - prior(roa)"
english = "Gain in ROA"
unit = "percent"
"""


def year(ebt):
    return {
        "total_assets": 1_000_000, "current_assets": 600_000, "current_liabilities": 200_000, "equity": 500_000,
        "liabilities": 500_000, "sales": 2_000_000, "interest_expense": 0, "ebt": ebt, "net_income": ebt,
    }  # fmt: skip


@pytest.fixture(scope="module")
def built(shared_app):
    """Firm 8 is the best of class 16.24, and among the worst of group 16.2."""
    firms = {f"{n:08}": {2019: year(5_000), 2020: year(10_000 * n)} for n in range(1, 9)}
    firms |= {f"{n:08}": {2020: year(10_000 * n), "nace": "1623"} for n in range(11, 41)}
    firms |= {f"{n:08}": {2020: year(10_000 * n), "nace": "2511"} for n in range(61, 68)}
    firms |= {LONE: {2020: year(1), "nace": "4711"}}
    euros = "\n".join(f"{IN_EUROS},1623,2020,{item},{value},1,EUR" for item, value in year(200_000).items())
    quarter = f"ico,nace,year,months,sales,unit\n{QUARTERLY},62,2019,3,100,1\n{QUARTERLY},62,2020,12,420,1"
    shared_app.set(SETTINGS)
    with shared_app.workspace() as workspace:
        for ico, life in {
            "00000071": {"founded": date(2020, 5, 1)},
            "00000072": {"dissolved": date(2019, 5, 1)},
            "00000073": {"founded": date(2022, 1, 1)},
            "00000001": {"dissolved": date(2019, 5, 1)},
        }.items():
            workspace.ledger.companies.save([Company(ico, nace="1624", **life)])
    shared_app.ingest(
        long_table(firms), f"ico,nace,year,item,value,unit,currency\n{euros}".encode(), quarter.encode(), nace=None
    )
    return shared_app


@pytest.fixture
def app(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


def page(app, *arguments):
    return text_of(exported(app, "report.html", *arguments).read_text("utf-8"))


def book(app, *arguments):
    return openpyxl.load_workbook(exported(app, "book.xlsx", *arguments))


@pytest.mark.slow
def test_a_year_after_a_quarter_is_no_growth_to_compare(app):
    assert app.rows(f"SELECT months FROM financials WHERE ico = '{QUARTERLY}' ORDER BY year") == [(3,), (12,)]
    assert app.rows("FROM sector_panel WHERE nace = '62' AND indicator = 'sales_growth'") == []


def test_coverage_counts_a_firm_while_it_exists_or_has_figures(app):
    assert app.rows("SELECT year, firms_known, firms_read FROM coverage WHERE nace = '1624' ORDER BY year") == [
        (2019, 9, 8),
        (2020, 9, 8),
    ]


@pytest.mark.parametrize(
    ("level", "said", "not_said"),
    [
        ((), "worst quarter by it (rank 32 of 39 in CZ-NACE 16.2)", "best"),
        (("--nace", "16.24"), "best quarter (rank 1 of 8 in CZ-NACE 16.24)", "worst"),
    ],
)
@pytest.mark.slow
def test_quarters_follow_the_level_asked_for(app, level, said, not_said):
    in_sheet = " ".join(str(row[4]) for row in book(app, "--ico", FIRST, *level)["Findings and caveats"].values)
    for text in (app.run("show", FIRST, *level).stdout, page(app, "--ico", FIRST, *level), in_sheet):
        assert f"the sector's {said}" in text
        assert f"the sector's {not_said}" not in text


@pytest.mark.parametrize("ico", [LONE, "00000061"], ids=["alone", "one of seven"])
def test_no_firm_is_judged_against_a_handful(app, ico):
    found = app.indicators(ico, 2020)
    for name in ("tamari_profit", "kralicek_sector"):
        assert (found[name]["value"], "fewer than 8 firms" in found[name]["note"]) == (None, True)
    assert "1.2 is taken as safe liquidity" in found["stability_premium"]["note"]


@pytest.mark.slow
def test_euros_beside_crowns_are_labelled(app):
    both = ("--ico", IN_EUROS, "--ico", FIRST)
    assert re.search(r"Net working capital \(thousands\) +400 EUR +400 CZK", app.run("show", IN_EUROS).stdout)
    assert "Net working capital (thousands) 400 EUR 400 CZK" in page(app, "--ico", IN_EUROS)
    assert re.search(r"Net working capital \(thousands\) 400 EUR rank 1 of 2 400 CZK", page(app, *both))
    assert "Net working capital (thousands of CZK)" in page(app, "--nace", "16.2")
    sheets = book(app, "--ico", IN_EUROS)
    row = next(row for row in sheets["Indicators"].rows if row[3].value == "Net working capital (thousands)")
    assert [row[4].number_format, row[9].number_format] == ['#,##0" EUR"', '#,##0" CZK"']
    assert [cell.value for cell in row[-2:]] == ["EUR", "CZK"]
    assert {f"{IN_EUROS} (EUR)", "Median (CZK)"} <= {row[0] for row in sheets["Summary"].values}
    assert list(sheets["Ranking"].values)[1][-1] == "EUR"


def test_flat_exports_name_their_currencies(app):
    rows = csv_rows(exported(app, "long.csv", "--ico", IN_EUROS).read_text("utf-8"))
    found = {row["indicator"]: (row["currency"], row["sector_currency"]) for row in rows}
    assert (found["net_working_capital"], found["roa"]) == (("EUR", "CZK"), ("", ""))
    (wide,) = csv_rows(exported(app, "wide.csv", "--ico", IN_EUROS, "--shape", "wide").read_text("utf-8"))
    assert wide["currency"] == "EUR"
    assert list(wide)[list(wide).index("currency") - 1].endswith("_n")


@pytest.mark.slow
def test_du_pont_looks_back_past_the_years_asked_for(app):
    text = page(app, "--ico", FIRST, "--years", "2020")
    assert "In 2020 ROE rose by 15.0 p.p. on the year before, chiefly through the margin" in text
    assert "What moved ROE 2020" in text
    first_year = page(app, "--ico", FIRST, "--years", "2019")
    assert "Return on equity and its factors, 2019 Return on equity 1.0%" in first_year
    assert not re.search("ROE rose|ROE fell|What moved ROE", first_year)


@pytest.mark.slow
def test_a_change_in_a_ratio_is_in_percentage_points(app):
    shown = app.run("show", FIRST, "--all").stdout
    assert re.search(r"Change in ROE .* 15\.0\sp\.p\.", shown)
    assert re.search(r"Gain in ROA .* 7\.5\sp\.p\.", shown)
    assert re.search(r"Sales growth .* 0\.0%", shown)
    assert "Změna ROE 15,0 p. b." in page(app, "--ico", FIRST, "--lang", "cs")
    cell = next(row[4] for row in book(app, "--ico", FIRST)["Indicators"].rows if row[3].value == "Change in ROE")
    assert (cell.value, cell.number_format) == (pytest.approx(15), '0.0" p.p."')
    assert app.value("SELECT unit FROM indicator_catalogue WHERE indicator = 'roe_change'") == "percent"


def test_the_csv_of_sql_keeps_text_as_text(app):
    texts = ["=1+1", " @SUM(A1)", "-2+3", "+A1", "\t=1"]
    harmless = ["+", "-", "*", "+/-", "-12", "-1 234,5", "a\r=1"]
    cells = ", ".join(f"'{text}' AS c{at}" for at, text in enumerate(texts + harmless))
    result = app.run("sql", f'SELECT {cells}, -1.5 AS "=A1"', "--format", "csv")
    (row,) = csv_rows(result.stdout_bytes.decode())
    assert list(row.values()) == [*(f"'{text}" for text in texts), *harmless, "-1.5"]
    assert list(row)[-1] == "'=A1"


def test_the_csv_of_parse_keeps_text_as_text(app):
    table = app.file("=table.csv", "Položka (Kč);2020\nebt;-5\n=SUM(A1);2".encode())
    rows = csv_rows(app.run("parse", table, "--format", "csv").stdout)
    assert [(row["label"], row["current"]) for row in rows] == [("ebt", "-5"), ("'=SUM(A1)", "2")]


@pytest.mark.slow
def test_an_ifrs_firms_structure_counts_nothing_twice(app):
    rows = [
        ["in CZK million", 2020], ["Property, plant and equipment", 500], ["Long-term receivables", 200],
        ["Total non-current assets", 700], ["Inventories", 100], ["Trade receivables", 120],
        ["Cash and cash equivalents", 80], ["Total current assets", 300], ["Total assets", 1000],
        ["Share capital", 400], ["Total equity", 400], ["Provisions", 250], ["Total non-current liabilities", 250],
        ["Trade payables", 350], ["Total current liabilities", 350], ["Total equity and liabilities", 1000],
        *([english, amount] for _, english, _, amount in ifrs.INCOME),
    ]  # fmt: skip
    app.ingest(as_xlsx(rows), ico=UNDER_IFRS, nace="35")
    charts = (chart for block in every(Charts, report(app, UNDER_IFRS)) for chart in block.charts)
    drawn = [[each.values[0] for each in chart.series] for chart in charts if chart.caption.startswith("Structure")]
    assert drawn == [pytest.approx([0.7, 0.1, 0.12, 0.08]), pytest.approx([0.4, 0.25, 0.35])]
