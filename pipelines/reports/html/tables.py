"""What the templates need to know of a table, beyond its cells."""

from itertools import groupby

from pipelines.reports.document import Ranking, Table


def headings_above(table: Table) -> list[tuple[str, int]]:
    """Each with the number of columns that it spans. Empty if there are none."""
    spans = [(above, len(list(columns))) for above, columns in groupby(column.above for column in table.columns)]
    return spans if any(above for above, _ in spans) else []


def for_the_script(ranking: Ranking) -> dict[str, object]:
    """The script draws only the rows on view. A cell is [sort key, text, small print, footnotes, state]."""
    rows = [
        [
            [key, cell.text, cell.small_print, cell.footnotes, cell.state]
            for key, cell in zip(keys, row.cells, strict=True)
        ]
        for keys, row in zip(ranking.sort_keys, ranking.table.rows, strict=True)
    ]
    return {"columns": [[column.heading, column.kind] for column in ranking.table.columns], "rows": rows}
