import io
from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

import pytest
from reportlab.pdfgen.canvas import Canvas

from extract.reader import read_document
from models.forms import FORMS
from models.statement import Column, Kind, Row, Statement
from pipelines.demo.accounts import statement_of
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements, print_text
from tests.support.layouts import (
    KEY_FIGURES,
    NOTES,
    STAMP,
    line_printer_report,
    print_filing,
    random_filing,
    random_layout,
)
from tests.support.seeds import seeds
from tests.support.statements import cells, figures, header, random_statements, row_of, simple_statements, suspects


@pytest.mark.parametrize("seed", seeds(80, quick=16))
def test_a_statement_printed_in_any_layout_is_read_back(seed):
    statements, pdf = random_filing(seed)
    reading = read_document(pdf)
    assert cells(reading.statements) == cells(statements)
    printed = statements[0].header
    with_start = replace(printed, period_start=printed.period.start)  # where dates head the columns
    assert {statement.header for statement in reading.statements} in ({printed}, {with_start})
    assert not suspects(reading)


@pytest.mark.parametrize("seed", seeds(20, quick=5))
def test_a_wrong_amount_is_kept_as_printed_and_flagged(seed):
    random = Random(seed)
    statements = random_statements(random, 2021)
    kind, key, column = random.choice(sorted(cells(statements)))
    row_of(statements, Kind(kind), key).amounts[Column(column)] += random.choice([-70, 30, 9000])
    reading = read_document(print_filing(random, statements, random_layout(random)))
    assert cells(reading.statements) == cells(statements)
    assert (kind, key) in suspects(reading)


def test_gross_and_correction_stand_beside_the_net_amount():
    reading = read_document(print_statements(simple_statements(), Layout(negative_corrections=True)))
    row = row_of(reading.statements, Kind.ASSETS, "B.II.2.")
    assert row.amounts == {"gross": 700, "correction": -300, "current": 400, "prior": 200}
    assert (row.page, row.status, row.item) == (1, "verified", "equipment")


def test_a_new_firms_empty_prior_column_gives_no_year_before():
    reading = read_document(print_statements(simple_statements(prior_scale=0), Layout(zero="0")))
    assert {each.period.year for each in reading.figure_sets} == {2021}


def test_an_empty_current_column_does_not_take_the_prior_amounts():
    statements = simple_statements(scale=0, kinds=[Kind.INCOME])
    assert cells(read_document(print_statements(statements)).statements) == cells(statements)


def test_amounts_in_crowns_and_hellers():
    statements = simple_statements(unit=1)
    for row in (row for statement in statements for row in statement.rows):
        row.amounts = {column: (amount * Decimal("1234.56")) for column, amount in row.amounts.items()}
    assert figures(read_document(print_statements(statements)))["total_assets"] == 1_234_560


def test_a_firms_own_row_is_kept_with_its_label_and_completes_the_sum():
    statements = simple_statements(kinds=[Kind.ASSETS])
    rows, material = statements[0].rows, row_of(statements, Kind.ASSETS, "C.I.1.")
    rows.insert(rows.index(material) + 1, Row("Vratné obaly u odběratelů", "C.I.6.", amounts=dict(material.amounts)))
    material.amounts = {}
    reading = read_document(print_statements(statements))
    own = row_of(reading.statements, Kind.ASSETS, "")
    assert (own.label, own.status) == ("Vratné obaly u odběratelů", "verified")
    assert "materials" not in figures(reading)


def test_the_label_decides_where_a_firm_has_renumbered_its_rows():
    statements = simple_statements(extent="Z")
    row_of(statements, Kind.ASSETS, "C.II.2.").marking = "C.II.1."
    assert cells(read_document(print_statements(statements)).statements) == cells(statements)


def test_the_balance_sheets_two_sides_next_to_each_other():
    statements = simple_statements(extent="Z", kinds=[Kind.ASSETS, Kind.LIABILITIES])
    printer = Printer(Layout())
    printer.new_page()
    printer.paragraph(["ROZVAHA ke dni 31.12.2021 (v tis. Kč)"])
    for left, statement in zip((30, 310), statements, strict=True):
        for at, row in enumerate(row for row in statement.rows if any(row.amounts.values())):
            y = 760 - 14 * at
            printer.text(left, y, row.marking)
            printer.text(left + 28, y, row.label[:44])
            printer.text(left + 220, y, str(row.amounts["current"]), "right")
            printer.text(left + 260, y, str(row.amounts["prior"]), "right")
    assert cells(read_document(printer.finish()).statements) == cells(statements)


def test_own_and_group_accounts_in_one_report_are_kept_apart():
    reading = read_document(print_statements(simple_statements(scale=3, consolidated=True) + simple_statements()))
    totals = {
        (each.framework, figure.value)
        for each in reading.figure_sets
        for figure in each.figures
        if each.basis == "current" and figure.item == "total_equity_and_liabilities"
    }
    assert totals == {("group_czech", 3_000_000), ("own_czech", 1_000_000)}


def test_a_second_copy_gives_no_second_rows():
    once, twice = (read_document(print_statements(simple_statements() * copies)) for copies in (1, 2))
    assert [len(s.rows) for s in twice.statements] == [len(s.rows) for s in once.statements]


def test_the_auditors_stamp_does_not_name_the_firm():
    printer = Printer(Layout())
    printer.new_page()
    printer.paragraph(STAMP)
    printer.layout = replace(printer.layout, page_each=False)
    printer.statements(simple_statements(ico=None))
    assert {statement.header.ico for statement in read_document(printer.finish()).statements} == {None}


def test_a_short_period_in_euros():
    layout = Layout(date="za období od 1.4.2024 do {0.day}.{0.month}.{0.year}")
    reading = read_document(print_statements(simple_statements(2024, currency="EUR"), layout))
    assert {s.header for s in reading.statements} == {header(2024, period_start=date(2024, 4, 1), currency="EUR")}


def test_a_missing_unit_is_said():
    reading = read_document(print_statements(simple_statements(unit=None)))
    assert figures(reading)["total_assets"] == 1_000_000
    assert "No unit is printed" in reading.warnings[0]


def test_the_cash_flow_totals():
    details = {"P.": 100, "Z.": 90, "A.1.1.": 40, "A.2.3.": -15, "A.5.": -17, "B.1.": -70, "C.1.": 12}
    statement = statement_of(FORMS["cash_flow"], header(), details, details | {"P.": 60})
    reading = read_document(print_statements([statement]))
    assert cells(reading.statements) == cells([statement])
    assert {row.status for row in reading.statements[0].rows} == {"verified"}
    assert figures(reading)["closing_cash"] == 140_000


@pytest.mark.parametrize("lines", [NOTES, KEY_FIGURES, ["Rozvaha je přílohou této zprávy."]])
def test_notes_and_summaries_give_no_rows(lines):
    reading = read_document(print_text(lines))
    assert (reading.outcome, reading.statements) == ("no_statement", [])
    assert "No balance sheet" in reading.reason


@pytest.mark.parametrize(
    ("whose", "labels"),
    [
        ("non-profit", ["Dlouhodobý majetek celkem", "Krátkodobý majetek celkem", "Zásoby celkem"]),
        ("public body", ["Stálá aktiva", "Oběžná aktiva", "Jmění účetní jednotky"]),
        (
            "bank",
            ["Dlouhodobý hmotný majetek", "Pohledávky za bankami a družstevními záložnami", "Náklady příštích období"],
        ),
    ],
)
def test_forms_under_other_decrees_give_no_rows(whose, labels):
    amounts = {Column.CURRENT: Decimal(50), Column.PRIOR: Decimal(40)}
    rows = [Row(label, marking, amounts=amounts) for label, marking in zip(labels, ("A.", "B.", "C."), strict=True)]
    statement = Statement(Kind.ASSETS, "", header(), [Row("AKTIVA CELKEM", amounts=amounts), *rows])
    reading = read_document(print_statements([statement], Layout(net_only=True)))
    assert (reading.outcome, reading.statements) == ("unsupported", [])
    assert whose in reading.reason


def _encrypted():
    file = io.BytesIO()
    canvas = Canvas(file, encrypt="secret")
    canvas.drawString(100, 100, "Rozvaha")
    canvas.save()
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "outcome", "cause"),
    [
        (_encrypted(), "unreadable", "encrypted"),
        (b"%PDF-1.7\n1 0 obj", "unreadable", "damaged"),
        (b"", "unreadable", "empty"),
        (b"PK\x03\x04....word/document.xml", "unreadable", "DOCX"),
        (bytes(range(256)), "unsupported", "unknown format"),
    ],
    ids=["encrypted", "damaged", "empty", "docx", "binary"],
)
def test_a_file_that_cannot_be_read_says_why(content, outcome, cause):
    reading = read_document(content)
    assert (reading.outcome, reading.statements) == (outcome, [])
    assert cause in reading.reason


def test_a_year_in_the_firms_name_is_no_column_heading():
    statements = simple_statements(kinds=[Kind.INCOME])
    printer = Printer(Layout(page_each=False))
    printer.new_page()
    printer.text(40, printer.y - 60, "MERKUR 2020 s.r.o.")
    printer.text(420, printer.y - 60, "Tisk: 18.03.2021")
    printer._headings = lambda *_: setattr(printer, "y", printer.y - 20)
    printer.statements(statements)
    assert cells(read_document(printer.finish()).statements) == cells(statements)


@pytest.mark.parametrize("wording", [lambda line: line.english[0], lambda line: f"{line.label} / {line.english[0]}"])
def test_english_and_bilingual_labels(wording):
    statements = simple_statements()
    for statement, row in ((s, row) for s in statements for row in s.rows):
        row.label = wording(FORMS[statement.form].by_key[row.key])
    assert cells(read_document(print_statements(statements)).statements) == cells(statements)


@pytest.mark.parametrize("bar", "|:!")
def test_a_report_for_a_line_printer(bar):
    (statement,) = simple_statements(kinds=[Kind.INCOME], scale=40, prior_scale=20)
    reading = read_document(line_printer_report(statement, bar))
    assert cells(reading.statements) == cells([statement])
    assert reading.statements[0].header.period_end == date(2021, 12, 31)


@pytest.mark.parametrize("derived", [("difference",), ("index",), ("difference", "index")])
def test_a_difference_or_an_index_under_no_known_heading_is_not_a_period(derived):
    (statement,) = simple_statements(kinds=[Kind.INCOME], scale=40, prior_scale=27)
    lines = ["VYKAZ ZISKU A ZTRATY ke dni 31.12.2021 v tis. Kc"]
    for row in (row for row in statement.rows if row.amounts["current"]):
        current, prior = row.amounts["current"], row.amounts["prior"]
        worked_out = {"difference": current - prior, "index": f"{100 * current / prior:.1f}".replace(".", ",")}
        amounts = (current, prior, *(worked_out[name] for name in derived))
        lines.append(f"{row.marking:7}{row.label[:70]:70}" + "".join(f"{amount:>10}" for amount in amounts))
    printer = Printer(Layout(font="Courier", size=7))
    printer.new_page()
    printer.paragraph(lines)
    assert cells(read_document(printer.finish()).statements) == cells([statement])
