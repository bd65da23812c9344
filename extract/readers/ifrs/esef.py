"""ESEF: an annual report in XHTML whose IFRS amounts are tagged with inline XBRL."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from xml.etree.ElementTree import Element

from extract.files.plausible import plausible_amount, plausible_day
from extract.files.xml import local_name, parse_xml
from extract.readers.firm_names import name_at_the_start
from extract.readers.ifrs.statements import balance_sheet, income_statement, shows_a_group
from models.forms import IFRS
from models.period import Period
from models.statement import Column, Header, Kind, Outcome, PrintedName, RefusedError, Row, Statement
from models.text import squeeze

_CASH_FLOW_ITEMS = {
    "CashFlowsFromUsedInOperatingActivities": "operating_cash_flow",
    "CashFlowsFromUsedInInvestingActivities": "investing_cash_flow",
    "CashFlowsFromUsedInFinancingActivities": "financing_cash_flow",
}
# Where the concept's own name, taken as a label, would not find its item.
_WORDINGS = {
    "ProfitLossFromOperatingActivities": "Operating profit",
    "RevenueFromContractsWithCustomers": "Revenue",
    "CurrentTradeReceivables": "Trade receivables",
    "TradeAndOtherCurrentPayablesToTradeSuppliers": "Trade payables",
    "ProfitLossFromContinuingOperations": "Total of continuing operations",
    "EquityAttributableToOwnersOfParent": "Total attributable to owners of the parent",
}
_SAYS_GROUP = re.compile(r"(?<!ne)konsolidovan[ay](rozvaha|vykaz)|(?<!un)consolidated(balance|statement|income)")
_NAME_CONCEPT = ":NameOfReportingEntityOrOtherMeansOfIdentification"
_UNITS_BY_SCALE = {3: 1000, 6: 1_000_000}  # a fact's scale is a power of ten


@dataclass(frozen=True)
class _Context:
    start: date | None
    end: date
    is_separate: bool


@dataclass(frozen=True)
class _Fact:
    concept: str
    context: _Context
    amount: Decimal  # in whole currency units
    scale: int
    currency: str
    label: str


def _text(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _context(element: Element) -> _Context | None:
    """None for a breakdown, such as one part of equity or one segment."""
    found = [(local_name(each), _text(each)) for each in element.iter()]
    members = [text for name, text in found if name.endswith("Member")]
    days = {name: date.fromisoformat(text[:10]) for name, text in found if name in ("startDate", "endDate", "instant")}
    if not days or any(not member.endswith((":SeparateMember", ":ConsolidatedMember")) for member in members):
        return None
    days = {name: plausible_day(day) for name, day in days.items()}
    is_separate = any("Separate" in member for member in members)
    return _Context(days.get("startDate"), days.get("endDate") or days["instant"], is_separate)


def _amount(element: Element) -> Decimal:
    style, text = element.get("format", "").lower().replace("-", ""), _text(element)
    if "zero" in style or not any(map(str.isdigit, text)):
        return Decimal(0)
    mark = "," if re.search(r"comma(decimal)?$", style) else "."
    digits = re.sub(rf"[^\d{mark}]", "", text).replace(",", ".")
    amount = plausible_amount(Decimal(digits).scaleb(int(element.get("scale", "0"))))
    return amount * (-1 if element.get("sign") == "-" else 1)


def _facts(root: Element) -> list[_Fact]:
    by_name: dict[str, list[Element]] = {}
    for element in root.iter():
        by_name.setdefault(local_name(element), []).append(element)
    contexts = {element.get("id"): _context(element) for element in by_name.get("context", ())}
    units = {each.get("id"): re.fullmatch(r"\w+:([A-Z]{3})", _text(each)) for each in by_name.get("unit", ())}
    labels: dict[int, str] = {}  # for whatever is in a table's row, the text of its first cell
    for row in by_name.get("tr", ()):
        if len(row) > 1:
            labels |= dict.fromkeys(map(id, row.iter()), _text(row[0]))
    facts = []
    for element in by_name.get("nonFraction", ()):
        context, unit = contexts.get(element.get("contextRef")), units.get(element.get("unitRef"))
        if context and unit and not any(name.endswith("nil") for name in element.attrib):
            concept, scale = element.get("name", "").rpartition(":")[2], int(element.get("scale", "0"))
            facts.append(_Fact(concept, context, _amount(element), scale, unit[1], labels.get(id(element), "")))
    return facts


def _rows(facts: list[_Fact], period: Period, unit: int) -> dict[str, Row]:
    """By concept, labelled for now with the concept's name: unlike printed labels, those are the same for everyone."""
    columns = {period.end: Column.CURRENT, period.previous.end: Column.PRIOR}
    rows: dict[str, Row] = {}
    for fact in facts:
        if column := columns.get(fact.context.end):
            name = _WORDINGS.get(fact.concept) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", fact.concept)
            amount = fact.amount / unit
            if amount % 1 == 0:
                amount = amount.quantize(1)
            row = rows.setdefault(fact.concept, Row(name))
            row.amounts.setdefault(column, amount)
    return rows


def _concepts(facts: list[_Fact]) -> set[str]:
    return {fact.concept for fact in facts}


def _run_with(facts: list[_Fact], concepts: set[str], are_balances: bool) -> list[_Fact]:
    """A statement is a run of balances, or of flows; the notes and other statements repeat some of its concepts."""
    grouped = groupby(facts, key=lambda fact: fact.context.start is None)
    runs = [list(run) for is_balance, run in grouped if is_balance == are_balances]
    if are_balances and not any({"Assets", "Equity"} <= _concepts(run) for run in runs):
        return [fact for run in runs for fact in run]  # no one run holds both sides
    return max(runs, key=lambda run: len(concepts & _concepts(run)), default=[])


def _is_interim(facts: list[_Fact], period: Period) -> bool:
    """A part of a year is compared with the same part of the year before, which does not adjoin it."""
    flow_ends = {fact.context.end for fact in facts if fact.context.start and fact.context.end < period.end}
    return period.months < 12 and bool(flow_ends) and period.previous.end not in flow_ends


def _label_as_printed(rows: dict[str, Row], facts: list[_Fact]) -> None:
    """Each row takes the first label that is printed for its concept, and the concept as its marking."""
    for fact in reversed(facts):
        if row := rows.get(fact.concept):
            row.label, row.marking = fact.label or row.label, fact.concept


def _statements(facts: list[_Fact], says_group: bool) -> list[Statement]:
    end = max(fact.context.end for fact in facts)
    starts = [fact.context.start for fact in facts if fact.context.start and fact.context.end == end]
    start = min(starts, default=None)
    scale, currency = Counter((fact.scale, fact.currency) for fact in facts).most_common(1)[0][0]
    facts = [fact for fact in facts if fact.currency == currency]
    unit = _UNITS_BY_SCALE.get(scale, 1)
    period = Period.ending(end, start)
    balances = _rows(_run_with(facts, {"Assets", "Equity", "EquityAndLiabilities"}, are_balances=True), period, unit)
    flows = _rows(_run_with(facts, {"ProfitLoss", "ProfitLossBeforeTax", "Revenue"}, are_balances=False), period, unit)
    is_group = not facts[0].context.is_separate and (says_group or shows_a_group(list(balances.values())))
    header = Header(None, start, end, unit, currency, is_group, ifrs=True, separate=facts[0].context.is_separate)
    header = replace(header, interim=_is_interim(facts, period))
    cash_flow = {name: row for name, row in _rows(facts, period, unit).items() if name in _CASH_FLOW_ITEMS}
    income = [row for name, row in flows.items() if name not in cash_flow]
    # Not every printed row need be tagged with a concept that comes through, so totals may lack parts.
    statements = balance_sheet(list(balances.values()), header, is_complete=False)
    if "ProfitLoss" in flows or "Revenue" in flows:
        statements += income_statement(income, header, is_complete=False)
    if cash_flow:
        for name, row in cash_flow.items():
            row.item = _CASH_FLOW_ITEMS[name]
        statements.append(Statement(Kind.CASH_FLOW, IFRS, header, list(cash_flow.values())))
    for rows in (balances, flows, cash_flow):
        _label_as_printed(rows, facts)
    return statements


def _names_group_statements(root: Element) -> bool:
    worth_searching = (text for text in root.itertext() if "olid" in text.lower())
    return any(_SAYS_GROUP.search(squeeze(text)) for text in worth_searching)


def _entity_name(root: Element) -> PrintedName | None:
    tagged = (_text(each) for each in root.iter() if each.get("name", "").endswith(_NAME_CONCEPT))
    return next((PrintedName(name) for name in map(name_at_the_start, tagged) if name), None)


def read_esef(content: bytes) -> list[Statement]:
    root = parse_xml(content)
    try:
        facts = _facts(root)
    except (ValueError, KeyError, ArithmeticError) as error:
        raise RefusedError(
            Outcome.UNREADABLE, f"The inline XBRL holds a malformed date or amount ({error})."
        ) from error
    separate = [fact for fact in facts if fact.context.is_separate]
    others = [fact for fact in facts if not fact.context.is_separate]
    says_group = bool(separate) or _names_group_statements(root)
    statements = []
    for of_one_scope in (separate, others):
        if of_one_scope:
            statements += _statements(of_one_scope, says_group)
    if not statements:
        raise RefusedError(
            Outcome.NO_STATEMENT, "The page has no statement tagged with inline XBRL. Print it to PDF and ingest that."
        )
    name = _entity_name(root)
    return [replace(each, header=replace(each.header, name=name)) for each in statements]
