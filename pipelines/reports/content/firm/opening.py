"""The first page: how is this firm doing?"""

from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside
from pipelines.reports.document import Block, Cell, Column, Row, Table
from pipelines.reports.insolvency import case_addresses

_KEY_RATIOS = ("roa", "roe", "current_ratio", "debt_ratio")
_MAIN_ITEMS = ("total_assets", "equity", "liabilities", "sales", "net_income")
_MOST_RESTATED = 2


def subtitle(report: FirmReport) -> str:
    say, latest = report.say, report.figures[report.year]
    parts = (
        say("Financial analysis for {}", report.year),
        f"IČO {report.ico}" if report.firm["name"] and report.ico.isdecimal() else "",
        report.subject.sector,
        "IFRS" if "ifrs" in latest["framework"] else "",
        say("period ending {}", say.day(latest["period_end"])),
    )
    return " · ".join(filter(None, parts))


def _key_figures(report: FirmReport) -> Table | None:
    say = report.say
    labels = {
        "sales": say("Sales"),
        "operating_result": say.item("operating_result"),
        "ebt": say("Result before tax"),
        "net_income": say("Net result"),
        "total_assets": say("Total assets"),
        "equity": say.item("equity"),
    }
    if all(report.figures[year]["net_income"] is not None for year in report.years):
        del labels["ebt"]
    rows = [
        Row([Cell(label), *(report.amount(item, year) for year in report.years)])
        for item, label in labels.items()
        if any(report.figures[year][item] is not None for year in report.years)
    ]
    ratios = (report.indicators[name] for name in _KEY_RATIOS)
    rows += [report.by_year(each) for each in ratios if report.is_known(each)]
    columns = [Column("", "label"), *report.year_columns()]
    return Table(report.in_thousands(say("Key figures")), columns, rows) if rows else None


def _largest_restated(report: FirmReport, year: int) -> str:
    """Of those near the largest, the main items first."""
    say, rows = report.say, report.restated[year]
    sizes = {item: abs(row["restated"] - row["filed"]) for item, row in rows.items()}
    large = [item for item in sizes if sizes[item] >= max(sizes.values()) / 2]
    items = sorted(large, key=lambda item: (item not in _MAIN_ITEMS, -sizes[item], item))[:_MOST_RESTATED]

    def money(item: str, column: str) -> str:
        return say.money(rows[item][column], report.figures[year]["currency"])

    names = {item: say("Net result") if item == "net_income" else say.item_name(item) for item in items}
    return "; ".join(say("“{}” from {} to {}", names[i], money(i, "filed"), money(i, "restated")) for i in items)


def _earlier_restatements(report: FirmReport) -> list[str]:
    """The findings tell of the last two years only, but the key figures break wherever one was restated."""
    return [
        report.say(
            "The figures of {} were later restated ({}), so they do not compare with those after them.",
            year,
            _largest_restated(report, year),
        )
        for year in report.much_restated_years
        if report.years[0] <= year < report.year - 1
    ]


def first_page(report: FirmReport) -> list[Block | None]:
    return [
        report.conclusion(report.subject.verdicts()[report.ico]),
        *map(aside, case_addresses(report.subject.db, report.ico, report.say)),
        _key_figures(report),
        report.strengths_and_weaknesses(report.ico),
        report.caveats([*report.findings(report.ico, "caveat"), *_earlier_restatements(report)]),
    ]
