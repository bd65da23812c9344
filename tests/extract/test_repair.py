"""Repair with a scripted second look, so that each rule is seen alone."""

from collections import Counter
from decimal import Decimal

from extract.checks.statuses import check_sums
from extract.readers.paged.repair import repair
from extract.readers.paged.scan_doubts import spread_scan_doubts
from models.statement import Column, Kind
from tests.support.statements import cells, row_of, simple_statements

CURRENT = Column.CURRENT


def misread(first_looks, second_looks=None, year=2021):
    """A scan whose image shows the true amounts, unless `second_looks` says otherwise."""
    statements, image = simple_statements(year), {}
    for y, (statement, row) in enumerate((s, row) for s in statements for row in s.rows):
        row.scanned, row.page = True, 1
        for x, column in enumerate(Column):
            if column in row.amounts:
                row.boxes[column], row.confidence[column] = (100 * x, y, 100 * x + 50, y + 1), 0.8
                looks = (second_looks or {}).get((statement.kind, row.key, column), [row.amounts[column]] * 5)
                image[y, 100 * x + 50] = Counter(map(Decimal, looks))
    for (kind, key, column), amount in first_looks.items():
        row_of(statements, kind, key).amounts[column] = Decimal(amount)
    repair(statements, lambda _page, box: image[box[1], box[2]])
    spread_scan_doubts(check_sums(statements))
    return statements


def statuses(statements):
    return {row.key: row.status for s in statements for row in s.rows if row.status not in ("verified", "unchecked")}


def test_a_misread_cell_is_repaired_and_its_first_reading_kept():
    statements = misread({(Kind.INCOME, "A.3.", CURRENT): 130})
    assert cells(statements) == cells(simple_statements())
    assert statuses(statements) == {"A.3.": "repaired"}
    assert row_of(statements, Kind.INCOME, "A.3.").first_reading == {"current": "130"}


def test_two_misread_cells_of_one_sum():
    statements = misread({(Kind.INCOME, "A.3.", CURRENT): 130, (Kind.INCOME, "A.2.", CURRENT): 7200})
    assert statuses(statements) == {"A.2.": "repaired", "A.3.": "repaired"}


def test_an_amount_misread_alike_in_a_row_and_its_total():
    wrong = {(Kind.INCOME, key, CURRENT): 430 for key in ("D.", "D.1.")}
    assert cells(misread(wrong)) == cells(simple_statements())
    assert statuses(misread(wrong, {cell: [430] * 5 for cell in wrong}))["D.1."] == "suspect"


def test_what_the_image_does_not_support_is_never_computed():
    cell = (Kind.INCOME, "A.3.", CURRENT)
    row = row_of(misread({cell: 130}, {cell: [130, 130, 130, 160, 150]}), *cell[:2])
    assert (row.amounts[CURRENT], row.status) == (130, "suspect")


def test_a_rounding_difference_is_not_repaired_on_one_stray_look():
    cell = (Kind.INCOME, "A.3.", CURRENT)
    row = row_of(misread({cell: 181}, {cell: [181, 181, 181, 181, 180]}), *cell[:2])
    assert (row.amounts[CURRENT], row.status) == (181, "verified")
    assert statuses(misread({cell: 181})) == {"A.3.": "repaired"}


def test_an_unclear_cell_that_no_sum_covers_is_suspect():
    statements = misread({(Kind.INCOME, "net_turnover", CURRENT): 2070}, year=2024)
    assert statuses(statements) == {"net_turnover": "suspect"}


def test_a_minus_that_any_look_sees_is_kept():
    cell = (Kind.INCOME, "A.3.", CURRENT)
    row = row_of(misread({cell: -180}, {cell: [180, 180, 180, 180, -180]}), *cell[:2])
    assert (row.amounts[CURRENT], row.status) == (-180, "suspect")


def test_totals_that_follow_from_a_lost_minus_are_suspect():
    (income,) = simple_statements(kinds=(Kind.INCOME,))
    for row in income.rows:
        row.scanned = True
        if row.key in ("L.", "L.1.", "result_before_tax", "result_after_tax", "net_result"):
            row.amounts[CURRENT] *= -1
    spread_scan_doubts(check_sums([income]))
    assert statuses([income]).get("net_result") == "suspect"
