"""Whether 1,234 is about one or about a thousand, as far as the numbers around it leave no doubt."""

from collections.abc import Collection, Sequence

from extract.readers.tables.grid import GridRow
from extract.readers.tables.values import decimal_mark, mark_by_grouping


def marks_by_column(
    rows: Sequence[GridRow],
    positions: Sequence[int],
    given: str | None,
    of_money: Sequence[int],
    lines_of_counts: Collection[int],
) -> dict[int, str | None]:
    """The decimal mark of each column: the given one, or else what the column proves, or else the table.

    Counts are whole in any table, so only amounts of money show by their shape that they have no decimals.
    """
    marked = {at: [cell for row in rows if "," in (cell := row.at(at)) or "." in cell] for at in positions}
    if given or not any(marked.values()):
        return dict.fromkeys(positions, given)
    shared = decimal_mark(cell for cells in marked.values() for cell in cells)
    marks = {at: decimal_mark(cells) or shared for at, cells in marked.items()}
    if doubtful := [at for at in positions if marked[at] and not marks[at]]:
        amounts = {at: [row.at(at) for row in rows if row.number not in lines_of_counts] for at in of_money}
        shared = mark_by_grouping(cell for cells in amounts.values() for cell in cells)
        marks |= {at: mark_by_grouping(amounts.get(at, ())) or shared for at in doubtful}
    return marks
