"""A firm's workbook: its stored values, and what LibreOffice makes of its formulas, against the warehouse."""

import re
import shutil
import subprocess
from random import Random

import openpyxl
import pytest

from models.items import ITEMS, UNSCALED_ITEMS
from models.statement import Kind
from pipelines.demo.printer import print_statements
from pipelines.demo.sector import made_up_ico
from pipelines.reports.language import UNKNOWN, Language
from tests.support.app import app_in, long_table
from tests.support.statements import random_statements, simple_statements

RESTATED, MICRO, NO_INCOME, STEADY, TROUBLED = map(made_up_ico, range(1, 6))
FIRST_ROW, HEADINGS = 5, 4

OWN = {
    "per_head": ("sales / employees", 'unit = "amount"\nzones = \'a "low" one < 100000 <= =high\''),
    "size": ("ln(total_assets) + (1 if sales > 1500000 else 0) - -2 ** 2", ""),
    "either_way": ("1 if overdue_liabilities > 0 or roa > 0.05 else 2", ""),
    "both_ways": ("1 if overdue_liabilities > 0 and roa > 0.05 else 2", ""),
    "swing": ("stdev(roa) + mean(sales) / prior(sales, 2)", ""),
    "speeding": ("change(sales_growth)", 'unit = "percent"'),
    "floor": ("max(either(roe, ros, 'no equity'), 0) + min(cash, 5000) / equity", ""),
    "lead": ("roa - sector(roa, 'median')", ""),
}
SETTINGS = "days = 365\n" + "".join(f'[indicators.{n}]\nformula = "{f}"\n{more}\n' for n, (f, more) in OWN.items())


def year_of(seed, **changes):
    random = Random(seed)
    figures = {name: 1000 * random.randint(100, 900) + 250 for name in ITEMS if name != "overdue_liabilities"}
    figures |= {
        "total_assets": 3_000_000,
        "total_equity_and_liabilities": 3_000_000,
        "sales": 1_400_000 + 70_000 * seed,
    }
    return figures | {"employees": 12, "shares": 200, "share_price": 950} | changes


def tables(**changed_in_2020):
    steady = {year: year_of(year - 2017) for year in range(2017, 2022)}
    steady[2020] = {item: value for item, value in (steady[2020] | changed_in_2020).items() if value is not None}
    troubled = {
        2017: year_of(1, interest_expense=0, inventories=0, current_assets=900_000, current_liabilities=600_000),
        2018: year_of(2, equity=-50_000, ebt=-400_000, net_income=-400_000),
        2020: year_of(3, sales=0, equity=0, current_liabilities=0),
        2021: year_of(4),
    }
    return long_table({STEADY: steady, TROUBLED: troubled})


@pytest.fixture(scope="module")
def built(shared_app):
    shared_app.set(SETTINGS)
    filings = (
        simple_statements(2020, ico=RESTATED),
        simple_statements(2021, ico=RESTATED, scale=1.5, prior_scale=1.2),
        random_statements(Random(1), 2021, "M", ico=MICRO),
        simple_statements(2021, kinds=(Kind.ASSETS, Kind.LIABILITIES), ico=NO_INCOME),
    )
    shared_app.ingest(tables(), *map(print_statements, filings))
    return shared_app


def exported(app, ico, *options):
    path = app.folder / f"{'_'.join((ico, *options))}.xlsx"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROZVAHA_HOME", str(app.home.folder))
        app.run("export", "--ico", ico, *options, "-o", path)
    return path


def recalculated(books, folder):
    """openpyxl saves no formula's value, so LibreOffice has to calculate each."""
    assert shutil.which("soffice"), "This test needs LibreOffice Calc: apt-get install libreoffice-calc"
    paths = [folder / f"{at}.xlsx" for at in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        for sheet in book.worksheets[9:]:  # plain values, which only take time
            book.remove(sheet)
        book.save(path)
    assert openpyxl.load_workbook(paths[0], data_only=True).worksheets[5]["C6"].value is None
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]


def shown(value, unit):
    if value is None:
        return UNKNOWN
    return pytest.approx(value * {"amount": 0.001, "percentage points": 100}.get(unit, 1), rel=1e-9, abs=1e-9)


def in_the_warehouse(app, ico, say):
    """For each calculating sheet, by label and year."""
    firm = f"WHERE ico = '{ico}'"
    years = [year for (year,) in app.rows(f"SELECT year FROM financials {firm}")]
    sheets = []
    for view, column, unit in (
        ("horizontal_analysis", "change", "amount"),
        ("horizontal_analysis", "relative_change", ""),
        ("vertical_analysis", "share", ""),
    ):
        found = {(item, year): v for item, year, v in app.rows(f"SELECT item, year, {column} FROM {view} {firm}")}
        sheets.append({(say.item(item), y): shown(found.get((item, y)), unit) for item in ITEMS for y in years})
    inputs, indicators = {}, {}
    for row in app.records(f"FROM financials {firm}"):
        inputs |= {(say.item(i), row["year"]): shown(row[i], "" if i in UNSCALED_ITEMS else "amount") for i in ITEMS}
    for row in app.records(f"FROM indicators JOIN indicator_catalogue USING (indicator) {firm}"):
        indicators[say.of(row), row["year"]] = shown(row["value"], row["shown_unit"])
        indicators[f"{say.of(row)}, zone", row["year"]] = say.term(row["zone"]) or UNKNOWN
    return [inputs, *sheets, indicators, indicators, indicators]


def by_label_and_year(sheet, say):
    label, headings = None, sheet[HEADINGS]
    for row in sheet.iter_rows(min_row=FIRST_ROW):
        label = f"{label}, zone" if row[1].value == say("Zone") else row[1].value
        for heading, cell in zip(headings, row, strict=True):
            if re.fullmatch(r"\d{4}( \(...\))?", heading.value or "") and cell.value not in (None, ""):
                yield (label, int(heading.value[:4])), cell


def assert_equals_the_warehouse(book, app, ico, language="en"):
    say, compared = Language(language), 0
    for sheet, expected in zip(book.worksheets[1:8], in_the_warehouse(app, ico, say), strict=True):
        for key, cell in by_label_and_year(sheet, say):
            assert cell.value == expected[key], (ico, sheet.title, cell.coordinate, key)
            compared += 1
    assert compared > 300


def formulas(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def assert_equals_what_was_stored(book, path, cells):
    """Also the terms and the restated years, which no view has."""
    stored = openpyxl.load_workbook(path, data_only=True)
    assert len(cells) > 200
    for cell in cells:
        value, found = (each[cell.parent.title][cell.coordinate].value for each in (stored, book))
        assert found == (value if isinstance(value, str) else shown(value, "")), (path.name, cell, cell.value)


def cell_of(book, sheet, label, year):
    return dict(by_label_and_year(book[sheet], Language()))[label, year]


@pytest.fixture(scope="module")
def restated(built):
    return exported(built, RESTATED)


@pytest.mark.slow
def test_the_stored_values_are_the_warehouses(built, restated):
    assert_equals_the_warehouse(openpyxl.load_workbook(restated, data_only=True), built, RESTATED)


def test_only_what_needs_the_sector_is_a_plain_value(restated):
    book = openpyxl.load_workbook(restated)
    cells = [each for sheet in book.worksheets[2:8] for each in by_label_and_year(sheet, Language())]
    assert {label for (label, _), cell in cells if cell.data_type != "f" and cell.value != UNKNOWN} == set()
    assert {label for (label, _), cell in cells if cell.fill.fgColor.rgb == "FFDCDCDC"} == {"lead"}


def test_formulas_are_short_and_use_common_functions(restated):
    book = openpyxl.load_workbook(restated)
    ebit, assets = cell_of(book, "Ratios", "EBIT", 2021), cell_of(book, "Statements", "Total assets, net", 2021)
    roa = cell_of(book, "Ratios", "Return on assets", 2021)
    assert roa.value == f'=IFERROR({ebit.coordinate}/Statements!{assets.coordinate},"–")'
    used = {name for cell in formulas(book) for name in re.findall(r"([\w.]+)\(", cell.value)}
    assert used <= set("IF IFERROR AND OR NA COUNT ROUND ABS SIGN LN MIN MAX AVERAGE STDEV".split())  # noqa: SIM905


def test_a_restated_figure_stands_beside_the_one_first_filed(restated):
    rows = list(openpyxl.load_workbook(restated)["Statements"].values)
    assert rows[HEADINGS - 1][2:] == ("2019", "2020", "2021", "2020 as filed for 2021")
    assert next(row[2:] for row in rows if row[1] == "Total assets, net") == (500, 1000, 1500, 1200)


@pytest.mark.slow
def test_libreoffice_calculates_what_the_warehouse_has(built, tmp_path):
    cases = [(ico, "en") for ico in (RESTATED, MICRO, NO_INCOME, STEADY, TROUBLED)]
    cases += [(RESTATED, "cs", "--years", "2021"), (STEADY, "cs", "--years", "2021")]
    paths = [exported(built, ico, "--lang", *options) for ico, *options in cases]

    edited = openpyxl.load_workbook(paths[3])
    cell_of(edited, "Statements", ITEMS["sales"].english, 2020).value = 777
    for item in ("equity", "interest_expense", "depreciation"):
        cell_of(edited, "Statements", ITEMS[item].english, 2020).value = None
    next(row[2] for row in edited["Workings"] if row[1].value == "Days in a year").value = 360
    changed = app_in(tmp_path / "changed")
    changed.set(SETTINGS.replace("days = 365", ""))
    changed.ingest(tables(sales=777_000, equity=None, interest_expense=None, depreciation=None))

    written = [openpyxl.load_workbook(path) for path in paths]
    *books, edited = recalculated([*written, edited], tmp_path)
    for book, original, path, (ico, language, *_) in zip(books, written, paths, cases, strict=True):
        assert_equals_the_warehouse(book, built, ico, language)
        assert_equals_what_was_stored(book, path, formulas(original))
    assert_equals_the_warehouse(edited, changed, STEADY)


@pytest.mark.slow
def test_settings_changed_since_the_build_give_no_formula_that_contradicts_its_value(built, app):
    app.start_from(built).set('[indicators.roa]\nzones = "low < 1 <= high"\n[indicators.new]\nformula = "2 * roa"')
    book = openpyxl.load_workbook(exported(app, STEADY))
    days = cell_of(book, "Ratios", "Asset days", 2021)
    assert days.value == pytest.approx(built.indicators(STEADY, 2021)["asset_days"]["value"])
    assert "run `rozvaha build`" in book["Ratios"]["A3"].value
