"""The forms' tables against outlines written out from decree 500/2002 Sb. and the tax office's row codes.

Other tests print their statements from the tables that the readers use, so they cannot see a fault in those.
A line of `outlines/*.txt` is indented under its parent, and reads

    XML row code, or "-"   marking   label   => standard item   [years in force, if not all]

The cash flow rows are the usual ones, not the decree's. The codes of the statement by function are unconfirmed, and
taken to be the rows' positions. Items that are worked out from several lines are in `extract/test_typed_statements.py`.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import pytest

from extract.reader import read_document
from extract.readers.layout.labels import label_words
from extract.readers.statutory.matching import best_match
from models.forms import FORMS
from models.statement import Column, Row

OUTLINES = Path(__file__).parent / "outlines"
OUTLINE_LINE = re.compile(
    r" ?(?:(?P<code>\d+)|-)  (?P<indent> *)(?:(?P<marking>[A-Z\d.+*]+)  )?(?P<label>.+?)"
    r"(?:  => (?P<item>\w+))?(?:  \[(?P<first>\d+)-(?P<last>\d*)\])?"
)

# Each form, its outline, and the years in which the decree's wording changed while the form was in force.
OLD_YEARS = (2004, 2008, 2009, 2011, 2012, 2014)
NEW_YEARS = (2016, 2018, 2024)
EDITIONS = {
    "assets_2004": ("assets_2004", OLD_YEARS),
    "assets_2016": ("assets_2016", NEW_YEARS),
    "liabilities_2004": ("liabilities_2004", (2004, 2008, 2009, 2011, 2012)),
    "liabilities_2014": ("liabilities_2004", (2014,)),
    "liabilities_2016": ("liabilities_2016", (2016,)),
    "liabilities_2018": ("liabilities_2016", (2018, 2024)),
    "income_2004": ("income_2004", OLD_YEARS),
    "income_2016": ("income_2016", NEW_YEARS),
    "function_2004": ("function_2004", OLD_YEARS),
    "function_2016": ("function_2016", NEW_YEARS),
    "cash_flow": ("cash_flow", (2016,)),
}
FORMS_AND_YEARS = [(name, year) for name, (_, years) in EDITIONS.items() for year in years]
XML_RECORDS = {
    "assets_2016": ("VetaUA", "kc_netto"),
    "liabilities_2016": ("VetaUD", "kc_sled"),
    "liabilities_2018": ("VetaUD", "kc_sled"),
    "income_2016": ("VetaUB", "kc_sled"),
    "function_2016": ("VetaUE", "kc_sled"),
}


@dataclass(frozen=True)
class Prescribed:
    code: str
    marking: str
    label: str
    parent: str | None  # its marking, which is empty for a side's total
    item: str


def prescribed(name, year):
    lines, markings_above = [], []
    for text in (OUTLINES / f"{EDITIONS[name][0]}.txt").read_text(encoding="utf-8").splitlines():
        line = OUTLINE_LINE.fullmatch(text).groupdict("")
        if int(line["first"] or year) <= year <= int(line["last"] or year):
            del markings_above[len(line["indent"]) // 2 :]
            parent = markings_above[-1] if markings_above else None
            lines.append(Prescribed(line["code"], line["marking"], line["label"], parent, line["item"]))
            markings_above.append(line["marking"])
    return lines


def all_lines_of(name):
    """Those of the form's last year. The liabilities of 2016 also take accruals where 2018 put them."""
    lines = prescribed(name, EDITIONS[name][1][-1])
    if name == "liabilities_2016":
        later = [line for line in prescribed(name, 2018) if line.marking.startswith("C.III.")]
        at = [line.marking for line in lines].index("D.")
        lines[at:at] = later
    return lines


def test_every_form_has_an_outline():
    assert FORMS.keys() == EDITIONS.keys()


@pytest.mark.parametrize("name", EDITIONS)
def test_each_line_has_its_marking_code_parent_and_item(name):
    form = FORMS[name]
    markings = {line.key: line.marking for line in form.lines}
    found = [(line.marking, line.xml_code, markings.get(line.parent), line.item) for line in form.lines]
    assert found == [(line.marking, line.code, line.parent, line.item) for line in all_lines_of(name)]


@pytest.mark.parametrize("name", EDITIONS)
def test_each_line_has_a_label_that_the_decree_gave_it(name):
    lines = all_lines_of(name)
    if name == "liabilities_2004":
        lines += prescribed(name, 2014)  # the two editions share their labels
    for year in EDITIONS[name][1]:
        lines += prescribed(name, year)
    wordings = {(line.marking, label_words(line.label)) for line in lines}
    assert [line.label for line in FORMS[name].lines if (line.marking, label_words(line.label)) not in wordings] == []


@pytest.mark.parametrize(("name", "year"), FORMS_AND_YEARS)
def test_the_decrees_rows_of_any_year_find_their_lines(name, year):
    form, lines = FORMS[name], prescribed(name, year)
    rows = [Row(line.label, line.marking, amounts={Column.CURRENT: 1}) for line in lines]
    match = best_match(rows, form.kind, year)
    assert match.form is form
    assert year in form.years
    match.apply(rows)
    found = [(form.by_key[row.key].marking if row.key else None, row.item) for row in rows]
    assert found == [(line.marking, line.item) for line in lines]


@pytest.mark.parametrize(("name", "year"), [(name, year) for name, year in FORMS_AND_YEARS if name in XML_RECORDS])
def test_each_xml_code_is_read_as_its_line(name, year):
    record, attribute = XML_RECORDS[name]
    lines = prescribed(name, year)
    records = "".join(f'<{record} c_radku="{line.code}" {attribute}="{line.code}"/>' for line in lines)
    xml = f'<UcetniZaverka><VetaD zdobd_od="1.1.{year}" d_uv="31.12.{year}"/>{records}</UcetniZaverka>'
    (statement,) = read_document(xml.encode()).statements
    assert statement.form == name
    found = [(str(row.amounts[Column.CURRENT]), row.marking, row.item) for row in statement.rows]
    assert found == [(line.code, line.marking, line.item) for line in lines]
