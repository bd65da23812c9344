"""Sales, results and cash flow over the years."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from pipelines.reports import palette
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.firm.statements import is_restated_by
from pipelines.reports.content.report import aside, charted, charts, paragraph
from pipelines.reports.document import Block, Chart, Column, Section, Series, section

_ACTIVITIES = ("cash_flow_operating", "cash_flow_investing", "cash_flow_financing")
_PROFITS = ("gross_value_added", "ebitda", "ebit", "profit_before_tax", "eat")
_LEAST_INVESTMENT = 0.01  # of assets; how less was paid for is beside the point
_COMPOUND = {"sales_cagr": "sales", "asset_cagr": "total_assets", "ebit_cagr": "ebt"}  # with the item behind each
_DIVIDENDS_PAID = "C.2.6."  # in the cash flow statement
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
    if operating < 0 < financing:
        return say(
            "In {} operating cash flow was negative and the firm also invested; lenders or owners put in {} net.",
            report.year,
            report.money(financing),
        )
    if operating < 0:
        return say(
            "In {} operating cash flow was negative and the firm also invested, so it drew on its cash.", report.year
        )
    if financing > 0:
        return say(
            "In {} operations did not pay for what the firm invested, and lenders or owners put in {} net.",
            report.year,
            report.money(financing),
        )
    return say("In {} operations did not pay for what the firm invested, so it drew on its cash.", report.year)


def _dividends(report: FirmReport) -> str | None:
    """Those paid, by the cash flow statement; or else those in the changes in equity."""
    amount = _item(report, "dividends", report.year)
    if origin := report.provenance.sole_origin(report.year, "cash_flow"):
        for row in report.provenance.statement(origin):
            if row["line"] == _DIVIDENDS_PAID and row[origin.column] is not None and not row["doubt_codes"]:
                amount = row[origin.column] * row["unit"]
    if not amount or report.trusted("cash_flow_financing") is None:
        return None
    return report.say("The financing cash flow is after dividends of {}.", report.money(abs(amount)))


def _compound_growth(report: FirmReport) -> list[Block | None]:
    say, back = report.say, report.assumptions.window - 1
    table = report.table(say("Average growth a year"), list(_COMPOUND))
    if not table:
        return []
    years = report.years_with(*(report.indicators[name] for name in _COMPOUND))
    columns = [table.columns[0], *(Column(f"{year - back}–{year}") for year in years)]
    notes = (
        say(
            "“{}” runs across the restatement of {}, so part of it is no real change.",
            say.of(report.indicators[name]),
            restated,
        )
        for name, item in _COMPOUND.items()
        for restated, rows in report.restated.items()
        if item in rows
        and is_restated_by(rows[item], report.assumptions.verdict.restatement)
        and any(year - back <= restated < year for year in report.years_with(report.indicators[name]))
    )
    return [replace(table, columns=columns), aside(*notes)]


def sales_results_and_cash(report: FirmReport) -> Section | None:
    say = report.say
    results = {"EBIT": partial(_indicator, report, "ebit"), say("net result"): partial(_item, report, "net_income")}
    labels = (say("operating"), say("investing"), say("financing"))
    flows = {label: partial(_indicator, report, name) for label, name in zip(labels, _ACTIVITIES, strict=True)}
    growth = [each["indicator"] for each in report.of_group("growth")]
    has_cash_flow = any(report.is_known(report.indicators[name]) for name in _ACTIVITIES)
    return section(
        say("Sales, results and cash flow") if has_cash_flow else say("Sales and results"),
        charts(
            _bars(report, say("Sales"), {"": partial(_item, report, "sales")}),
            _bars(report, say("Results"), results),
            _bars(report, say("Cash flow"), flows),
        ),
        report.table(say("Levels of profit"), _PROFITS),
        report.table(say("Growth"), [name for name in growth if name not in _COMPOUND]),
        *_compound_growth(report),
        report.table(say("Cash flow by activity"), _ACTIVITIES),
        paragraph(_cash_sentence(report), _dividends(report)),
        starts_a_page=True,
    )
