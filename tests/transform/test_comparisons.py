import pytest

from models.register import Company

SETTINGS = """
days = 365
base_year = 2020
[tax_rate]
2021 = 0.5
[overall_weights]
roa = 3
debt_ratio = 1
[indicators.sales_per_employee]
formula = "sales / employees"
english = "Sales per employee"
zones = "idle < 10 <= busy"
[peer_groups.rivals]
icos = [1, "00000003"]
[peer_groups.highlands]
nace = "16.2"
regions = ["vysocina"]
legal_forms = [112]
size_classes = ["micro"]
"""


def year(ebt, liabilities, sales=100, employees=10):
    items = {"total_assets": 100, "ebt": ebt, "interest_expense": 0, "liabilities": liabilities, "sales": sales}
    return items | {"employees": employees, "inventories": 20, "current_assets": 60, "current_liabilities": liabilities}


FIRMS = {
    "00000001": {2019: year(-10, 50, sales=0), 2020: year(10, 50, sales=80), 2021: year(30, 50)},
    "00000002": {2020: year(6, 20), 2021: year(20, 20, employees=20)},
    "00000003": {2021: year(10, 80, employees=5)},
}


@pytest.fixture(scope="module")
def firms(shared_app):
    shared_app.set(SETTINGS)
    with shared_app.workspace() as workspace:
        facts = [("112", "Kraj Vysočina"), ("112", "Zlínský kraj"), ("121", "Kraj Vysočina"), (None, None)]
        workspace.ledger.companies.save(Company(f"{n:08}", None, "162", *each) for n, each in enumerate(facts, start=1))
    shared_app.load(FIRMS)
    return shared_app


IN_SECTOR = "nace = '162' AND year = 2021 AND size_class = 'all'"


def test_horizontal_and_vertical_analysis(firms):
    changes = (
        "SELECT change, relative_change, relative_change_from_base FROM horizontal_analysis WHERE ico = '00000001'"
    )
    assert firms.rows(f"{changes} AND item = 'ebt' ORDER BY year") == [(None, None, -2), (20, 2, 0), (20, 2, 2)]
    shares = firms.rows("SELECT item, share FROM vertical_analysis WHERE ico = '00000001' AND year = 2020")
    assert dict(shares).items() >= {"inventories": 0.2, "ebt": 0.125}.items()


def test_the_same_firms_sample_leaves_out_the_newcomer(firms):
    query = (
        f"SELECT n, median, prior_median, median_change, aggregate FROM same_firms_panel WHERE {IN_SECTOR} AND "
        f"indicator = 'roa'"
    )
    assert firms.rows(query)[0] == pytest.approx((2, 0.25, 0.08, 0.17, 0.25))


def test_zone_shares_and_coverage(firms):
    shares = firms.rows(f"SELECT zone, share FROM zone_shares WHERE {IN_SECTOR} AND indicator = 'current_ratio'")
    assert dict(shares) == pytest.approx({"low": 2 / 3, "high": 1 / 3})
    assert firms.rows("FROM coverage WHERE nace = '162' AND year = 2020") == [("162", 2020, 4, 2, 2, 2, 0, False)]


def test_one_order_from_many_indicators(firms):
    rows = firms.rows(
        f"SELECT rank_sum, rank_sum_order, score, score_order FROM overall_rankings WHERE {IN_SECTOR} ORDER BY ico"
    )
    assert rows == [(3, 1, pytest.approx(0.75), 1), (3, 1, pytest.approx(0.25), 2), (6, 3, pytest.approx(-1), 3)]


def test_peer_groups(firms):
    members = firms.rows("SELECT peer_group, list(DISTINCT ico ORDER BY ico) FROM peer_members GROUP BY 1")
    assert dict(members) == {"rivals": ["00000001", "00000003"], "highlands": ["00000001"]}
    rivals = "WHERE peer_group = 'rivals' AND year = 2021"
    assert firms.rows(f"SELECT ico, rank, n FROM peer_rankings {rivals} AND indicator = 'roa' ORDER BY 1") == [
        ("00000001", 1, 2), ("00000003", 2, 2),
    ]  # fmt: skip
    assert firms.value(f"SELECT median FROM peer_panel {rivals} AND indicator = 'roa'") == pytest.approx(0.2)
    assert firms.value(f"SELECT ico FROM peer_overall_rankings {rivals} AND score_order = 1") == "00000001"


def test_settings_and_a_users_own_indicator(firms):
    found = firms.indicators("00000001", 2021)
    assert (found["inventory_days"]["value"], found["sales_per_employee"]["zone"]) == (73, "busy")
    ranks = firms.rows(
        f"SELECT value, rank FROM rankings WHERE {IN_SECTOR} AND indicator = 'sales_per_employee' ORDER BY ico"
    )
    assert ranks == [(10, 2), (5, 3), (20, 1)]


@pytest.mark.parametrize(
    ("toml", "cause"),
    [
        ("[indicators.x]\nformula = \"__import__('os').getcwd()\"", "not allowed"),
        ('[indicators.x]\nformula = "1; DROP TABLE store.figures"', "not arithmetic"),
        ('[indicators.x]\nformula = "sails / 2"', "is it sales?"),
        ('[indicators.x]\nformula = "x + 1"', "defined by itself"),
        ('[indicators.sales]\nformula = "1"', "taken"),
        ('[indicators."a; --"]\nformula = "1"', "must be a name"),
        ('[indicators.x]\nformula = "1"\nzones = "good > 3"', "not zones"),
        ("[tax_rate]\n2021 = 19", "tax_rate"),
        ("dais = 365", "dais"),
        ("days = x\n", "line 1"),
        ("[peer_groups.a]\nregions = ['x']", "needs icos or nace"),
        ("[peer_groups.a]\nnace = '16'\nregions = ['Nowhere']", "is not one region"),
    ],
)
def test_a_slip_in_the_settings_is_named_before_any_work(app, toml, cause):
    app.set(toml)
    message = app.run("ingest", app.file("a.csv", b"x"), status=1).stderr
    assert ("settings.toml" in message, cause in message) == (True, True)
    assert not app.home.archive.folder.exists()


def test_the_catalogue_is_listed_with_the_users_own(app):
    app.set('\ufeff[indicators.x]\nformula = "cash"')
    assert {"roa", "tamari", "x"} <= {each["name"] for each in app.run_json("indicators")}


@pytest.mark.slow
def test_quarters_are_named_only_among_enough_firms(app):
    app.load({f"{n:08}": {2021: year(ebt=n, liabilities=50)} for n in range(1, 9)})
    said = app.rows("SELECT kind, english FROM findings WHERE indicator = 'roa' ORDER BY ico")
    assert [kind for kind, _ in said] == ["weakness", "weakness", "strength", "strength"]
    assert said[-1][1] == "Return on assets of 8.0% is in the sector's best quarter (rank 1 of 8 in CZ-NACE 16.2)."


def test_stored_views_keep_to_what_duckdb_1_understands(firms):
    newer = (
        r"""SELECT view_name FROM duckdb_views() WHERE NOT internal AND sql SIMILAR TO '(?is).*\b(if"?\(|lambda ).*'"""
    )
    assert firms.rows(newer) == []
