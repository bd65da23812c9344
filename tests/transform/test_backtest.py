"""Which years count as failed or survived, and that nothing from after a failure is used."""

from datetime import date

import pytest

from models.statement import Kind
from models.tables import store
from pipelines.demo.sector import made_up_ico
from tests.support.app import long_table
from tests.support.failures import accounts, failure_table
from tests.support.register import xml
from warehouse.database import change_draft
from warehouse.store import append

pytestmark = pytest.mark.usefixtures("few_indicators")

A, B, C, D, E, F, G, H = map(made_up_ico, range(1, 9))
SHEET = """Rozvaha k 31.12.2021 v tis. Kč;;;\nOznačení;AKTIVA;Běžné období;Minulé období
;AKTIVA CELKEM;100;200\nB.;Stálá aktiva;60;120\nC.;Oběžná aktiva;40;80"""


def row(app, indicator="roa", horizon=1, nace="all"):
    where = f"nace = '{nace}' AND indicator = '{indicator}' AND horizon = {horizon}"
    (found,) = app.records(f"FROM model_backtest WHERE {where}")
    return found


def counts(app, **cell):
    found = row(app, **cell)
    return found["firm_years"], found["failures"], found["failures_without_accounts"]


def build_with_the_register(app, checks, cases=()):
    """`cases` are of an IČO, a day and whether insolvency was declared."""
    with app.workspace() as workspace:
        workspace.load()
        with change_draft(app.home, workspace.ledger.identity) as db:
            checked = [{"ico": ico, "checked": day} for ico, day in checks.items()]
            listed = [
                {"ico": ico, "declared": day, "was_declared": was, "status": "declared" if was else "petitioned",
                 "case_number": f"1 INS {number}/2021", "checked": checks[ico]}
                for number, (ico, day, was) in enumerate(cases)
            ]  # fmt: skip
            firms = {case["ico"]: {name: case[name] for name in ("status", "case_number")} for case in listed}
            append(db, store.INSOLVENCY_CHECKS, [c | firms.get(c["ico"], {}) for c in checked], app.home.scratch)
            append(db, store.INSOLVENCIES, listed, app.home.scratch)
        workspace.build()


def file(app, filings):
    for ico, content in filings.items():
        app.ingest(content, ico=ico, publish=False)


def load(app, firms, days):
    app.ingest(long_table(firms), *([failure_table(days)] if days else []), nace=None, publish=False)


@pytest.mark.slow
def test_a_year_fails_within_the_horizon_and_survives_only_once_it_has_passed(app):
    load(app, {ico: {2020: accounts(0.1)} for ico in (A, B, C, D, E, F, G, H)}, {})
    checks = {A: "2024-06-01", B: "2024-06-01", C: "2024-06-01", D: "2021-12-31", E: "2022-01-01", F: None}
    cases = [
        (A, "2021-12-31", True),
        (B, "2022-01-01", True),
        (C, "2020-12-31", True),
        (G, None, True),
        (H, None, False),
    ]
    build_with_the_register(app, checks | {G: "2024-06-01", H: "2024-06-01"}, cases)
    # A fails on the horizon's last day and B on the next. C's year ends as it fails. D was checked a day too soon, F
    # never. G failed on an unknown day. H was only petitioned against.
    assert [counts(app, horizon=horizon) for horizon in (1, 2, 3)] == [(4, 1, 2), (3, 2, 1), (3, 2, 1)]
    assert row(app)["undated_failures"] == 1
    assert app.rows("SELECT DISTINCT nace FROM model_backtest ORDER BY 1") == [
        (n,) for n in ("16", "162", "1624", "C", "all")
    ]


@pytest.mark.slow
def test_a_failure_goes_before_a_survival_and_the_earlier_day_before_the_later(app):
    load(
        app,
        {A: {2020: accounts(0.1)}},
        {A: "2021-05-01", B: None, C: "2021-05-01", D: "2021-05-01", E: None, F: "2019-01-01"},
    )
    app.ingest(failure_table({F: None}), publish=False)
    cases = [(B, "2021-03-01", True), (C, "2021-03-01", True), (D, None, True), (E, None, True)]
    cases += [(G, None, True), (G, "2022-01-01", True)]
    build_with_the_register(app, dict.fromkeys((A, B, C, D, E, F, G), "2023-01-01"), cases)
    assert app.rows("FROM firm_outcomes ORDER BY ico") == [
        (A, True, date(2021, 5, 1), None),
        (B, True, date(2021, 3, 1), None),
        (C, True, date(2021, 3, 1), None),
        (D, True, date(2021, 5, 1), None),
        (E, True, None, None),
        (F, False, None, date.today()),  # the later table stands
        (G, True, None, None),
    ]


@pytest.mark.slow
def test_the_verdict_is_tested_without_the_insolvency_that_it_reports(app):
    load(app, {A: {2020: accounts(0.2, debt=0.3)}, B: {2020: accounts(0.2, debt=0.3)}}, {})
    build_with_the_register(app, {A: "2024-01-01", B: "2024-01-01"}, [(A, "2021-06-01", True)])
    assert app.rows("SELECT ico, verdict FROM verdicts ORDER BY ico") == [(A, "critical"), (B, "sound")]
    found = row(app, "verdict")
    assert (found["auc"], found["caught"], found["false_alarms"]) == (0.5, 0, 0)


def test_no_accounts_from_after_a_failure_are_used(app):
    """Each of A to E fails in June 2021, and F in 2022."""
    days = dict.fromkeys((A, B, C, D, E), "2021-06-30") | {F: "2022-06-30", G: None}
    file(app, {A: xml(2020), G: xml(2020), F: xml(2021)})
    app.ingest(failure_table(days))
    untouched = app.records("FROM model_backtest WHERE nace = 'all'")
    # F's 2020 is a prior column too, of a filing that ends before the failure; so is each 2019.
    assert counts(app) == (6, 2, 4)
    after = {
        A: xml(2021, prior_scale=3),  # restates the year before the failure
        B: xml(2021),  # is the only source of that year
        C: xml(2022),
        D: xml(2021, period_end=date(2021, 6, 30), period_start=date(2021, 1, 1)),  # ends on the day
    }
    file(app, after)
    app.ingest(SHEET.encode(), ico=E)
    filled = app.rows("SELECT ico FROM financials WHERE year = 2020 AND total_assets > 0 ORDER BY ico")
    assert filled == [(ico,) for ico in (A, B, D, E, F, G)]
    assert app.records("FROM model_backtest WHERE nace = 'all'") == untouched


@pytest.mark.slow
def test_a_statement_from_a_later_filing_does_not_complete_the_year_before_a_failure(app):
    file(app, {A: xml(2020, kinds=(Kind.ASSETS, Kind.LIABILITIES)), B: xml(2020)})
    file(app, {A: xml(2021, prior_scale=1)})
    app.ingest(failure_table({A: "2021-06-30", B: None}))
    assert app.indicators(A, 2020)["roa"]["in_panel"]
    assert row(app)["failures"] == 0
    assert [row(app)[figure] for figure in ("auc", "auc_low", "auc_high", "caught", "false_alarms")] == [None] * 5


@pytest.mark.slow
def test_with_no_outcomes_nothing_is_computed(app, caplog):
    caplog.set_level("DEBUG", "rozvaha.transform")
    app.load({A: {2020: accounts(0.1)}})
    assert "Step gather_outcomes" in caplog.messages
    assert not {"Step choose_tested_years", "Step backtest_models"} & set(caplog.messages)
    assert app.rows("FROM model_backtest") == []
