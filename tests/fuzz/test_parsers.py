"""Any input gives a result or one of the project's own errors: never another exception, NaN or infinity."""

import io
import json
import math
from contextlib import suppress
from urllib.parse import urlsplit

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from extract.pages.amounts import parse_amount
from extract.pages.picture_file import PictureFile
from extract.reader import read_document
from extract.readers.layout.header import find_dates, read_header
from extract.readers.layout.markings import agreement_in_a_scan, atoms, split_marking
from extract.readers.tables import grids_of
from extract.readers.tables.ico_list import read_ico_list
from extract.readers.tables.values import parse_value, parse_year
from extract.services.ares import Ares
from extract.services.errors import UnknownPageError
from extract.services.justice_html import parse_detail, parse_list, parse_search
from extract.services.national_bank import rates_of_year
from extract.services.portal import parse_filings
from models.errors import InvalidValueError, RozvahaError
from models.register import Company, FileLink, Filing
from models.statement import Reading, RefusedError
from pipelines.demo import register_html
from tests.extract.test_sheets import TITLES, as_csv, sheet
from tests.support import ifrs
from tests.support.app import long_table
from tests.support.archives import SHEET, packed, workbook_parts
from tests.support.mutation import answering, hostile_text, mutated, with_flipped_bytes
from tests.support.register import firm, xml
from tests.support.statements import ICO

FIRM = firm(1, years=(2020, 2021))
LONG_TABLE = long_table({ICO: {2020: {"sales": 1.5, "equity": -20}, 2021: {"sales": 7, "employees": 3}}}).decode()
WORKBOOK = workbook_parts([["ico", "year", "unit", "sales", "equity"], [ICO, 2021, 1000, 2.5, -4]])
DOCUMENTS = {
    "tax-xml": xml(2021).decode(),
    "short-tax-xml": '<UcetniZaverka><VetaD zdobd_od="1.1.2021" d_uv="31.12.2021"/><VetaP rod_c="26859203"/>'
    '<VetaUE c_radku="1" kc_sled="5" kc_min="4"/></UcetniZaverka>',
    "esef": ifrs.esef().decode(),
    "long-table": LONG_TABLE,
    "year-columns": as_csv(TITLES + sheet()).decode(),
    "items-by-year": "v tis. Kč;31.12.2021;2020\nsales;5;4\nequity;2,5;-1\n",
}
PORTAL_ENTRY = {
    "cislolistiny": "C 1/SL1",
    "typlistiny": "účetní závěrka [2021]",
    "zalozenodosl": "30-06-2022",
    "detail": [{"obsah": {"digitalnipodoba": {"documentid": 7, "nazev": "a.pdf"}}}],
}
PAGES = {
    "search": (parse_search, register_html.search_page(FIRM)),
    "list": (parse_list, register_html.list_page(FIRM)),
    "detail": (parse_detail, register_html.detail_page(FIRM, 1, {"UZ-2020.xml": "7"})),
}


def damaged_json(value):
    """The same shape with a leaf, or a whole branch, of another type or size."""
    other = st.sampled_from([None, 0, -1, 10**400, 1e308, 1e-320, math.nan, math.inf, True, [], {}, [1], "\ud800"])
    other |= hostile_text
    if not isinstance(value, dict | list):
        return other

    def with_damage_at(key):
        return damaged_json(value[key]).map(
            lambda new: value | {key: new} if isinstance(value, dict) else [*value[:key], new, *value[key + 1 :]]
        )

    keys = list(value) if isinstance(value, dict) else range(len(value))
    inside = st.sampled_from(keys).flatmap(with_damage_at)
    return st.integers(0, 9).flatmap(lambda chance: other if chance == 9 else inside)


def assert_storable(value, kind):
    assert msgspec.json.decode(msgspec.json.encode(value), type=kind) == value


def assert_sound(reading):
    assert bool(reading.statements) == (reading.outcome == "read")
    assert reading.statements or reading.reason
    amounts = [amount for statement in reading.statements for row in statement.rows for amount in row.amounts.values()]
    amounts += [figure.value for each in reading.figure_sets for figure in each.figures]
    assert all(abs(amount) < 1e30 for amount in amounts)
    assert all(1800 < each.period.year < 2200 for each in reading.figure_sets)
    assert_storable(reading, Reading)


@given(hostile_text | st.text("0123456789 .,-()e\xa0"), st.sampled_from([None, ".", ","]))
def test_amounts(text, mark):
    assert abs(parse_amount(text) or 0) < 1e18
    with suppress(InvalidValueError):
        assert abs(parse_value(text, mark) or 0) < 1e18


@given(mutated("C.II.2.4. Pohledávky") | st.text("ABIVXl0129*+.,:) č"))
def test_markings(text):
    marking, label = split_marking(text)
    assert "".join((marking + label).split()) == "".join(text.split())
    assert -1 <= agreement_in_a_scan(atoms(marking), ("C", "II", "2")) <= 1


@given(mutated("Rozvaha od 1.1.2021 do 31. prosince 2021\nobdobí: 12/2021 v tis. Kč\nIČ 268 59 203"))
def test_headers(text):
    header = read_header(text.splitlines())
    assert all(1900 <= day.year < 2100 for day in find_dates(text))
    assert header.period is None or header.period.previous.end < header.period.start <= header.period.end


@given(hostile_text | st.dates().map(str), st.none() | st.integers(1, 12))
def test_years(text, year_end):
    with suppress(InvalidValueError):
        period = parse_year(text, year_end)
        assert period is None or 1800 < period.previous.year < period.year < 2200


@pytest.mark.parametrize("name", PAGES)
@given(data=st.data())
def test_register_pages(name, data):
    parse, html = PAGES[name]
    with suppress(UnknownPageError):
        for found in parse(register_html.page(data.draw(mutated(html)))):
            assert_storable(found, type(found))
            if isinstance(found, FileLink):
                assert urlsplit(found.href).geturl()
                assert (found.kilobytes or 0) < 2**63
            if isinstance(found, Filing):
                assert (found.pages or 0) < 2**63


@given(damaged_json({"status": "OK", "vysledekdetail": {"prehledlistin": [PORTAL_ENTRY]}}))
def test_portal_answers(answer):
    with suppress(UnknownPageError):
        assert_storable(parse_filings(json.dumps(answer).encode()), list[Filing] | None)


@given(damaged_json(register_html.ares_answer(FIRM)))
def test_ares_answers(answer):
    with suppress(UnknownPageError):
        assert_storable(Ares(answering(json.dumps(answer).encode())).company(ICO), Company)


@given(damaged_json({"rates": [{"currencyCode": "EUR", "validFor": "2021-12-31", "rate": 24.86, "amount": 1}]}))
def test_exchange_rates(answer):
    with suppress(UnknownPageError):
        for currency, _, rate in rates_of_year(answering(json.dumps(answer).encode()), 2021):
            assert_storable(currency, str)
            assert 0 < rate < math.inf


@pytest.mark.parametrize("name", DOCUMENTS)
@given(data=st.data())
def test_documents(name, data):
    assert_sound(read_document(data.draw(mutated(DOCUMENTS[name])).encode()))


@given(mutated(WORKBOOK[SHEET]))
def test_workbooks(sheet_xml):
    assert_sound(read_document(packed(WORKBOOK | {SHEET: sheet_xml})))


@given(with_flipped_bytes(packed({"a.xml": DOCUMENTS["short-tax-xml"]})) | with_flipped_bytes(packed(WORKBOOK)))
def test_archives(content):
    assert_sound(read_document(content))


def picture(file_format):
    file = io.BytesIO()
    Image.new("L", (8, 8)).save(file, file_format, dpi=(200, 100))
    return file.getvalue()


@given(st.sampled_from(["PNG", "JPEG", "TIFF"]).flatmap(lambda each: with_flipped_bytes(picture(each))))
def test_pictures(content):
    with suppress(RefusedError):
        assert max(PictureFile(content).render(1, 40).shape) == 40


@given(mutated(f"název;IČO\nA;{ICO}\nB;CZ514152 # dub\n") | mutated(f"{ICO}\n514152\n"))
def test_ico_lists(text):
    with suppress(RozvahaError):
        icos = read_ico_list(grids_of(text.encode())[0])
        assert all(len(ico) == 8 and ico.isascii() and ico.isdigit() for ico in icos)
