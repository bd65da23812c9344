"""Any file to a reading: its statements, checked, and their standard figures; or the reason why there are none."""

from dataclasses import replace

from extract.checks import check_sums
from extract.figures import figure_sets
from extract.paged_reader import read_paged
from extract.pdf.file import PdfFile
from extract.scan.repair import doubt_twins
from extract.sniff import Format, sniff
from extract.tables.grid import read_csv
from extract.tables.long_form import find_heading, read_long_table
from extract.tax_xml import read_tax_xml
from models.statement import Outcome, Reading, ReadOptions, RefusedError, Statement


def _with_a_unit(statement: Statement, options: ReadOptions, warnings: list[str]) -> Statement:
    header = statement.header
    if header.unit:
        return statement
    unit = options.unit
    if not unit:
        has_hellers = any(amount % 1 for row in statement.rows for amount in row.amounts.values())
        unit = 1 if has_hellers else 1000
        taken = "crowns, as the amounts have decimals" if has_hellers else "thousands, as the decree prescribes"
        warnings.append(f"No unit is printed; taken as {taken}. If that is wrong, ingest the file with --unit.")
    return replace(statement, header=replace(header, unit=unit, currency=options.currency or "CZK"))


def _reading(statements: list[Statement], options: ReadOptions) -> Reading:
    warnings: list[str] = []
    statements = [_with_a_unit(statement, options, warnings) for statement in statements]
    statements = [
        replace(s, header=replace(s.header, period_end=s.header.period_end or options.period_end)) for s in statements
    ]
    if not all(statement.header.period_end for statement in statements):
        warnings.append(
            "The period's last day was not found, so the figures have no year. Ingest it with --period-end."
        )
    doubt_twins(check_sums(statements))
    sets = [each for statement in statements for each in figure_sets(statement)]
    return Reading(Outcome.READ, None, statements, sets, warnings=list(dict.fromkeys(warnings)))


def _read_table(content: bytes, options: ReadOptions) -> Reading:
    grid = read_csv(content)
    if (heading := find_heading(grid)) is None:
        raise RefusedError(
            Outcome.NO_STATEMENT, "No table with the columns ico,name,nace,year,item,value,unit was found."
        )
    return read_long_table(grid, heading, options)


def read_document(content: bytes, options: ReadOptions | None = None) -> Reading:
    options = options or ReadOptions()
    try:
        match file_format := sniff(content):
            case Format.PDF:
                return _reading(read_paged(PdfFile(content)), options)
            case Format.IMAGE:
                from extract.scan.pictures import PictureFile

                return _reading(read_paged(PictureFile(content)), options)
            case Format.XML:
                return _reading(read_tax_xml(content), options)
            case Format.TEXT:
                return _read_table(content, options)
            case Format.EMPTY:
                return Reading(Outcome.UNREADABLE, "The file is empty. Download or save it again.")
            case _:
                reason = f"This is {file_format.value}, which is not read. Save it as PDF or CSV and ingest that."
                return Reading(Outcome.UNSUPPORTED, reason)
    except RefusedError as refusal:
        return Reading(refusal.outcome, str(refusal))
