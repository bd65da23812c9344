import pytest

from extract.reader import read_document
from models.statement import Kind
from pipelines.demo.layout import Layout
from pipelines.demo.printer import print_statements, print_text
from pipelines.demo.scanner import Scanner
from tests.extract.test_scans import bound
from tests.support.layouts import NOTES, boxed_line_printer_report
from tests.support.statements import cells, simple_statements

BALANCE_SHEET = simple_statements(kinds=[Kind.ASSETS, Kind.LIABILITIES], scale=43, prior_scale=21)


@pytest.mark.parametrize("is_scanned", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("bar", "rule"), ["!=", "I-", "|-"])
def test_a_line_printers_box_is_no_part_of_the_amounts(bar, rule, is_scanned):
    pdf = boxed_line_printer_report(BALANCE_SHEET, bar, rule)
    assert cells(read_document(Scanner().scan(pdf) if is_scanned else pdf).statements) == cells(BALANCE_SHEET)


@pytest.mark.slow
def test_very_small_print_is_found_among_other_pages():
    small = print_statements(BALANCE_SHEET, Layout(size=3.5, page_each=False, ruled=False))
    report = bound(*[print_text(NOTES[:3])] * 3, small)
    assert cells(read_document(Scanner(dpi=300, blur=0.1).scan(report)).statements) == cells(BALANCE_SHEET)
