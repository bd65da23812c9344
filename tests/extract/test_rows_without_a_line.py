from decimal import Decimal
from random import Random

import pytest

from extract.reader import read_document
from models.statement import Column, Kind, Row
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements
from pipelines.demo.scanner import Scanner
from tests.support.cell_layouts import Grid, print_in_grid
from tests.support.statements import cells, figures, random_statements, row_of, simple_statements

STRANGE = "Qwxz brrk mnpf"
NET_RESULT = ["Výsledek hospodaření za", "účetní období (+/-)"]
FORMULAS = {
    "row numbers": ["(ř. 52 + 58", "- 59)"],
    "a number starts the second line": ["(ř. 52 +", "58 - 59)"],
    "no brackets": ["ř. 52 + 58", "- 59"],
    "slashes": ["/ř.52+58", "-59/"],
    "markings": ["(** + XIII. - R.", "- S. - T.)"],
    "words": ["výsledek hospodaření za běžnou činnost +", "mimořádný výsledek hospodaření - T."],
    "three lines": ["výsledek hospodaření za běžnou činnost", "+ mimořádný výsledek hospodaření", "- T."],
}


def old_income():
    return random_statements(Random(2), 2015, "Z")[2:]


def with_hints(formula, **grid):
    hints = {
        "net_result": (NET_RESULT, FORMULAS[formula]),
        "result_before_tax": (["Výsledek hospodaření", "před zdaněním"], FORMULAS[formula]),
    }
    return print_in_grid(old_income(), Grid(**{"label_width": 290} | grid), hints)


@pytest.mark.parametrize(("hint_size", "amounts_at"), [(1, 0), (1, 1), (0.7, 0.5)])
@pytest.mark.parametrize("formula", FORMULAS)
def test_a_label_of_two_lines_beside_a_formula_of_two(formula, hint_size, amounts_at):
    reading = read_document(with_hints(formula, rules="none", hint_size=hint_size, amounts_at=amounts_at))
    assert (cells(reading.statements), reading.warnings) == (cells(old_income()), [])
    assert row_of(reading.statements, Kind.INCOME, "net_result").label == " ".join(NET_RESULT)


@pytest.mark.parametrize("formula", ["(ř. 52 + 58", "(XIII. - R. - S. +"])
def test_a_formula_only_a_space_from_the_label(formula):
    hints = {"net_result": ([f"Výsledek hospodaření {formula}", "za účetní období (+/-) - 59)"], ())}
    hints["result_before_tax"] = ([f"Výsledek hospodaření {formula}", "před zdaněním - 59)"], ())
    reading = read_document(print_in_grid(old_income(), Grid(rules="none", markings=False), hints))
    assert cells(reading.statements) == cells(old_income())


@pytest.mark.slow
@pytest.mark.parametrize("formula", ["row numbers", "a number starts the second line", "words"])
def test_a_label_beside_a_formula_in_a_scan(formula):
    reading = read_document(Scanner().scan(with_hints(formula, hint_size=0.85)))
    assert cells(reading.statements) == cells(old_income())


def with_a_strange_label(statements, kind, key):
    row = row_of(statements, kind, key)
    row.label, row.marking = STRANGE, ""
    return read_document(print_statements(statements, Layout(row_numbers="")))


@pytest.mark.parametrize(
    ("kind", "key", "amounts"),
    [
        (Kind.ASSETS, "C.I.1.", "gross 150, current 150, prior 75"),
        (Kind.ASSETS, "D.1.", "gross 10, current 10, prior 5"),
        (Kind.INCOME, "net_turnover", "current 2010, prior 1005"),
    ],
)
def test_an_amount_that_finds_no_line_is_said_also_in_the_last_row(kind, key, amounts):
    (warning,) = with_a_strange_label(simple_statements(kinds=[kind]), kind, key).warnings
    assert f'"{STRANGE}" on page 1 ({amounts})' in warning


@pytest.mark.slow
def test_the_warning_is_kept_with_the_document(app):
    statements = simple_statements()
    row = row_of(statements, Kind.LIABILITIES, "C.II.4.")
    row.label, row.marking = STRANGE, ""
    app.run("ingest", app.file("statements.pdf", print_statements(statements)))
    ((reason,),) = app.rows("SELECT reason FROM documents")
    assert f'"{STRANGE}" on page 2 (current 300, prior 150)' in reason


def test_a_lone_amount_with_no_label_is_said():
    statements = simple_statements(kinds=[Kind.INCOME])
    statements[0].rows.insert(2, Row("", amounts={Column.CURRENT: Decimal(777)}))
    (warning,) = read_document(print_statements(statements, Layout(row_numbers=""))).warnings
    assert "a row with no label on page 1 (current 777)" in warning


@pytest.mark.parametrize(("amount", "cash"), [(2, None), (500, 0)])
def test_a_row_that_rounding_could_hide_leaves_its_line_unknown(amount, cash):
    statements = simple_statements(extent="Z", kinds=[Kind.ASSETS])
    row_of(statements, Kind.ASSETS, "C.II.").amounts[Column.CURRENT] += 140
    row_of(statements, Kind.ASSETS, "C.II.2.").amounts[Column.CURRENT] += 140
    row = row_of(statements, Kind.ASSETS, "C.IV.")
    row.label, row.marking, row.amounts = STRANGE, "", {Column.CURRENT: Decimal(amount)}
    reading = read_document(print_statements(statements, Layout(net_only=True)))
    assert figures(reading).get("cash") == cash


@pytest.mark.parametrize("is_printed", [True, False])
def test_accruals_that_found_no_line_or_were_missed_are_no_sure_zero(is_printed):
    statements = simple_statements(extent="Z", kinds=[Kind.ASSETS])
    outer, inner = (row_of(statements, Kind.ASSETS, key) for key in ("D.", "C.II.2."))
    statements[0].rows.remove(outer)
    for key in ("C.", "C.II."):
        for column in (Column.CURRENT, Column.PRIOR):
            row_of(statements, Kind.ASSETS, key).amounts[column] += outer.amounts[column]
    if is_printed:
        statements[0].rows.insert(statements[0].rows.index(inner) + 1, Row(STRANGE, amounts=outer.amounts))
    reading = read_document(print_statements(statements, Layout(net_only=True)))
    found = {figure.item: figure for figure in reading.figure_sets[0].figures}
    assert (found["accrued_assets"].suspect, found["total_assets"].suspect) == (True, False)


@pytest.mark.parametrize("is_scanned", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_row_of_accruals_alone_on_the_next_page(is_scanned):
    assets, liabilities = simple_statements(kinds=[Kind.ASSETS, Kind.LIABILITIES])
    printer = Printer(Layout(repeat_headings=False, page_each=False))
    last = row_of([assets], Kind.ASSETS, "D.1.")
    last.key, last.marking, last.label = "D.3.", "D.3.", "Příjmy příštích období"  # no word that marks a statement
    expected = cells([assets, liabilities])
    assets.rows.remove(last)
    printer.statements([liabilities, assets])
    printer.new_page()
    printer._row(77, last, assets, printer._edges(assets))
    pdf = printer.finish()
    assert cells(read_document(Scanner().scan(pdf) if is_scanned else pdf).statements) == expected


def test_a_stray_row_overleaf_that_fits_no_line_is_said():
    (assets,) = simple_statements(kinds=[Kind.ASSETS])
    printer = Printer(Layout(repeat_headings=False))
    printer.statements([assets])
    printer.new_page()
    stray = Row("Výnosy příštích období", "D.2.", amounts={Column.CURRENT: Decimal(31), Column.PRIOR: Decimal(17)})
    printer._row(77, stray, assets, printer._edges(assets))
    (warning,) = read_document(printer.finish()).warnings
    assert '"D.2. Výnosy příštích období" on page 2 (current 31, prior 17)' in warning
