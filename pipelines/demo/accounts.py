"""Made-up accounts that add up."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from random import Random

from models.forms import Form, form_for
from models.statement import Column, Header, Kind, Row, Statement

Amounts = Mapping[str, int]  # by line, only for lines that are not sums

_SHOWN_IN = {"M": "M", "Z": "MZ", "P": "MZP"}  # a larger form has the lines of the smaller ones too

# A plausible woodworking firm: each line's rough per cent of its total.
_ASSET_SHARES = {
    "B.II.1.2.": 22,  # buildings
    "B.II.2.": 20,  # machines
    "C.I.1.": 14,  # materials
    "C.I.3.1.": 9,  # products
    "C.II.2.1.": 22,  # trade receivables
    "C.IV.2.": 11,  # bank accounts
    "D.1.": 1,  # prepaid expenses
}
_DEBT_SHARES = {
    "C.I.2.": 28,  # long-term bank loans
    "C.II.2.": 15,  # short-term bank loans
    "C.II.4.": 42,  # trade payables
    "C.II.8.3.": 6,  # owed to employees
    "C.II.8.5.": 7,  # taxes owed
    "B.4.": 2,  # provisions
}
_SALES_SHARES = {"I.": 92, "II.": 8}  # products and services; goods
_COST_SHARES = {
    "A.1.": 6,  # goods sold
    "A.2.": 52,  # materials and energy
    "A.3.": 13,  # services
    "D.1.": 17,  # wages
    "D.2.1.": 6,  # social and health insurance
    "E.1.1.": 4,  # depreciation
    "F.3.": 0.3,  # taxes and fees
    "F.5.": 1.5,  # other operating costs
}
_OTHER_INCOME_TO_SALES = 0.005
_INTEREST_RATE = 0.045
_TAX_RATE = 0.19
_SHARE_CAPITAL = 200
# Accumulated depreciation, as a fraction of the net value.
_WEAR_AT_THE_START = 0.5
_WEAR_A_YEAR = 0.1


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
        sales,
        growth=random.gauss(mu=0.05, sigma=0.05),
        margin=random.gauss(mu=0.055, sigma=0.04),
        turnover=random.uniform(0.9, 2.4),
        debt=random.uniform(0.2, 0.85),
    )


def _give_or_take(random: Random, fraction: float) -> float:
    return random.uniform(1 - fraction, 1 + fraction)


def _split(random: Random, total: float, shares: Mapping[str, float]) -> dict[str, int]:
    weights = {key: share * _give_or_take(random, 0.25) for key, share in shares.items()}
    return {key: round(total * weight / sum(weights.values())) for key, weight in weights.items()}


def invent_year(random: Random, character: Character, years_on: int, year: int) -> Accounts:
    sales = character.sales * (1 + character.growth) ** years_on * _give_or_take(random, 0.07)
    assets = _split(random, sales / character.turnover, _ASSET_SHARES)
    total_assets = sum(assets.values())
    liabilities = _split(random, total_assets * character.debt * _give_or_take(random, 0.08), _DEBT_SHARES)
    bank_loans = liabilities["C.I.2."] + liabilities["C.II.2."]

    form = form_for(Kind.INCOME, year)
    income = _split(random, sales, _SALES_SHARES)
    margin = random.gauss(mu=character.margin, sigma=0.02)
    income |= _split(random, sales * (1 - margin), _COST_SHARES)
    income["III.3."] = round(_OTHER_INCOME_TO_SALES * sales)
    income["J.2."] = round(_INTEREST_RATE * bank_loans)
    income["L.1."] = max(0, round(_TAX_RATE * amount_of("result_before_tax", form, income)))

    liabilities["A.I.1."] = _SHARE_CAPITAL
    liabilities["A.V."] = amount_of("net_result", form, income)
    liabilities["A.IV.1."] = total_assets - sum(liabilities.values())  # retained earnings make the sides balance
    wear = _WEAR_AT_THE_START + _WEAR_A_YEAR * years_on
    corrections = {key: round(assets[key] * wear) for key in ("B.II.1.2.", "B.II.2.")}
    return Accounts({Kind.ASSETS: assets, Kind.LIABILITIES: liabilities, Kind.INCOME: income}, corrections)
