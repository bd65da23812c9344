"""How the statements' items change from year to year, and what share of the whole each is."""

from collections.abc import Iterator
from dataclasses import replace

from models.messages.message import messages_from_json
from models.messages.notes import Note
from pipelines.reports.content.firm import structure
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.firm.statements import item_row, item_table, statement_names
from pipelines.reports.content.report import aside, charts, paragraph
from pipelines.reports.document import About, Block, Cell, Column, Section, section
from pipelines.reports.language import UNKNOWN
from warehouse.database import Record

# The parts of each statement that do not overlap, among which a sentence looks for the largest.
_PARTS = {
    "assets": ("fixed_assets", "inventories", "receivables", "short_term_investments", "cash", "accrued_assets"),
    "liabilities": ("equity", "provisions", "long_term_liabilities", "current_liabilities", "accrued_liabilities"),
    "income": ("consumption", "cost_of_sales", "staff_costs", "value_adjustments", "other_operating_costs"),
}
_FIXED_ASSETS = ("intangible_assets", "tangible_assets", "financial_investments")  # on a level with inventories
_COSTS_OF_SOME_FORMS = ("inventory_change", "own_work_capitalised", "selling_costs", "administrative_costs")
_ON_THE_BASE_YEAR = (Note.BASE_YEAR_UNKNOWN.of(), Note.BASE_YEAR_ZERO.of())  # which these tables do not use
_MOST_CHANGES = 5  # each takes two columns

ByItemAndYear = dict[tuple[str, int], Record]


def _by_item_and_year(report: FirmReport, view: str) -> ByItemAndYear:
    return {(row["item"], row["year"]): row for row in report.own(view)}


def _cell(report: FirmReport, row: Record | None, column: str, unit: str, with_note: bool = True) -> Cell:
    if not row:
        return Cell(UNKNOWN, state="missing")
    text = report.say.value(row[column], unit)
    notes = [note for note in messages_from_json(row["note_codes"]) if with_note and note not in _ON_THE_BASE_YEAR]
    is_suspect = report.is_suspect(row["item"], row["year"])
    cell = report.footnotes.cell(text, notes, "missing" if row[column] is None else "doubtful" if is_suspect else "")
    return replace(cell, about=About(report.ico, row["year"], row["item"]))


def _largest(report: FirmReport, rows: ByItemAndYear, statement: str, column: str) -> Record | None:
    """None where a part is in doubt, or where those that are known may leave a larger one out."""

    def known(items: tuple[str, ...]) -> list[Record]:
        return [row for item in items if (row := rows.get((item, report.year))) and row[column] is not None]

    parts = known(_PARTS[statement])
    if len(parts) < len(_PARTS[statement]) - 1:
        return None
    if statement == "income":
        parts += known(_COSTS_OF_SOME_FORMS)
    elif statement == "assets" and len(known(_FIXED_ASSETS)) == len(_FIXED_ASSETS):
        parts = [row for row in parts if row["item"] != "fixed_assets"] + known(_FIXED_ASSETS)
    if any(report.is_suspect(row["item"], report.year) for row in parts):
        return None
    largest = max(parts, key=lambda row: abs(row[column]))
    return largest if largest[column] else None


def _change_sentence(report: FirmReport, rows: ByItemAndYear, statement: str) -> str | None:
    say, row = report.say, _largest(report, rows, statement, "change")
    if not row or (statement == "income" and report.figures[report.year]["months"] != 12):
        return None
    parts = report.year, say.item_name(row["item"]), report.money(abs(row["change"]))
    if row["change"] > 0:
        return {
            "assets": say("Of the assets, the largest change in {} was a rise in “{}”, by {}.", *parts),
            "liabilities": say(
                "Of the sources of finance, the largest change in {} was a rise in “{}”, by {}.", *parts
            ),
            "income": say("Of the operating costs, the largest change in {} was a rise in “{}”, by {}.", *parts),
        }[statement]
    return {
        "assets": say("Of the assets, the largest change in {} was a fall in “{}”, by {}.", *parts),
        "liabilities": say("Of the sources of finance, the largest change in {} was a fall in “{}”, by {}.", *parts),
        "income": say("Of the operating costs, the largest change in {} was a fall in “{}”, by {}.", *parts),
    }[statement]


def _changes(report: FirmReport, rows: ByItemAndYear, statement: str, name: str) -> Iterator[Block | None]:
    say = report.say
    known = {key for key, row in rows.items() if row["statement"] == statement and row["change"] is not None}
    years = [year for year in report.years if any(year == each for _, each in known)][-_MOST_CHANGES:]
    items = [item for item in report.items_of(statement) if any((item, year) in known for year in years)]
    columns = [Column(heading, above=f"{year}/{year - 1}") for year in years for heading in (say("abs."), say("rel."))]

    def cells(item: str) -> Iterator[Cell]:
        for year in years:
            yield _cell(report, rows.get((item, year)), "change", "amount", with_note=False)
            yield _cell(report, rows.get((item, year)), "relative_change", "percent")

    yield item_table(
        report.in_thousands(say("{}: change on the year before", name)),
        columns,
        [item_row(report, i, cells(i)) for i in items],
    )
    yield paragraph(_change_sentence(report, rows, statement))


def horizontal(report: FirmReport) -> Section | None:
    say, rows, names = report.say, _by_item_and_year(report, "horizontal_analysis"), statement_names(report.say)
    return section(
        say("Horizontal analysis"),
        aside(
            say(
                "Each year is compared with the year before as the same filing prints it, so that a restatement is "
                "not taken for a change."
            )
            if report.has_filings
            else "",
            say("The relative change is over the earlier amount without its sign."),
        ),
        *(block for statement in _PARTS for block in _changes(report, rows, statement, names[statement])),
    )


def _share_sentence(report: FirmReport, rows: ByItemAndYear, statement: str) -> str | None:
    say, row = report.say, _largest(report, rows, statement, "share")
    if not row or row["share"] < 0:
        return None
    parts = report.year, say.item_name(row["item"]), say.value(row["share"], "percent")
    sentences = {
        "assets": say("In {} the largest part of the assets is “{}”, with {}.", *parts),
        "liabilities": say("In {} the largest source of finance is “{}”, with {} of the total.", *parts),
        "income": say("In {} the largest operating cost is “{}”, which takes {} of revenues.", *parts),
    }
    return sentences[statement]


def _shares(report: FirmReport, rows: ByItemAndYear, statement: str, name: str) -> Iterator[Block | None]:
    say = report.say
    known = {key for key, row in rows.items() if row["statement"] == statement and row["share"] is not None}
    years = [year for year in report.years if any(year == each for _, each in known)]
    table_rows = [
        item_row(report, item, (_cell(report, rows.get((item, year)), "share", "percent") for year in years))
        for item in report.items_of(statement)
        if any((item, year) in known for year in years)
    ]
    caption = say("{}: shares of all revenues", name) if statement == "income" else say("{}: shares of the total", name)
    yield item_table(caption, report.year_columns(years), table_rows)
    yield paragraph(_share_sentence(report, rows, statement))


def vertical(report: FirmReport) -> Section | None:
    say, rows, names = report.say, _by_item_and_year(report, "vertical_analysis"), statement_names(report.say)
    return section(
        say("Vertical analysis"),
        charts(structure.of_assets(report), structure.of_financing(report)),
        *(block for statement in _PARTS for block in _shares(report, rows, statement, names[statement])),
    )
