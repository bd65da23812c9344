"""Whose a document's statements are taken to be, and its outcome when they give no figures."""

from dataclasses import replace
from datetime import date

import pytest

from extract.items.figure_sets import figure_sets
from models.register import Filing, Source
from models.statement import Outcome, Reading
from tests.support.statements import simple_statements
from warehouse.attribution import attribute

OWN, GROUP, PLAIN = "own_czech", "group_czech", ("účetní závěrka [2021]",)


def attributed(statements, name="a.pdf", types=PLAIN, note=""):
    reading = Reading(Outcome.READ, None, statements, [each for s in statements for each in figure_sets(s)])
    return attribute(Source("0", name, date.min, listing=Filing("C 1/SL1", types, note, "")), reading)


@pytest.mark.parametrize(
    ("name", "types", "note", "framework"),
    [
        ("Konsolidovaná účetní závěrka.pdf", PLAIN, "", GROUP),
        ("UZ_Firma_a_s_konsol2021.pdf", PLAIN, "", GROUP),
        ("consolidated-statements.pdf", PLAIN, "individuální", GROUP),
        ("a.pdf", PLAIN, "konsol.", GROUP),
        ("a.pdf", PLAIN, "konsolidovaná rozvaha a výkaz zisku a ztráty", GROUP),
        ("a.pdf", ("konsolidovaná účetní závěrka [2021]", "zpráva auditora [2021]"), "", GROUP),
        ("nekonsolidovaná.pdf", PLAIN, "konsolidovaná", OWN),
        ("non-consolidated.pdf", PLAIN, "", OWN),
        ("závěrka a konsolidovaná závěrka.pdf", PLAIN, "", OWN),
        ("Konsolidační agentura.pdf", PLAIN, "", OWN),
        ("a.pdf", PLAIN, "vč. konsolidované", OWN),
        ("a.pdf", PLAIN, "řádná a konsolidovaná", OWN),
        ("a.pdf", PLAIN, "konsolidovaná i individuální", OWN),
        ("a.pdf", (*PLAIN, "konsolidovaná účetní závěrka [2021]"), "", OWN),
    ],
)
def test_a_name_or_a_label_tells_whose_silent_statements_are(name, types, note, framework):
    found = attributed(simple_statements(), name, types, note)
    assert (
        {each.framework for each in found.figure_sets} == {s.header.framework for s in found.statements} == {framework}
    )
    assert ("group's accounts" in (found.reason or "")) == (framework == GROUP)


@pytest.mark.parametrize(
    ("statements", "own"),
    [
        (simple_statements(separate=True), 6),
        (simple_statements() + simple_statements(consolidated=True), 6),
        (simple_statements()[:1] + simple_statements(separate=True)[1:], 4),
    ],
)
def test_what_the_document_says_goes_before_its_name(statements, own):
    assert sum(each.framework == OWN for each in attributed(statements, "konsolidovaná.pdf").figure_sets) == own


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"opening": True, "unit": None}, "no_statement"),
        ({"scale": 0, "prior_scale": 0, "period_end": None}, "no_statement"),
        ({"period_end": None}, "no_period"),
        ({"unit": None}, "no_unit"),
        ({"currency": None}, "no_currency"),
    ],
)
def test_a_reading_with_no_figures_keeps_its_rows_and_tells_why(changes, outcome):
    reading = Reading(Outcome.READ, None, simple_statements(**changes), warnings=["Why."])
    found = attribute(Source("0", "a.pdf", date.min), replace(reading, figure_sets=[]))
    assert (found.outcome, found.reason, len(found.statements)) == (outcome, "Why.", 3)


@pytest.mark.parametrize(
    ("name", "note", "count", "is_opening"),
    [
        ("a.pdf", "zahajovací rozvaha k 1.1.2022", 2, True),
        ("a.pdf", "zahajovací", 2, True),
        ("zahajovaci_rozvaha.pdf", "", 2, True),
        ("a.pdf", "zahajovací rozvaha", 3, False),
        ("zaverka.pdf", "zahajovací rozvaha", 2, False),
        ("a.pdf", "včetně zahajovací rozvahy", 2, False),
        ("a.pdf", "konečná závěrka a zahajovací rozvaha", 2, False),
    ],
)
def test_a_name_or_a_label_tells_an_opening_balance_sheet_with_no_flows(name, note, count, is_opening):
    found = attributed(simple_statements()[:count], name, note=note)
    assert (not found.figure_sets, "opening balance sheet" in (found.reason or "")) == (is_opening, is_opening)
    assert (found.outcome, len(found.statements)) == ("no_statement" if is_opening else "read", count)
