"""Made-up accounts that add up."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from random import Random

from models.forms import Form, form_for
from models.statement import Column, Header, Kind, Row, Statement

Amounts = Mapping[str, int]  # by line, only for lines that are not sums

_SHOWN_IN = {"M": "M", "Z": "MZ", "P": "MZP"}


def amount_of(key: str, form: Form, details: Amounts) -> int:
    if key not in form.sums:
        return details.get(key, 0)
    return sum(term.sign * amount_of(term.key, form, details) for term in form.sums[key])


def statement_of(
    form: Form, header: Header, current: Amounts, prior: Amounts, extent: str = "P", corrections: Amounts | None = None
) -> Statement:
    """Every line that the full (P), small (Z) or micro (M) form has, with its sums worked out."""
    rows = []
    for line in (line for line in form.lines if line.extent in _SHOWN_IN[extent]):
        amounts = {Column.CURRENT: amount_of(line.key, form, current), Column.PRIOR: amount_of(line.key, form, prior)}
        if form.kind is Kind.ASSETS:
            amounts[Column.CORRECTION] = amount_of(line.key, form, corrections or {})
            amounts[Column.GROSS] = amounts[Column.CURRENT] + amounts[Column.CORRECTION]
        printed = {column: Decimal(amount) for column, amount in amounts.items()}
        rows.append(Row(line.label, line.marking, line.key, line.item, amounts=printed))
    return Statement(form.kind, form.name, header, rows)


@dataclass
class Accounts:
    """A year of a firm, in thousands, on the forms from 2018."""

    details: dict[Kind, dict[str, int]] = field(default_factory=dict)
    corrections: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Character:
    """What stays the same about a firm from year to year."""

    sales: float
    growth: float
    margin: float
    turnover: float
    debt: float


def invent_character(random: Random, sales: float) -> Character:
    return Character(
        sales, random.gauss(0.05, 0.05), random.gauss(0.055, 0.04), random.uniform(0.9, 2.4), random.uniform(0.2, 0.85)
    )


def _shares(random: Random, total: float, shares: Mapping[str, float]) -> dict[str, int]:
    weights = {key: share * random.uniform(0.75, 1.25) for key, share in shares.items()}
    return {key: round(total * weight / sum(weights.values())) for key, weight in weights.items()}


def invent_year(random: Random, character: Character, years_on: int, year: int) -> Accounts:
    sales = character.sales * (1 + character.growth) ** years_on * random.uniform(0.93, 1.07)
    asset_shares = {"B.II.1.2.": 22, "B.II.2.": 20}
    asset_shares |= {"C.I.1.": 14, "C.I.3.1.": 9, "C.II.2.1.": 22, "C.IV.2.": 11, "D.1.": 1}
    assets = _shares(random, sales / character.turnover, asset_shares)
    total = sum(assets.values())
    debt_shares = {"C.I.2.": 28, "C.II.2.": 15, "C.II.4.": 42, "C.II.8.3.": 6, "C.II.8.5.": 7, "B.4.": 2}
    liabilities = _shares(random, total * character.debt * random.uniform(0.92, 1.08), debt_shares)

    cost_shares = {"A.1.": 6, "A.2.": 52, "A.3.": 13, "D.1.": 17, "D.2.1.": 6, "E.1.1.": 4, "F.3.": 0.3, "F.5.": 1.5}
    income = _shares(random, sales, {"I.": 92, "II.": 8})
    income |= _shares(random, sales * (1 - random.gauss(character.margin, 0.02)), cost_shares)
    income |= {"III.3.": round(0.005 * sales), "J.2.": round(0.045 * (liabilities["C.I.2."] + liabilities["C.II.2."]))}
    form = form_for(Kind.INCOME, year)
    income["L.1."] = max(0, round(0.19 * amount_of("result_before_tax", form, income)))

    liabilities |= {"A.I.1.": 200, "A.V.": amount_of("net_result", form, income)}
    liabilities["A.IV.1."] = total - sum(liabilities.values())
    worn = {key: round(assets[key] * (0.5 + 0.1 * years_on)) for key in ("B.II.1.2.", "B.II.2.")}
    return Accounts({Kind.ASSETS: assets, Kind.LIABILITIES: liabilities, Kind.INCOME: income}, worn)
