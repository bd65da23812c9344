"""How well the models foresaw the sector's failures."""

from models.backtest import BASELINES, FEWEST_FAILURES, HORIZONS, VERDICT
from models.sql import literal
from pipelines.reports import palette
from pipelines.reports.backtest import Backtest, backtest_of
from pipelines.reports.content.many.report import Comparison
from pipelines.reports.content.report import aside, charts, paragraph
from pipelines.reports.document import Cell, Chart, Charts, Column, Row, Section, Series, Table, section
from warehouse.database import Record

_BASELINE = "roa"
_MOST_CURVES = 6
_POINTS_A_LABEL = 10


def _table(result: Backtest) -> Table:
    def row_of(row: Record) -> Row:
        name, *figures = result.cells(row)
        return Row([Cell(name, result.thin_note if row["thin"] else ""), *map(Cell, figures)])

    label, *numbers = result.headings
    return Table(result.caption, [Column(label, "label"), *map(Column, numbers)], list(map(row_of, result.tested)))


def _finding(result: Backtest) -> str:
    """The highest of many is flattered by chance, so it is not called the best."""
    say, solid = result.say, [row for row in result.tested if not row["thin"]]
    highest, baseline = solid[0], next((row for row in solid[1:] if row["indicator"] == _BASELINE), None)
    sentences = [say("The highest AUC is {}: {}.", say.number(highest["auc"], 2), result.name(highest))]
    if baseline:
        sentences.append(say("Return on assets alone has {}.", say.number(baseline["auc"], 2)))
    return " ".join([*sentences, say("Where intervals overlap much, the order may be chance.")])


def _curves(report: Comparison, result: Backtest) -> Charts | None:
    """Of the highest AUC, the main models and the verdict, each against the baseline."""
    say, cell = report.say, result.rows[0]
    curves: dict[str, dict[float, float]] = {}
    for point in report.subject.query(
        f"FROM model_roc WHERE nace = {literal(cell['nace'])} AND horizon = {cell['horizon']} ORDER BY false_alarms"
    ):
        curves.setdefault(point["indicator"], {})[point["false_alarms"]] = point["caught"]

    def chart(row: Record) -> Chart:
        own = curves[row["indicator"]]
        series = [Series(say("the model"), list(own.values()), palette.BLUE, "curve")]
        if _BASELINE in curves and row["indicator"] != _BASELINE:
            series.append(Series(say("return on assets"), list(curves[_BASELINE].values()), palette.ORANGE, "dashes"))
        series.append(Series(say("chance"), list(own), palette.GREY, "dots"))
        caption = f"{result.name(row)}, AUC {say.number(row['auc'], 2)}"
        steps = [say.number(100 * share) + say.percent_sign for share in own]
        return Chart(caption, steps, series, is_percent=True, labelled_every=_POINTS_A_LABEL)

    with_curves = [row for row in result.tested if row["indicator"] in curves]
    highest, *others = [row for row in with_curves if row["indicator"] not in BASELINES] or with_curves
    main = {VERDICT, *(each["indicator"] for each in report.subject.headline)}
    return charts(*map(chart, [highest, *(row for row in others if row["indicator"] in main)][:_MOST_CURVES]))


def _why_not(longest: Backtest) -> str:
    say = longest.say
    if longest.failed_firms >= FEWEST_FAILURES:
        return say(
            "The models are not tested here: none has a value both for {} failed firms and for a known survivor.",
            FEWEST_FAILURES,
        )
    return say(
        "The models are not tested here: that takes {} failed firms with accounts from before the failure, and the "
        "warehouse knows of {} in this sector.",
        FEWEST_FAILURES,
        longest.failed_firms,
    )


def against_failures(report: Comparison) -> Section | None:
    """Over the shortest horizon that has enough failures."""
    say, subject = report.say, report.subject
    if subject.kind != "sector" or not subject.selection.sector:
        return None
    heading = say("The models against failures")
    results = [backtest_of(subject.db, subject.selection.sector, horizon, say) for horizon in HORIZONS]
    result = next((each for each in results if not each.is_thin), None)
    if not result:
        return section(heading, paragraph(_why_not(results[-1])))
    return section(
        heading,
        paragraph(_finding(result)),
        _table(result),
        aside(result.how_to_read, say("All years in the warehouse count, without weights.")),
        paragraph(*result.limits),
        section(
            say("ROC curves"),
            aside(
                say(
                    "As a model's cut-off moves, the curve shows the share of failures caught (up) against the share "
                    "of false alarms among survivors (across). The nearer the top left corner, the better."
                )
            ),
            _curves(report, result),
        ),
    )
