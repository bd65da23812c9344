"""Statements kept with a column for each year, and workbooks."""

import csv
import io
from datetime import datetime

import pytest
from openpyxl import Workbook

from extract.reader import read_document
from extract.readers.tables import grids_of
from extract.readers.tables.ico_list import read_ico_list
from models.forms import FORMS
from models.statement import ReadOptions
from tests.support import ifrs
from tests.support.statements import ICO, simple_statements, suspects

TITLES = [["Výkazy (v tis. Kč)"], [f"Zkušební, s.r.o., IČ {ICO}"], []]


def sheet(statements=None, headings=(2021, 2020), label=lambda line: line.label, marking=True):
    rows = [["Označení", "Položka", "Číslo řádku", *headings]]
    for statement in statements or simple_statements():
        for number, row in enumerate(statement.rows, start=1):
            amounts = [int(row.amounts[column]) or None for column in ("current", "prior")]
            if any(amounts):
                rows.append([row.marking * marking, label(FORMS[statement.form].by_key[row.key]), number, *amounts])
    return rows


def as_csv(rows, separator=";", encoding="utf-8", number="{}"):
    file = io.StringIO()
    cells = [
        [number.format(c).replace(",", " ") if isinstance(c, int) and at > 3 else c for c in row]
        for at, row in enumerate(rows)
    ]
    csv.writer(file, delimiter=separator).writerows(cells)
    return file.getvalue().encode(encoding)


def as_xlsx(*sheets):
    workbook, file = Workbook(), io.BytesIO()
    for rows in sheets:
        page = workbook.create_sheet()
        for row in rows:
            page.append(row)
    workbook.save(file)
    return file.getvalue()


def by_year(reading):
    return {(each.period.year, f.item): f.value for each in reading.figure_sets for f in each.figures}


VARIANTS = {
    "commas": lambda: as_csv(TITLES + sheet(), ","),
    "windows-1250 with spaces in numbers": lambda: as_csv(TITLES + sheet(), encoding="cp1250", number="{:,}"),
    "utf-16 with tabs": lambda: as_csv(TITLES + sheet(), "\t", "utf-16"),
    "english labels": lambda: as_csv(TITLES + sheet(label=lambda line: line.english[0])),
    "no markings": lambda: as_csv(TITLES + sheet(marking=False)),
    "dates as headings": lambda: as_csv(TITLES + sheet(headings=("k 31.12.2021", "k 31.12.2020"))),
    "current and prior": lambda: as_csv(
        [*TITLES, ["ke dni 31.12.2021"], *sheet(headings=("Běžné období", "Minulé období"))]
    ),
    "workbook": lambda: as_xlsx(TITLES + sheet(headings=(datetime(2021, 12, 31), 2020.0))),
    "a sheet for each statement": lambda: as_xlsx(
        *(TITLES[: 3 - at] + sheet([s]) for at, s in enumerate(simple_statements()))
    ),
    "one under another": lambda: as_csv(TITLES + [row for s in simple_statements() for row in [[], *sheet([s])]]),
}


@pytest.mark.parametrize("variant", VARIANTS.values(), ids=list(VARIANTS))
def test_a_sheet_as_people_save_it_equals_the_clean_one(variant):
    clean, reading = read_document(as_csv(TITLES + sheet())), read_document(variant())
    assert (by_year(clean)[2021, "sales"], by_year(clean)[2020, "equity"]) == (2_000_000, 200_000)
    assert by_year(reading) == by_year(clean)
    assert ({statement.header.ico for statement in reading.statements}, suspects(reading)) == ({ICO}, set())


def printed(reading):
    return {(s.header, s.kind, r.marking, r.key, r.amounts.get("current")) for s in reading.statements for r in s.rows}


@pytest.mark.parametrize("order", ["43210", "34012", "03412", "31042", "10234", "20134", "13420"])
def test_the_columns_may_stand_in_any_order(order):
    """0 is the marking, 1 the label, 2 the row number, 3 and 4 the years."""
    rows = sheet(simple_statements(extent="Z"))
    reading = read_document(as_csv(TITLES + [[row[int(at)] for at in order] for row in rows]))
    assert by_year(reading)[2021, "sales"] == 2_000_000
    assert printed(reading) == printed(read_document(as_csv(TITLES + rows)))


@pytest.mark.parametrize(
    "rows",
    [
        [[2021, 2020, "Položka"], [2015, 2016, "Aktiva celkem"], [7, 5, "sales"]],
        [[2021, "Položka", 2020], [2015, "Aktiva celkem", 2016], [7, "sales", 5]],
        [["k 31.12.2021", "Běžné období", "Minulé období"], ["Aktiva celkem", 2015, 2016], ["sales", 7, 5]],
        [["Položka", 2021, 2020, "Item"], ["Aktiva celkem", 2015, 2016, "Total assets"], ["Tržby", 7, 5, "Sales"]],
        [[2021, "", "", 2020, "Položka"], ["Brutto", "Korekce", "Netto", "Netto"],
         [2020, 5, 2015, 2016, "Aktiva celkem"], ["", "", 7, 5, "sales"]],
    ],
    ids=["labels last", "labels between", "a date over the labels", "a translation last", "gross and net first"],
)  # fmt: skip
def test_years_are_told_from_labels_wherever_they_stand(rows):
    found = by_year(read_document(as_csv([["ke dni 31.12.2021"], *rows]), ReadOptions(unit=1)))
    assert found == {(2021, "total_assets"): 2015, (2020, "total_assets"): 2016, (2021, "sales"): 7, (2020, "sales"): 5}


def test_a_slip_is_suspect_in_its_year_only_and_rounding_is_not():
    rows = [
        ["Výkaz zisku a ztráty (v milionech Kč)"], ["Označení", "Položka", "2019/20", "2020/21"],
        ["I.", "Tržby z prodeje výrobků a služeb", "1 496", "1529"], ["A.", "Výkonová spotřeba", "548", "567"],
        ["D.", "Osobní náklady", "446", "40"], ["D.1.", "Mzdové náklady", "445,6", "405"],
        ["*", "Provozní výsledek hospodaření", "504", "557"],
    ]  # fmt: skip
    undated = read_document(as_csv(rows))
    doubted = [(s.header.heading, row.key) for s in undated.statements for row in s.rows if row.status == "suspect"]
    assert doubted == [("2020/21", "D."), ("2020/21", "operating_result")]
    assert (undated.figure_sets, "--year-end" in undated.warnings[0]) == ([], True)
    assert by_year(read_document(as_csv(rows), ReadOptions(year_end=6)))[2021, "product_sales"] == 1_529_000_000


def test_a_sheet_with_no_unit_gives_no_figures_until_it_is_told():
    content = as_csv(sheet())
    assert (read_document(content).figure_sets, "--unit" in read_document(content).warnings[0]) == ([], True)
    assert by_year(read_document(content, ReadOptions(unit=1)))[2021, "sales"] == 2000


@pytest.mark.parametrize(
    "rows",
    [
        [["Položka (tis. Kč)", 2021], ["Aktiva celkem", 2020], ["sales", 1.234], ["Employees", 7]],
        [["v tis. Kč"], ["rok", "total_assets", "Tržby", "employees"], [2021, 2020, 1.234, 7]],
        [
            ["year", "item", "value", "unit"],
            [2021, "total_assets", 2020, 1000],
            [2021, "sales", 1234, 1],
            [2021, "employees", 7, 1],
        ],
    ],
    ids=["items down", "items across", "long"],
)
def test_a_selection_of_items_in_a_workbook(rows):
    expected = {(2021, "total_assets"): 2_020_000, (2021, "sales"): 1234, (2021, "employees"): 7}
    assert by_year(read_document(as_xlsx(rows))) == expected


def test_ifrs_in_a_sheet():
    rows = [["in EUR million", 2021], *([english, amount] for _, english, _, amount in ifrs.BALANCE + ifrs.INCOME)]
    reading = read_document(as_xlsx(rows))
    assert by_year(reading).items() >= {(2021, item): 10**6 * amount for item, amount in ifrs.ITEMS.items()}.items()
    assert {each.currency for each in reading.figure_sets} == {"EUR"}


def test_a_cell_that_is_no_number_and_formulas_without_results_are_named():
    rows = TITLES + sheet()
    rows[5][3] = "cca 400"
    reading = read_document(as_xlsx(rows))
    assert "on sheet 'Sheet1', while the rest was read: line 6: under 2021, 'cca 400' is not" in reading.warnings[0]
    assert (reading.partial, by_year(reading)[2021, "sales"]) == (True, 2_000_000)
    assert rows[5][1] not in {row.label for each in reading.statements for row in each.rows if row.amounts}
    rows[5][3] = "=200+200"
    assert "no saved results" in read_document(as_xlsx(rows)).reason


def test_a_list_of_firms_in_a_workbook():
    content = as_xlsx([["Firmy"], ["Název", "IČO"], ["Pivovar", 514152]], [])
    assert read_ico_list(grids_of(content)[0]) == ["00514152"]
