"""Statements that are written out in full, with the items that they must give. None is made from the forms' tables.

In `typed/`, NAME.txt holds printed rows, with an empty line between pages, NAME.xml the same statements as the tax
office's records, and NAME.toml the standard items. The amounts are made up, add up, and differ from line to line.
"""

import re
import tomllib
from pathlib import Path

import pytest

from extract.reader import read_document
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer
from tests.support.statements import figures, suspects

TYPED = Path(__file__).parent / "typed"
PRINTED_ROW = re.compile(r"(?P<marking>\S*) +(?P<label>.+?)  +(?P<amount>-?[\d ]+)")
MARKING_LEFT, LABEL_LEFT, AMOUNT_RIGHT, ROW_HEIGHT = 40, 90, 550, 11  # points


def as_pdf(text):
    printer = Printer(Layout(size=7))
    for page in text.split("\n\n"):
        title, *rows = page.splitlines()
        printer.new_page()
        printer.paragraph([title, ""])
        for row in map(PRINTED_ROW.fullmatch, rows):
            printer.y -= ROW_HEIGHT
            printer.text(MARKING_LEFT, printer.y, row["marking"])
            printer.text(LABEL_LEFT, printer.y, row["label"])
            printer.text(AMOUNT_RIGHT, printer.y, row["amount"], align="right")
    return printer.finish()


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("by_nature_2021.xml", ["assets_2016", "liabilities_2018", "income_2016"]),
        ("by_nature_2021.txt", ["assets_2016", "liabilities_2018", "income_2016"]),
        ("by_nature_2017.xml", ["assets_2016", "liabilities_2016", "income_2016"]),
        ("by_nature_2017.txt", ["assets_2016", "liabilities_2016", "income_2016"]),
        ("by_nature_2014.txt", ["assets_2004", "liabilities_2014", "income_2004"]),
        ("by_function_2021.xml", ["function_2016"]),
        ("by_function_2021.txt", ["function_2016"]),
        ("by_function_2012.txt", ["function_2004"]),
        ("cash_flow_2021.txt", ["cash_flow"]),
    ],
)
def test_a_typed_statement_gives_its_items(name, forms):
    path = TYPED / name
    content = path.read_bytes() if path.suffix == ".xml" else as_pdf(path.read_text(encoding="utf-8"))
    in_thousands = tomllib.loads(path.with_suffix(".toml").read_text(encoding="utf-8"))

    reading = read_document(content)

    assert [statement.form for statement in reading.statements] == forms
    assert figures(reading) == {item: 1000 * amount for item, amount in in_thousands.items()}
    assert not suspects(reading)
