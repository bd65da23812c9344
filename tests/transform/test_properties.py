"""What must hold for any figures, on seeded random firms: sound ones, and ones with zeros, gaps and wrong signs."""

from random import Random

import pytest

from models.items import ITEMS
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.app import long_table
from tests.support.statements import random_statements

YEARS = range(2016, 2022)
FIRMS = 60


def random_firm(random, is_wild):
    def amount():
        return (
            random.choice([0, -random.randint(1, 99), random.randint(1, 9), 10**12])
            if is_wild
            else random.randint(1, 9999)
        )

    return {
        year: {item: amount() for item in ITEMS if not is_wild or random.random() < 0.85} | {"total_assets": amount()}
        for year in YEARS
        if not is_wild or random.random() < 0.8
    }


@pytest.fixture(scope="module")
def firms(shared_app):
    random = Random(7)
    made = {f"{n:08}": random_firm(random, n % 2) for n in range(1, FIRMS + 1)}
    in_thousands = {
        f"1{ico[1:]}": {
            y: {k: v * (1 if k in ("shares", "employees") else 1000) for k, v in items.items()}
            for y, items in years.items()
        }
        for ico, years in made.items()
        if int(ico) % 2 == 0
    }
    shared_app.ingest(long_table(made), long_table(in_thousands, nace="25"), nace=None)
    shared_app.ingest(*(write_tax_xml(random_statements(random, year)) for year in (2018, 2021)), ico="20000000")
    return shared_app


def wide(*names):
    columns = ", ".join(f"first(value) FILTER (indicator = '{name}') AS {name}" for name in names)
    return f"(SELECT ico, year, {columns} FROM indicators GROUP BY ALL)"


@pytest.mark.slow
@pytest.mark.parametrize("method", ["successive", "logarithmic", "functional"])
def test_du_pont_shares_add_up(firms, method):
    shares = [f"dupont_{method}_{factor}" for factor in ("margin", "turnover", "leverage")]
    rows = firms.rows(
        f"SELECT roe_change, {', '.join(shares)} FROM {wide('roe_change', *shares)} WHERE COLUMNS(*) NOTNULL"
    )
    assert len(rows) > 100
    for change, *parts in rows:
        assert sum(parts) == pytest.approx(change, abs=1e-9 * max(1, *map(abs, parts)))


@pytest.mark.slow
def test_the_functional_method_is_the_textbooks(firms):
    factors = ("ros", "asset_turnover", "leverage")
    query = (
        f"FROM {wide('roe', *factors, 'dupont_functional_margin')} WHERE ico = '00000002' AND year > 2019 ORDER BY year"
    )
    before, now = firms.records(query)
    a, b, c = (now[factor] / before[factor] - 1 for factor in factors)
    assert now["dupont_functional_margin"] == pytest.approx(before["roe"] * a * (1 + (b + c) / 2 + b * c / 3))


@pytest.mark.slow
def test_the_derived_cash_flow_adds_up_to_the_change_in_cash(firms):
    flows = [f"derived_{activity}_cash_flow" for activity in ("operating", "investing", "financing")]
    rows = firms.rows(f"""SELECT {" + ".join(flows)} AS flow, change, ico FROM {wide(*flows)}
        JOIN horizontal_analysis USING (ico, year) WHERE item = 'cash' AND flow NOTNULL""")
    assert len(rows) > 100
    assert "20000000" in {ico for *_, ico in rows}
    assert [flow for flow, *_ in rows] == [change for _, change, _ in rows]


@pytest.mark.slow
def test_ratios_do_not_depend_on_the_unit(firms):
    # The size premium is meant to, and the two firms are compared in different sectors.
    rows = firms.rows("""SELECT a.value, b.value FROM indicators a JOIN indicator_catalogue c USING (indicator)
        JOIN indicators b ON b.ico = '1' || a.ico[2:] AND b.year = a.year AND b.indicator = a.indicator
        WHERE a.ico LIKE '0%' AND unit NOT IN ('amount', 'per share') AND "group" <> 'value'
            AND NOT regexp_matches(a.indicator, 'tamari|sector|in95')""")
    assert len(rows) > 10_000
    assert [(a, b) for a, b in rows if a != b and a != pytest.approx(b, rel=1e-9, abs=1e-12)] == []


@pytest.mark.slow
def test_no_infinity_and_no_nan_in_any_view(firms):
    columns = firms.rows("""SELECT table_name, list(column_name) FROM duckdb_columns()
        WHERE schema_name = 'main' AND NOT internal AND data_type = 'DOUBLE' GROUP BY 1""")
    assert len(columns) > 10
    for view, names in columns:
        is_odd = " OR ".join(f'NOT isfinite("{name}")' for name in names)
        assert firms.value(f"SELECT count(*) FROM {view} WHERE {is_odd}") == 0, view


@pytest.mark.slow
def test_every_null_has_a_note_that_names_a_cause(firms):
    assert firms.value("SELECT count(*) FROM indicators WHERE value ISNULL") > 1000
    assert (
        firms.rows(
            "SELECT DISTINCT indicator, note FROM indicators WHERE value ISNULL AND coalesce(note, 'the formula') "
            "LIKE 'the formula%'"
        )
        == []
    )
    assert (
        firms.rows("FROM horizontal_analysis WHERE relative_change + relative_change_from_base ISNULL AND note ISNULL")
        == []
    )
    assert firms.rows("FROM vertical_analysis WHERE share ISNULL AND note ISNULL") == []


@pytest.mark.slow
def test_percentiles_inside_formulas_are_those_of_the_rankings(app):
    app.set('[indicators.own]\nformula = "percentile(roa)"\n[indicators.middle]\nformula = "sector(roa, \'median\')"')
    app.load({f"{n:08}": random_firm(Random(n), n % 2) for n in range(1, 20)})
    rows = app.rows("""SELECT i.value, r.percentile FROM indicators i JOIN rankings r USING (ico, year)
        WHERE i.indicator = 'own' AND r.indicator = 'roa' AND nace = '162' AND size_class = 'all'
        UNION ALL SELECT value, median FROM indicators i JOIN sector_panel p USING (year)
        WHERE i.indicator = 'middle' AND p.indicator = 'roa' AND nace = '162' AND size_class = 'all'""")
    assert len(rows) > 100
    assert [a for a, _ in rows] == pytest.approx([b for _, b in rows])
