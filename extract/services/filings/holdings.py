"""What the files fetched from a firm's filings turned out to hold."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product

from models.financial_year import settle_starts
from models.period import Period
from models.statement import FigureSet, Kind

_TOTALS = {Kind.ASSETS: "total_assets", Kind.LIABILITIES: "total_equity_and_liabilities"}
_MONTHS_IN_A_YEAR = 12
_ROUNDING = 2  # units by which the two sides of one balance sheet may differ


@dataclass(frozen=True)
class Fetched:
    """One filing's files, as far as they were fetched and read."""

    figure_sets: tuple[FigureSet, ...] = ()  # the firm's and its group's
    has_statements: bool = False  # anybody's, with figures or without
    has_more_files: bool = False


@dataclass(frozen=True)
class HeldStatement:
    """A statement of the firm's own."""

    filing: str
    kind: Kind
    framework: str
    period: Period  # twelve months if nothing tells its start
    is_full_year: bool
    start_is_printed: bool
    has_prior_column: bool
    total: Decimal | None
    unit: int

    def fits(self, other_side: "HeldStatement") -> bool:
        """Whether the two sides make one balance sheet. A side that was refiled alone may not."""
        if self.filing == other_side.filing or self.total is None or other_side.total is None:
            return True
        return abs(self.total - other_side.total) <= _ROUNDING * max(self.unit, other_side.unit)


def _own_sets(fetched: Fetched) -> list[FigureSet]:
    own = [each for each in fetched.figure_sets if not each.framework.startswith("group")]
    has_amounts = any(figure.value for each in own for figure in each.figures)
    return own if has_amounts else []  # zeros prove nothing


def ends_with_the_calendar(period: Period) -> bool:
    return (period.end.month, period.end.day) == (12, 31)


def _is_full_year(period: Period, founded: date | None) -> bool:
    """A new firm's first year is as full as it can be."""
    is_first_year = founded is not None and period.start <= founded and ends_with_the_calendar(period)
    return is_first_year or period.months >= _MONTHS_IN_A_YEAR


def own_statements(fetched: Mapping[str, Fetched], founded: date | None) -> list[HeldStatement]:
    """Of one firm, from its filings by number."""
    sets = {number: _own_sets(each) for number, each in fetched.items()}
    current = [(number, each) for number in sets for each in sets[number] if each.basis != "prior"]
    printed = sorted((each.period.end, each.period.start) for _, each in current if each.start_is_printed)
    earliest_starts = dict(reversed(printed))
    starts = settle_starts({each.period.end: None for _, each in current} | earliest_starts)
    held = []
    for number, each in current:
        kind, end = Kind(each.statement), each.period.end
        start = each.period.start if each.start_is_printed else starts[end]
        period = Period.ending(end, start)
        priors = (other for other in sets[number] if other.basis == "prior" and other.statement == kind)
        held.append(
            HeldStatement(
                filing=number,
                kind=kind,
                framework=each.framework or "own_czech",
                period=period,
                is_full_year=start is not None and _is_full_year(period, founded),
                start_is_printed=each.start_is_printed,
                has_prior_column=any(prior.period == each.period.previous for prior in priors),
                total=next((figure.value for figure in each.figures if figure.item == _TOTALS.get(kind)), None),
                unit=each.unit,
            )
        )
    return held


def _balanced_frameworks(held: Iterable[HeldStatement]) -> set[str]:
    sides = list(held)
    all_assets = [side for side in sides if side.kind is Kind.ASSETS]
    all_liabilities = [side for side in sides if side.kind is Kind.LIABILITIES]
    frameworks = set()
    for assets, liabilities in product(all_assets, all_liabilities):
        if assets.framework == liabilities.framework and assets.fits(liabilities):
            frameworks.add(assets.framework)
    return frameworks


def has_balance_sheet(of_a_year: list[HeldStatement]) -> bool:
    return bool(_balanced_frameworks(of_a_year))


def is_complete(of_a_year: list[HeldStatement]) -> bool:
    return bool(_balanced_frameworks(of_a_year) & {each.framework for each in of_a_year if each.kind is Kind.INCOME})
