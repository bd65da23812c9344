"""Half of a small build's time goes to planning the SQL of all indicators, which tests of other subjects never read."""

import re

from transform.indicators.catalogue import Catalogue

_READ_BY_THOSE_TESTS = (
    *("roa", "debt_ratio", "equity_ratio", "current_ratio", "interest_cover"),
    *("in05", "sales_growth", "net_working_capital", "risk_adjusted_roa"),
)


def few_of_the_indicators():
    """As they are declared, with all that their formulas name."""
    catalogue = Catalogue()

    def with_its_parts(name):
        parts = set(re.findall(r"\w+", catalogue.by_name[name].formula)) & catalogue.by_name.keys() - {name}
        return {name}.union(*map(with_its_parts, parts))

    needed = set().union(*map(with_its_parts, _READ_BY_THOSE_TESTS))
    return {indicator.name: indicator for indicator in catalogue.indicators if indicator.name in needed}
