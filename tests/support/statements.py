"""Statements to test with, and what a reading of them must give."""

from datetime import date
from random import Random

from models.forms import FORMS, form_for
from models.statement import Column, Header, Kind
from pipelines.demo.accounts import amount_of, statement_of
from pipelines.demo.sector import made_up_ico

ICO = made_up_ico(1)
BALANCE_AND_INCOME = (Kind.ASSETS, Kind.LIABILITIES, Kind.INCOME)

# Small enough to check by eye. Total assets 1000, equity 400, sales 2000, EBT 100, net income 80.
SIMPLE = {
    Kind.ASSETS: {"B.II.2.": 400, "C.I.1.": 150, "C.II.2.1.": 300, "C.IV.2.": 140, "D.1.": 10},
    Kind.LIABILITIES: {"A.I.1.": 200, "A.IV.1.": 120, "A.V.": 80, "C.I.2.": 250, "C.II.4.": 300, "B.4.": 50},
    Kind.INCOME: {
        "I.": 1800, "II.": 200, "A.2.": 1200, "A.3.": 180, "D.1.": 450, "E.1.1.": 60, "III.3.": 10, "J.2.": 20,
        "L.1.": 20,
    },
}  # fmt: skip


def header(year=2021, **changes):
    return Header(**{"ico": ICO, "period_end": date(year, 12, 31), "unit": 1000, "currency": "CZK"} | changes)


def simple_statements(year=2021, extent="P", kinds=BALANCE_AND_INCOME, scale=1, prior_scale=0.5, **changes):
    def scaled(kind, factor):
        return {key: round(factor * amount) for key, amount in SIMPLE[kind].items()}

    return [
        statement_of(
            form_for(kind, year),
            header(year, **changes),
            scaled(kind, scale),
            scaled(kind, prior_scale),
            "Z" if kind is Kind.INCOME and extent == "M" else extent,
            {"B.II.2.": round(300 * scale)},
        )
        for kind in kinds
    ]


def row_of(statements, kind, key):
    return next(row for s in statements if s.kind is kind for row in s.rows if row.key == key)


def _details(random, form, density, size):
    leaves = [line for line in form.lines if line.key not in form.sums and random.random() < density]
    leaves += [form.by_key[key] for key in ("C.I.1.", "A.I.1.", "I.") if key in form.by_key and key not in form.sums]
    return [
        {
            line.key: round(10 ** random.uniform(0.7, size))
            * (-1 if "-)" in line.label and random.random() < 0.5 else 1)
            for line in leaves
            if random.random() < 0.93 or line.key in ("C.I.1.", "I.")
        }
        for _ in ("current", "prior")
    ]


def random_statements(random: Random, year, extent="P", by_function=False, **changes):
    """Any lines of the edition, with amounts of any size, such that everything adds up."""
    assets, liabilities, income = (form_for(kind, year) for kind in BALANCE_AND_INCOME)
    if by_function:
        income = FORMS["function_2016" if year >= 2016 else "function_2004"]
    density, size = random.choice([0.15, 0.4, 0.9]), random.uniform(2.5, 6.3)
    details = {form: _details(random, form, density, size) for form in (assets, liabilities, income)}
    result = next(line.key for line in liabilities.lines if line.item == "result_in_equity")
    for column in (0, 1):
        owed = details[liabilities][column]
        owed |= {result: amount_of("net_result", income, details[income][column]), "A.IV.1.": 0}
        owed["A.IV.1."] = amount_of("total", assets, details[assets][column]) - amount_of("total", liabilities, owed)
    corrections = {key: random.randint(0, abs(v)) for key, v in details[assets][0].items() if key.startswith("B.")}
    extents = (extent, extent, "Z" if extent == "M" else extent)
    return [
        statement_of(form, header(year, **changes), *details[form], shown, corrections)
        for form, shown in zip(details, extents, strict=True)
    ]


def cells(statements):
    """The non-zero current and prior amounts, by statement and line."""
    return {
        (statement.kind.value, row.key, column.value): row.amounts[column]
        for statement in statements
        for row in statement.rows
        for column in (Column.CURRENT, Column.PRIOR)
        if row.amounts.get(column)
    }


def figures(reading, basis="current"):
    return {f.item: f.value for each in reading.figure_sets if each.basis == basis for f in each.figures}


def suspects(reading):
    return {(s.kind.value, row.key) for s in reading.statements for row in s.rows if row.status == "suspect"}
