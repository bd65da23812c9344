from datetime import date

import pytest

from models.financial_year import settle_starts


def day(text):
    return text and date.fromisoformat(text)


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ({"2021-12-31": None}, ["2021-01-01"]),
        ({"2021-07-31": None}, [None]),
        ({"2022-03-31": "2021-04-01"}, ["2021-04-01"]),
        ({"2021-03-31": None, "2022-03-31": None}, ["2020-04-01", "2021-04-01"]),
        ({"2020-12-31": None, "2021-07-31": None}, ["2020-01-01", "2021-01-01"]),
        ({"2021-03-31": None, "2021-12-31": None}, ["2021-01-01", "2021-01-01"]),
        # Half-yearly statements beside calendar years.
        (
            {"2020-06-30": None, "2020-12-31": None, "2021-06-30": None, "2021-12-31": None},
            ["2020-01-01", "2020-01-01", "2021-01-01", "2021-01-01"],
        ),
        # A statement at 31 December inside a financial year.
        ({"2021-03-31": None, "2021-12-31": None, "2022-03-31": None}, ["2020-04-01", "2021-04-01", "2021-04-01"]),
        ({"2021-12-31": None, "2022-03-31": "2021-04-01"}, ["2021-04-01", "2021-04-01"]),
        # Every other year, and years of 52 weeks.
        ({"2020-03-31": None, "2022-03-31": None}, ["2019-04-01", "2021-04-01"]),
        ({"2020-09-26": None, "2021-09-25": None}, ["2019-09-27", "2020-09-27"]),
        # A year that ended on another day over a year before leaves this one's length open.
        ({"2020-09-30": "2019-10-01", "2021-12-31": None}, ["2019-10-01", None]),
        # From a financial year to the calendar year, and the other way with one long period.
        ({"2020-03-31": None, "2021-03-31": None, "2021-12-31": None}, ["2019-04-01", "2020-04-01", "2021-04-01"]),
        ({"2020-12-31": None, "2022-03-31": None, "2023-03-31": None}, ["2020-01-01", None, "2022-04-01"]),
        ({"2020-02-29": None, "2021-02-28": None}, ["2019-03-01", "2020-03-01"]),
    ],
)
def test_a_periods_start_follows_from_the_firms_other_periods(printed, expected):
    settled = settle_starts({day(end): day(start) for end, start in printed.items()})
    assert list(settled.values()) == [day(start) for start in expected]
