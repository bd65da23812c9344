"""A table of failures, as people save it."""

import io
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from extract.reader import read_document
from models.register import Source
from warehouse.attribution import attribute

EXPECTED = {"00514152": date(2023, 4, 30), "26859203": None}


def days(content):
    reading = read_document(content)
    assert reading.outcome == "read", reading.reason
    return {line.ico: line.failed for line in reading.failure_lines}


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"ico,failed\n00514152,2023-04-30\n26859203,\n",
        b"ico,failed\r\n514152,2023-04-30 00:00:00\r\n26859203",
        "Úpadky klientů\n\nNázev;IČO;Datum úpadku\nA, s.r.o.;005 14 152;30. 4. 2023\nB;CZ26859203;\nZdroj: my"
        .encode("cp1250"),
        "Failed\tICO\n4/30/2023 12:00 AM\t514152.0\n\t26859203\n".encode("utf-16"),
        b'"","ico","failed"\n"1",514152,2023-04-30\n"2",26859203,NA\n',
        b"ico,failed\n514152,2024-01-01\n514152,2023-04-30\nico,failed\n26859203,\n26859203,\n",
        workbook(notes=[["Read me"]], data=[["ico", "failed"], [514152, datetime(2023, 4, 30)], [26859203]]),
    ],
    ids=["plain", "with a time", "Czech", "American", "from R", "repeated", "workbook"],
)  # fmt: skip
def test_it_is_read_however_it_was_saved(content):
    assert days(content) == EXPECTED


@pytest.mark.parametrize(
    ("lines", "says"),
    [
        ("514152,1", "line 2: '1' is not a day"),
        ("514152,2023", "line 2: '2023' is not a day"),
        ("514152,?", "line 2: '?' is not a day"),
        ("514152,31.2.2023", "is not a day"),
        ("514152,2098-01-01", "is in the future"),
        (",2023-04-30", "line 2: no IČO"),
        ("123456789,", "is not an IČO"),
        ("514152,\n514152,2023-04-30", "line 3: 00514152 is given both as failed and as surviving"),
        ("514152,,2023-04-30", "more cells than the heading"),
        ("514152,4/30/2023\n26859203,30/4/2023", "line 3: the day stands first"),
        ("", "no lines under the heading"),
    ],
)
def test_a_faulty_line_is_named_and_nothing_is_taken(lines, says):
    reading = read_document(f"ico,failed\n{lines}".encode())
    assert (reading.outcome, reading.failure_lines) == ("unreadable", [])
    assert says in reading.reason


def test_a_guess_is_told():
    warnings = read_document(b"ico,failed\n514152,3/4/2023\n26859203,NULL").warnings
    assert ["'NULL'" in warnings[0], "the day was taken to stand first" in warnings[1]] == [True, True]


def test_a_table_of_figures_stays_one():
    figures = [["ico", "year", "item", "value", "unit", "failed"], [514152, 2021, "sales", 5, 1, "2023-04-30"]]
    reading = read_document(workbook(figures=figures, failures=[["ico", "failed"], [514152, "2023-04-30"]]))
    assert (len(reading.figure_sets), reading.failure_lines) == (1, [])
    assert any("a table of failures needs a file of its own" in warning for warning in reading.warnings)


def test_a_firms_filing_cannot_declare_failures():
    filed = Source("0" * 64, "a.csv", date(2024, 1, 1), "26859203", "C 1/SL1")
    assert attribute(filed, read_document(b"ico,failed\n514152,2023-04-30")).failures == []
