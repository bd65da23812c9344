"""The statements themselves, what later filings restated, and the documents that they come from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from models.forms import FORMS, Form, Line
from models.messages.message import messages_from_json
from models.messages.notes import Note
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside
from pipelines.reports.document import About, Cell, Column, Row, Section, Table, section
from pipelines.reports.language import UNKNOWN, Language
from pipelines.reports.outline import PLACES, Place, place_of_line
from pipelines.reports.provenance import Origin, key_of
from warehouse.database import Record

_REFORM = 2016  # the forms before it have other lines under the same markings
_TRIVIAL = 0.01  # of an amount; a year in which none was restated by more gets no table


def statement_names(say: Language) -> dict[str, str]:
    return {
        "assets": say("Assets"),
        "liabilities": say("Equity and liabilities"),
        "income": say("Profit and loss statement"),
        "cash_flow": say("Cash flow statement"),
        "equity_changes": say("Changes in equity"),
    }


def _row(place: Place, label: str, cells: Iterable[Cell]) -> Row:
    return Row([Cell(place.marking), Cell(label), *cells], "total" if place.is_total else "", place.indent)


def item_row(report: FirmReport, item: str, cells: Iterable[Cell]) -> Row:
    is_ifrs = "ifrs" in report.figures[report.year]["framework"]
    return _row(replace(PLACES[item], marking="") if is_ifrs else PLACES[item], report.say.item(item), cells)


def item_table(caption: str, columns: Sequence[Column], rows: Sequence[Row]) -> Table | None:
    return Table(caption, [Column("", "marking"), Column("", "label"), *columns], rows) if rows else None


def _line_cell(report: FirmReport, year: int, origin: Origin, line: Line, row: Record | None) -> Cell:
    if not row or row[origin.column] is None:
        return Cell(UNKNOWN, state="missing")
    # A row is suspect as a whole, though the doubt may be about another column, or be settled by the next filing.
    doubts = [d for d in messages_from_json(row["doubt_codes"]) if d.values.get("column") in (None, origin.column)]
    if line.item:
        is_suspect = report.is_suspect(line.item, year)
        doubts = (doubts or report.provenance.notes(year, line.item) or [Note.SUSPECT_INPUT.of()]) if is_suspect else []
    text = report.say.value(row[origin.column] * row["unit"], "amount")
    cell = report.footnotes.cell(text, doubts, "doubtful" if doubts else "")
    name = f"{origin.statement}:{line.key}"
    return replace(cell, source=report.source(origin, [row]), about=About(report.ico, year, name))


def _one_form(printed: dict[int, list[Record]]) -> Form | None:
    """The latest edition, if the years' lines can stand side by side under it."""
    forms = [FORMS.get(rows[0]["form"]) if rows else None for rows in printed.values()]
    kinds = {form and (form.name.rstrip("0123456789"), form.years.start < _REFORM) for form in forms}
    if len(kinds) > 1 or not (latest := forms[-1]):
        return None
    keys = {
        key_of(row) for rows in printed.values() for row in rows if row["line"] and (row["current"] or row["prior"])
    }
    return latest if keys <= latest.by_key.keys() else None


def _printed_lines(report: FirmReport, statement: str, years: list[int]) -> list[Row]:
    """Every line of the statutory form that has an amount. Empty without one form for all years, in the language."""
    origins = {year: report.provenance.sole_origin(year, statement) for year in years}
    printed = {year: report.provenance.statement(origin) if origin else [] for year, origin in origins.items()}
    form = _one_form(printed)
    if not form or not (report.say.is_czech or all(line.english for line in form.lines)):
        return []
    by_key = {year: {key_of(row): row for row in reversed(rows)} for year, rows in printed.items()}
    rows = []
    for line in form.lines:
        found = [(year, origin, by_key[year].get(line.key)) for year, origin in origins.items() if origin]
        if any(row and row[origin.column] for _, origin, row in found):
            label = line.label if report.say.is_czech else line.english[0]
            cells = [_line_cell(report, year, origin, line, row) for year, origin, row in found]
            rows.append(_row(place_of_line(form, line), label, cells))
    return rows


def _statement(report: FirmReport, statement: str, name: str) -> Table | None:
    items = report.items_of(statement)
    # The balance sheet's result stands in for the net income, but makes no profit and loss statement.
    own_items = [item for item in items if item != "net_income"]
    years = [year for year in report.years if any(report.figures[year][item] is not None for item in own_items)]
    if not years:
        return None
    rows = _printed_lines(report, statement, years) or [
        item_row(report, item, (report.amount(item, year, with_source=True) for year in years)) for item in items
    ]
    return item_table(report.in_thousands(name), report.year_columns(years), rows)


def as_filed(report: FirmReport) -> Section | None:
    say = report.say
    tables = [_statement(report, statement, name) for statement, name in statement_names(say).items()]
    cells = (cell for table in tables if table for row in table.rows for cell in row.cells)
    which = say("Each year as its own filing prints it or, lacking one, as the next one does.")
    return section(
        say("Statements"),
        aside(
            which if report.has_filings else "",
            say("Lines that are always empty are left out."),
            say("In brackets stand the source's number and, after a slash, the page.")
            if any(cell.source and cell.source.page for cell in cells)
            else say("In brackets stands the source's number."),
        ),
        *tables,
        starts_a_page=True,
    )


def _restated(report: FirmReport, year: int, changed: dict[str, Record]) -> Table | None:
    say = report.say

    def cells(row: Record) -> list[Cell]:
        filed, restated = row["filed"], row["restated"]
        about = About(report.ico, year, row["item"])
        amounts = [Cell(say.value(amount, "amount"), about=about) for amount in (filed, restated, restated - filed)]
        return [*amounts, Cell(say.value((restated - filed) / abs(filed) if filed else None, "percent"))]

    headings = (say("As filed"), say("As restated"), say("Difference"), "%")
    rows = [item_row(report, item, cells(changed[item])) for item in PLACES if item in changed]
    caption = report.in_thousands(say("The year {} as the next filing restates it", year))
    return item_table(caption, [Column(heading) for heading in headings], rows)


def is_restated_by(row: Record, share: float) -> bool:
    return bool(abs(row["restated"] - row["filed"]) > share * abs(row["filed"]))


def restatements(report: FirmReport) -> Section | None:
    say = report.say
    by_year = {
        year: changed
        for year, changed in report.restated.items()
        if year in report.years and any(is_restated_by(row, _TRIVIAL) for row in changed.values())
    }
    return section(
        say("Restatements"),
        aside(
            say(
                "A later filing prints these amounts differently in its column for the year before. The analysis "
                "keeps them as they were filed, and measures the next year's changes from the restated ones."
            )
        ),
        *(_restated(report, year, by_year[year]) for year in sorted(by_year)),
    )
