"""Charts of what the assets are made of, and of how they are financed."""

from pipelines.reports import palette
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.document import Chart, Series
from warehouse.database import Record

_COLOURS = (palette.BLUE, palette.SKY, palette.ORANGE, palette.VERMILION, palette.PALE_GREY)
_ROUNDING = 0.002  # of the total: parts that are each rounded may exceed it by this
_MOST_UNTOLD = 0.5  # of the total: a chart that is mostly "other" shows no structure


def _shares(figures: Record, items: tuple[str, ...]) -> list[float]:
    """The items' shares of total assets, none counted twice, and then the rest.

    Under IFRS, long-term receivables are inside the fixed assets, and provisions inside the long-term and current
    liabilities. A user's table does not say which rules it follows, but then its parts exceed the total.
    """
    amounts, total = {item: figures[item] or 0 for item in items}, figures["total_assets"]
    overlaps = figures["framework"] == "table" and sum(amounts.values()) > total * (1 + _ROUNDING)
    if "ifrs" in figures["framework"] or overlaps:
        current = figures["short_term_receivables"]
        if current is None:
            current = max((figures["receivables"] or 0) - (figures["long_term_receivables"] or 0), 0)
        amounts |= {"receivables": current, "provisions": 0}
    shares = [amounts[item] / total for item in items]
    return [*shares, round(1 - sum(shares), 9)]


def _structure(report: FirmReport, caption: str, items: tuple[str, ...]) -> Chart | None:
    """What is not told apart, as on a micro form, is the rest."""
    by_year = {
        year: _shares(report.figures[year], items)
        for year in report.years
        if report.figures[year]["total_assets"]
        and not any(report.is_suspect(i, year) for i in ("total_assets", *items))
    }
    labels = [*map(report.say.item_name, items), report.say("Other, or not shown apart")]
    series = [
        Series(label, [shares[at] for shares in by_year.values()], colour, "bars")
        for at, (label, colour) in enumerate(zip(labels, _COLOURS, strict=True))
    ]
    if all(shares[-1] > _MOST_UNTOLD for shares in by_year.values()):
        return None
    drawn = [each for each in series if any(each.values)]
    return Chart(caption, [str(year) for year in by_year], drawn, is_percent=True, is_stacked=True)


def of_assets(report: FirmReport) -> Chart | None:
    return _structure(report, report.say("Structure of assets"), ("fixed_assets", "inventories", "receivables", "cash"))


def of_financing(report: FirmReport) -> Chart | None:
    items = ("equity", "provisions", "long_term_liabilities", "current_liabilities")
    return _structure(report, report.say("Structure of financing"), items)
