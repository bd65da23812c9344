"""Any file to a reading: its statements, checked, and their standard figures; or the reason why there are none."""

from collections.abc import Callable
from dataclasses import replace

from extract.checks.corrections import apply_fixes
from extract.checks.statuses import check_sums
from extract.files.limits import FILE_SIZE
from extract.files.sniff import Format, sniff
from extract.items.figure_sets import all_figure_sets, why_no_figures
from extract.pages.pdf_file import PdfFile
from extract.readers.completion import completed
from extract.readers.ifrs.esef import read_esef
from extract.readers.paged.document_reader import read_paged
from extract.readers.paged.scan_doubts import spread_scan_doubts
from extract.readers.periods import with_openings_marked
from extract.readers.remarks import Remarks
from extract.readers.tables import grids_of
from extract.readers.tables.benchmark_table import is_benchmark_table, read_benchmark_file
from extract.readers.tables.grid import Grid
from extract.readers.tables.long_form import find_heading, read_long_table
from extract.readers.tables.year_columns import read_year_columns
from extract.readers.tax_xml import read_tax_xml
from extract.readers.zip_archive import read_bundle
from models.statement import NamedFirm, Outcome, Reading, ReadOptions, RefusedError, Statement


def _read_picture(content: bytes, remarks: Remarks) -> list[Statement]:
    from extract.pages.picture_file import PictureFile  # OCR's libraries load only for a picture

    return read_paged(PictureFile(content), remarks)


def _read_member(content: bytes, remarks: Remarks) -> list[Statement]:
    file_format = sniff(content)
    if file_format in _FILINGS and file_format is not Format.ZIP:
        return _FILINGS[file_format](content, remarks)
    if file_format is Format.EMPTY:
        raise RefusedError(Outcome.UNREADABLE, "The file is empty.")
    reason = f"This is {file_format.value}, which is not read inside a ZIP archive. Unpack it and ingest it by itself."
    raise RefusedError(Outcome.UNSUPPORTED, reason)


_FILINGS: dict[Format, Callable[[bytes, Remarks], list[Statement]]] = {
    Format.PDF: lambda content, remarks: read_paged(PdfFile(content), remarks),
    Format.IMAGE: _read_picture,
    Format.XML: lambda content, _: with_openings_marked(read_tax_xml(content)),
    Format.HTML: lambda content, _: read_esef(content),
    Format.ZIP: lambda content, remarks: read_bundle(content, _read_member, remarks),
}


def _read_tables(
    grids: list[Grid], options: ReadOptions, warnings: list[str]
) -> tuple[list[Statement], list[NamedFirm]]:
    statements: list[Statement] = []
    firms: list[NamedFirm] = []
    for grid in grids:
        if is_benchmark_table(grid):
            warnings.append(f"Sheet {grid.name!r} was not used: a benchmark table needs a file of its own.")
        elif (heading := find_heading(grid)) is not None:
            found, named = read_long_table(grid, heading, options, warnings)
            statements, firms = statements + found, firms + named
        else:
            statements += read_year_columns(grid, options, warnings)
    if not statements:
        none_found = (
            "No table was found with the columns ico,name,nace,year,item,value,unit, or with a statement's labels "
            "and a column for each year."
        )
        raise RefusedError(Outcome.NO_STATEMENT, " ".join([none_found, *warnings]))
    # One sheet of a workbook may name the firm for all.
    icos = {statement.header.ico for statement in statements if statement.header.ico}
    if len(icos) == 1:
        ico = icos.pop()
        statements = [replace(each, header=replace(each.header, ico=ico)) for each in statements]
    if not all(statement.header.period_end for statement in statements):
        warnings.append("The table does not say when its years end. Say it with --year-end MONTH, or --period-end.")
    if not all(statement.header.unit for statement in statements):
        warnings.append("The table states no unit. Say it with --unit 1, 1000 or 1000000.")
    return statements, firms


def _is_benchmark_file(grids: list[Grid], options: ReadOptions) -> bool:
    """A firm's workbook stays one, though a sheet of it holds its sector's averages."""
    if not any(map(is_benchmark_table, grids)):
        return False
    try:
        _read_tables(grids, options, [])
    except RefusedError as refusal:
        return refusal.outcome is Outcome.NO_STATEMENT
    return False


def _read(content: bytes, options: ReadOptions) -> Reading:
    FILE_SIZE.check(len(content), "The file")
    remarks = Remarks()
    warnings = remarks.warnings
    firms: list[NamedFirm] = []
    if (file_format := sniff(content)) in _FILINGS:
        statements = completed(_FILINGS[file_format](content, remarks), options, warnings)
    elif file_format in (Format.TEXT, Format.XLSX):
        grids = grids_of(content)
        if _is_benchmark_file(grids, options):
            return read_benchmark_file(grids, options)
        statements, firms = _read_tables(grids, options, warnings)
    elif file_format is Format.EMPTY:
        raise RefusedError(Outcome.UNREADABLE, "The file is empty. Download or save it again.")
    else:
        reason = f"This is {file_format.value}, which is not read. Save it as PDF, XLSX or CSV and ingest that."
        raise RefusedError(Outcome.UNSUPPORTED, reason)
    warnings += apply_fixes(statements, options.fixes)
    spread_scan_doubts(check_sums([statement for statement in statements if statement.form]))
    warnings += filter(None, (why_no_figures(statement, statements) for statement in statements))
    sets = all_figure_sets(statements)
    return Reading(Outcome.READ, None, statements, sets, firms, list(dict.fromkeys(warnings)), remarks.partial)


def read_document(content: bytes, options: ReadOptions | None = None) -> Reading:
    try:
        return _read(content, options or ReadOptions())
    except RefusedError as refusal:
        return Reading(refusal.outcome, str(refusal))
