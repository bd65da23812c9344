"""How the ratios are spread over many firms."""

import numpy as np

from models.indicator import PANEL_CURRENCY, POINTS
from models.messages.notes import Note
from models.size import THIN_BELOW
from pipelines.reports import palette
from pipelines.reports.content.many.report import Comparison
from pipelines.reports.content.report import RANKED, aside, charts
from pipelines.reports.document import Cell, Chart, Column, Row, Section, Series, Table, section
from warehouse.database import Record

_MOST_DISTRIBUTIONS = 6
_FAR_OUT = 3  # interquartile ranges beyond a quartile, as Tukey has it
_MOST_BARS = 14
_ROUND_WIDTHS = (1, 2, 5, 10)


def over_time(report: Comparison) -> Section | None:
    years = report.subject.years
    return section(
        report.say("Quartiles over time"),
        aside(report.bands_rest_on(report.charted, years)),
        charts(*(report.over_time(each, [], years) for each in report.charted)) if len(years) > 1 else None,
    )


def in_the_leading_year(report: Comparison) -> Section | None:
    say, subject = report.say, report.subject
    panels = [row for row in subject.main_panel if row["year"] == report.year]
    is_estimated = any(row["basis"] == "sample" for row in panels)
    has_aggregates = any(row["aggregate"] is not None for row in panels)

    def cells(row: Record) -> list[Cell]:
        indicator = report.indicators[row["indicator"]]
        shown = {
            name: say.value(row[name], indicator["unit"])
            for name in ("p10", "p25", "median", "p75", "p90", "median_low", "median_high", "aggregate")
        }
        interval = "" if row["median_low"] is None else say("{} to {}", shown["median_low"], shown["median_high"])
        return [
            Cell(say.label(indicator, PANEL_CURRENCY)),
            report.footnotes.cell(say.number(row["n"]), [Note.THIN_PANEL.of(firms=THIN_BELOW)] if row["thin"] else []),
            *([Cell(say.number(row["firms_represented"]))] if is_estimated else []),
            *(
                Cell(shown[name], interval if name == "median" else "")
                for name in ("p10", "p25", "median", "p75", "p90")
            ),
            *([Cell("" if row["aggregate"] is None else shown["aggregate"])] if has_aggregates else []),
        ]

    median = f"{say('Median')} ({say('95 % interval')})" if is_estimated else say("Median")
    headings = ["n", is_estimated and say("Firms represented"), "P10", say("Lower quartile"), median]
    headings += [say("Upper quartile"), "P90", has_aggregates and say("Aggregate")]
    columns = [Column(say("Indicator"), "label"), *(Column(heading) for heading in headings if heading)]
    table = Table(say("The main indicators in {}", report.year), columns, [Row(cells(row)) for row in panels])
    return section(say("Quartiles"), table if panels else None)


def _unweighted(report: Comparison) -> str:
    bases = {row["basis"] for row in report.subject.main_panel if row["year"] == report.year}
    is_weighted = bases - {"stored", "peers"}
    return report.say("These charts count the firms in the warehouse, without weights.") if is_weighted else ""


def _distribution(report: Comparison, indicator: Record, values: list[float]) -> Chart | None:
    """Far-out values are counted in the outermost bars, or one of them would flatten all the rest."""
    say, (p25, p75) = report.say, np.percentile(values, [25, 75])
    inside = np.clip(values, p25 - _FAR_OUT * (p75 - p25), p75 + _FAR_OUT * (p75 - p25))
    if len(values) < THIN_BELOW or p25 == p75:
        return None
    least = np.ptp(inside) / min(_MOST_BARS, len(values) // 2)
    power = 10 ** np.floor(np.log10(least))
    width = next(power * step for step in _ROUND_WIDTHS if power * step >= least)
    bars = np.floor(inside / width + 1e-9).astype(int)
    counts = np.bincount(bars - bars.min())
    scale, sign = (100, say.percent_sign) if indicator["unit"] in ("percent", POINTS) else (1, "")
    decimals = max(0, -int(np.floor(np.log10(scale * width) + 1e-9)))
    starts = [say.number(scale * width * (bars.min() + at), decimals) + sign for at in range(len(counts))]
    caption = f"{say.of(indicator)}, n = {say.number(len(values))}"
    return Chart(caption, starts, [Series("", counts.tolist(), palette.SKY, "bars")])


def distributions(report: Comparison) -> Section | None:
    say = report.say
    found = report.subject.query(f"""
        SELECT indicator, list(value) AS spread FROM chosen_values
        WHERE year = {report.year} AND in_panel AND indicator IN {RANKED} GROUP BY 1""")
    spreads = {each["indicator"]: each["spread"] for each in found}
    names = [name for name in RANKED if name in spreads][:_MOST_DISTRIBUTIONS]
    return section(
        say("Distributions in {}", report.year),
        aside(
            say(
                "Numbers of firms. Under a bar stands the value at which it begins; far-out values are counted in the "
                "outermost bars."
            ),
            _unweighted(report),
        ),
        charts(*(_distribution(report, report.indicators[name], spreads[name]) for name in names)),
    )


def _zone_shares(report: Comparison, model: Record, rows: list[Record]) -> Chart | None:
    counts = dict(sorted({row["year"]: row["n"] for row in rows if row["indicator"] == model["indicator"]}.items()))
    shares = {(row["year"], row["zone"]): row["share"] for row in rows if row["indicator"] == model["indicator"]}
    series = [
        Series(report.say.term(zone), [shares.get((year, zone), 0) for year in counts], colour, "bars")
        for zone, colour in palette.ZONES.items()
    ]
    categories = [f"{year}\nn={n}" for year, n in counts.items()]
    return Chart(report.say.of(model), categories, series, is_percent=True, is_stacked=True) if counts else None


def zone_shares(report: Comparison) -> Section | None:
    rows = report.subject.query("FROM chosen_zones")
    models = [each for each in report.subject.headline if "grey" in report.zones.get(each["indicator"], {})]
    return section(
        report.say("Shares of firms in the models' zones"),
        aside(_unweighted(report)),
        charts(*(_zone_shares(report, model, rows) for model in models)),
    )
