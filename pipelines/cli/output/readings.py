"""What `parse` prints."""

from models.messages.wording import IN_VIEWS
from models.printed import PRINTED_COLUMNS, plain, printed_rows
from models.statement import Column, Reading, Statement
from pipelines.progress import log
from pipelines.reports.terminal.records import show_records

_UNITS = {1: "whole", 1000: "thousands of", 1_000_000: "millions of"}


def _show_statement(file: str, statement: Statement) -> None:
    from pipelines.reports.terminal.printing import print_line, print_table

    header = statement.header
    marks = {"group": header.consolidated, "opening": header.opening, "interim": header.interim}
    name = [*(mark for mark, is_set in marks.items() if is_set), statement.kind.replace("_", " ") or "other figures"]
    when = f"{'at' if header.opening else 'period ending'} {header.period_end or 'not stated'}"
    facts = (
        " ".join(name),
        f"IČO {header.ico or 'not stated'}",
        f"{when} ({header.heading})" if header.heading else when,
        f"{_UNITS.get(header.unit or 0, 'unit not stated,')} {header.currency or 'a currency not stated'}",
    )
    print_line(f"{file}: {', '.join(facts)}", "bold")
    columns = [column for column in Column if any(column in row.amounts for row in statement.rows)]
    print_table(
        ["page", "line", "label", *columns, "status"],
        (
            [plain(r.page), r.line, r.label, *(plain(r.amounts.get(c)) for c in columns), r.status]
            for r in statement.rows
        ),
        numeric=[0, *range(3, 3 + len(columns))],
    )
    for doubt in dict.fromkeys(doubt for row in statement.rows for doubt in row.doubts.values()):
        print_line(f"  ! {IN_VIEWS.message(doubt)}", "yellow")
    print_line()


def show_readings(readings: list[tuple[str, Reading]], output_format: str) -> None:
    statements = [(file, statement) for file, reading in readings for statement in reading.statements]
    if output_format == "table":
        for file, statement in statements:
            _show_statement(file, statement)
    else:
        rows = ([file, *(row[c] for c in PRINTED_COLUMNS)] for file, each in statements for row in printed_rows(each))
        show_records(["file", *PRINTED_COLUMNS], rows, output_format)
    for file, reading in readings:
        for remark in filter(None, (reading.reason, *reading.warnings)):
            log.warning(f"{file}: {remark}")
    if not readings:
        log.warning("There are no files to read.")
