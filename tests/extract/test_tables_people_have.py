"""A database's export, the forms' own headings, rows of units, error values, and the formats of workbooks."""

import io

import pytest
from openpyxl import Workbook

from extract.files.sniff import suffix_of
from extract.reader import read_document
from models.statement import Column, ReadOptions
from tests.extract.test_sheets import TITLES, as_csv, as_xlsx, by_year, sheet
from tests.extract.test_what_a_file_says import PUBLIC_ASSETS
from tests.extract.test_what_tables_say import amounts, read
from tests.support.archives import packed
from tests.support.office import converted, form_parts, form_rows
from tests.support.statements import ICO, simple_statements, suspects

FIRM = {
    "Název subjektu": 'Pila "U lesa", a.s.', "IČO": "514152", "Hlavní NACE": "Výroba obalů",
    "Hlavní NACE - kód": "162400", "Rok": "2022", "Čtvrtletí": "4", "Měna": "Česká koruna", "Konsolidace": "Ne",
    "Aktiva celkem": "900", "2022/4Q Aktiva celkem": "900", "4Q/2021 Aktiva celkem": "800", "2023/4Q Aktiva celkem": "",
    "Provozní hospodářský výsledek": "-7", "Ostatní aktiva": "3",
}  # fmt: skip
OWN = {(2022, "total_assets"): 900, (2021, "total_assets"): 800, (2022, "operating_result"): -7}


def export(*changes, separator=";"):
    firms = [FIRM | change for change in changes]
    return "\r\n".join(separator.join(f'"{cell}"' for cell in row) for row in [firms[0], *map(dict.values, firms)])


@pytest.mark.parametrize("separator", ";,\t")
def test_a_databases_export(separator):
    reading = read(export({}, separator=separator))
    assert (by_year(reading), sum(len(each.rows) for each in reading.statements)) == (OWN, 3)
    assert [(firm.ico, firm.name, firm.nace) for firm in reading.firms] == [
        ("00514152", FIRM["Název subjektu"], "1624")
    ]
    assert reading.warnings == ["Columns not used: 'Hlavní NACE', 'Ostatní aktiva'."]


def test_an_export_with_no_unit_asks_for_it_once():
    reading = read(export(*({"IČO": str(ico), "Počet zaměstnanců": "5"} for ico in range(100, 150))), unit=None)
    assert (reading.outcome, reading.reason.count("--unit")) == ("unreadable", 1)


@pytest.mark.parametrize(
    ("code", "nace"), [("161000", "1610"), ("11100", "0111"), ("430000", "43"), ("251110", "25111")]
)
def test_six_digit_sectors(code, nace):
    assert read(export({"Hlavní NACE - kód": code})).firms[0].nace == nace


@pytest.mark.parametrize("heading", ["Tržby 2020", "sales_2020", "Tržby (2020)", "Q4 2020 Tržby", "Tržby k 31.12.2020"])
@pytest.mark.parametrize("table", ["ico;{}\n514152;5", "ico;rok;{}\n514152;2022;5"])
def test_a_dated_column_holds_its_own_year(heading, table):
    assert by_year(read(table.format(heading))) == {(2020, "sales"): 5}


def test_a_quarter_is_no_year():
    reading = read(export({"Čtvrtletí": "2", "Aktiva celkem": "850", "2020/3Q Aktiva celkem": "1"}))
    assert by_year(reading) == {(2022, "total_assets"): 900, (2021, "total_assets"): 800}
    assert ["'2020/3Q Aktiva celkem'" in reading.warnings[1], "line 2" in reading.warnings[2]] == [True, True]


def test_a_groups_row_is_not_the_firms():
    reading = read(export({}, {"Konsolidace": "Ano", "4Q/2021 Aktiva celkem": "5000"}))
    of_2021 = {each.framework: each.figures[0].value for each in reading.figure_sets if each.period.year == 2021}
    assert (of_2021, reading.partial) == ({"": 800, "group_czech": 5000}, False)
    assert "group's accounts and not the firm's own: line 3" in reading.warnings[-1]


def test_a_databases_own_items_count_only_in_the_years_in_which_they_mean_ours():
    headings = [f"{year}/4Q {name}" for name in ("Tržby Výkony", "Obrat Výnosy") for year in (2015, 2020, 2024)]
    reading = read(f"IČO;{';'.join(headings)}\n514152;1;2;3;4;5;6")
    assert by_year(reading) == {(2020, "sales"): 2, (2024, "sales"): 3, (2020, "total_revenues"): 5}
    assert ["not used in other years" in warning for warning in reading.warnings] == [True, True]


@pytest.mark.parametrize(
    "slip", [{"Aktiva celkem": "901"}, {"Aktiva celkem": "asi 900"}, {"IČO": "#N/A"}, {"Konsolidace": "snad"}], ids=str
)
def test_a_bad_row_costs_that_row(slip):
    reading = read(export({}, {"IČO": ICO} | slip))
    assert (by_year(reading), [firm.ico for firm in reading.firms], reading.partial) == (OWN, ["00514152"], True)
    assert "line 3: " in reading.warnings[0]


@pytest.mark.slow
@pytest.mark.usefixtures("few_indicators")
def test_a_bad_row_fails_the_command_and_an_unknown_value_does_not(app):
    bad = app.file("bad.csv", export({}, {"IČO": ICO, "Rok": "loni"}).encode())
    unknown = app.file("unknown.csv", export({"IČO": ICO, "Aktiva celkem": "#N/A"}).encode())
    for command in ("parse", "ingest"):
        for path, status, line in ((bad, 1, "line 3"), (unknown, 0, "line 2")):
            result = app.run(command, path, "--unit", "1", status=status)
            assert line in " ".join(result.output.split())
    assert app.run("sql", "SELECT count(*) AS n FROM financials", "--format", "csv").stdout.split() == ["n", "4"]


SHAPES = {
    "items across": "rok;sales;ebt\n{units}2021;{0};{1}\n2020;{2};{3}",
    "years across": "Položka;2021;2020\n{units}sales;{0};{2}\nebt;{1};{3}",
    "long": "rok;value;item\n{units}2021;{0};sales\n2021;{1};ebt\n2020;{2};sales\n2020;{3};ebt",
}
EVERY_SHAPE = pytest.mark.parametrize("shape", SHAPES.values(), ids=list(SHAPES))


@EVERY_SHAPE
@pytest.mark.parametrize(
    ("unit", "expected"), [("tis. Kč", (5000, "CZK")), ("(v mil. EUR)", (5_000_000, "EUR")), ("Kč", (5, "CZK"))]
)
def test_a_row_of_units(shape, unit, expected):
    reading = read(shape.format(5, 6, 7, 8, units=f";{unit};{unit}\n"), unit=None)
    assert (amounts(reading)[2021, "sales"], reading.warnings) == (expected, [])


def test_each_column_has_its_own_unit():
    reading = read("rok;sales;ebt;employees;equity;Zásoby (mil. Kč)\n;tis. Kč;Kč;osoby;%;\n2021;5;6;7;8;9", unit=None)
    assert list(by_year(reading).values()) == [5000, 6, 7, 9_000_000]
    assert reading.warnings == ["Columns not used: 'equity'."]


@EVERY_SHAPE
@pytest.mark.parametrize("mark", ",.")
def test_thousands_are_told_from_decimals_by_the_other_amounts(shape, mark):
    def sales(*cells):
        reading = read(shape.format(*(cell.replace(",", mark) for cell in cells), units=""))
        return by_year(reading).get((2021, "sales")), "--decimal" in str([reading.reason, reading.warnings])

    assert sales("12,560", "980", "3,420", "-15") == (12560, False)
    assert sales("12,560", "1,000,200", "3", "4") == (12560, False)
    assert sales("12,500", "0,5", "3,420", "4") == (12.5, False)
    assert sales("12,560", "980,000", "3,420", "1,500") == (None, True)
    assert sales("12,560", "9800", "3,420", "15") == (None, True)


@EVERY_SHAPE
@pytest.mark.parametrize(
    "cell", ["#N/A", "#DIV/0!", "#DĚLENÍ_NULOU!", "#NENÍ_K_DISPOZICI", "#NÁZEV?", "n/a", "x", "####"]
)
def test_an_error_value_is_unknown_and_its_line_is_named(shape, cell):
    reading = read(shape.format(cell, 6, 7, 8, units=""))
    assert by_year(reading) == {(2021, "ebt"): 6, (2020, "sales"): 7, (2020, "ebt"): 8}
    assert (reading.warnings, reading.partial) == ([f"Taken as unknown: line 2: {cell!r}."], False)


def form_sheet():
    parts = form_parts(simple_statements(), ["ke dni 31.12.2021", "v celých tisících Kč"])
    return [row for part in parts for row in ([[part]] if isinstance(part, str) else part)]


def test_the_forms_own_headings_over_two_rows():
    reading = read_document(as_csv(form_sheet(), ","))
    assert by_year(reading) == by_year(read_document(as_csv(TITLES + sheet())))
    assert (reading.warnings, suspects(reading)) == ([], set())
    total, printed = reading.statements[0].rows[0], simple_statements()[0].rows[0]
    assert total.amounts == {column: amount for column, amount in printed.amounts.items() if column != Column.PRIOR}


def test_the_forms_columns_in_reverse():
    rows = [row if len(row) == 1 else [*row, *[""] * (7 - len(row))][::-1] for row in form_sheet()]
    assert by_year(read_document(as_csv(rows))) == by_year(read_document(as_csv(form_sheet())))


@pytest.mark.parametrize("style", ["{}.0", "{:,}", "{:_}"])
def test_an_export_whose_codes_took_a_numbers_format(style):
    cells = {name: style.format(int(cell)).replace("_", " ") for name, cell in FIRM.items() if cell.isdecimal()}
    reading = read(export(cells, dict.fromkeys(FIRM, "") | {"Název subjektu": "Celkem", "Aktiva celkem": "900"}))
    assert (by_year(reading), reading.firms[0].nace, reading.partial) == (OWN, "1624", False)
    assert "a total is no firm's: line 3" in reading.warnings[-1]


def test_a_sheet_with_no_title_is_of_the_same_accounts_unless_it_repeats_their_statement():
    assets, liabilities, _ = (form_rows(each) for each in simple_statements())
    titled = [["Rozvaha k 31.12.2021 v tis. EUR"], *assets]
    assert amounts(read_document(as_xlsx(titled, liabilities)))[2020, "equity"] == (200_000, "EUR")
    assert "--period-end" in read_document(as_xlsx(titled, assets)).warnings[0]


def test_a_statement_under_a_title_keeps_the_headings_above():
    assets, liabilities, income = simple_statements()
    rows = [*TITLES, *sheet([assets, liabilities]), ["Výkaz zisku a ztráty"], *sheet([income])[1:]]
    assert by_year(read_document(as_csv(rows))) == by_year(read_document(as_csv(TITLES + sheet())))


def test_rows_with_amounts_that_give_no_figure_are_named():
    reading = read("Zásoby;4\nPoložka;2021\nsales;5\nebt;1\nPočet palet;7\ncash;1\ncash;2")
    assert by_year(reading) == {(2021, "sales"): 5, (2021, "ebt"): 1}
    assert ["lines 6, 7: 'cash' stands twice" in reading.warnings[0], "lines 1, 5," in reading.warnings[1]] == [
        True
    ] * 2


def test_a_sheet_on_a_public_bodys_form_is_refused():
    reading = read_document(as_csv([["Označení", "Položka", 2021], *PUBLIC_ASSETS]))
    assert (reading.outcome, "public body" in reading.reason) == ("unsupported", True)


def test_a_sheet_that_is_refused_is_named_and_costs_only_itself():
    reading = read_document(as_xlsx([["rok", "sales"], ["loni", 5]], TITLES + sheet()))
    assert (by_year(reading)[2021, "sales"], reading.partial) == (2_000_000, True)
    assert "on sheet 'Sheet1': line 2" in reading.warnings[0]


def workbook_with_formats():
    workbook, file = Workbook(), io.BytesIO()
    for row in [["rok", "sales", "ebt", "cash"], [], [], [2021, 1.234, "=1/0", "=2+3"], [2020, 7, 7, 7]]:
        workbook.active.append(row)
    workbook.active["B4"].number_format = "#,##0.00\\ [$€-1]"
    hidden = workbook.create_sheet("Staré")
    hidden.append(["rok", "sales"])
    hidden.append([2019, 1])
    hidden.sheet_state = "hidden"
    workbook.save(file)
    return file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_a_workbook_in_another_format(tmp_path, suffix):
    books = {"form": as_xlsx(form_sheet()), "formats": workbook_with_formats()}
    for name, content in books.items():
        (tmp_path / f"{name}.xlsx").write_bytes(content)
    saved = converted([tmp_path / f"{name}.xlsx" for name in books], suffix, tmp_path)
    assert suffix_of(saved["form"]) == f".{suffix}"
    for content in (saved["form"], packed({"výkazy": saved["form"]}, 0)):
        assert read_document(content).figure_sets == read_document(books["form"]).figure_sets != []
    reading = read_document(saved["formats"], ReadOptions(unit=1000))
    of_2020 = {(2020, item): (7000, "CZK") for item in ("sales", "ebt", "cash")}
    assert amounts(reading) == {(2021, "sales"): (1234, "EUR"), (2021, "cash"): (5000, "EUR")} | of_2020
    assert reading.warnings == [
        "Taken as unknown on sheet 'Sheet': line 4: '#DIV/0!'.",
        "Sheet 'Staré' was not used: it is hidden.",
    ]
    cut = read_document(saved["form"][: len(saved["form"]) // 2])
    assert cut.outcome in ("unreadable", "unsupported")
