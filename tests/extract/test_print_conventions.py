from datetime import date
from decimal import Decimal

import pytest

from extract.pages.amounts import parse_amount
from extract.readers.layout.header import find_ico, find_period, find_unit
from extract.readers.layout.markings import split_marking


@pytest.mark.parametrize(
    ("text", "amount"),
    [("12 345", 12345), ("- 22 437", -22437), ("−5", -5), ("(1.234)", -1234), ("1,234,567", 1234567), ("123-", -123),
     ("5 678,90", Decimal("5678.9")), ("100,-", 100), ("0", 0)],
)  # fmt: skip
def test_amounts(text, amount):
    assert parse_amount(text) == amount


@pytest.mark.parametrize("text", ["", "--", "31.12.2020", "2.", "12)", "1.2.3", "15 %", "A1"])
def test_what_is_no_amount(text):
    assert parse_amount(text) is None


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("C.II.2.4.3.Stát", ("C.II.2.4.3.", "Stát")),
        ("B. + C. Cizí zdroje", ("B. + C.", "Cizí zdroje")),
        ("A 1 1 Odpisy", ("A 1 1", "Odpisy")),
        ("*** Výsledek", ("***", "Výsledek")),
        ("Vlastní kapitál", ("", "Vlastní kapitál")),
        ("AKTIVA CELKEM", ("", "AKTIVA CELKEM")),
        ("A K T I V A", ("", "A K T I V A")),
    ],
)
def test_markings(text, parts):
    assert split_marking(text) == parts


@pytest.mark.parametrize(
    ("lines", "start", "end"),
    [
        (["Sestaveno dne: 30.6.2021", "ke dni 31.12.2020"], None, date(2020, 12, 31)),
        (["za rok končící 31. července 2020"], None, date(2020, 7, 31)),
        (["k 30. června 2020"], None, date(2020, 6, 30)),
        (["k 3 1 . 1 2 . 2 0 2 4"], None, date(2024, 12, 31)),
        (["od 1.7.2019 do 30.6.2020"], date(2019, 7, 1), date(2020, 6, 30)),
        (["Období: 15.03.2020 - 31.12.2020"], date(2020, 3, 15), date(2020, 12, 31)),
        (["Označení 31.12.2019 31.12.2020"], None, date(2020, 12, 31)),
        (["Období: 12 / 2016"], None, date(2016, 12, 31)),
        (["za období 1.7. - 31.12.2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["1.10.-31.3.2022"], date(2021, 10, 1), date(2022, 3, 31)),
        (["od 1. července do 31. prosince 2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["from 1 July to 31 December 2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["od 31.8.2021 do 31.12.2021"], date(2021, 8, 31), date(2021, 12, 31)),
        (["od: 31.8.2021", "do: 31.12.2021"], date(2021, 8, 31), date(2021, 12, 31)),
        (["od 31.12.2020 do 31.12.2021"], date(2021, 1, 1), date(2021, 12, 31)),
        (["Období: 31.12.2021"], None, date(2021, 12, 31)),
        (["za období 01/2021 - 06/2021"], date(2021, 1, 1), date(2021, 6, 30)),
        (["ke dni 31.12.2021", "Období: 7-12/2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["ke dni 31.12.2021", "Období: 12/2021 - 12/2021"], None, date(2021, 12, 31)),
        (["za období červenec až prosinec 2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["za 2. pololetí 2021"], date(2021, 7, 1), date(2021, 12, 31)),
        (["31.8.2021 - 31.12.2021"], date(2021, 8, 31), date(2021, 12, 31)),
        (["ke dni 31.12.2021", "Za Humny 3-12"], None, date(2021, 12, 31)),
        (["Datum tisku: 31.3.2021"], None, None),
    ],
)
def test_periods(lines, start, end):
    assert find_period(lines) == (start, end)


@pytest.mark.parametrize(
    ("lines", "ico"),
    [
        (["IČ: 514152"], "00514152"),
        (["IČ / DIČ: 00514152 / CZ00514152"], "00514152"),
        (["Rok Měsíc IČ 142 00", "2020 00514152"], "00514152"),
        (["Ověřeno auditorskou společností", "IČ: 00514152"], None),
        (["Telefon 00514152"], None),
    ],
)
def test_icos(lines, ico):
    assert find_ico(lines) == ico


@pytest.mark.parametrize(
    ("text", "unit", "currency"),
    [("(v celých tisících Kč)", 1000, "CZK"), ("v tis. EUR", 1000, "EUR"), ("v mil. Kč", 10**6, "CZK"),
     ("(v Kč)", 1, "CZK"), ("Miloslav Tisovský", None, None)],
)  # fmt: skip
def test_units(text, unit, currency):
    assert find_unit([text]) == (unit, currency)
