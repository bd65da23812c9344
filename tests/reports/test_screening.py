"""Screens of made-up firms with gaps in their figures, against pandas and against the views."""

import operator
from random import Random

import pandas as pd
import pytest

from models.errors import InvalidValueError
from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from pipelines.reports.screening import Screen, screen
from pipelines.settings.settings_file import load_catalogue
from tests.support.app import csv_rows, long_table
from tests.support.register import xml
from tests.support.statements import ICO, row_of, simple_statements
from warehouse.database import read_warehouse

YEAR, MISPRINTED, IN_EUROS = 2021, ICO, "20000001"
SETTINGS = """
[exchange_rates.EUR]
2021 = [25, 20]
[indicators.cash_share]
formula = "cash / total_assets"
zones = "Málo < 0.1 <= enough cash"
[indicators.roa_place]
formula = "percentile(roa)"
"""
RANGES = {
    "total_assets": (800, 1200), "equity": (-100, 700), "liabilities": (100, 900), "sales": (0, 3000), "cash": (0, 200),
    "ebt": (-100, 250), "net_income": (-100, 200), "interest_expense": (0, 30), "current_assets": (200, 700),
    "current_liabilities": (100, 500),
}  # fmt: skip


def _firms():
    random = Random(17)
    return {
        f"{10_000_000 + number}": {"nace": ("1624", "1610", "4671")[number % 3]}
        | {
            year: {item: 1000 * random.randint(*limits) for item, limits in RANGES.items() if random.random() < 0.88}
            for year in range(2019, 2023 if number < 5 else 2022)
        }
        for number in range(60)
    }


FIRMS = _firms()


@pytest.fixture(scope="module")
def built(shared_app):
    misprinted = simple_statements(YEAR)
    row_of(misprinted, Kind.INCOME, "J.").amounts[Column.CURRENT] = 200
    shared_app.set(SETTINGS)
    shared_app.ingest(long_table(FIRMS), nace=None, publish=False)
    shared_app.ingest(print_statements(misprinted), nace="2511", publish=False)
    shared_app.ingest(xml(YEAR, currency="EUR"), ico=IN_EUROS, nace="2511")
    return shared_app


@pytest.fixture(scope="module")
def screened(built):
    catalogue = load_catalogue(built.home)
    with read_warehouse(built.home) as db:
        yield lambda where="", **request: screen(db, catalogue, Screen(where, **request))


@pytest.fixture
def stored(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


def icos(result):
    return [row["ico"] for row in result.rows]


@pytest.fixture(scope="module")
def frame(built):
    """Of sector 16. Its nullable types have the logic of three values. Only words and percentiles are from views."""
    own = {ico: years for ico, years in FIRMS.items() if years["nace"].startswith("16")}
    f, before = (pd.DataFrame({i: own[i][year] for i in own}).T.astype("Float64") for year in (YEAR, YEAR - 1))
    f["roa"] = (f.ebt + f.interest_expense) / f.total_assets
    f["cash_share"] = f.cash / f.total_assets
    f["change(sales)"], f["prior(cash_share)"] = f.sales - before.sales, before.cash / before.total_assets
    f["verdict"] = pd.Series(dict(built.rows(f"SELECT ico, verdict FROM verdicts WHERE year = {YEAR}")), dtype="string")
    f["verdict"] = f.verdict.replace("unknown", pd.NA)
    f["zone(cash_share)"] = (f.cash_share < 0.1).map({True: "Málo", False: "enough cash"}).astype("string")
    percentiles = f"SELECT ico, percentile FROM benchmarks WHERE year = {YEAR} AND indicator = 'roa'"
    f["percentile(roa)"] = pd.Series(dict(built.rows(percentiles)), dtype="Float64")
    return f


LIMITS = {
    "roa": (0, 0.2), "cash_share": (0, 0.2), "sales": (0, 3e6), "equity": (0, 6e5), "change(sales)": (-1e6, 1e6),
    "prior(cash_share)": (0, 0.2), "percentile(roa)": (10, 90),
}  # fmt: skip
WORDS = {"verdict": ["sound", "watch", "weak", "critical"], "zone(cash_share)": ["Málo", "enough cash"]}
ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def random_condition(random, f, depth):
    """As typed, and as pandas decides it."""
    kind = random.choice(["and", "or", "not"] if depth else ["number", "number", "chain", "word", "list"])
    if depth:
        (a, first), (b, second) = (random_condition(random, f, random.randrange(depth)) for _ in range(2))
        both = first & second if kind == "and" else first | second
        return (f"not ({a})", ~first) if kind == "not" else (f"({a}) {kind} ({b})", both)
    if kind in ("word", "list"):
        name, is_denied = random.choice(list(WORDS)), random.random() < 0.5
        a, b = random.sample(WORDS[name], 2)
        if kind == "word":
            return (f"{name} != {a!r}", f[name] != a) if is_denied else (f"{name} == {a!r}", f[name] == a)
        holds = (f[name] == a) | (f[name] == b)
        return (f"{name} not in {a, b}", ~holds) if is_denied else (f"{name} in {[a, b]}", holds)
    name, sign = random.choice(list(LIMITS)), random.choice(list(ORDERINGS))
    low, high = sorted(random.uniform(*LIMITS[name]) for _ in range(2))
    if kind == "chain":
        return f"{low} < {name} <= {high}", (low < f[name]) & (f[name] <= high)
    return f"{name} {sign} {low}", ORDERINGS[sign](f[name], low)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 50))])
def test_a_condition_keeps_and_leaves_out_what_pandas_does(screened, frame, seed):
    where, holds = random_condition(Random(seed), frame, seed % 4)
    result = screened(where, nace="16", year=YEAR)
    assert set(icos(result)) == set(frame.index[holds.fillna(False)]), where
    assert (result.matched, result.unknown, result.total) == (holds.sum(), holds.isna().sum(), 40)


@pytest.mark.slow
def test_every_indicator_and_zone_is_that_of_the_views(built, screened):
    """They are worked out again, as that is quicker than looking them up."""
    stored = built.records(f"FROM indicators WHERE year = {YEAR} AND ico <> '{IN_EUROS}'")
    names = {each["indicator"] for each in stored}
    zoned = {each["indicator"] for each in stored if each["zone"]}
    rows = {row["ico"]: row for row in screened(year=YEAR, also=(*names, *(f"zone({name})" for name in zoned))).rows}
    for each in stored:
        row, name = rows[each["ico"]], each["indicator"]
        assert (row[name], row.get(f"zone({name})")) == (pytest.approx(each["value"]), each["zone"]), name
        assert (name in row["doubtful"]) == ("suspect_input" in (each["note_codes"] or "")), name


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ROA > 10 % AND Cash_Share ≤ 0,15", "roa > 0.1 and cash_share <= 0.15"),
        ("sales => 1 500 000 && !(equity < 300,000.0)", "sales >= 1.5e6 and equity >= 3e5"),
        ("verdict = Sound || verdict <> „watch“", "verdict != 'watch'"),
        ("cash_share = 'malo'", "cash_share < 0.1"),
        ("'enough_cash' == zone(cash_share)", "cash_share >= 0.1"),
        ("percentile(roa) > 75 %", "percentile(roa) > 75"),
        ("warning_signs in (1,2)", "1 <= warning_signs <= 2"),
        ("revenues > max(1,2e6)", "sales > 2e6"),
    ],
)
def test_what_people_type_is_understood(screened, typed, meant):
    found = icos(screened(typed, nace="16"))
    assert found == icos(screened(meant, nace="16"))
    assert 0 < len(found) < 40


@pytest.mark.parametrize(
    ("request_", "says"),
    [
        ({"where": "debt_ration < 1"}, "is it debt_ratio?"),
        ({"where": "verdikt == 'sound'"}, "is it verdict?"),
        ({"where": "verdict == 'sond'"}, "is it sound?"),
        ({"where": "zone(in05) in ('grey', 'save')"}, "is it safe?"),
        ({"where": "zone(in5) == 'safe'"}, "in05 or in95"),
        ({"where": "zone(roa) == 'safe'"}, "roa has no zones"),
        ({"where": "zone(in05) > 1"}, "a zone is a word"),
        ({"where": "verdict > 'weak'"}, "verdict is a word"),
        ({"where": "percentil(roa) > 1"}, "is it percentile?"),
        ({"where": "percentile(sales) > 1"}, "is an item"),
        ({"where": "sales > 1,500"}, "write 1500 or 1.500"),
        ({"where": "roa"}, "not a comparison"),
        ({"where": "roa >"}, "cannot be read"),
        ({"where": "roa > 1 # and cash > 1"}, "cannot be read"),
        ({"where": "roa is 1"}, "not a comparison"),
        ({"where": "roa in ()"}, "is empty"),
        ({"where": "sales * closing_rate > 1"}, "in crowns already"),
        ({"where": "year == 2021"}, "--year"),
        ({"where": "open('x').read() > 0"}, "not allowed"),
        ({"where": "verdict == \"sound' OR '1'='1\""}, "is no verdict"),
        ({"where": "not " * 400 + "roa > 0"}, "nested too deeply"),
        ({"sort": "-salse"}, "is it sales?"),
        ({"sort": "roa desc"}, "-roa for the highest first"),
        ({"sort": "roa + 1"}, "is not an item"),
        ({"also": ("csah",)}, "is it cash?"),
        ({"offset": -1}, "negative"),
    ],
)
def test_a_slip_is_told_with_the_way_on(screened, request_, says):
    with pytest.raises(InvalidValueError) as raised:
        screened(**request_)
    assert says in str(raised.value)


def test_the_verdict_unknown_is_found_only_by_its_name(screened, frame):
    assert set(icos(screened("verdict == 'unknown'", nace="16"))) == set(frame.index[frame.verdict.isna()]) != set()


def test_pages_of_a_sort_add_up_with_unknown_last(screened, frame):
    for sort, ascending in (("sales", True), ("-sales", False)):
        pages = [screened(nace="16", sort=sort, offset=offset, limit=25) for offset in (0, 25, 50)]
        expected = frame.sales.sort_values(ascending=ascending, kind="stable")
        assert [ico for page in pages for ico in icos(page)] == list(expected.index)
        assert [page.matched for page in pages] == [40] * 3
    verdicts = [row["verdict"] for row in screened(nace="16", sort="-verdict").rows]
    assert list(dict.fromkeys(verdicts))[-3:] == ["watch", "sound", "unknown"]


def test_a_value_on_a_suspect_amount_decides_nothing_and_is_marked(screened, stored):
    for where in ("interest_cover > -1e9", "not interest_cover > -1e9", "either(interest_expense, 0, '') >= 0"):
        result = screened(where, nace="25")
        assert (MISPRINTED in icos(result), result.unknown) == (False, 1)
    for sort in ("interest_expense", "-interest_expense"):
        last = screened("total_assets > 0", nace="25", sort=sort).rows[-1]
        assert (last["ico"], last["interest_expense"], last["doubtful"]) == (MISPRINTED, 200_000, ["interest_expense"])
    printed = stored.run("screen", "--nace", "25", "--sort", "interest_expense", "--format", "csv")
    assert (csv_rows(printed.stdout)[-1]["interest_expense"], "suspect amount: 1 value" in printed.stderr) == ("", True)


def test_amounts_are_compared_and_shown_in_crowns_and_ratios_stay_as_filed(built, screened):
    ((sales, assets),) = built.rows(
        f"SELECT sales, total_assets FROM financials WHERE ico = '{IN_EUROS}' AND year = 2021"
    )
    where = f"sales == {20 * sales} and total_assets == {25 * assets} and sales / total_assets == {sales / assets}"
    (row,) = screened(where, nace="25").rows
    assert (row["sales"], row["currency"], row["filed_currency"]) == (20 * sales, "CZK", "EUR")


def test_the_command_says_its_year_and_how_many_firms_it_left_out(stored, frame):
    where = "roa > 0.1 and zone(cash_share) == 'málo' or equity < 0"
    result = stored.run("screen", "--where", where, "--nace", "16", "--sort", "-sales", "--format", "csv")
    holds = (frame.roa > 0.1) & (frame.cash_share < 0.1) | (frame.equity < 0)
    assert result.stdout.splitlines()[0] == "ico,name,nace,year,verdict,roa,cash_share,zone(cash_share),equity,sales"
    assert f"holds for {holds.sum()} of 40 firms of sector 16 with figures for 2021" in result.stderr
    assert "later years have few firms yet; --year chooses among 2019, 2020, 2021, 2022" in result.stderr
    assert f"Left out: {holds.isna().sum()} firms" in result.stderr


def test_the_command_tells_a_wrong_call_from_missing_data(stored):
    assert "is it roa?" in stored.run("screen", "--where", "roaa > 0", status=2).stderr
    assert "no figures in 1999" in stored.run("screen", "--year", 1999, status=1).stderr
    assert "no figures for sector 10.7" in stored.run("screen", "--nace", "10.7", status=1).stderr
    nobody = stored.run("screen", "--where", "roa > 10", "--format", "json")
    assert (nobody.stdout.split(), "ratios are fractions" in nobody.stderr) == (["[", "]"], True)


def test_an_own_indicator_has_no_percentile_before_a_build(app, built):
    app.start_from(built).set(SETTINGS + '[indicators.fresh]\nformula = "cash / sales"')
    assert app.run_json("screen", "--where", "fresh > 0")
    assert "rozvaha build" in app.run("screen", "--where", "percentile(fresh) > 50", status=2).stderr
