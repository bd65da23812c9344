import pytest

from extract.checks.statuses import check_sums
from extract.items.figure_sets import figure_sets
from models.forms import FORMS
from models.statement import Column, Kind, Outcome, Reading
from pipelines.demo.accounts import statement_of
from tests.support.statements import SIMPLE, figures, header, row_of, simple_statements, suspects


def checked(statements, leave_out=()):
    for statement in statements:
        statement.rows = [
            r for r in statement.rows if any(r.amounts.values()) and (statement.kind, r.key) not in leave_out
        ]
    check_sums(statements)
    return Reading(Outcome.READ, None, statements, [each for s in statements for each in figure_sets(s)])


def changed(kind, key, by, column=Column.CURRENT, **options):
    statements = simple_statements(**options)
    row_of(statements, kind, key).amounts[column] += by
    return checked(statements)


def test_every_row_of_a_sound_statement_is_verified():
    assert {row.status for s in checked(simple_statements()).statements for row in s.rows} == {"verified"}


def test_rounding_raises_no_alarm_but_more_does():
    assert not suspects(changed(Kind.LIABILITIES, "C.II.4.", 2))
    assert suspects(changed(Kind.LIABILITIES, "C.II.4.", 3)) == {("liabilities", "C.II.4."), ("liabilities", "C.II.")}


def test_a_cell_that_two_failing_sums_share_takes_the_blame():
    assert suspects(changed(Kind.INCOME, "D.", 90)) == {("income", "D."), ("income", "operating_result")}


def test_gross_less_correction_is_checked_without_tainting_the_net_figure():
    reading = changed(Kind.ASSETS, "B.II.2.", 50, Column.GROSS)
    assert ("assets", "B.II.2.") in suspects(reading)
    assert not any(figure.suspect for each in reading.figure_sets for figure in each.figures)


def test_a_slip_in_the_prior_column_taints_only_the_year_before():
    reading = changed(Kind.LIABILITIES, "C.II.4.", 40, Column.PRIOR)
    assert {each.basis for each in reading.figure_sets for figure in each.figures if figure.suspect} == {"prior"}


def test_assets_are_checked_against_liabilities():
    statements = simple_statements(kinds=[Kind.ASSETS]) + simple_statements(kinds=[Kind.LIABILITIES], scale=2)
    assert suspects(checked(statements)) == {("assets", "total"), ("liabilities", "total")}


def test_the_result_is_checked_between_the_statements():
    statements = simple_statements(kinds=[Kind.LIABILITIES]) + simple_statements(kinds=[Kind.INCOME], scale=2)
    assert suspects(checked(statements)) == {("liabilities", "A.V."), ("income", "net_result")}


def test_net_turnover_is_a_sum_only_up_to_2023():
    assert suspects(changed(Kind.INCOME, "net_turnover", -500, year=2023)) == {("income", "net_turnover")}
    reading = changed(Kind.INCOME, "net_turnover", -500, year=2024)
    assert row_of(reading.statements, Kind.INCOME, "net_turnover").status == "unchecked"
    assert figures(reading)["total_revenues"] == 2_010_000


def test_a_row_left_out_of_a_full_statement_is_zero():
    found = figures(checked(simple_statements()))
    assert (found["short_term_investments"], found["land"], found["interest_income"]) == (0, 0, 0)


@pytest.mark.parametrize(
    ("extent", "unknown"),
    [
        ("M", {"inventories", "cash", "current_liabilities", "result_in_equity"}),
        ("Z", {"trade_payables", "depreciation"}),
    ],
)
def test_a_row_that_a_short_form_does_not_have_is_unknown(extent, unknown):
    found = figures(checked(simple_statements(extent=extent)))
    assert not unknown & found.keys()
    assert (found["current_assets"], found["liabilities"]) == (590_000, 600_000)


def test_a_short_statement_on_a_full_template_has_no_detail_and_no_alarm():
    statements = simple_statements()
    for statement in statements:
        for row in (row for row in statement.rows if FORMS[statement.form].by_key[row.key].extent == "P"):
            row.amounts = dict.fromkeys(row.amounts, 0)
    check_sums(statements)
    reading = Reading(Outcome.READ, None, statements, [each for s in statements for each in figure_sets(s)])
    assert not suspects(reading)
    assert "trade_payables" not in figures(reading)


def test_a_lost_row_is_a_failing_sum_and_no_zero():
    reading = checked(simple_statements(), leave_out={(Kind.INCOME, "J."), (Kind.INCOME, "J.2.")})
    assert ("income", "financial_result") in suspects(reading)
    assert "interest_expense" not in figures(reading)


def test_a_subtotal_that_is_not_printed_follows_from_its_parts():
    reading = checked(simple_statements(), leave_out={(Kind.LIABILITIES, "B.+C.")})
    assert (figures(reading)["liabilities"], suspects(reading)) == (600_000, set())


def test_accruals_compare_wherever_they_are_printed():
    inside = SIMPLE[Kind.ASSETS] | {"D.1.": 0, "C.II.3.1.": 10}
    found = figures(checked([statement_of(FORMS["assets_2016"], header(), inside, inside)]))
    assert (found["current_assets"], found["receivables"], found["accrued_assets"]) == (590_000, 300_000, 10_000)


def test_costs_printed_as_negatives_give_the_same_figures():
    statements = simple_statements(kinds=[Kind.INCOME])
    for row in (row for row in statements[0].rows if FORMS["income_2016"].is_cost(row.key)):
        row.amounts = {column: -amount for column, amount in row.amounts.items()}
    reading = checked(statements)
    assert not suspects(reading)
    assert figures(reading) == figures(checked(simple_statements(kinds=[Kind.INCOME])))


def test_statements_that_agree_only_with_the_years_swapped_are_wholly_in_doubt():
    statements = simple_statements(kinds=[Kind.LIABILITIES]) + simple_statements(
        kinds=[Kind.INCOME], scale=0.5, prior_scale=1
    )
    assert {row.status for s in checked(statements).statements for row in s.rows} == {"suspect"}
