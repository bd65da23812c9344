"""The firm's place in its sector, in the leading year."""

from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside, paragraph
from pipelines.reports.document import Cell, Column, Gauge, Row, Section, Table, section
from pipelines.reports.language import UNKNOWN
from pipelines.reports.percentiles import beyond_a_file, comparison_of
from warehouse.database import Record


def _compared(report: FirmReport) -> list[Record]:
    rows = (report.row(each["indicator"]) for each in report.subject.headline)
    return [row for row in rows if row and row["value"] is not None and row["median"] is not None]


def _percentile(report: FirmReport, row: Record) -> Cell:
    if row["percentile"] is None:
        return Cell(UNKNOWN)
    interval = None if row["percentile_low"] is None else (row["percentile_low"], row["percentile_high"])
    gauge = Gauge(None if beyond_a_file(row) else row["percentile"], interval)
    return Cell(report.subject.percentiles.in_figures(row), gauge=gauge)


def _table(report: FirmReport, rows: list[Record]) -> Table:
    say = report.say
    has_places, has_ranks = (any(row[column] is not None for row in rows) for column in ("percentile", "rank"))

    def cells(row: Record) -> list[Cell]:
        indicator = report.indicators[row["indicator"]]
        direction = f" ({say('lower is better')})" if indicator["better"] == "lower" else ""
        return [
            Cell(report.label(indicator) + direction),
            report.shown(row["indicator"]),
            Cell(say.value(row["median"], indicator["unit"], report.subject.panel_currency)),
            Cell(say.number(row["n"])),
            *([_percentile(report, row)] if has_places else []),
            *([Cell(say("{} of {}", row["rank"], row["n"]) if row["rank"] else UNKNOWN)] if has_ranks else []),
        ]

    headings = [say("Value"), say("Median"), say("Firms"), has_places and say("Percentile"), has_ranks and say("Rank")]
    columns = [Column(say("Indicator"), "label"), *(Column(heading) for heading in headings if heading)]
    return Table(say("Against other firms, {}", report.year), columns, [Row(cells(row)) for row in rows])


def _how_to_read(report: FirmReport, rows: list[Record]) -> list[str]:
    """One place in full words for each set of firms compared with."""
    say, examples = report.say, {}
    for row in sorted(rows, key=lambda row: row["indicator"] != "roa"):
        if row["percentile"] is not None and comparison_of(row) not in examples:
            name = say.of(report.indicators[row["indicator"]])
            examples[comparison_of(row)] = say("“{}” is {}.", name, report.subject.percentiles.in_words(row))
    return [say("How to read a percentile:"), *examples.values()] if examples else []


def in_the_sector(report: FirmReport) -> Section | None:
    subject, rows = report.subject, _compared(report)
    if not rows:
        return None
    return section(
        report.say("Place in the sector"),
        paragraph(*report.whom_with),
        aside(subject.coverage_sentence if subject.shows_coverage else ""),
        _table(report, rows),
        aside(*_how_to_read(report, rows)),
    )


def for_the_method(report: FirmReport) -> str:
    """How to get a better comparison; and why there is none, if so."""
    return " ".join(report.how_to_compare if _compared(report) else report.subject.comparison_sentences)
