"""What `parse` prints."""

from models.messages.wording import IN_VIEWS
from models.printed import plain, printed_rows
from models.statement import Column, Reading, Statement
from models.tables.store import PRINTED_COLUMNS
from pipelines.cli.output.backtest import describe_failures
from pipelines.cli.output.benchmark_files import describe_benchmark_file
from pipelines.progress import log
from pipelines.reports.terminal.records import show_records

_UNITS: dict[int | None, str] = {
    1: "whole", 1000: "thousands of", 10**5: "lakhs of", 10**6: "millions of", 10**7: "crores of", 10**9: "billions of",
}  # fmt: skip


def _title(statement: Statement) -> str:
    header = statement.header
    marks = {"group": header.consolidated, "opening": header.opening, "interim": header.interim}
    words = [mark for mark, is_set in marks.items() if is_set]
    words.append(statement.kind.replace("_", " ") or "other figures")
    day = header.period_end or "not stated"
    when = f"at {day}" if header.opening else f"period ending {day}"
    if header.heading:
        when += f" ({header.heading})"
    unit = _UNITS.get(header.unit, "unit not stated,")
    currency = header.currency or "a currency not stated"
    return f"{' '.join(words)}, IČO {header.ico or 'not stated'}, {when}, {unit} {currency}"


def _show_statement(file: str, statement: Statement) -> None:
    from pipelines.reports.terminal.printing import print_line, print_table

    print_line(f"{file}: {_title(statement)}", "bold")
    columns = [column for column in Column if any(column in row.amounts for row in statement.rows)]
    headings = ["page", "line", "label", *columns, "status"]
    cells = []
    for row in statement.rows:
        amounts = [plain(row.amounts.get(column)) for column in columns]
        cells.append([plain(row.page), row.line, row.label, *amounts, row.status])
    print_table(headings, cells, numeric=[headings.index(heading) for heading in ("page", *columns)])
    for doubt in dict.fromkeys(doubt for row in statement.rows for doubt in row.doubts.values()):
        print_line(f"  ! {IN_VIEWS.message(doubt)}", "yellow")
    print_line()


def show_readings(readings: list[tuple[str, Reading]], output_format: str) -> None:
    statements = [(file, statement) for file, reading in readings for statement in reading.statements]
    if output_format == "table":
        for file, statement in statements:
            _show_statement(file, statement)
    else:
        rows = (
            [file, *(row[column] for column in PRINTED_COLUMNS)]
            for file, statement in statements
            for row in printed_rows(statement)
        )
        show_records(["file", *PRINTED_COLUMNS], rows, output_format)
    say = print if output_format == "table" else log.warning  # these have no rows of statements to give a program
    for file, reading in readings:
        if reading.failure_lines:
            say(f"{file}: {describe_failures(reading.failure_lines)}. `rozvaha ingest` loads it.")
        if reading.benchmark_lines:
            say(f"{file}: {describe_benchmark_file(reading.benchmark_lines)}. `rozvaha ingest` loads it.")
        for remark in filter(None, (reading.reason, *reading.warnings)):
            log.warning(f"{file}: {remark}")
    if not readings:
        log.warning("There are no files to read.")
