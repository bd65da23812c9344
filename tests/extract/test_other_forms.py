"""The editions up to 2015, profit and loss by function, tax returns, and the changes in equity."""

from random import Random

import pytest

from extract.reader import read_document
from models.forms import FORMS
from models.statement import Column, Kind
from pipelines.demo.accounts import statement_of
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.layouts import print_filing, random_layout
from tests.support.seeds import seeds
from tests.support.statements import cells, figures, header, random_statements, row_of, simple_statements, suspects

# The business of SIMPLE on the old form, with a bank overdraft, a change in inventory and an extraordinary gain.
OLD = {
    "assets_2004": {"B.II.3.": 400, "C.I.1.": 150, "C.III.1.": 300, "C.IV.2.": 130, "C.IV.3.": 10, "D.I.1.": 10},
    "liabilities_2004": {
        "A.I.1.": 200, "A.IV.1.": 120, "A.V.": 80, "B.IV.1.": 250, "B.IV.2.": 100, "B.III.1.": 200, "B.I.4.": 50,
    },
    "income_2004": {
        "I.": 200, "II.1.": 1800, "II.2.": 30, "B.1.": 1230, "B.2.": 180, "C.1.": 450, "E.": 60, "XIII.": 10, "N.": 20,
        "Q.1.": 18, "S.1.": 2,
    },
}  # fmt: skip


def old_statements(extent="P"):
    return [statement_of(FORMS[name], header(2012), details, details, extent) for name, details in OLD.items()]


@pytest.mark.parametrize("by_function", [False, True])
@pytest.mark.parametrize("year", [2004, 2008, 2010, 2011, 2013, 2015, 2017, 2020, 2024])
@pytest.mark.parametrize("seed", seeds(2, quick=1))
def test_in_each_edition_the_bridge_keeps_total_assets_equity_and_the_net_result(seed, year, by_function):
    random = Random(f"{seed} {year} {by_function}")
    statements = random_statements(random, year, random.choice("PPZ"), by_function)
    reading = read_document(print_filing(random, statements, random_layout(random)))
    assert cells(reading.statements) == cells(statements)
    found, printed = figures(reading), cells(statements)
    lines = {
        "total_assets": ("assets", "total"),
        "equity": ("liabilities", "A."),
        "net_income": ("income", "net_result"),
    }
    assert {item: found[item] for item in lines} == {
        i: 1000 * printed.get((*k, "current"), 0) for i, k in lines.items()
    }
    assert found["liabilities"] == found["provisions"] + found["long_term_liabilities"] + found["current_liabilities"]
    assert found["equity"] + found["liabilities"] + found["accrued_liabilities"] == found["total_assets"]
    assert found["ebt"] == found["operating_result"] + found["financial_result"]
    assert found["net_income"] == found["ebt"] - found["income_tax"] - found["profit_transfer"]


def test_the_same_business_shows_no_jump_at_the_reform():
    old, new = (figures(read_document(print_statements(s))) for s in (old_statements(), simple_statements()))
    same = "sales product_sales goods_sales total_revenues value_added operating_result ebt income_tax depreciation"
    same += " current_liabilities long_term_liabilities liabilities receivables current_assets"
    assert {item: old[item] for item in same.split()} == {item: new[item] for item in same.split()}
    assert (old["inventory_change"], old["cash"], old["short_term_investments"]) == (-30_000, 130_000, 10_000)


def test_the_old_short_form_says_what_it_cannot_split():
    reading = read_document(print_statements(old_statements("Z")))
    (figure,) = (f for each in reading.figure_sets[2:3] for f in each.figures if f.item == "current_liabilities")
    assert (figure.value, "does not split bank loans" in figure.note) == (550_000, True)


def test_the_edition_is_told_by_content_not_by_date():
    statements = [statement_of(FORMS[name], header(2016), details, details) for name, details in OLD.items()]
    assert [s.form for s in read_document(print_statements(statements)).statements] == list(OLD)


@pytest.mark.parametrize("form", ["DPPDP8", "DPPDP9"])
def test_a_tax_return_by_function(form):
    statements = random_statements(Random(1), 2021, by_function=True)
    inner = write_tax_xml(statements).split(b"?>")[1].replace(b"UcetniZaverka", form.encode())
    content = b"<Pisemnost>" + inner.replace(b"<VetaUA", b'<VetaP rod_c="514152"/><VetaUA', 1) + b"</Pisemnost>"
    reading = read_document(content)
    assert cells(reading.statements) == cells(statements)
    assert ({s.header.ico for s in reading.statements}, suspects(reading)) == ({"00514152"}, set())


def test_unconfirmed_row_codes_are_trusted_only_if_all_adds_up():
    statements = random_statements(Random(1), 2021, by_function=True)
    row_of(statements, Kind.INCOME, "I.").amounts[Column.CURRENT] += 99
    assert {row.status for row in read_document(write_tax_xml(statements)).statements[2].rows} == {"suspect"}


EQUITY_TABLES = {
    "dated balances": [
        ["", "Základní kapitál", "Nerozdělený zisk", "Celkem"],
        ["Zůstatek k 31. 12. 2019", "200", "-40", "160"],
        ["Výsledek hospodaření", "--", "40", "40"],
        ["Zůstatek k 31. 12. 2020", "200", "0", "200"],
        ["Vklad společníka", "--", "150", "150"],
        ["Vyplacené podíly na zisku", "--", "-30", "-30"],
        ["Výsledek hospodaření", "--", "80", "80"],
        ["Zůstatek k 31. 12. 2021", "200", "200", "400"],
    ],
    "a list": [
        ["Označ. TEXT", "", "Běžné období", "Minulé období"],
        ["A.1. Počáteční zůstatek základního kapitálu", "", "200", "200"],
        ["A.4. Konečný zůstatek základního kapitálu", "", "200", "200"],
        ["X.1. Počáteční zůstatek vlastního kapitálu celkem", "", "200", "160"],
        ["X.2. Vyplacené dividendy", "", "30", "0"],
        ["X.4. Konečný zůstatek vlastního kapitálu celkem", "", "400", "200"],
    ],
    "movements across": [
        ["", "Počáteční stav", "Zvýšení", "Snížení", "Konečný stav"],
        ["Základní kapitál", "200", "0", "0", "200"],
        ["Vlastní kapitál celkem", "200", "230", "30", "400"],
    ],
}


def with_equity_changes(table):
    printer = Printer(Layout())
    printer.statements(simple_statements(extent="Z"))
    printer.new_page()
    printer.paragraph(["PŘEHLED O ZMĚNÁCH VLASTNÍHO KAPITÁLU", "ke dni 31.12.2021", "(v tis. Kč)"])
    for at, (label, *amounts) in enumerate(table, start=2):
        printer.text(40, printer.y - 14 * at, label)
        for column, text in enumerate(amounts):
            printer.text(310 + 80 * column, printer.y - 14 * at, text, "right")
    return read_document(printer.finish())


@pytest.mark.parametrize("shape", EQUITY_TABLES)
def test_the_changes_in_equity(shape):
    reading = with_equity_changes(EQUITY_TABLES[shape])
    found = figures(reading)
    assert (found["opening_equity"], found["closing_equity"], suspects(reading)) == (200_000, 400_000, set())
    assert found.get("dividends") == (None if shape == "movements across" else 30_000)


def list_with_no_opening_total(opening_profit="0", total="400"):
    return [
        ["Označ. TEXT", "", "Běžné období", "Minulé období"],
        ["A. Základní kapitál"],
        ["A.1. Počáteční stav", "", "200", "200"],
        ["A.4. Konečný zůstatek", "", "200", "200"],
        ["I. Zisk účetních období"],
        ["I.1. Počáteční zůstatek", "", opening_profit, "-40"],
        ["I.2. Zvýšení", "", "120", "40"],
        ["I.4. Konečný zůstatek", "", "120", "0"],
        ["K. Zisk za účetní období po zdanění", "", "80", "0"],
        ["Součet celkem (A4+I4+K)", "", total, "200"],
    ]


@pytest.mark.parametrize(("opening_profit", "opening"), [("0", 200_000), ("35", None)])
def test_last_years_closing_total_opens_the_year_unless_a_part_was_restated(opening_profit, opening):
    reading = with_equity_changes(list_with_no_opening_total(opening_profit))
    found, prior = figures(reading), figures(reading, "prior")
    assert (found.get("opening_equity"), found["closing_equity"], suspects(reading)) == (opening, 400_000, set())
    assert (prior.get("opening_equity"), prior["closing_equity"]) == (None, 200_000)


def test_a_grand_total_that_is_not_the_balance_sheets_equity_is_suspect():
    assert ("equity_changes", "") in suspects(with_equity_changes(list_with_no_opening_total(total="450")))


def test_closing_equity_is_checked_against_the_balance_sheet():
    table = [
        [cell.replace("400", "410").replace("230", "240") for cell in row] for row in EQUITY_TABLES["movements across"]
    ]
    assert ("equity_changes", "") in suspects(with_equity_changes(table))
