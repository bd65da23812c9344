"""A made-up CZ-NACE 16.2, the same on every run. No firm in it exists."""

import math
from datetime import date
from random import Random

from models.forms import form_for
from models.ico import check_digit
from models.insolvency import Case
from models.statement import Header, Kind, Statement
from pipelines.demo.accounts import Accounts, invent_character, invent_year, statement_of
from pipelines.demo.layout import Layout
from pipelines.demo.printer import print_statements, print_text
from pipelines.demo.register_html import MadeUpFiling, MadeUpFirm
from pipelines.demo.scanner import Scanner
from pipelines.demo.tax_xml import write_tax_xml

YEARS = range(2020, 2025)

_KINDS_OF_FIRM = (("Fiktivní palety", "16240"), ("Smyšlená okna", "16230"), ("Vymyšlené dýhy", "16210"))
_LETTERS = (
    "Alfa Beta Gama Delta Epsilon Zéta Éta Théta Ióta Kappa Lambda Mí Ný Ksí Omikron Pí Ró Sigma Tau Ypsilon Fí Chí "
    "Psí Omega Sampi"
)

# The firms, by their numbers, that differ from the rest; so that the demo meets every way of filing.
_MICRO = (3, 11, 19)
_SMALL = (6, 14, 22)
_WITHOUT_INCOME_STATEMENT = (*_MICRO, 6)
_NEVER_THROUGH_THE_TAX_OFFICE = (3, 6, 9, 12, 15, 18, 21, 24)
_IN_PARTS = (4, 10, 16, 22)
_INSIDE_AN_ANNUAL_REPORT = (10, 20)
_SCANNED = (14, 2024)  # a firm and a year
_FIRST_YEAR_OF_TAX_XML = 2021
_CASES = {5: Case("99 INS 99991/2025", "KONKURS", date(2025, 9, 15)), 17: Case("99 INS 99992/2025", "NEVYRIZENA")}

_REGIONS = ("Jihomoravský kraj", "Kraj Vysočina", "Zlínský kraj", "Jihočeský kraj")
_LAYOUTS = (
    Layout(),
    Layout(markings="short", row_numbers="{:03}", zero="0", negative_corrections=True, page_each=False),
    Layout(ruled=False, row_numbers="", headings="dates", negative="({})", zero="-"),
    Layout(font="Roboto-Medium", markings="wrapped", thousands="", row_numbers=""),
)


def made_up_ico(number: int) -> str:
    """From a range that has not been handed out."""
    return f"99{number:05}{check_digit(f'99{number:05}')}"


def statements_for(
    ico: str, year: int, now: Accounts, before: Accounts, extent: str, with_income: bool
) -> list[Statement]:
    header = Header(ico, None, date(year, 12, 31), 1000, "CZK")
    extents = {Kind.ASSETS: extent, Kind.LIABILITIES: extent}
    if with_income:
        extents[Kind.INCOME] = "P"
    return [
        statement_of(form_for(kind, year), header, now.details[kind], before.details[kind], shown, now.corrections)
        for kind, shown in extents.items()
    ]


def _filings(number: int, name: str, year: int, statements: list[Statement]) -> list[MadeUpFiling]:
    """Firms file in different ways: through the tax office, in parts, or only inside an annual report."""
    layout = _LAYOUTS[number % len(_LAYOUTS)]
    received = date(year + 1, 6, 20)
    kind = [f"účetní závěrka [{year}]"]
    if (number, year) == _SCANNED:
        return [MadeUpFiling(kind, {"sken.pdf": Scanner().scan(print_statements(statements, layout, name))}, received)]
    if number not in _NEVER_THROUGH_THE_TAX_OFFICE and year >= _FIRST_YEAR_OF_TAX_XML:
        twin = print_text(["Opis podání", name])  # the crawler skips it, so printing the statements would be wasted
        return [MadeUpFiling(kind, {f"UZ-{year}.pdf": twin, f"UZ-{year}.xml": write_tax_xml(statements)}, received)]
    if number in _IN_PARTS:
        *balance_sheet, income_statement = statements
        parts = {
            "rozvaha": print_statements(balance_sheet, layout, name),
            "výkaz zisku a ztráty": print_statements([income_statement], layout, name),
            "příloha": print_text(["Příloha v účetní závěrce", name, f"za rok {year}"]),
        }
        return [MadeUpFiling(kind, {f"{note}.pdf": content}, received, note) for note, content in parts.items()]
    if number in _INSIDE_AN_ANNUAL_REPORT:
        kind = [f"výroční zpráva [{year}]"]
    return [MadeUpFiling(kind, {f"{year}.pdf": print_statements(statements, layout, name)}, received)]


def _extent_and_sales(number: int, random: Random) -> tuple[str, float]:
    """The form that the firm files, and sales in thousands to suit it. Larger firms are rarer."""
    if number in _MICRO:
        return "M", random.uniform(3_000, 7_000)
    if number in _SMALL:
        return "Z", _log_uniform(random, 20_000, 30_000)
    return "P", _log_uniform(random, 20_000, 500_000)


def _log_uniform(random: Random, least: float, most: float) -> float:
    return least * math.pow(most / least, random.random())


def _firm(number: int, letter: str) -> MadeUpFirm:
    random = Random(number)
    trade, nace = _KINDS_OF_FIRM[number % len(_KINDS_OF_FIRM)]
    firm = MadeUpFirm(made_up_ico(number), f"{trade} {letter} s.r.o.", nace, random.choice(_REGIONS))
    firm.cases = [_CASES[number]] if number in _CASES else []
    extent, sales = _extent_and_sales(number, random)
    with_income = number not in _WITHOUT_INCOME_STATEMENT
    character = invent_character(random, sales)
    accounts = {year: invent_year(random, character, year - YEARS[0], year) for year in range(YEARS[0] - 1, YEARS.stop)}
    for year in YEARS:
        statements = statements_for(firm.ico, year, accounts[year], accounts[year - 1], extent, with_income)
        firm.filings += _filings(number, firm.name, year, statements)
    return firm


def made_up_sector() -> list[MadeUpFirm]:
    return [_firm(number, letter) for number, letter in enumerate(_LETTERS.split(), start=1)]
