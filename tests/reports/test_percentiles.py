"""Whom `show`, reports, workbooks and flat files compare a firm with, and how they say it."""

import re

import duckdb
import pytest

from models.register import Company
from models.statement import ReadOptions
from pipelines.jobs.ingest import ingest
from tests.reports.test_exports import exported
from tests.reports.test_shown_figures import book, page, year
from tests.support.app import csv_rows, long_table
from tests.support.samples import publish_with, reference, sample

SAMPLED, IN_WHOLE_SECTOR, IN_NARROWED, STORED = "00001021", "00002003", "00003006", "00004009"
BY_FILE, ABOVE_FILE, BELOW_FILE, LONE, NO_SECTOR = "00005001", "00005002", "00005003", "00006001", "00007001"
ABOVE_SAMPLE, DORMANT = "00001999", "00002013"


def icos(thousand, count):
    return [f"{1000 * thousand + n:08}" for n in range(1, count + 1)]


def rising(thousand, count, nace):
    """The nth firm's return on assets is n %."""
    return {ico: {2021: year(10_000 * n), "nace": nace} for n, ico in enumerate(icos(thousand, count), start=1)}


@pytest.fixture(scope="module")
def built(shared_app):
    firms = rising(1, 30, "1624") | rising(2, 12, "2511") | rising(3, 12, "3101") | rising(4, 12, "4120")
    for ico, ebt in {BY_FILE: 60_000, ABOVE_FILE: 500_000, BELOW_FILE: -500_000}.items():
        firms[ico] = {2021: year(ebt), "nace": "4711"}
    firms |= {
        ABOVE_SAMPLE: {2021: year(900_000), "nace": "1624"},
        DORMANT: {2021: year(900_000) | {"sales": 0, "staff_costs": 0}, "nace": "2511"},
        LONE: {2020: year(1), 2021: year(50_000), "nace": "6201"},
        NO_SECTOR: {2021: year(1), "nace": ""},
    }
    firms[BY_FILE][2022] = firms[BY_FILE][2021]
    firms[SAMPLED][2021] |= {"inventories": 100_000}
    with shared_app.workspace() as workspace:
        workspace.ledger.companies.save([Company(ico, nace="1624") for ico in icos(1, 200)])
        workspace.ledger.companies.save([Company(ico, nace="3101") for ico in icos(3, 50)])
        ingest(workspace, [shared_app.file("firms.csv", long_table(firms))], ReadOptions(), Company(""))
        publish_with(
            workspace,
            sample(1, "162", dict.fromkeys(icos(1, 200), 2), icos(1, 40)),
            sample(2, "251", dict.fromkeys(icos(2, 13), 2), icos(2, 13)),
            sample(3, "310", dict.fromkeys(icos(3, 50), 3), icos(3, 12), regions="Zlínský kraj", min_staff=10),
            reference("471", "roa", {10: -0.1, 25: 0.0, 50: 0.04, 75: 0.09, 90: 0.2}, n=250),
            reference("16", "quick_ratio", {25: 1.0, 50: 2.0, 75: 3.0}),
            reference("C", "roe", source="MPO", aggregate=0.123),
            reference("16", "roe", source="MPO", aggregate=0.111),
            reference("62", "roa", source="MPO <b>", year=2020, mean=0.077),
        )
    return shared_app


@pytest.fixture
def app(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


def benchmark(app, ico):
    (row,) = app.records(f"FROM benchmarks WHERE ico = '{ico}' AND year = 2021 AND indicator = 'roa'")
    return row


def sheet_rows(sheet, label):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows if label in row]


@pytest.mark.slow
def test_a_sample_gives_a_place_with_its_interval_and_no_rank(app):
    row = benchmark(app, SAMPLED)
    interval = f"({row['percentile_low']:.0f} to {row['percentile_high']:.0f})"
    place = f"above 68 % {interval} of trading firms in 16.2, from a sample of 30"
    sheets = book(app, "--ico", SAMPLED)
    summary = " ".join(str(row[0]) for row in sheets["Summary"].values)
    for text in (app.run("show", SAMPLED).stdout, page(app, "--ico", SAMPLED), summary):
        assert place in text
        assert "40 of the 200 listed firms were visited for 2021; 30 of them (75 %) file accounts and trade" in text
        assert "above 62 % of firms in 16, according to Svaz" in text  # too few of the sample have a quick ratio
        assert not re.search(r"\d of 3[01]\b", text)
    (in_sheet,) = sheet_rows(sheets["Indicators"], "Return on assets")
    assert (in_sheet["Place"], in_sheet["Rank"], in_sheet["n"]) == (place, None, 30)
    assert [row["Sector"] for row in sheet_rows(sheets["Published figures"], "MPO")] == ["CZ-NACE 16", "CZ-NACE C"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([IN_WHOLE_SECTOR], r"Return on assets .* 21 +10 of 12.*above 21 % of the 12 trading firms in 25.1, a sector"),
        ([IN_NARROWED], r"in 31.0 \(only Zlínský kraj; at least 10 staff\), from a sample of 12"),
        ([STORED], r"4 of 12.*above 71 % of the 12 firms in 41.2 that happen to be in the warehouse"),
        ([BY_FILE], "For 2022 there are fewer than 10 firms.*--years 2021"),
        ([BY_FILE, "--years", "2021"], "above 60 % of 250 firms in 47.1, according to Svaz"),
        ([ABOVE_FILE], ">90 .*above more than 90 % of 250 firms"),
        ([BELOW_FILE], "<10 .*above less than 10 % of 250 firms"),
        ([ABOVE_SAMPLE], r"above more than 99 % \(\d+ to 100\)"),
        ([SAMPLED, "--nace", "16.24"], "of trading firms in 16.24, from a sample of 30"),
        ([SAMPLED], r"Return on equity +2021 +42.0% +aggregate 11.1% +CZ-NACE 16 +MPO.*12.3% +CZ-NACE C"),
        ([NO_SECTOR], "has no sector.*--nace"),
    ],
)
def test_show_says_whom_the_comparison_is_with(app, arguments, said):
    assert re.search(said, app.run("show", *arguments).stdout, re.DOTALL)


@pytest.mark.slow
def test_a_lone_firm_gets_no_place_but_the_way_to_one(app):
    shown, report = app.run("show", LONE).stdout, page(app, "--ico", LONE)
    for text in (shown, report):
        assert f"rozvaha benchmark {LONE} -o firm.html" in text
        assert re.search(r"2020 +0.0 ?% +mean 7.7 ?% +CZ-NACE 62 +MPO <b>", text)
        assert not re.search(r"1 of 1|[Mm]edian|middle half|above \d+ %", text)
    (row, _) = sheet_rows(book(app, "--ico", LONE)["Indicators"], "Return on assets")
    assert [row[heading] for heading in ("Percentile", "Rank", "Median")] == [None] * 3


def test_flat_files_keep_their_columns_and_add_the_benchmark(app):
    long = csv_rows(exported(app, "long.csv", "--ico", SAMPLED, "--ico", LONE, "--years", "2021").read_text("utf-8"))
    sampled, lone = (row for row in long if row["indicator"] == "roa")
    assert list(sampled).index("basis") == list(sampled).index("sector_currency") + 1
    assert [lone[name] for name in ("percentile", "rank", "n", "basis")] == ["50", "1", "1", ""]
    assert [sampled[name] for name in ("n", "basis", "benchmark_nace", "benchmark_n")] == ["31", "sample", "162", "30"]
    wide = exported(app, "wide.parquet", "--ico", SAMPLED, "--shape", "wide")
    columns = "roa_n, roa_benchmark_percentile, roa_percentile_low, quick_ratio_source"
    row = benchmark(app, SAMPLED)
    assert duckdb.sql(f"SELECT {columns} FROM '{wide}'").fetchall() == [
        (31, row["percentile"], row["percentile_low"], "Svaz")
    ]


@pytest.mark.slow
def test_a_sampled_sector_is_described_by_its_estimates(app):
    (estimate,) = app.records("FROM sector_estimates WHERE nace = '162' AND indicator = 'roa' AND size_class = 'all'")
    median, low, high = (f"{estimate[name]:.1%}" for name in ("median", "median_low", "median_high"))
    report = page(app, "--nace", "16.2")
    assert re.search(rf"Return on assets 30 150 \S+ \S+ {median} {low} to {high}", report)
    assert "The comparison for 2021: a sample of trading firms in 16.2" in report
    assert "The bands are" not in report  # one year makes no chart over time
    (row,) = sheet_rows(book(app, "--nace", "16.2")["Quartiles"], "Return on assets")
    assert (row["Median"], row["Firms represented"]) == (pytest.approx(estimate["median"]), 150)


@pytest.mark.slow
def test_a_bound_is_not_a_number_in_a_workbook(app):
    rows = sheet_rows(book(app, "--nace", "47.1", "--years", "2021")["Indicators"], "Return on assets")
    assert [row["Percentile"] for row in rows] == [pytest.approx(60), ">90", "<10"]


@pytest.mark.slow
def test_peers_in_a_sector_are_placed_in_czech(app):
    report = page(app, "--ico", SAMPLED, "--ico", ABOVE_SAMPLE, "--nace", "16.2", "--lang", "cs")
    low, high = (round(benchmark(app, SAMPLED)[f"percentile_{end}"]) for end in ("low", "high"))
    assert f"21,0 % P68 ({low}–{high})" in report
    assert "Základ pásů v grafech: vzorek aktivních firem odvětví 16.2 (2021)" in report
    assert "agregát 11,1 %" in report
    in_words = f"převyšuje 68 % ({low} až {high}) aktivních firem odvětví 16.2, podle vzorku 30 firem"
    assert in_words in page(app, "--ico", SAMPLED, "--lang", "cs")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("selection", "said"),
    [
        (("--ico", NO_SECTOR), "The firm has no sector"),
        (("--nace", "62"), "rozvaha crawl --nace 62 --sample 300"),
        (("--nace", "47.1", "--years", "2021"), "The comparison for 2021: firms in 47.1, according to Svaz"),
        (("--ico", SAMPLED, "--ico", ABOVE_SAMPLE, "--nace", "16"), "in 16 that happen to be in the warehouse"),
    ],
)
def test_reports_and_workbooks_say_what_they_rest_on(app, selection, said):
    assert said in page(app, *selection)
    assert said in " ".join(str(row[0]) for row in book(app, *selection)["Summary"].values)
