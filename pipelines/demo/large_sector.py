"""A made-up CZ-NACE 31.0, too large to crawl whole in a demo, so that it is sampled."""

import csv
from datetime import date
from pathlib import Path
from random import Random
from typing import NamedTuple

from pipelines.demo.accounts import invent_character, invent_year
from pipelines.demo.register_html import MadeUpFiling, MadeUpFirm
from pipelines.demo.sector import YEARS, made_up_ico, statements_for
from pipelines.demo.tax_xml import write_tax_xml

_FIRST_NUMBER = 1001  # clear of the other made-up sector's IČOs


class _Size(NamedTuple):
    staff_category: str
    firms: int
    filing_rate: float
    sales: int  # in thousands


_SIZES = (
    _Size("230", firms=30, filing_rate=0.9, sales=70_000),
    _Size("310", firms=10, filing_rate=0.9, sales=300_000),
    _Size("210", firms=40, filing_rate=0.7, sales=30_000),
    _Size("120", firms=140, filing_rate=0.6, sales=8_000),
    _Size("000", firms=180, filing_rate=0.4, sales=3_000),
)


def _firm(number: int, size: _Size) -> MadeUpFirm:
    random = Random(number)
    firm = MadeUpFirm(made_up_ico(number), f"Neskutečný nábytek {number} s.r.o.", "31090")
    firm.staff_category = size.staff_category
    if number == _FIRST_NUMBER or random.random() < size.filing_rate:
        character, year = invent_character(random, size.sales), YEARS[-1]
        before, now = (invent_year(random, character, age, year - 1 + age) for age in (0, 1))
        files = {f"UZ-{year}.xml": write_tax_xml(statements_for(firm.ico, year, now, before, "P", with_income=True))}
        firm.filings.append(MadeUpFiling([f"účetní závěrka [{year}]"], files, date(year + 1, 6, 20)))
    return firm


def large_sector() -> list[MadeUpFirm]:
    """The first firm has always filed."""
    sizes = [size for size in _SIZES for _ in range(size.firms)]
    return [_firm(number, size) for number, size in enumerate(sizes, start=_FIRST_NUMBER)]


def write_list_of_firms(firms: list[MadeUpFirm], path: Path) -> None:
    """In the shape of the statistical register's dump."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["ICO", "FIRMA", "FORMA", "NACE", "KATPO"])
        writer.writerows([firm.ico, firm.name, firm.legal_form, firm.nace, firm.staff_category] for firm in firms)
