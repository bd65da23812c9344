"""A few firms, each with its own conclusion, and then beside each other."""

from dataclasses import replace

from pipelines.reports.content.many.report import Comparison
from pipelines.reports.content.report import aside, charts
from pipelines.reports.document import Cell, Column, Row, Section, Table, section
from warehouse.database import Record


def _one_by_one(report: Comparison) -> Section | None:
    say, verdicts = report.say, report.subject.verdicts()
    caveats = {firm["ico"]: report.findings(firm["ico"], "caveat") for firm in report.firms}
    shared = [text for text in next(iter(caveats.values()), []) if all(text in each for each in caveats.values())]
    return section(
        say("How each firm is doing in {}", report.year),
        aside(say("For each of the firms:"), *shared) if shared else None,
        *(
            section(
                firm["name"],
                report.conclusion(verdict),
                report.strengths_and_weaknesses(firm["ico"]),
                report.caveats([text for text in caveats[firm["ico"]] if text not in shared]),
            )
            for firm in report.firms
            if (verdict := verdicts.get(firm["ico"]))
        ),
    )


def _over_time(report: Comparison) -> Section | None:
    years, in_a_sector = report.subject.years, report.subject.is_part_of_a_sector
    drawn = (report.over_time(each, report.firms, years, with_panel=in_a_sector) for each in report.charted)
    return section(
        report.say("The firms over time"),
        aside(report.bands_rest_on(report.charted, years) if in_a_sector else ""),
        charts(*drawn),
    )


def _cell(report: Comparison, firm: Record, indicator: Record) -> Cell:
    say, subject = report.say, report.subject
    row = report.values.get((firm["ico"], report.year, indicator["indicator"]))
    cell = report.footnotes.value(row, indicator["unit"], with_zone=True)
    rank = say("rank {} of {}", row["rank"], row["n"]) if row and row["rank"] else ""
    has_place = row and row["percentile"] is not None and not subject.peer_group
    place = f"P{subject.percentiles.in_figures(row)}" if row and has_place else ""
    return replace(cell, small_print=", ".join(filter(None, (cell.small_print, rank, place))))


def _table(report: Comparison, caption: str, indicators: list[Record]) -> Table | None:
    def is_known(indicator: Record) -> bool:
        rows = (report.values.get((firm["ico"], report.year, indicator["indicator"])) for firm in report.firms)
        return any(row and row["value"] is not None for row in rows)

    rows = [
        Row([Cell(report.label(each)), *(_cell(report, firm, each) for firm in report.firms)])
        for each in filter(is_known, indicators)
    ]
    columns = [Column("", "label"), *(Column(firm["name"]) for firm in report.firms)]
    return Table(caption, columns, rows) if rows else None


def sections(report: Comparison) -> list[Section | None]:
    say, subject = report.say, report.subject
    has_places = not subject.peer_group and any(row["percentile"] is not None for row in report.values.values())
    return [
        _one_by_one(report),
        _over_time(report),
        section(
            say("Side by side"),
            aside(say("P is the percentile.") if has_places else ""),
            _table(report, say("The firms' main indicators in {}", report.year), subject.headline),
        ),
        section(
            say("Risk-adjusted performance"),
            aside(
                say(
                    "The mean of recent years, divided by one plus their standard deviation: a steady result counts "
                    "for more."
                )
            ),
            _table(report, say("Ratios after risk, up to {}", report.year), report.of_group("risk-adjusted")),
        ),
    ]
