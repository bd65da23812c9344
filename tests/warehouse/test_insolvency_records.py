from datetime import date, datetime

import pytest

from models.insolvency import Case
from warehouse.ledger import Ledger

ICO, NUMBER = "99000016", "60 INS 123/2024"
DECLARED, ENDED = date(2024, 3, 1), date(2025, 1, 15)
FIRST, SECOND = datetime(2025, 2, 1, 12), datetime(2025, 3, 1, 12)


@pytest.fixture
def records(tmp_path):
    with Ledger(tmp_path / "ledger.sqlite") as ledger:
        yield ledger.insolvencies


def only_case(records):
    ((known,),) = [check.cases for check in records.all()]
    return known


@pytest.mark.parametrize(
    ("state", "declared", "ended", "status", "was_declared"),
    [
        *((state, None, None, "petitioned", False) for state in ("NEVYRIZENA", "MORATORIUM", "NEVYR-POST", "OBZIVLA")),
        *((s, None, None, "declared", True) for s in ("ÚPADEK", "KONKURS", "REORGANIZ", "ODDLUŽENÍ", "K-PO ZRUŠ.")),
        *((state, None, None, "ended", False) for state in ("VYRIZENA", "PRAVOMOCNA", "ODSKRTNUTA")),
        ("ÚPADEK", DECLARED, ENDED, "ended", True),
        ("PRAVOMOCNA", DECLARED, None, "ended", True),
        ("ODSKRTNUTA", None, ENDED, "ended", False),
        ("ZRUŠENO VS", DECLARED, None, "ended", False),
        ("MYLNÝ ZÁP.", DECLARED, None, "ended", False),
        ("NOVÝ STAV", None, None, "petitioned", False),
        ("NOVÝ STAV", DECLARED, None, "declared", True),
        (None, None, None, "petitioned", False),
    ],
)
def test_what_a_state_and_its_dates_amount_to(records, state, declared, ended, status, was_declared):
    records.save_check(ICO, [Case(NUMBER, state, declared, ended)], FIRST)
    known = only_case(records)
    assert (known.case.state, known.status, known.was_declared) == (state, status, was_declared)
    assert known.case.declared == (declared if was_declared else None)


def test_a_case_is_followed_to_another_senate_and_remembers_its_declaration(records):
    records.save_check(ICO, [Case(NUMBER, "KONKURS", DECLARED)], FIRST)
    records.save_check(ICO, [Case("7 INS 123/2024", "ODSKRTNUTA")], SECOND)
    records.save_check(ICO, [Case("7 INS 123/2024", "ODSKRTNUTA")], datetime(2025, 4, 1))
    known = only_case(records)
    assert (known.status, known.was_declared, known.case.declared) == ("ended", True, DECLARED)
    assert (known.first_seen, known.status_since, known.checked) == (FIRST.date(), SECOND.date(), date(2025, 4, 1))


@pytest.mark.parametrize(
    ("state", "later", "status"),
    [("NEVYRIZENA", SECOND, "ended"), ("KONKURS", SECOND, "declared"), ("KONKURS", datetime(2030, 3, 1), "ended")],
)
def test_a_case_that_the_register_no_longer_lists_is_kept(records, state, later, status):
    records.save_check(ICO, [Case(NUMBER, state)], FIRST)
    records.save_check(ICO, [], later)
    known = only_case(records)
    assert (known.status, known.was_declared, known.checked) == (status, state == "KONKURS", FIRST.date())


def test_a_failed_check_is_never_no_case_and_erases_nothing(records):
    records.save_failed_check(ICO, FIRST)
    assert [(each.status, each.checked) for each in records.all()] == [("not_checked", None)]
    records.save_check(ICO, [Case(NUMBER, "KONKURS")], FIRST)
    assert records.all()[0].failed is None
    records.save_failed_check(ICO, SECOND)
    (check,) = records.all()
    assert (check.status, check.checked, check.failed) == ("declared", FIRST.date(), SECOND.date())


@pytest.mark.parametrize(
    ("states", "status"),
    [
        (["ODSKRTNUTA", "KONKURS", "NEVYRIZENA"], "declared"),
        (["NEVYRIZENA", "ODSKRTNUTA"], "petitioned"),
        (["MYLNÝ ZÁP."], "no_case"),
        ([], "no_case"),
    ],
)
def test_a_firm_stands_by_its_gravest_case(records, states, status):
    records.save_check(ICO, [Case(f"1 INS {n}/2024", state) for n, state in enumerate(states)], FIRST)
    assert records.all()[0].status == status


@pytest.mark.slow
def test_the_views_show_the_ledgers_checks(app):
    with app.settings.home.writing(), Ledger(app.settings.home.ledger) as ledger:
        ledger.insolvencies.save_check(ICO, [Case(NUMBER, "KONKURS", DECLARED, url="https://example.org/1")], FIRST)
        ledger.insolvencies.save_failed_check("99000024", SECOND)
    app.run("build")
    day = FIRST.date()
    assert app.rows("FROM insolvencies") == [
        (ICO, NUMBER, "KONKURS", DECLARED, None, "https://example.org/1", day, "declared", True, day, day)
    ]
    assert app.rows("SELECT * EXCLUDE (english, czech) FROM insolvency_checks ORDER BY ico") == [
        (ICO, day, None, "declared", NUMBER),
        ("99000024", None, SECOND.date(), "not_checked", None),
    ]
