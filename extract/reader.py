"""Any file to a reading: its statements, checked, and their standard figures; or the reason why there are none."""

from collections.abc import Callable
from functools import partial

from extract.checks.corrections import apply_fixes
from extract.checks.statuses import check_sums
from extract.checks.unplaced import unplaced_warning
from extract.files.limits import FILE_SIZE
from extract.files.sniff import Format, decode_text, sniff
from extract.files.web_page import parts_of_page
from extract.files.word_file import parts_of_docx
from extract.items.figure_sets import all_figure_sets, why_no_figures
from extract.pages.pdf_file import PdfFile
from extract.readers.completion import completed
from extract.readers.ifrs.esef import read_esef
from extract.readers.paged.document_reader import read_paged
from extract.readers.paged.flowing_reader import read_flowing
from extract.readers.paged.scan_doubts import spread_scan_doubts
from extract.readers.periods import with_openings_marked
from extract.readers.remarks import Remarks
from extract.readers.tables import TABLE_FORMATS, grids_of
from extract.readers.tables.benchmark_table import is_benchmark_table, read_benchmark_file
from extract.readers.tables.failure_table import is_failure_table, read_failure_file
from extract.readers.tables.grid import Grid
from extract.readers.tables.reading import exported_table, is_a_file_of, read_tables
from extract.readers.tax_xml import read_tax_xml
from extract.readers.zip_archive import is_from_a_sheet, read_bundle
from models.statement import NamedFirm, Outcome, Reading, ReadOptions, RefusedError, Statement


def _read_picture(content: bytes, remarks: Remarks) -> list[Statement]:
    from extract.pages.picture_file import PictureFile  # OCR's libraries load only for a picture

    return read_paged(PictureFile(content), remarks)


def _read_word(content: bytes, remarks: Remarks) -> list[Statement]:
    return read_flowing(parts_of_docx(content), remarks, "If it has statements as pictures, save it as PDF.")


def _is_tagged(page: bytes) -> bool:
    return "nonFraction" in decode_text(page)


def _read_web_page(content: bytes, remarks: Remarks) -> list[Statement]:
    try:
        if _is_tagged(content):
            return read_esef(content)
    except RefusedError as refusal:
        if refusal.outcome is not Outcome.NO_STATEMENT:
            raise
    way_on = "Print it to PDF and ingest that, if it has statements as pictures or as loose text."
    return read_flowing(parts_of_page(content), remarks, way_on)


def _read_packed_sheets(content: bytes, options: ReadOptions, remarks: Remarks) -> list[Statement]:
    """A selection of items is a user's own table, and no part of a filing."""
    own = Remarks()
    statements, _ = read_tables(grids_of(content), options, own)
    on_forms = [statement for statement in statements if statement.form]
    way_on = "a table of items, which is not read inside a ZIP archive. Unpack it and ingest it by itself."
    if not on_forms:
        raise RefusedError(Outcome.UNSUPPORTED, f"This is {way_on}")
    remarks.warnings += own.warnings
    remarks.partial |= own.partial
    if len(on_forms) < len(statements):
        remarks.leave_out(f"Beside its statements it holds {way_on}")
    return on_forms


def _read_member(options: ReadOptions, content: bytes, remarks: Remarks) -> list[Statement]:
    file_format = sniff(content)
    if file_format in _FILINGS:
        return _FILINGS[file_format](content, remarks)
    if file_format in TABLE_FORMATS:
        return _read_packed_sheets(content, options, remarks)
    if file_format is Format.EMPTY:
        raise RefusedError(Outcome.UNREADABLE, "The file is empty.")
    reason = f"This is {file_format.value}, which is not read inside a ZIP archive. Unpack it and ingest it by itself."
    raise RefusedError(Outcome.UNSUPPORTED, reason)


_FILINGS: dict[Format, Callable[[bytes, Remarks], list[Statement]]] = {
    Format.PDF: lambda content, remarks: read_paged(PdfFile(content), remarks),
    Format.IMAGE: _read_picture,
    Format.XML: lambda content, _: with_openings_marked(read_tax_xml(content)),
    Format.HTML: _read_web_page,
    Format.DOCX: _read_word,
}


def _read_zip(content: bytes, options: ReadOptions, remarks: Remarks) -> list[Statement]:
    """A sheet has had the options already, and gets no guess at its unit."""
    statements = read_bundle(content, partial(_read_member, options), remarks)
    filed = [statement for statement in statements if not is_from_a_sheet(statement)]
    return [*completed(filed, options, remarks.warnings), *filter(is_from_a_sheet, statements)]


def _grids(content: bytes, file_format: Format) -> list[Grid]:
    """Empty for what is no table."""
    if file_format is Format.HTML and not _is_tagged(content):
        return list(filter(None, [exported_table(parts_of_page(content))]))
    return grids_of(content) if file_format in TABLE_FORMATS else []


def _read(content: bytes, options: ReadOptions) -> Reading:
    FILE_SIZE.check(len(content), "The file")
    remarks = Remarks()
    warnings = remarks.warnings
    firms: list[NamedFirm] = []
    file_format = sniff(content)
    if grids := _grids(content, file_format):
        if is_a_file_of(is_benchmark_table, grids, options):
            return read_benchmark_file(grids, options)
        if is_a_file_of(is_failure_table, grids, options):
            return read_failure_file(grids)
        statements, firms = read_tables(grids, options, remarks)
    elif file_format in _FILINGS:
        statements = completed(_FILINGS[file_format](content, remarks), options, warnings)
    elif file_format is Format.ZIP:
        statements = _read_zip(content, options, remarks)
    elif file_format is Format.EMPTY:
        raise RefusedError(Outcome.UNREADABLE, "The file is empty. Download or save it again.")
    else:
        reason = f"This is {file_format.value}, which is not read. Save it as PDF, DOCX, XLSX or CSV and ingest that."
        raise RefusedError(Outcome.UNSUPPORTED, reason)
    warnings += apply_fixes(statements, options.fixes)
    spread_scan_doubts(check_sums([statement for statement in statements if statement.form]))
    warnings += filter(None, map(unplaced_warning, statements))
    warnings += filter(None, (why_no_figures(statement, statements) for statement in statements))
    sets = all_figure_sets(statements)
    return Reading(Outcome.READ, None, statements, sets, firms, list(dict.fromkeys(warnings)), remarks.partial)


def read_document(content: bytes, options: ReadOptions | None = None) -> Reading:
    try:
        return _read(content, options or ReadOptions())
    except RefusedError as refusal:
        return Reading(refusal.outcome, str(refusal))
