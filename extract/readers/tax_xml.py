"""The tax office's XML: a statement as the register publishes it, or the same records inside a tax return."""

import re
from datetime import date
from xml.etree.ElementTree import Element

from extract.checks.statuses import check_sums
from extract.files.plausible import plausible_day
from extract.files.xml import local_name, parse_xml
from extract.pages.amounts import parse_amount
from extract.readers.firm_names import name_at_the_start
from models.currency import find_currency
from models.forms import FORMS, Form, form_for
from models.ico import parse_ico
from models.messages.notes import Note
from models.statement import Column, Header, Kind, Outcome, PrintedName, RefusedError, Row, Statement

_ROOTS = {"UcetniZaverka", "DPPDP9", "DPPDP8"}
_NET = {Column.CURRENT: "kc_sled", Column.PRIOR: "kc_min"}
_ASSETS = {
    Column.GROSS: "kc_brutto",
    Column.CORRECTION: "kc_korekce",
    Column.CURRENT: "kc_netto",
    Column.PRIOR: "kc_netto_min",
}
_UNITS = {"T": 1000, "M": 1_000_000}
_FIRST_YEAR_WITH_CODES = 2016
_ICO = re.compile(r"(CZ)?0*[1-9]\d{0,7}")
_ICO_DIGITS = 8


def _date(text: str | None) -> date | None:
    if not text:
        return None
    try:
        day = date.fromisoformat(text) if "-" in text else date(*map(int, reversed(text.split("."))))
        return plausible_day(day)
    except (ValueError, TypeError, OverflowError) as error:
        raise RefusedError(Outcome.UNREADABLE, f"The XML gives {text!r} as a date; d.m.yyyy is expected.") from error


def _ico(facts: dict[str, str]) -> str | None:
    for name in ("rod_c", "dic"):
        if _ICO.fullmatch(facts.get(name, "")):
            return parse_ico(facts[name][-_ICO_DIGITS:].lstrip("CZ"))
    return None


def _header(facts: dict[str, str]) -> Header:
    if (decree := facts.get("uv_vyhl", "500")) != "500":
        raise RefusedError(
            Outcome.UNSUPPORTED,
            f"The statements follow decree {decree}, not the businesses' 500/2002, and are not read.",
        )
    if (order := facts.get("uz_rad", "T").upper()) not in _UNITS:
        raise RefusedError(Outcome.UNREADABLE, f"The XML gives {order!r} as its unit; T or M is expected.")

    start, end = _date(facts.get("zdobd_od")), _date(facts.get("d_uv") or facts.get("zdobd_do"))
    currency = facts.get("uv_mena")
    name = name_at_the_start(facts.get("zkrobchjm", ""))
    return Header(
        ico=_ico(facts),
        period_start=start,
        period_end=end,
        unit=_UNITS[order],
        currency=currency and (find_currency(currency) or currency.upper()),
        separate=True,  # the tax office takes no group's accounts
        opening=bool(start and end and end <= start),
        name=PrintedName(name) if name else None,
    )


def _attributes(record: Element) -> dict[str, str]:
    return {name: value.strip() for name, value in record.attrib.items() if value.strip()}


def _row(record: dict[str, str], form: Form) -> Row:
    code = record.get("c_radku", "").lstrip("0")
    line = next((line for line in form.lines if line.xml_code == code), None)
    row = Row(line.label, line.marking, line.key, line.item) if line else Row(f"Řádek {code}")
    for column, name in (_ASSETS if form.kind is Kind.ASSETS else _NET).items():
        if name in record:
            if (amount := parse_amount(record[name])) is None:
                raise RefusedError(Outcome.UNREADABLE, f"Row {code} of the XML gives {record[name]!r} as {name}.")
            row.amounts[column] = amount
    return row


def _statement(records: list[dict[str, str]], form: Form, header: Header) -> Statement:
    rows: dict[str, Row] = {}
    for row in (_row(record, form) for record in records):
        first = rows.setdefault(row.key or row.label, row)
        if first.amounts != row.amounts:
            first.misread = dict.fromkeys(first.amounts, Note.XML_ROW_TWICE.of())
    order = {line.key: at for at, line in enumerate(form.lines)}
    in_order = sorted(rows.values(), key=lambda row: order.get(row.key, len(order)))
    return Statement(form.kind, form.name, header, in_order)


def _trust_only_what_adds_up(statement: Statement) -> None:
    """The row codes of the statement by function are unconfirmed: we take them for the rows' positions."""
    adds_up = all(each.holds for each in check_sums([statement]))
    for row in statement.rows:
        if not adds_up or (any(row.amounts.values()) and not row.in_holding_sum):
            row.misread = dict.fromkeys(row.amounts, Note.XML_CODE_UNCONFIRMED.of())


def _year_of_the_form(header: Header) -> int:
    end = header.period_end
    if end and (header.opening or (end.month, end.day) == (1, 1)):
        return end.year  # an opening balance sheet is on the form of the year that it opens
    return header.period.start.year if header.period else date.today().year


def read_tax_xml(content: bytes) -> list[Statement]:
    root = next((element for element in parse_xml(content).iter() if local_name(element) in _ROOTS), None)
    if root is None:
        raise RefusedError(Outcome.NO_STATEMENT, "The XML is neither a financial statement nor a company's tax return.")
    records: dict[str, list[dict[str, str]]] = {}
    for element in root:
        records.setdefault(local_name(element), []).append(_attributes(element))
    about_the_firm = [*records.get("VetaD", ()), *records.get("VetaP", ())]
    header = _header({name: value for record in about_the_firm for name, value in record.items()})
    year = _year_of_the_form(header)
    if year < _FIRST_YEAR_WITH_CODES:
        reason = f"The XML's row codes before {_FIRST_YEAR_WITH_CODES} are not known. Ingest its PDF print."
        raise RefusedError(Outcome.UNSUPPORTED, reason)
    # Code 20 is a line that only the edition of 2016 has.
    has_old_line = any(record.get("c_radku") == "20" for record in records.get("VetaUD", ()))
    forms = {
        "VetaUA": form_for(Kind.ASSETS, year),
        "VetaUD": FORMS["liabilities_2016"] if has_old_line else form_for(Kind.LIABILITIES, year),
        "VetaUB": form_for(Kind.INCOME, year),
        "VetaUE": FORMS["function_2016"],
    }
    statements = [_statement(records[name], form, header) for name, form in forms.items() if name in records]
    if not statements:
        raise RefusedError(Outcome.NO_STATEMENT, "The XML holds no balance sheet and no profit and loss statement.")
    for statement in statements:
        if statement.form == "function_2016":
            _trust_only_what_adds_up(statement)
    return statements
