"""The test of the models against failures, as a table for people."""

from pipelines.reports.backtest import Backtest
from pipelines.reports.terminal.printing import print_line, print_paragraph, print_remark, print_table

_THIN_MARK = "*"


def show_backtest(result: Backtest, sector: str) -> None:
    say = result.say
    print_line(f"{sector} · {result.caption}", "bold")
    if result.tested:
        rows = []
        for row in result.tested:
            name, *figures = result.cells(row)
            rows.append([f"{name} {_THIN_MARK}" if row["thin"] else name, *figures])
        print_table(result.headings, rows, numeric=range(1, len(result.headings)))
        if any(row["thin"] for row in result.tested):
            print_remark(result.thin_note, f"{_THIN_MARK} ")
        if untested := [result.name(row) for row in result.rows if row["auc"] is None]:
            print_remark(say("Not tested, for lack of values: {}.", "; ".join(untested)))
        print_remark(result.how_to_read)
    else:
        print_paragraph(result.why_no_figures)
    for limit in result.limits:
        print_remark(limit)
