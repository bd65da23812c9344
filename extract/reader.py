"""Any file to a reading: its statements, checked, and their standard figures; or the reason why there are none."""

from collections.abc import Callable
from dataclasses import replace

from extract.checks import check_sums
from extract.figures import figure_sets
from extract.fixes import apply_fixes
from extract.free.esef import read_esef
from extract.limits import FILE_SIZE
from extract.paged_reader import read_paged
from extract.pdf.file import PdfFile
from extract.scan.repair import doubt_twins
from extract.sniff import Format, sniff
from extract.tables import grids_of
from extract.tables.long_form import find_heading, read_long_table
from extract.tables.year_columns import read_year_columns
from extract.tax_xml import read_tax_xml
from extract.zipped import members_of
from models.statement import NamedFirm, Outcome, Reading, ReadOptions, RefusedError, Statement


def _read_picture(content: bytes) -> list[Statement]:
    from extract.scan.pictures import PictureFile  # OCR's libraries load only for a picture

    return read_paged(PictureFile(content))


def _read_zip(content: bytes) -> list[Statement]:
    statements, refusals = [], []
    for member in members_of(content):
        try:
            FILE_SIZE.check(len(member), "A file in the ZIP archive")
            if (file_format := sniff(member)) in _FILINGS and file_format is not Format.ZIP:
                statements += _FILINGS[file_format](member)
        except RefusedError as refusal:
            refusals.append(refusal)
    if not statements:
        raise next(
            iter(refusals), RefusedError(Outcome.NO_STATEMENT, "The ZIP archive holds no PDF, XML or ESEF report.")
        )
    return list({(s.kind, s.header.period_end, s.header.framework): s for s in reversed(statements)}.values())[::-1]


_FILINGS: dict[Format, Callable[[bytes], list[Statement]]] = {
    Format.PDF: lambda content: read_paged(PdfFile(content)),
    Format.IMAGE: _read_picture,
    Format.XML: read_tax_xml,
    Format.HTML: read_esef,
    Format.ZIP: _read_zip,
}


def _completed(statement: Statement, options: ReadOptions, warnings: list[str]) -> Statement:
    header = replace(statement.header, period_end=statement.header.period_end or options.period_end)
    if not header.period_end:
        warnings.append(
            "The period's last day was not found, so the figures have no year. Ingest it with --period-end."
        )
    if not header.unit:
        header = replace(header, unit=options.unit, currency=options.currency or "CZK")
    if not header.unit and header.ifrs:
        warnings.append("No unit is printed, so the figures have no size. Ingest it with --unit.")
    elif not header.unit:
        has_hellers = any(amount % 1 for row in statement.rows for amount in row.amounts.values())
        taken = "crowns, as the amounts have decimals" if has_hellers else "thousands, as the decree prescribes"
        warnings.append(f"No unit is printed; taken as {taken}. If that is wrong, ingest the file with --unit.")
        header = replace(header, unit=1 if has_hellers else 1000)
    return replace(statement, header=header)


def _read_tables(content: bytes, options: ReadOptions, warnings: list[str]) -> tuple[list[Statement], list[NamedFirm]]:
    statements: list[Statement] = []
    firms: list[NamedFirm] = []
    for grid in grids_of(content):
        if (heading := find_heading(grid)) is not None:
            found, named = read_long_table(grid, heading, options, warnings)
            statements, firms = statements + found, firms + named
        else:
            statements += read_year_columns(grid, options, warnings)
    if not statements:
        raise RefusedError(
            Outcome.NO_STATEMENT,
            "No table was found with the columns ico,name,nace,year,item,value,unit, or with a statement's labels "
            "and a column for each year.",
        )
    # One sheet of a workbook may name the firm for all.
    if len(icos := {s.header.ico for s in statements if s.header.ico}) == 1:
        statements = [replace(s, header=replace(s.header, ico=min(icos))) for s in statements]
    if not all(statement.header.period_end for statement in statements):
        warnings.append("The table does not say when its years end. Say it with --year-end MONTH, or --period-end.")
    if not all(statement.header.unit for statement in statements):
        warnings.append("The table states no unit. Say it with --unit 1, 1000 or 1000000.")
    return statements, firms


def _read(content: bytes, options: ReadOptions) -> Reading:
    FILE_SIZE.check(len(content), "The file")
    warnings: list[str] = []
    firms: list[NamedFirm] = []
    if (file_format := sniff(content)) in _FILINGS:
        statements = [_completed(statement, options, warnings) for statement in _FILINGS[file_format](content)]
    elif file_format in (Format.TEXT, Format.XLSX):
        statements, firms = _read_tables(content, options, warnings)
    elif file_format is Format.EMPTY:
        raise RefusedError(Outcome.UNREADABLE, "The file is empty. Download or save it again.")
    else:
        reason = f"This is {file_format.value}, which is not read. Save it as PDF, XLSX or CSV and ingest that."
        raise RefusedError(Outcome.UNSUPPORTED, reason)
    warnings += apply_fixes(statements, options.fixes)
    doubt_twins(check_sums([statement for statement in statements if statement.form]))
    sets = [each for statement in statements for each in figure_sets(statement)]
    return Reading(Outcome.READ, None, statements, sets, firms, list(dict.fromkeys(warnings)))


def read_document(content: bytes, options: ReadOptions | None = None) -> Reading:
    try:
        return _read(content, options or ReadOptions())
    except RefusedError as refusal:
        return Reading(refusal.outcome, str(refusal))
