"""The sections that any report may end with: published figures, and the notes on method."""

from functools import partial

from pipelines.reports.content.report import Report, aside
from pipelines.reports.document import Cell, Column, Entry, NumberedList, Paragraph, Row, Section, Table, section
from pipelines.reports.method_notes import method_notes
from warehouse.database import Record


def _published_row(report: Report, reference: Record) -> Row:
    subject, say = report.subject, report.say
    indicator = report.indicators[reference["indicator"]]
    shown = partial(say.value, unit=indicator["unit"], currency=subject.panel_currency)
    return Row(
        [
            Cell(report.label(indicator)),
            *([Cell(reference["name"] or reference["ico"])] if subject.kind == "peers" else []),
            Cell(str(reference["year"])),
            report.footnotes.value(reference, indicator["unit"])
            if reference["ico"]
            else Cell(shown(reference["value"])),
            Cell(subject.percentiles.published(reference, shown)),
            Cell(subject.percentiles.published_for(reference)),
            Cell(reference["source"]),
        ]
    )


def published_figures(report: Report) -> Section | None:
    subject, say = report.subject, report.say
    rows = [_published_row(report, each) for each in subject.references() if each["value"] is not None]
    columns = [
        Column(say("Indicator"), "label"),
        *([Column(say("Firm"), "text")] if subject.kind == "peers" else []),
        Column(say("Year")),
        Column(say("Median") if subject.kind == "sector" else say("Value")),
        *(Column(heading, "text") for heading in (say("Published"), say("Sector"), say("Source"))),
    ]
    return section(
        say("Published figures"),
        aside(
            say(
                "These give no percentile. An aggregate is the ratio of the sector's sums, so large firms weigh most "
                "in it."
            )
        ),
        Table(say("Beside published averages"), columns, rows) if rows else None,
    )


def notes(report: Report) -> Section | None:
    """To be made last, when every cell has its footnote."""
    return section(report.say("Notes"), report.footnotes.as_list())


def method(report: Report, *more: str) -> Section:
    return Section(report.say("Method"), [Paragraph(text) for text in (*method_notes(report.subject), *more) if text])


def sources(report: Report, documents: list[Record]) -> Section | None:
    say, firms = report.say, report.subject.firms
    names = {firm["ico"]: firm["name"] or firm["ico"] for firm in firms} if len(firms) > 1 else {}

    def entry(document: Record) -> Entry:
        parts = names.get(document["ico"]), document["file_name"], document["filing"], say.day(document["arrived"])
        outcome = "" if document["outcome"] == "read" else f"{say.term(document['outcome'])}; "
        text = f"{', '.join(filter(None, parts))} ({outcome}SHA-256 {document['sha256'][:12]})"
        return Entry(text, document["source_url"])

    return section(say("Sources"), NumberedList("sources", list(map(entry, documents))) if documents else None)
