"""The workbook's first sheet: the verdict, what is covered, and the main indicators by year with their charts."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from pipelines.reports import palette
from pipelines.reports.insolvency import standings_counted, told
from pipelines.reports.method_notes import method_notes
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.sheet import Book
from warehouse.database import Record

_CHARTED = ("roa", "debt_ratio", "current_ratio", "in05")
_MARKERS = ("circle", "square", "triangle", "diamond", "x", "star", "plus", "long_dash")


@dataclass(frozen=True)
class _Line:
    name: str
    values: dict[int, float | None]  # by year
    statistic: str = ""  # the panel's column; empty for a firm


def _lines(subject: Subject, indicator: str) -> list[_Line]:
    """A few firms each by name; then, unless they are compared only with each other, the quartiles."""
    say, lines = subject.language, []
    names_currency = subject.names_currencies and subject.indicators[indicator]["unit"] in MONEY_UNITS
    if subject.is_few:
        rows = subject.query(f"FROM chosen_values WHERE indicator = '{indicator}' ORDER BY year")
        for firm in subject.firms:
            by_name: dict[str, dict[int, float | None]] = {}  # a firm that changed its currency has a line for each
            for row in (row for row in rows if row["ico"] == firm["ico"]):
                name = firm["name"] or firm["ico"]
                name = f"{name} ({row['currency']})" if names_currency else name
                by_name.setdefault(name, {})[row["year"]] = row["value"]
            lines += [_Line(name, values) for name, values in by_name.items()]
    panel = subject.query(f"FROM chosen_panel WHERE indicator = '{indicator}'")
    if panel and (subject.is_part_of_a_sector or not subject.is_few or len(subject.firms) == 1):
        names = {"p75": say("Upper quartile"), "median": say("Median"), "p25": say("Lower quartile")}
        if names_currency:
            names = {column: f"{name} ({PANEL_CURRENCY})" for column, name in names.items()}
        names["n"] = "n"
        lines += [_Line(name, {row["year"]: row[column] for row in panel}, column) for column, name in names.items()]
    return lines


def _place(subject: Subject, indicator: str) -> str:
    """One firm's, in the leading year."""
    if subject.kind != "firm":
        return ""
    query = f"FROM chosen_values WHERE indicator = '{indicator}' AND year = {subject.year} AND percentile NOTNULL"
    return next((f"{subject.year}: {subject.percentiles.in_words(row)}" for row in subject.query(query)), "")


def _verdicts(subject: Subject) -> list[Record]:
    """Of one firm or a few peers, in the leading year. A sector's are in its ranking."""
    if subject.kind == "sector" or not subject.is_few:
        return []
    return subject.query(f"FROM verdicts JOIN chosen_firms USING (ico) WHERE year = {subject.year} ORDER BY name, ico")


def _chart(book: Book, sheet: Any, subject: Subject, indicator: Record, top: int, lines: list[_Line]) -> Any:
    chart, last = book.workbook.add_chart({"type": "line"}), len(subject.years)
    for at, line in enumerate(line for line in lines if line.statistic != "n"):
        is_quartile = line.statistic in ("p25", "p75")
        colour = palette.GREY if is_quartile else palette.SERIES[at % len(palette.SERIES)]
        chart.add_series({
            "name": [sheet.name, top + 1 + at, 0], "categories": [sheet.name, top, 1, top, last],
            "values": [sheet.name, top + 1 + at, 1, top + 1 + at, last],
            "line": {"color": colour, "width": 1.25 if is_quartile else 2,
                     "dash_type": "dash" if is_quartile else "solid"},
            "marker": {"type": _MARKERS[at % len(_MARKERS)], "size": 5, "fill": {"color": colour},
                       "border": {"color": colour}},
        })  # fmt: skip
    chart.set_title({"name": [sheet.name, top, 0], "name_font": {"size": 11}})
    chart.set_x_axis({"label_position": "low"})
    chart.set_y_axis(
        {"num_format": book.code(indicator["unit"]), "major_gridlines": {"visible": True, "line": {"color": "#e3e3e3"}}}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 480, "height": 270})
    return chart


def summary(book: Book, subject: Subject) -> None:
    say, sheet, columns = subject.language, book.sheet(subject.language("Summary")), len(subject.years)
    sheet.hide_gridlines(2)
    widths = [44, *[11] * max(columns, 4)]
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    sheet.write_string(0, 0, subject.title, book.workbook.add_format({"bold": True, "font_size": 16}))
    row = 1

    def paragraph(text: str, *, is_bold: bool = False) -> None:
        book.paragraph(sheet, row, text, widths, is_bold=is_bold)

    for verdict in _verdicts(subject):
        headline, in_words, _ = told(subject.db, verdict, say)
        whose = "" if subject.kind == "firm" else f"{verdict['name'] or verdict['ico']}, "
        paragraph(f"{whose}{verdict['year']}: {headline}", is_bold=True)
        row += 1
        paragraph(in_words)
        row += 2
    standings = "" if subject.kind == "firm" else standings_counted(subject.db, (f["ico"] for f in subject.firms), say)
    coverage = subject.coverage_sentence if subject.shows_coverage else ""
    made = say("Made with Rozvaha on {}.", say.day(date.today()))
    calculating = say(
        "The sheets from {} to {} calculate: change an input, and they follow. "
        "This sheet and the others keep the figures as filed.",
        say("Statements"),
        say("Workings"),
    )
    closing = (coverage, calculating * (subject.kind == "firm"), made)
    for text in filter(None, (standings, *subject.comparison_sentences, *closing)):
        paragraph(text)
        row += 1
    charts = 0
    for indicator in sorted(subject.headline, key=lambda each: each["indicator"] not in _CHARTED):
        lines, row = _lines(subject, indicator["indicator"]), row + 1
        for at, text in enumerate([say.label(indicator), *map(str, subject.years)]):
            sheet.write_string(row, at, text, book.number_heading if at else book.text_heading)
        if indicator["indicator"] in _CHARTED and lines:
            chart = _chart(book, sheet, subject, indicator, row, lines)
            sheet.insert_chart(1, len(widths) + 1, chart, {"y_offset": 280 * charts})
            charts += 1
        for line in lines:
            row += 1
            book.write(sheet, row, 0, line.name)
            unit = "whole" if line.statistic == "n" else indicator["unit"]
            for at, year in enumerate(subject.years, start=1):
                book.write(sheet, row, at, line.values.get(year), unit)
        if place := _place(subject, indicator["indicator"]):
            row += 1
            paragraph(place)
        row += 1
    shading = say("A shaded value is shown but not compared; the sheet of indicators says why.")
    for text in (*method_notes(subject), shading):
        row += 1
        paragraph(text)
