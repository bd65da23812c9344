"""Inputs that once gave a crash, an infinity or a hang."""

import json
import math

import pytest

from extract.pages.amounts import parse_amount
from extract.reader import read_document
from extract.readers.tables import year_blocks
from extract.services.ares import Ares
from extract.services.errors import UnknownPageError
from extract.services.justice_html import parse_detail, parse_list, parse_search
from extract.services.national_bank import rates_of_year
from extract.services.portal import parse_filings
from models.errors import InvalidValueError, RozvahaError
from pipelines.settings.environment import settings_from_environment
from pipelines.settings.settings_file import load_catalogue
from tests.support import ifrs
from tests.support.app import long_table
from tests.support.mutation import answering
from tests.support.statements import ICO


def tax_xml(day="31.12.2021", amount="5"):
    return f'<UcetniZaverka><VetaD d_uv="{day}"/><VetaUA c_radku="1" kc_netto="{amount}"/></UcetniZaverka>'.encode()


OUT_OF_RANGE = {
    "xml-year-overflows": (tax_xml(day="1.1." + "9" * 20), "as a date"),
    "xml-last-year": (tax_xml(day="31.12.9999"), "as a date"),
    "xml-amount": (tax_xml(amount="1" + ".000" * 120), "as kc_netto"),
    "esef-scale": (ifrs.esef().replace(b'scale="3"', b'scale="400"', 2), "too large"),
    "esef-year": (ifrs.esef().replace(b"2020-01-01", b"0001-01-01"), "between 1900 and 2099"),
    "table-amount": (long_table({ICO: {2021: {"sales": "9" * 400}}}), "too large"),
    "table-fraction": (long_table({ICO: {2021: {"sales": "1e-99"}}}), "too small"),
    "table-year": (long_table({ICO: {"31.12.0747": {"sales": 1}}}), "not a year"),
}


@pytest.mark.parametrize("name", OUT_OF_RANGE)
def test_days_and_amounts_out_of_range_are_refused(name):
    content, cause = OUT_OF_RANGE[name]
    reading = read_document(content)
    assert reading.outcome == "unreadable"
    assert cause in reading.reason


def test_grouped_digits_have_an_end():
    assert parse_amount("1" + ",000" * 4) == 10**12
    assert parse_amount("1" + ",000" * 120) is None


def test_text_without_a_heading_is_not_read_again_at_every_line(monkeypatch):
    read = []
    monkeypatch.setattr(year_blocks, "read_header", read.append)
    assert read_document(b"a;b\n" * 50).outcome == "no_statement"
    assert not read


@pytest.mark.parametrize("parse", [parse_search, parse_list, parse_detail])
@pytest.mark.parametrize(
    "html", [b"<p><![ x</p>", b'<li class="result"><a href="//[/vypis-sl-firma/content/download">a</a></li>']
)
def test_a_malformed_page_is_an_unknown_page(parse, html):
    with pytest.raises(UnknownPageError):
        parse(html)


def test_an_absurd_file_size_is_unknown():
    (link,) = parse_detail(b'<a href="/content/download">a.pdf (%s kB)</a>' % (b"9" * 5000))
    assert (link.name, link.kilobytes) == ("a.pdf", None)


@pytest.mark.parametrize("name", [{}, 1.5, "\ud800"], ids=["object", "number", "surrogate"])
def test_a_field_of_another_type_is_an_unknown_answer(name):
    with pytest.raises(UnknownPageError):
        Ares(answering(json.dumps({"zaznamy": [{"obchodniJmeno": name}]}).encode())).company(ICO)


def test_endlessly_nested_json_is_an_unknown_answer():
    with pytest.raises(UnknownPageError):
        parse_filings(b"[" * 100_000)


@pytest.mark.parametrize("rate", [math.nan, math.inf, 0, -1])
def test_an_impossible_exchange_rate_is_an_unknown_answer(rate):
    entry = {"currencyCode": "EUR", "validFor": "2021-12-31", "rate": rate, "amount": 1}
    with pytest.raises(UnknownPageError):
        rates_of_year(answering(json.dumps({"rates": [entry]}).encode()), 2021)


@pytest.mark.parametrize(("name", "typed"), [("HOME", "~no-such-user"), ("TIMEOUT", "1e99")])
def test_an_impossible_variable_is_named(monkeypatch, name, typed):
    monkeypatch.setenv(f"ROZVAHA_{name}", typed)
    with pytest.raises(InvalidValueError, match=f"ROZVAHA_{name}"):
        settings_from_environment()


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        (r"""formula = 'unknown("\ud800")'""", "not arithmetic"),
        (f"zones = 'low < {'9' * 400} <= high'", "limit is beyond"),
        (f"zones = '{' < '.join(f'z < {limit}' for limit in range(200))} < top'", "more than 100 zones"),
    ],
    ids=["surrogate", "infinite-limit", "many-zones"],
)
def test_settings_that_would_fail_the_build_are_refused_first(app, setting, cause):
    app.set(f"[indicators.roe]\n{setting}")
    with pytest.raises(RozvahaError, match=cause):
        load_catalogue(app.home)


@pytest.mark.slow
def test_odd_formulas_build(app):
    app.set("""
        indicators.old_rate.formula = "prior(tax_rate, 9)"
        indicators.vast.formula = "9e29 ** 10 * 4e8 * sign(sales)"
        indicators.in05.formula = "roe / 1e-320"
    """)
    app.load({ico: {2012: {"sales": 1}, 2021: {"sales": 2}} for ico in ("10000001", "10000002")})
    found = app.indicators("10000001", 2021)
    assert found["old_rate"]["value"] == 0.19
    assert (found["vast"]["value"], bool(found["vast"]["note"])) == (None, True)
    assert app.value("SELECT count(*) FROM sector_panel WHERE NOT isfinite(mean)") == 0
