"""Filings in layouts drawn at random from the traits seen in real ones."""

import re
from copy import deepcopy
from dataclasses import replace
from random import Random

from models.forms import FORMS
from models.statement import Kind
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer
from pipelines.demo.scanner import Scanner
from tests.support.statements import random_statements

_ABBREVIATIONS = {
    "louhodobý": "louh.", "louhodobého": "l.", "rátkodobé": "rátk.", "hospodaření": "hosp.", "majetku": "maj.",
    "účetního": "úč.", "sociální": "soc.", "zdravotní": "zdrav.", "ovládající": "ovl.", "finančního": "fin.",
}  # fmt: skip

NOTES = [
    "Příloha v účetní závěrce",
    "1. Dlouhodobý hmotný majetek se odpisuje rovnoměrně po dobu 5 let.",
    "Pohledávky z obchodních vztahů po splatnosti činí 1 234 tis. Kč.",
    "Zásoby                                   12 345          11 002",
    "Závazky z obchodních vztahů               8 100           7 950",
    "Tržby z prodeje výrobků a služeb         55 000          51 000",
]
KEY_FIGURES = [
    "Vybrané ukazatele                        2021            2020",
    "Aktiva celkem                          77 777          66 666",
    "Stálá aktiva                           44 444          33 333",
    "Oběžná aktiva                          33 333          33 333",
    "Vlastní kapitál                        22 222          11 111",
]
STAMP = ["Ověřeno auditorskou společností", "IČ: 27082440, č. oprávnění 999"]


def random_layout(random: Random, **fixed) -> Layout:
    pick = random.choice
    layout = Layout(
        font=pick(["Roboto", "Roboto", "Roboto-Bold", "Roboto-Light", "Helvetica", "Times-Roman", "Courier"]),
        size=random.uniform(6, 8.2),
        leading=random.uniform(1.25, 2.4),
        column_width=random.uniform(5, 8),
        ruled=pick([True, False]),
        rotation=pick([0, 0, 0, 0, 90, 180, 270]),
        markings=pick(["full", "full", "short", "dotless", "spaced", "wrapped", "none"]),
        long_labels=pick(["wrapped", "wrapped", "cut"]),
        row_numbers=pick(["", "{}", "{:02}", "{:03}"]),
        thousands=pick([" ", " ", "\xa0", "", "."]),
        negative=pick(["-{}", "-{}", "- {}", "({})", "{}-", "–{}"]),
        zero=pick(["", "0", "-", "--"]),
        zero_rows=pick([True, False]),
        negative_corrections=pick([True, False]),
        net_only=random.random() < 0.15,
        prior_first=random.random() < 0.1,
        align=pick(["right", "right", "right", "centre", "left"]),
        amounts_at=pick([0, 0.5, 1]),
        headings=pick(["words", "words", "dates", "years"]),
        repeat_headings=random.random() < 0.7,
        page_each=pick([True, False]),
        date=pick(["ke dni {0.day}.{0.month}.{0.year}", "k {0.day}. prosinci {0.year}", "k {0:%d/%m/%Y}", "{0}"]),
        ico=pick(
            [
                "IČ: {}",
                "IČO {}",
                "Identifikační číslo: {1}{2}{3} {4}{5} {6}{7}{8}",
                "IČ {1} {2} {3} {4} {5} {6} {7} {8}",
            ]
        ),
    )
    if layout.markings == "none":  # cut labels with no markings would not tell a person the line either
        layout = replace(layout, long_labels="wrapped")
    if layout.font == "Courier":
        layout = replace(layout, size=min(layout.size, 6.5))
    return replace(layout, **fixed)


def _reworded(random, label, style, is_sum, number):
    if style == "capitals":
        return label.upper()
    if style == "abbreviated":
        return re.sub("|".join(f"{word}\\b" for word in _ABBREVIATIONS), lambda match: _ABBREVIATIONS[match[0]], label)
    if style == "hints" and is_sum:
        return label + random.choice(
            [f" (ř. {number + 1:02} + {number + 4:02})", " Součet A. až D.", " (B.I. + B.II.)"]
        )
    return label


def print_filing(random: Random, statements, layout: Layout) -> bytes:
    printed = deepcopy(statements)
    style = random.choice(["plain", "plain", "capitals", "abbreviated", "hints"])
    for statement in printed:
        for number, row in enumerate(statement.rows, start=1):
            row.label = _reworded(random, row.label, style, row.key in FORMS[statement.form].sums, number)
        if statement.kind is not Kind.INCOME and layout.markings == "full" and not layout.row_numbers:
            # The tax portal lists rows in the order in which they were typed.
            at = random.randrange(1, len(statement.rows))
            statement.rows.append(statement.rows.pop(at))
    if random.random() < 0.25:
        printed.sort(key=lambda statement: statement.kind is not Kind.INCOME)
    printer = Printer(layout, "Zkušební firma s.r.o.")
    for lines in (KEY_FIGURES, None, NOTES):
        if lines is None:
            printer.statements(printed)
            printer.paragraph(["Sestaveno dne: 30.6.2030", *STAMP][: random.randrange(4)])
        elif random.random() < 0.4:
            printer.new_page()
            printer.paragraph(lines)
            printer.y = 0
    return printer.finish()


def random_filing(seed: int, years=(2016, 2017, 2019, 2022, 2024), **layout):
    """The statements, and a PDF of them."""
    random = Random(seed)
    year = random.choice(years)
    extent = random.choice("PPPZM" if year >= 2016 else "PPZ")
    statements = random_statements(random, year, extent, unit=random.choice([1000, 1000, 1000, 1, 10**6]))
    return statements, print_filing(random, statements, random_layout(random, **layout))


def random_scanner(random: Random) -> Scanner:
    return Scanner(
        dpi=random.choice([150, 150, 200, 300]),
        skew=random.uniform(-2.5, 2.5),
        blur=random.uniform(0, 0.35),
        black=random.choice([10, 40, 120]),
        shaded=random.random() < 0.4,
        noise=random.uniform(0, 7),
        quality=random.choice([35, 60, 85]),
        quarter_turns=random.choice([0, 0, 0, 1, 2, 3]),
    )


def boxed_line_printer_report(statements, bar, rule, size=9):
    """A balance sheet in capitals, with amounts hard against the bars."""
    lines = ["ROZVAHA ke dni 31.12.2021 v tis. Kc"]

    def line(marking, label, current, prior):
        return bar.join(["", f"{marking:10}", f"{label[:46].upper():46}", f"{current:>10}", f"{prior:>10}", ""])

    for statement in statements:
        lines += [rule * 81, line("Oznac.", "TEXT", "Bezne", "Minule"), rule * 81]
        for row in (row for row in statement.rows if row.amounts["current"]):
            amounts = (f"{row.amounts[column]:,}".replace(",", " ") for column in ("current", "prior"))
            lines.append(line(row.marking, row.label, *amounts))
    printer = Printer(Layout(font="Courier", size=size))
    printer.new_page()
    printer.paragraph(lines)
    return printer.finish()


def line_printer_report(statement, bar, thousands=" ", ruled_rows=True):
    lines = ["VYKAZ ZISKU A ZTRATY ke dni 31.12.21 v tis. Kc"]
    for row in (row for row in statement.rows if row.amounts["current"]):
        amounts = (f"{row.amounts[column]:>8,}".replace(",", thousands) for column in ("current", "prior"))
        lines += ["+------+" + "-" * 60 + "+--------+"] * ruled_rows
        lines += [bar.join(["", f"{row.marking:6}", f"{row.label[:70]:70}", *amounts, ""])]
    printer = Printer(Layout(font="Courier", size=7))
    printer.new_page()
    printer.paragraph(lines)
    return printer.finish()
