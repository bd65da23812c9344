"""A table's periods and currencies are used, and what is not used is named."""

import io

import pytest
from openpyxl import Workbook

from extract.reader import read_document
from models.statement import ReadOptions
from tests.extract.test_sheets import TITLES, as_csv, as_xlsx, sheet

QUARTER = ("2020-01-01", "2020-03-31")


def read(text, **options):
    return read_document(text.encode(), ReadOptions(**{"unit": 1} | options))


def periods(reading):
    assert reading.outcome == "read", reading.reason
    return sorted({(str(each.period.start), str(each.period.end)) for each in reading.figure_sets})


def amounts(reading):
    assert reading.outcome == "read", reading.reason
    return {(each.period.year, f.item): (f.value, each.currency) for each in reading.figure_sets for f in each.figures}


@pytest.mark.parametrize("shape", ["{};item;value\n{};sales;5", "{};sales\n{};5"], ids=["long", "a column an item"])
@pytest.mark.parametrize(
    ("headings", "cells", "period"),
    [
        ("year;months", "2020;3", ("2020-10-01", "2020-12-31")),
        ("year;months", "2020;", ("2020-01-01", "2020-12-31")),
        ("year;period_start", "2020;2019-10-01", ("2019-10-01", "2020-12-31")),
        ("year;period_end", "2020;2021-03-31", ("2020-04-01", "2021-03-31")),
        ("year;period_end", "2020/21;2021-03-31", ("2020-04-01", "2021-03-31")),
        ("year;period_start;period_end;months", "2020;2020-01-01;2020-03-31;3", QUARTER),
        ("period_start;period_end", "4/1/2020;3/31/2021", ("2020-04-01", "2021-03-31")),
        ("period_start;period_end", "2020/01/01;2020/03/31", QUARTER),
        ("period_start;months", "2020-01-01;3", QUARTER),
        ("period_end;months", "2020-03-31;3.0", QUARTER),
        ("period_end", "2020", ("2020-01-01", "2020-12-31")),
        ("Rok;Začátek období;Konec období", "2020;1. 1. 2020;31. 3. 2020", QUARTER),
        ("Od;Do;Počet měsíců", "1.1.2020;31.3.2020;3", QUARTER),
    ],
)
def test_a_long_table_gives_its_period(shape, headings, cells, period):
    reading = read(shape.format(headings, cells))
    assert (periods(reading), reading.warnings) == ([period], [])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("2020;12;2020-01-01;2020-03-31;sales;5", "line 2: the period 2020-01-01 to 2020-03-31 has 3 months, not 12"),
        ("2018;;;2020-12-31;sales;5", "line 2: the year 2018 does not agree"),
        ("31.12.2020;;;2020-06-30;sales;5", "line 2: the year 31.12.2020 does not agree"),
        ("2020;;2020-12-31;2020-01-01;sales;5", "line 2: the period starts on 2020-12-31"),
        ("2020;0;;;sales;5", "line 2: '0' is not a number of months"),
        ("2020;;jaro;;sales;5", "line 2: 'jaro' is not the period's first day"),
        ("2020;3;;2020-03-31;sales;5\n2020;3;;2020-06-30;ebt;1", "line 3: 2020 has two periods"),
        ("2020;3;;;sales;5\n2020;;;;ebt;1", "line 3: 2020 has two periods"),
        ("2020;;;;sales;5 €\n2020;;;;ebt;1 Kč", "line 3: 2020 is in CZK here and in EUR on line 2"),
        ("2020;;;;sales;5 tis. Kč", "line 2: '5 tis. Kč' is not a number"),
        ("2020;;;;sales;€5m", "line 2: '€5m' is not a number"),
        ("2020;;;;sales;5 TEUR", "line 2: '5 TEUR' is not a number"),
    ],
)
def test_a_contradiction_is_refused_by_line(rows, cause):
    reading = read(f"year;months;period_start;period_end;item;value\n{rows}")
    assert (reading.outcome, reading.figure_sets) == ("unreadable", [])
    assert cause in reading.reason


def test_of_two_periods_in_a_year_the_longer_stands_and_the_other_is_named():
    reading = read("year;months;item;value\n2020;3;sales;5\n2020;3;ebt;1\n2020;12;sales;20\n2020;;cash;2")
    assert amounts(reading) == {(2020, "sales"): (20, "CZK"), (2020, "cash"): (2, "CZK")}
    assert "line 2 (2020-10-01 to 2020-12-31); line 3" in reading.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Položka;2021;2020\nPočet měsíců;12;3\nsales;20;5",
        "Položka;2021;2020\nperiod_start;1.1.2021;1.10.2020\nperiod_end;31.12.2021;31.12.2020\nsales;20;5",
    ],
)
def test_year_columns_give_their_periods_in_rows(text):
    assert periods(read(text)) == [("2020-10-01", "2020-12-31"), ("2021-01-01", "2021-12-31")]


@pytest.mark.parametrize("heading", ["2020", "Běžné období", "31.3.2020"])
def test_year_columns_take_the_period_of_their_title(heading):
    assert periods(read(f"za období od 1.1.2020 do 31.3.2020\nPoložka;{heading}\nsales;5\nebt;1")) == [QUARTER]


YEAR_2020, HALF_OF_2021 = ("2020-01-01", "2020-12-31"), ("2021-01-01", "2021-06-30")


@pytest.mark.parametrize(
    ("top", "expected", "warning"),
    [
        ("Položka;2020;2021 (9 měsíců)", [YEAR_2020, ("2021-04-01", "2021-12-31")], None),
        ("Položka;2020;2021 (1-6)", [YEAR_2020, HALF_OF_2021], None),
        ("Položka;2020;2021 (k 30.6.)", [YEAR_2020, HALF_OF_2021], None),
        ("Položka;2020;2021 (1. pololetí)", [YEAR_2020, HALF_OF_2021], None),
        ("Položka;2020;2021 (3. čtvrtletí)", [YEAR_2020], "Columns not used"),
        ("Položka;2020;2021 (plán)", [YEAR_2020], "Columns not used"),
        ("Položka;31.12.2020;30.6.2021", [YEAR_2020, HALF_OF_2021], None),
        ("Položka;30.6.2020;30.6.2021", [("2019-07-01", "2020-06-30"), ("2020-07-01", "2021-06-30")], None),
        ("Mezitímní výkazy za 1. pololetí\nPoložka;2020;2021", [HALF_OF_2021], "Not used: 2020."),
        ("Výkazy za období 1.1.2021 - 30.6.2021\nPoložka;2020;2021", [HALF_OF_2021], "Not used: 2020."),
        ("Výkazy leden - červen 2021\nPoložka;2020;2021", [HALF_OF_2021], "Not used: 2020."),
        ("Mezitímní výkazy\nPoložka;31.12.2020;30.6.2021", [YEAR_2020, HALF_OF_2021], None),
        ("Položka;31.12.2020;1.1.2022", [YEAR_2020], "opening balance sheet"),
        ("Položka;31.12.2020;1.1.2021", [YEAR_2020], "opening balance sheet"),
        ("Rozvaha k 1.1.2021\nPoložka;2020;2021", [YEAR_2020], "opening balance sheet"),
    ],
)
def test_a_part_of_a_year_or_an_opening_balance_is_no_year(top, expected, warning):
    reading = read(f"{top}\ntotal_assets;20;9\nequity;5;6")
    assert periods(reading) == expected
    assert [warning in each for each in reading.warnings] == ([True] if warning else [])


@pytest.mark.parametrize("table", ["Položka;2020;2021\nsales;8;9", "year;item;value\n2021;sales;9"])
def test_an_interim_table_must_say_its_months(table):
    reading = read(f"Mezitímní výkazy\n{table}")
    assert (reading.figure_sets, "period_start and period_end" in reading.reason) == ([], True)


def test_a_long_tables_opening_balance_does_not_touch_the_year():
    reading = read("period_end;item;value\n2022-01-01;total_assets;9\n2021-12-31;total_assets;1")
    assert (amounts(reading), "opening" in reading.warnings[0]) == ({(2021, "total_assets"): (1, "CZK")}, True)


def test_a_year_that_goes_by_another_number_here_is_named():
    (warning,) = read("year;period_end;item;value\n2022;31.3.2022;sales;5").warnings
    assert "2022 (2021-04-01 to 2022-03-31) counts as 2021" in warning


def test_two_columns_of_one_year_are_not_mixed():
    assert "both count as 2021" in read("Položka;30.9.2021;31.12.2021\nsales;5;\nebt;;1").reason


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        ("year;item;value\n2020;sales;100", "CZK"),
        ("Euro Palety s.r.o.\nyear;item;value\n2020;sales;100", "CZK"),
        ("year;item;value;value (EUR)\n2020;sales;100;4", "CZK"),
        ("year;item;value\n2020;sales;100 €", "EUR"),
        ("year;item;value\n2020;cash;US$5\n2020;sales;100", "USD"),
        ("Figures in Canadian dollars\nPoložka;2020\nsales;$100", "CAD"),
        ("year;item;value\n2020;sales;100,- Kč", "CZK"),
        ("year;sales\n2020;100,00 zł", "PLN"),
        ("year;item;value;currency\n2020;sales;100;€", "EUR"),
        ("year;item;value;měna\n2020;sales;100;švýcarské franky", "CHF"),
        ("year;item;value;unit\n2020;sales;100;PLN", "PLN"),
        ("year;item;value (CHF)\n2020;sales;100", "CHF"),
        ("Měna:;EUR\nyear;item;value\n2020;sales;100", "EUR"),
        ("Figures in US dollars\nyear;item;value\n2020;sales;100", "USD"),
        ("Euro Palety s.r.o.\nPoložka;2020\nsales;100", "CZK"),
        ("Směnárna EUR, USD\nPoložka;2020\nsales;100", "CZK"),
        ("Částky ve Ft\nPoložka;2020\nsales;100", "HUF"),
        ("Měna: PLN\nPoložka;2020\nsales;100", "PLN"),
        ("Položka;2020\nsales;100 €\nebt;-5 €", "EUR"),
        ("Položka;2020 (CHF);2019 (CZK)\nsales;100;7", "CHF"),
        ("Položka;2020 EUR\nsales;100", "EUR"),
        ("Měna;Položka;2020\nHUF;sales;100", "HUF"),
        ("Položka;2020;Currency\nsales;100;GBP", "GBP"),
    ],
)
def test_the_currency_is_read_wherever_it_is_named(text, currency):
    assert amounts(read(text))[2020, "sales"] == (100, currency)


@pytest.mark.parametrize("table", ["year;item;value\n2020;sales;1", "Položka;2020\nsales;1"])
def test_the_option_gives_the_currency_where_a_title_names_only_the_unit(table):
    assert amounts(read(f"v tisících\n{table}", currency="EUR")) == {(2020, "sales"): (1000, "EUR")}


@pytest.mark.parametrize(
    "title",
    [
        "Alfa s.r.o., rozvaha v plném rozsahu v celých tisících EUR ke dni", "Alfa a.s. TEUR", "Alfa a.s. EUR '000",
        "tis.EUR", "Výkazy 2020, v tisících eurech", "thousands of euros", "Alfa a.s. (tis. €)",
    ],
)  # fmt: skip
@pytest.mark.parametrize("table", ["year;item;value\n2020;sales;1", "Položka;2020\nsales;1"])
def test_a_title_names_the_currency_beside_the_unit(title, table):
    assert amounts(read(f"{title}\n{table}")) == {(2020, "sales"): (1000, "EUR")}


@pytest.mark.parametrize(
    "table", ["year;item;value\n2020;sales;$100", "Položka;2020\nsales;$100", "Položka;2020 ($)\nsales;100"]
)
def test_a_bare_dollar_is_asked_for(table):
    reading = read(table)
    assert (reading.figure_sets, any("--currency" in warning for warning in reading.warnings)) == ([], True)
    assert amounts(read(table, currency="AUD")) == {(2020, "sales"): (100, "AUD")}


def test_two_currencies_for_one_amount_are_refused():
    assert "line 2: both CZK and EUR" in read("year;item;value;currency\n2020;sales;1 €;CZK").reason
    assert "Line 3, under 2020: both EUR and USD" in read("Položka;2020\nsales;1 €\nebt;$1").reason


def saved(workbook):
    workbook.save(file := io.BytesIO())
    return read_document(file.getvalue(), ReadOptions(unit=1))


@pytest.mark.parametrize(
    ("number_format", "currency"),
    [
        ("#,##0.00\\ [$€-1]", "EUR"),
        ('#,##0\\ "zł"', "PLN"),
        ("[$$-409]#,##0", "USD"),
        ("[$$-1009]0", "CAD"),
        ("[$-405]0", "CZK"),
    ],
)
def test_a_cells_format_names_its_currency(number_format, currency):
    workbook = Workbook()
    workbook.active.append(["year", "item", "value"])
    workbook.active.append([2020, "sales", -1234.5])
    workbook.active["C2"].number_format = number_format
    assert amounts(saved(workbook)) == {(2020, "sales"): (-1234.5, currency)}


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("year;item;value;poznámka;value;\n2020;sales;1;a;2;b", "'poznámka', 'value', F (no heading)"),
        ("year;sales;salse;kraj\n2020;1;2;3", "'salse', 'kraj'"),
        ("Položka;2020;Plán 2021;Poznámka\nsales;1;2;a", "'Plán 2021', 'Poznámka'"),
        ("Poznámka;Položka;Rozpočet;2020\nodhad;sales;7;1", "'Poznámka', 'Rozpočet'"),
        ("2020;;Položka\n1;7;sales", "B (no heading)"),
    ],
)
def test_every_column_that_was_not_used_is_named(text, named):
    reading = read(text)
    assert (amounts(reading), reading.warnings) == ({(2020, "sales"): (1, "CZK")}, [f"Columns not used: {named}."])


def test_a_whole_form_has_no_column_to_name():
    assert read_document(as_csv(TITLES + sheet())).warnings == []
    assert read_document(as_xlsx(TITLES + sheet(), [])).warnings == []


def test_every_sheet_that_was_not_used_is_named():
    workbook = Workbook()
    for name, rows in {"Staré": [["year", "sales"], [2019, 1]], "Data": [["year", "sales"], [2020, 1]]}.items():
        page = workbook.create_sheet(name)
        for row in rows:
            page.append(row)
    workbook["Staré"].sheet_state = "hidden"
    workbook.create_sheet("Poznámky").append(["Tržby odhadem", 5])
    assert saved(workbook).warnings == [
        "Sheet 'Poznámky' was not used: no table of figures was found on it.",
        "Sheet 'Staré' was not used: it is hidden.",
    ]


@pytest.mark.parametrize(
    ("title", "headings", "periods"),
    [
        ("k 31.3.2022", "2022;2021", ["2021-04-01 2022-03-31", "2020-04-01 2021-03-31"]),
        ("k 31.3.2022", "2021;2020", ["2021-04-01 2022-03-31", "2020-04-01 2021-03-31"]),
        ("od 1.4.2021 do 31.3.2022", "2022;2021", ["2021-04-01 2022-03-31", "2020-04-01 2021-03-31"]),
        ("k 31.12.2021\nSídlo od 1.9.2021: Brno", "2021;2020", ["2021-01-01 2021-12-31", "2020-01-01 2020-12-31"]),
    ],
)
def test_the_titles_own_day_tells_which_years_the_columns_name(title, headings, periods):
    sheet = f"Rozvaha {title}\nv tis. Kč\n;{headings}\nAktiva celkem;100;90\nStálá aktiva;40;30\nOběžná aktiva;60;60"
    headers = [statement.header for statement in read_document(sheet.encode(), ReadOptions()).statements]
    assert [f"{header.period.start} {header.period.end}" for header in headers] == periods
