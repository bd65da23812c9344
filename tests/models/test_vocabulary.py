from datetime import date

import pytest

from models.errors import InvalidValueError
from models.forms import FORMS
from models.ico import has_valid_check_digit, parse_ico
from models.indicator import Band, Indicator
from models.items import ITEMS
from models.nace import divisions_of, parse_nace, registered_nace
from models.period import Period, parse_years


@pytest.mark.parametrize("typed", ["00514152", "514152", "005 14 152", "CZ00514152", " cz514152\xa0", "514152.0"])
def test_an_ico_is_understood_as_people_type_it(typed):
    assert parse_ico(typed) == "00514152"


@pytest.mark.parametrize("typed", ["", "0", "123456789", "12a45678", "-1", "١٢٣"])
def test_what_is_no_ico_is_refused(typed):
    with pytest.raises(InvalidValueError, match="not an IČO"):
        parse_ico(typed)


def test_the_check_digit():
    assert has_valid_check_digit("00514152")
    assert not has_valid_check_digit("00514153")


@pytest.mark.parametrize(
    ("typed", "nace"), [("16.2", "162"), ("162", "162"), ("16,24", "1624"), ("c", "C"), ("C 16", "16"), ("1.1", "011")]
)
def test_a_sector_is_understood_as_people_type_it(typed, nace):
    assert parse_nace(typed) == nace


def test_placeholders_are_no_sector():
    assert [registered_nace(code) for code in ("00", "04", None, "16240")] == [None, None, None, "16240"]


def test_sections_differ_between_the_editions():
    assert (divisions_of("L", 2008), divisions_of("M", 2025), divisions_of("V", 2008)) == (["68"], ["68"], [])


@pytest.mark.parametrize(
    ("start", "end", "year", "months"),
    [
        (None, date(2021, 12, 31), 2021, 12),
        (None, date(2021, 6, 30), 2021, 12),
        (None, date(2021, 3, 31), 2020, 12),
        (None, date(2021, 2, 28), 2020, 12),
        (date(2021, 1, 1), date(2021, 3, 31), 2021, 3),
        (date(2020, 1, 1), date(2021, 6, 30), 2020, 18),
    ],
)
def test_the_year_that_a_period_stands_for(start, end, year, months):
    period = Period.ending(end, start)
    assert (period.year, period.months) == (year, months)


def test_years():
    assert parse_years("2017,2019-2021") == {2017, 2019, 2020, 2021}
    with pytest.raises(InvalidValueError):
        parse_years("2021-2017")


@pytest.mark.parametrize("form", FORMS.values(), ids=list(FORMS))
def test_a_form_refers_only_to_its_own_lines_and_to_standard_items(form):
    assert len(form.by_key) == len(form.lines)
    terms = [*form.sums.values(), *(formula.terms for formula in form.items.values())]
    assert {term.key for each in terms for term in each} <= form.by_key.keys()
    assert {ITEMS[item].statement for item in form.items} == {form.kind}


def test_zones_say_on_which_side_a_limit_falls():
    indicator = Indicator("x", "1", "", "", zones="very bad < -2 <= bad <= 1.5 < good")
    assert indicator.bands == [Band("very bad", -2, False), Band("bad", 1.5, True), Band("good")]
