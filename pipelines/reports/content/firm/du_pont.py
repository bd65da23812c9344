"""Return on equity taken apart into margin, turnover and leverage."""

from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside, paragraph
from pipelines.reports.document import Diagram, Section, Tree, section

# Each factor with its share in the change of ROE, and the two items that it is the ratio of.
_FACTORS = {
    "ros": ("dupont_functional_margin", "net_income", "sales"),
    "asset_turnover": ("dupont_functional_turnover", "sales", "total_assets"),
    "leverage": ("dupont_functional_leverage", "total_assets", "equity"),
}
_LEAST_CHANGE = 0.0005  # a smaller one is shown as 0.0 points


def _tree(report: FirmReport, year: int) -> Tree:
    say = report.say
    labels = {
        "net_income": say("Net result"),
        "sales": say("Sales"),
        "total_assets": say("Total assets"),
        "equity": say.item("equity"),
    }
    unit = say.thousands_of(report.figures[year]["currency"])

    def node(name: str, operator: str, branches: list[Tree]) -> Tree:
        return Tree(say.of(report.indicators[name]), report.shown(name, year), (), operator, branches)

    factors = [
        node(name, "÷", [Tree(labels[item], report.amount(item, year), [unit]) for item in items])
        for name, (_, *items) in _FACTORS.items()
    ]
    return node("roe", "×", factors)


def _sentence(report: FirmReport) -> str | None:
    say, change = report.say, report.trusted("roe_change")
    effects = {name: effect for name, (share, *_) in _FACTORS.items() if (effect := report.trusted(share)) is not None}
    if change is None or abs(change) < _LEAST_CHANGE or len(effects) < len(_FACTORS):
        return None
    chief = max(effects, key=lambda name: effects[name] * change)
    unit = report.indicators["roe_change"]["unit"]
    factor = {"ros": say("the margin"), "asset_turnover": say("asset turnover"), "leverage": say("leverage")}[chief]
    parts = report.year, say.value(abs(change), unit), factor, say.value(abs(effects[chief]), unit)
    if change > 0:
        return say("In {} ROE rose by {} on the year before, chiefly through {} ({} up).", *parts)
    return say("In {} ROE fell by {} on the year before, chiefly through {} ({} down).", *parts)


def return_on_equity(report: FirmReport) -> Section | None:
    say = report.say

    def is_whole(year: int) -> bool:
        return all((row := report.row(name, year)) and row["value"] is not None for name in ("roe", *_FACTORS))

    year = max(filter(is_whole, report.years), default=None)
    if year is None:
        return None
    shares = [share for share, *_ in _FACTORS.values()]
    has_shares = all(report.is_known(report.indicators[share]) for share in shares)
    return section(
        say("Du Pont"),
        aside("" if year == report.year else say("{} is the last year in which all three factors have a value.", year)),
        Diagram(say("Return on equity and its factors, {}", year), _tree(report, year)),
        paragraph(_sentence(report)),
        report.table(say("What moved ROE"), [*shares, "roe_change"], totals=["roe_change"]) if has_shares else None,
    )
