"""A sector's firms in the order of their return on assets."""

from duckdb import DuckDBPyConnection

from pipelines.reports.language import UNKNOWN, Language
from pipelines.reports.selection import Selection
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.printing import print_line, print_table


def show_ranking(db: DuckDBPyConnection, sector: str, year: int) -> None:
    say = Language()
    subject = Subject(db, Selection(sector, years=frozenset({year})), say)
    firms = subject.query("""
        SELECT roa.*, size_class, debt.value AS debt, in05.value AS in05, in05.zone AS in05_zone
        FROM (FROM chosen_values WHERE indicator = 'roa') roa JOIN financials USING (ico, year)
        JOIN (FROM chosen_values WHERE indicator = 'debt_ratio') debt USING (ico)
        JOIN (FROM chosen_values WHERE indicator = 'in05') in05 USING (ico)
        ORDER BY NOT roa.in_panel, roa.value DESC, roa.name
    """)
    columns = {
        "rank": [say.number(firm["rank"]) for firm in firms],
        "firm": [firm["name"] or firm["ico"] for firm in firms],
        "size": [firm["size_class"] or UNKNOWN for firm in firms],
        "ROA": [say.value(firm["value"], "percent") for firm in firms],
        "percentile": [subject.percentiles.in_figures(firm) for firm in firms],
        "debt": [say.value(firm["debt"], "percent") for firm in firms],
        "IN05": [say.number(firm["in05"], 2) for firm in firms],
        "zone": [firm["in05_zone"] or "" for firm in firms],
    }
    filled = {heading: cells for heading, cells in columns.items() if set(cells) != {UNKNOWN}}
    numeric = [at for at, heading in enumerate(filled) if heading not in ("firm", "size", "zone")]
    print_table(list(filled), zip(*filled.values(), strict=True), numeric)
    print_line(f"  {UNKNOWN} unknown, as where a firm files no profit and loss statement", "dim")
    for sentence in subject.comparison_sentences:
        print_line(f"  {sentence}", "dim")
