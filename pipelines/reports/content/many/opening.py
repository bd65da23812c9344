"""How a sector or a group is doing and changing, and what that rests on."""

from collections import Counter
from collections.abc import Iterator

from models.indicator import POINTS
from models.size import THIN_BELOW
from models.sql import literal
from pipelines.reports.content.many.report import Comparison
from pipelines.reports.content.report import aside, paragraph
from pipelines.reports.document import Cell, Column, Conclusion, Row, Section, Table, section
from pipelines.reports.insolvency import standings_counted
from pipelines.reports.language import UNKNOWN
from warehouse.database import Record

_STEADY = 0.005  # a smaller move of a median, in a ratio or in sales, is called none
_YEARS_SHOWN = 6


def _median(report: Comparison, name: str) -> float | None:
    row = report.panel.get(name, {}).get(report.year)
    return row["median"] if row and not row["thin"] else None


def _same_firms(report: Comparison) -> Record | None:
    """Medians of two years would also move with which firms have filed."""
    if report.subject.kind != "sector":
        return None
    found = report.subject.query(f"""FROM same_firms_panel WHERE nace = {literal(report.subject.firms[0]["nace"])}
        AND year = {report.year} AND size_class = 'all' AND indicator = 'roa' AND n >= {THIN_BELOW}""")
    return next(iter(found), None)


def _the_typical_firm(report: Comparison) -> Iterator[str]:
    say = report.say
    roa, debt, growth = (_median(report, name) for name in ("roa", "debt_ratio", "sales_growth"))
    if roa is not None:
        panel = report.panel["roa"][report.year]
        whom = report.subject.percentiles.rests_on(panel) + (f", n = {say.number(panel['n'])}" if panel["n"] else "")
        yield say("The median return on assets in {} is {} ({}).", report.year, say.value(roa, "percent"), whom)
    if debt is not None:
        yield say("Creditors finance {} of the median firm's assets.", say.share(debt))
    if growth is not None and abs(growth) < _STEADY:
        yield say("The median firm's sales stood still.")
    elif growth and growth > 0:
        yield say("The median firm's sales rose by {}.", say.value(growth, "percent"))
    elif growth:
        yield say("The median firm's sales fell by {}.", say.value(-growth, "percent"))
    if (same := _same_firms(report)) and abs(same["median_change"]) >= _STEADY:
        parts = say.number(same["n"]), say.value(abs(same["median_change"]), POINTS)
        if same["median_change"] > 0:
            yield say("In the {} firms known in both years, return on assets rose by a median of {} in a year.", *parts)
        else:
            yield say("In the {} firms known in both years, return on assets fell by a median of {} in a year.", *parts)


def _verdicts_counted(report: Comparison) -> str:
    say = report.say
    counts = Counter(firm["verdict"]["verdict"] for firm in report.firms if firm["verdict"])
    names = {
        "sound": say("sound"),
        "watch": say("to be watched"),
        "weak": say("weakened"),
        "critical": say("in a critical state"),
        "not_trading": say("not trading"),
        "unknown": say("not judged"),
    }
    if set(counts) <= {"unknown"}:
        return say("No firm can be given a verdict, as the figures that it needs are unknown or in doubt.")
    listed = ", ".join(f"{name} ({say.number(counts[verdict])})" for verdict, name in names.items() if counts[verdict])
    return say.counted("Verdict on the {} firm that was read: {}.", "Verdicts on the {} firms that were read: {}.",
                       counts.total(), listed)  # fmt: skip


def _headline(report: Comparison) -> str:
    say, result, growth = report.say, _median(report, "net_roa"), _median(report, "sales_growth")
    if result is None:
        return say("The firms in {}", report.year)
    direction = 0 if growth is None or abs(growth) < _STEADY else 1 if growth > 0 else -1
    return {
        (True, 1): say("The typical firm is profitable and growing"),
        (True, 0): say("The typical firm is profitable"),
        (True, -1): say("The typical firm is profitable, but its sales are falling"),
        (False, 1): say("The typical firm is growing, but makes no profit"),
        (False, 0): say("The typical firm makes no profit"),
        (False, -1): say("The typical firm makes no profit, and its sales are falling"),
    }[result > 0, direction]


def _why_left_out(report: Comparison, name: str) -> str:
    say, lacking = report.say, []
    for firm in report.firms:
        row = report.values.get((firm["ico"], report.year, name))
        if row and (row["value"] is None or not row["in_panel"]):
            lacking.append(": ".join(filter(None, (firm["name"], say.note(row["note_codes"])))))
    label = say.of(report.indicators[name])
    if len(lacking) == 1:
        return say("“{}” is left out for all, as it cannot be compared for {}.", label, *lacking)
    return say("“{}” is left out for all, as it cannot be compared for some of the firms.", label)


def conclusion(report: Comparison) -> Conclusion:
    say = report.say
    standings = standings_counted(report.subject.db, (firm["ico"] for firm in report.firms), say)
    if report.is_a_few_peers:
        leaders = [firm["name"] for firm in report.firms if firm["score_order"] == 1]
        headline = (
            say("First in {}: {}", report.year, ", ".join(leaders)) if leaders else say("The firms in {}", report.year)
        )
        left_out = (_why_left_out(report, name) for name in report.left_out_of_the_order)
        sentences = [report.how_firms_are_ordered, *left_out, _verdicts_counted(report), standings]
        return Conclusion(headline, " ".join(filter(None, sentences)))
    sentences = list(_the_typical_firm(report)) or [
        say("Fewer than {} firms can be compared, too few to say how the sector is doing.", THIN_BELOW)
    ]
    return Conclusion(_headline(report), " ".join(filter(None, (*sentences, _verdicts_counted(report), standings))))


def key_figures(report: Comparison) -> Table | None:
    say = report.say
    years = [year for year in report.subject.years if year <= report.year][-_YEARS_SHOWN:]
    panels = {each["indicator"]: report.panel.get(each["indicator"], {}) for each in report.ranked}
    years = [year for year in years if any(year in panel for panel in panels.values())]

    def cell(indicator: Record, year: int) -> Cell:
        if not (row := panels[indicator["indicator"]].get(year)):
            return Cell(UNKNOWN, state="missing")
        return Cell(say.value(row["median"], indicator["unit"]), f"n = {say.number(row['n'])}" if row["n"] else "")

    rows = [Row([Cell(report.label(each)), *(cell(each, year) for year in years)]) for each in report.ranked]
    columns = [Column("", "label"), *(Column(str(year)) for year in years)]
    return Table(say("Medians by year"), columns, rows) if years else None


def _coverage(report: Comparison) -> Table:
    say, coverage = report.say, report.subject.coverage
    labels = {
        "firms_known": say("Known in the year"),
        "firms_with_filing": say("With a filing"),
        "firms_read": say("With figures"),
        "firms_with_income_statement": say("With a profit and loss statement"),
        "firms_doubtful": say("With a doubtful figure"),
    }
    rows = [Row([Cell(label), *(Cell(say.number(each[key])) for each in coverage)]) for key, label in labels.items()]
    columns = [Column(say("Firms"), "label"), *(Column(str(each["year"])) for each in coverage)]
    return Table(say("How much of the sector is covered"), columns, rows)


def basis(report: Comparison) -> Section | None:
    subject = report.subject
    if subject.peer_group:
        return None
    is_sector = subject.kind == "sector"
    return section(
        report.say("What the comparison rests on"),
        paragraph(*report.whom_with),
        _coverage(report) if is_sector else None,
        aside(subject.coverage_warning if is_sector else subject.coverage_sentence if subject.shows_coverage else ""),
    )
