"""Sales, results and cash flow over the years."""

from collections.abc import Callable, Mapping
from functools import partial

from pipelines.reports import palette
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import charted, charts, paragraph
from pipelines.reports.document import Chart, Section, Series, section

_ACTIVITIES = ("cash_flow_operating", "cash_flow_investing", "cash_flow_financing")
_PROFITS = ("gross_value_added", "ebitda", "ebit", "profit_before_tax", "eat")
_LEAST_INVESTMENT = 0.01  # of assets; how less was paid for is beside the point
_COLOURS = (palette.BLUE, palette.SKY, palette.ORANGE)

ByYear = Callable[[int], float | None]


def _item(report: FirmReport, item: str, year: int) -> float | None:
    """A bar cannot show doubt, so a suspect amount is left to the tables."""
    return None if report.is_suspect(item, year) else report.figures[year][item]


def _indicator(report: FirmReport, name: str, year: int) -> float | None:
    row = report.row(name, year)
    return row["value"] if row and row["in_panel"] else None


def _bars(report: FirmReport, caption: str, parts: Mapping[str, ByYear]) -> Chart | None:
    years = range(report.years[0], report.year + 1)
    drawn = [year for year in report.years if report.figures[year]["currency"] == report.currency]
    series = [
        Series(label, [charted(of(year), "amount") if year in drawn else None for year in years], colour, "bars")
        for (label, of), colour in zip(parts.items(), _COLOURS, strict=False)
    ]
    series = [each for each in series if any(each.values)]
    caption = f"{caption} ({report.say.thousands_of(report.currency)})"
    return Chart(caption, [str(year) for year in years], series) if series else None


def _cash_sentence(report: FirmReport) -> str | None:
    say = report.say
    operating, investing, financing = map(report.trusted, _ACTIVITIES)
    if operating is None or investing is None or financing is None:
        return None
    if investing > -_LEAST_INVESTMENT * abs(report.figures[report.year]["total_assets"] or 0):
        return None
    if operating >= -investing:
        return say("In {} the cash from operations paid for all that the firm invested.", report.year)
    if financing > 0:
        return say(
            "In {} operations did not pay for what the firm invested, and lenders or owners put in {} net.",
            report.year,
            report.money(financing),
        )
    return say("In {} operations did not pay for what the firm invested, so it drew on its cash.", report.year)


def sales_results_and_cash(report: FirmReport) -> Section | None:
    say = report.say
    results = {"EBIT": partial(_indicator, report, "ebit"), say("net result"): partial(_item, report, "net_income")}
    labels = (say("operating"), say("investing"), say("financing"))
    flows = {label: partial(_indicator, report, name) for label, name in zip(labels, _ACTIVITIES, strict=True)}
    growth = [each["indicator"] for each in report.of_group("growth")]
    compound = [name for name in growth if name.endswith("_cagr")]
    return section(
        say("Sales, results and cash flow"),
        charts(
            _bars(report, say("Sales"), {"": partial(_item, report, "sales")}),
            _bars(report, say("Results"), results),
            _bars(report, say("Cash flow"), flows),
        ),
        report.table(say("Levels of profit"), _PROFITS),
        report.table(say("Growth"), [name for name in growth if name not in compound]),
        report.table(say("Average growth over the years"), compound),
        report.table(say("Cash flow by activity"), _ACTIVITIES),
        paragraph(_cash_sentence(report)),
        starts_a_page=True,
    )
