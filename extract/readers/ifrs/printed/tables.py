"""A panel's lines to tables: the lines of a head, and under them rows whose wrapped labels are joined."""

import re
from dataclasses import dataclass
from statistics import median

from extract.pages.words import Page, Word
from extract.readers.ifrs.printed.lines import Line, is_year
from extract.readers.ifrs.printed.panels import Panel
from extract.readers.ifrs.printed.titles import Scope, Title, title_at, without_running_head
from extract.readers.ifrs.vocabulary import CASH_FLOWS, group_named, is_known, item_within, plain

YEAR_IN_TEXT = re.compile(
    r"(?<![\d,])(?:19[89]|20[0-4])\d(?!\d\d|[,.]\d{3})|(?<=fy)\d\d(?!\d)|(?<=[a-z]{3}-)\d\d$"
    r"|(?:(?<=\d\d[./]\d\d[./])|(?<=[23]\d[./]\d[./]))\d\d$"
)
_UNFINISHED = re.compile(
    r"(?:\b(?:of|and|or|for|from|to|the|in|on|by|with|before|after|other|a|z|ze|za|na|v|pred|pro|und|aus|der|des|vor|fur|von)"
    r"|[,/&]|\w-)$"
)
_LETTERED = re.compile(r"\(?(?:[a-z]|[ivx]+)\) ")
_FEWEST_ROWS = 2
_AROUND_AMOUNTS = 0.95  # in text heights: so near are the two lines of a label whose amounts are centred on it
_WIDEST_LEADING = 1.7  # in text heights, between the lines of one label
_NOTES_BEGIN = re.compile(
    r"(?:\d+\.? ?)?(?:notes? to (?!.*(?:\bpart\b|should))|priloha (?:k |v )?(?:konsol|ucetni)|(?:konzern)?anhang\b)"
)


@dataclass
class PrintedRow:
    label: str
    cells: list[Word]
    line: Word


@dataclass
class Table:
    page: Page
    head: list[Line]
    rows: list[PrintedRow]
    title: Title | None

    @property
    def is_in_the_notes(self) -> bool:
        """In German, the column of references is headed with the same word as the notes."""
        start = min(row.line.left for row in self.rows)
        middle = (start + max(row.line.right for row in self.rows)) / 2
        firsts = ((line.labels[0].left, plain(line.labels[0].text)) for line in self.head if line.labels)
        return any(_NOTES_BEGIN.match(text) and (left < middle or "anhang" not in text) for left, text in firsts)


def _is_row(line: Line) -> bool:
    return bool(line.labels and line.amounts and line.labels[0].right <= line.amounts[-1].left)


def _heads_columns(line: Line, middle: float) -> bool:
    """With years over the amounts; beside them, a small number is a day or the mark of a footnote."""
    if any(len(cell.text) > 2 for cell in line.amounts) or (line.amounts and len(line.cells) == 2 and line.labels):
        return False
    years = [int(cell.text[:4]) for cell in line.cells if is_year(cell.text)]
    if years and max(years) - min(years) > len(years) + 2:
        return False
    return bool(years) or any(text.left > middle and YEAR_IN_TEXT.search(plain(text.text)) for text in line.texts)


def _title_on(lines: list[Line], at: int) -> Title | None:
    if _is_row(lines[at]) and len(lines[at].cells) > 1:
        return None
    below = [line.labels[0].text for line in lines[at + 1 : at + 3] if line.labels and not _is_row(line)]
    texts = [lines[at].whole.text, *(text.text for text in lines[at].labels[:2])]
    texts.append(without_running_head(texts[0]))
    if len(lines[at].labels) > 3:
        texts = texts[:1]  # a bar of navigation
    return next((title for text in texts if (title := title_at([text, *below], 0))), None)


def _is_heading(label: str) -> bool:
    return bool(group_named(label)) or label.endswith(":") or item_within("cash_flow", label) in CASH_FLOWS


def _goes_on(above: PrintedRow, row: PrintedRow) -> bool:
    """Whether two lines hold one label."""
    if not (above.label and row.label) or row.line.middle - above.line.middle > _WIDEST_LEADING * row.line.height:
        return False
    if _LETTERED.match(row.label):
        return False
    if _UNFINISHED.search(plain(above.label)) and not is_known(above.label):
        return True
    starts_anew = (row.label.endswith(":") and above.cells) or re.match(r"of which|thereof|z toho|davon", row.label)
    return row.label.lstrip("(")[:1].islower() and not starts_anew and not above.label.endswith(":")


def _is_centred(above: PrintedRow, row: PrintedRow, below: PrintedRow) -> bool:
    is_near = below.line.middle - above.line.middle < 2 * _AROUND_AMOUNTS * row.line.height
    return is_near and bool(row.cells) and not (row.label or above.cells or below.cells)


def _unwrapped(printed: list[PrintedRow]) -> list[PrintedRow]:
    rows: list[PrintedRow] = []
    for row in printed:
        above = rows[-1] if rows else None
        if above and len(rows) > 1 and _is_centred(rows[-2], above, row):
            rows[-2:] = [PrintedRow(f"{rows[-2].label} {row.label}", above.cells, row.line)]
        elif above and not (above.cells and row.cells) and _goes_on(above, row):
            rows[-1] = PrintedRow(f"{above.label} {row.label}", above.cells or row.cells, row.line)
        elif above and not above.cells and not row.label and row.line.top < above.line.middle + 0.2 * row.line.height:
            above.cells = row.cells  # set a little off their label's line
        else:
            rows.append(row)
    return rows


def _printed(line: Line, edge: float) -> PrintedRow:
    texts = [text for text in line.labels if text.left < edge and not re.fullmatch(r"(?i)notes?( .{1,8})?", text.text)]
    markings = [text for text in line.texts if texts and text.right <= texts[0].left]
    cells = [cell for cell in line.cells if not texts or cell.left >= texts[0].right]
    return PrintedRow(" ".join(text.text for text in markings + texts), cells, line.whole)


def _is_a_footer(line: Line, above: Line) -> bool:
    """With the page's number, which may stand in line with the amounts."""
    is_apart = line.whole.top - above.whole.bottom > _WIDEST_LEADING * line.whole.height
    return is_apart and len(line.cells) == 1 and line.cells[0].text.isdecimal() and len(above.cells) > 1


def _table(page: Page, lines: list[Line], title: Title | None, middle: float) -> Table | None:
    filled = [at for at, line in enumerate(lines) if line.cells and not _heads_columns(line, middle)]
    while len(filled) > 1 and _is_a_footer(lines[filled[-1]], lines[filled[-2]]):
        del filled[-1]
    headed = max((at for at, line in enumerate(lines) if _heads_columns(line, middle)), default=-1)
    rows = [at for at in filled if _is_row(lines[at])]
    rows = [at for at in rows if at > headed] or rows
    # A caption such as "IČO" or "Page" has a number too.
    while rows and len(lines[rows[0]].cells) == 1 and not is_known(lines[rows[0]].labels[0].text) and headed < 0:
        del rows[0]
    if len(rows) < _FEWEST_ROWS:
        return None
    edge = median(lines[at].cells[0].left for at in rows)
    first = rows[0]
    while (
        first > headed + 1 and len(lines[first - 1].labels) == 1 and lines[first - 1].whole.right < edge and headed >= 0
    ):
        first -= 1
    # A heading may share its line with those of the columns.
    above = [_printed(line, edge) for line in lines[max(0, first - 4) : first]]
    headings = [PrintedRow(row.label, [], row.line) for row in above if _is_heading(row.label)]
    wrapped = [line for line in lines[filled[-1] + 1 : filled[-1] + 2] if not line.cells]
    body = _unwrapped([_printed(line, edge) for line in lines[first : filled[-1] + 1] + wrapped])
    head = lines[: rows[0]]
    return Table(page, head, headings + [row for row in body if row.label or row.cells], title)


def _title_in_margin(panel: Panel, below: float) -> Title | None:
    """Unless the margin lists several, as a bar of navigation does."""
    texts = [text.text for text in panel.margin if text.top < below]
    titles = [title for at in range(len(texts)) if (title := title_at(texts, at))]
    return titles[0] if len({title.kind for title in titles}) == 1 else None


def tables_of(panel: Panel) -> list[Table]:
    """A table ends at a title, or where the columns are headed anew."""
    lines = panel.lines
    starts = [line.labels[0].left for line in lines if _is_row(line)]
    if not starts:
        return []
    middle = (3 * median(starts) + median(line.cells[0].left for line in lines if _is_row(line))) / 4
    found: list[Table | None] = []
    start, titles, rows = 0, list[Title](), list[int]()
    last_title = -3
    for at, line in enumerate(lines):
        title, is_head = _title_on(lines, at), _heads_columns(line, middle)
        if (title or is_head) and len(rows) >= _FEWEST_ROWS:
            end = max(each for each in range(rows[-1], at) if lines[each].cells) + 1
            found.append(_table(panel.page, lines[start:end], titles[-1] if titles else None, middle))
            start, titles, rows = end, [], []
        if title and not (titles and at - last_title <= 2 and _is_one_title(titles[-1], title)):
            titles.append(title)
            last_title, rows = at, []
        elif is_head:
            rows = []
        elif _is_row(line):
            rows.append(at)
    found.append(_table(panel.page, lines[start:], titles[-1] if titles else None, middle))
    tables = [table for table in found if table]
    if tables and not tables[0].title:
        tables[0].title = _title_in_margin(panel, tables[0].rows[-1].line.top)
    return tables


def _is_one_title(first: Title, second: Title) -> bool:
    """The second line of a title may read as a title by itself."""
    return first.kind is second.kind and second.scope in (Scope.UNSAID, first.scope)
