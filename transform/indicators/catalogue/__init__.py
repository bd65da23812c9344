"""Every indicator, declared once. To add a ratio, add a declaration to `ratios.py`."""

from dataclasses import replace
from functools import cached_property

from models.assumptions import Assumptions, OwnIndicator
from models.errors import InvalidValueError
from models.indicator import Indicator, Term
from models.items import ITEMS
from transform.indicators.catalogue import grading, ratios, scores, value_added, year_on_year
from transform.indicators.catalogue.terms import TERMS
from transform.indicators.parameters import PARAMETERS

_GROUPS = ratios.GROUPS | year_on_year.GROUPS | scores.GROUPS | grading.GROUPS | value_added.GROUPS
_BUILT_IN = {each.name: replace(each, group=group) for group, indicators in _GROUPS.items() for each in indicators}


def _own(name: str, own: OwnIndicator) -> Indicator:
    if name in ITEMS or name in PARAMETERS or name in {term.name for term in TERMS}:
        raise InvalidValueError("that name is taken by a standard item, a term or a setting")
    if name not in _BUILT_IN and not own.formula:
        raise InvalidValueError("it needs a formula")
    blank = Indicator(name, "", own.english or name, own.english or name, group="own", headline=True)
    indicator = replace(_BUILT_IN.get(name, blank), **own.given())
    _ = indicator.bands  # parsed now, so that a slip in the zones is told with the name
    return indicator


class Catalogue:
    def __init__(self, assumptions: Assumptions | None = None) -> None:
        self.assumptions = assumptions or Assumptions()
        self.terms = TERMS
        indicators = dict(_BUILT_IN)
        for name, own in self.assumptions.indicators.items():
            try:
                indicators[name] = _own(name, own)
            except InvalidValueError as error:
                raise InvalidValueError(f"indicator {name}: {error}") from error
        self.indicators = tuple(indicators.values())

    @cached_property
    def by_name(self) -> dict[str, Indicator | Term]:
        declared: tuple[Indicator | Term, ...] = (*self.terms, *self.indicators)
        return {each.name: each for each in declared}
