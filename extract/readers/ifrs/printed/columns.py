"""A table's columns, and what the head says of each: its year, whose it is, and its currency."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from statistics import median

from extract.pages.amounts import is_dash
from extract.pages.words import Word, joined
from extract.readers.ifrs.printed.days import days_in
from extract.readers.ifrs.printed.lines import Line, amount_in
from extract.readers.ifrs.printed.money import currency_in
from extract.readers.ifrs.printed.tables import YEAR_IN_TEXT, Table
from extract.readers.ifrs.printed.titles import Scope, scope_in, title_in
from extract.readers.ifrs.vocabulary import plain

_WIDEST_RAGGEDNESS = 1.2  # of a column's right edge, in text heights
_HEAD_HEIGHT = 12  # in text heights above the first row
_MOST_COLUMNS = 12
_UNEVEN_SPAN = 12  # points that a column more or fewer under one heading costs
_NOTE = re.compile(r"\d\d?(?:[.,] ?\d\d?)*|\(\d\d?(?:\.\d\d?)?\)|" + "[-–—]")
_NOTES = re.compile(r"notes?\b|pozn|bod\b|priloh|anhang|anmerk|erlaut|tz\b|ref\b|rad(?:ek|ku)|cislo")
_SHORT_YEAR = re.compile(r"(20\d\d)[/-](?:20)?(\d\d)(?![\d/-])")
_CHANGE = re.compile(r"%|change|variance|zmena|index|verand|\+/-")
_SAYS_WHOSE = re.compile(
    r"(?:(?:the|group|consolidated|company|parent|entity|separate|bank|skupina|materska|spolecnost|konzern) ?)+"
    r"(?:$|[\d(*$€£]|as at|restated|year)|.*konzern$|(?:\S+ ){1,2}group$"
)


@dataclass
class AmountColumn:
    cells: dict[int, Word]  # by row
    heading: list[Word] = field(default_factory=list)
    year: int | None = None
    scope: Scope = Scope.UNSAID
    currency: str | None = None

    def __post_init__(self) -> None:
        self.right = median(cell.right for cell in self.cells.values())
        self.left = min(cell.left for cell in self.cells.values())

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.heading)

    def distance_to(self, word: Word) -> float:
        return min(abs(word.right - self.right), abs(word.centre - (self.left + self.right) / 2))

    def is_under(self, word: Word) -> bool:
        return word.left < self.right and self.left < word.right


def _clusters(table: Table) -> list[AmountColumn]:
    cells = sorted(((cell.right, at, cell) for at, row in enumerate(table.rows) for cell in row.cells))
    groups: list[list[tuple[float, int, Word]]] = []
    for each in (each for each in cells if not is_dash(each[2].text)):
        if groups and each[0] - groups[-1][-1][0] < _WIDEST_RAGGEDNESS * each[2].height:
            groups[-1].append(each)
        else:
            groups.append([each])
    # One number by itself is a page's, or a note's, unless its row has others and the rest are dashes.
    dashes = [(at, cell) for _, at, cell in cells if is_dash(cell.text)]
    columns = [AmountColumn({at: cell for _, at, cell in group}) for group in groups]
    for at, dash in dashes:
        near = min(columns, key=lambda column: column.distance_to(dash), default=None)
        if near and near.left - dash.height < dash.right < near.right + 2 * dash.height:
            near.cells.setdefault(at, dash)
    return [column for column in columns if len(column.cells) > 1]


def _pieces(phrase: Word, pattern: re.Pattern[str]) -> list[Word]:
    """The phrase cut after each match, for headings that stand only a space apart."""
    ends = [match.end() for match in pattern.finditer(phrase.text.lower())][:-1]
    width = phrase.letter_width
    return [
        phrase._replace(
            text=phrase.text[start:end].strip(), left=phrase.left + start * width, right=phrase.left + end * width
        )
        for start, end in pairwise([0, *ends, len(phrase.text)])
    ]


def _head_over(table: Table, columns: list[AmountColumn]) -> list[list[Word]]:
    """By line, the phrases that stand over the amounts, and are no title."""
    first = next(row.line for row in table.rows if row.cells)
    size = median(cell.height for cell in columns[0].cells.values())
    width = max(columns[0].right - columns[0].left, 5 * size)

    def over(line: Line) -> list[Word]:
        phrases = [piece for text in line.texts for piece in _pieces(text, YEAR_IN_TEXT)] + line.cells
        reach = columns[0].right - 2.5 * width
        is_prose = any(text.left < reach and text.right > columns[0].left for text in line.texts[-1:])
        inside = [each for each in phrases if each.left > reach and each.right > columns[0].left - size]
        return [] if is_prose and not line.cells else sorted(inside, key=lambda each: each.left)

    lines: list[list[Word]] = []
    for line in table.head:
        if title_in(line.whole.text) and not line.cells and len(line.texts) == 1:
            lines = []
        elif line.whole.bottom > first.top - _HEAD_HEIGHT * size - 4 * size and (phrases := over(line)):
            lines.append(phrases)
    return lines


def spans(headings: list[Word], columns: list[AmountColumn]) -> list[list[AmountColumn]]:
    """The run of columns that each heading stands over: centred, or flush with either end."""

    def cost(cuts: tuple[int, ...]) -> float:
        total = 0.0
        for heading, (start, end) in zip(headings, pairwise((0, *cuts, len(columns))), strict=True):
            left, right = columns[start].left, columns[end - 1].right
            total += min(abs(heading.centre - (left + right) / 2), abs(heading.right - right), abs(heading.left - left))
            total += _UNEVEN_SPAN * abs(end - start - len(columns) / len(headings))
            total += heading.width * sum(each.is_under(heading) for each in columns[:start] + columns[end:])
        return total

    cuts = min(combinations(range(1, len(columns)), len(headings) - 1), key=cost, default=None)
    return [] if cuts is None else [columns[start:end] for start, end in pairwise((0, *cuts, len(columns)))]


def _year_of(text: str) -> int | None:
    """Of "2022/23", the year in which it ends."""
    if (span := _SHORT_YEAR.search(text)) and int(span[2]) == (int(span[1]) + 1) % 100:
        return int(span[1]) + 1
    years = [int(year) for year in YEAR_IN_TEXT.findall(plain(text))]
    return max((year if year > 100 else 2000 + year for year in years), default=None)


def _years_by_column(head: list[list[Word]], columns: list[AmountColumn]) -> dict[int, list[Word]]:
    """The line with the most years heads the columns; the lines next to it may add those of a taller heading."""
    dated = [
        [phrase for phrase in line if _year_of(phrase.text) and not _CHANGE.search(plain(phrase.text))] for line in head
    ]
    best = max(range(len(dated)), key=lambda at: (len(dated[at]), at), default=0)
    found: dict[int, list[Word]] = {}
    for at in sorted(range(len(dated)), key=lambda at: abs(at - best)):
        taken = set(found)
        for phrase in dated[at] if abs(at - best) <= 2 else ():
            nearest = min(range(len(columns)), key=lambda each: columns[each].distance_to(phrase))
            is_a_subtitle = at != best and len(phrase.text) > len("31 December 2021 restated")
            if nearest not in taken and not is_a_subtitle:
                found.setdefault(nearest, []).append(phrase)
    return dict(sorted(found.items()))


def _holds_notes(column: AmountColumn, phrases: list[Word], is_first: bool) -> bool:
    above = [plain(phrase.text) for phrase in phrases if column.is_under(phrase)]
    if any(_NOTES.match(text) for text in above) and not any(map(_year_of, above[-2:])):
        return True
    is_note_like = all(_NOTE.fullmatch(cell.text) for cell in column.cells.values())
    is_dated = any(_year_of(text) and len(text) < len("31 December 2021 *") for text in above)
    return is_first and is_note_like and not is_dated


def _merged(headings: list[tuple[Word, object]]) -> list[tuple[Word, object]]:
    """Neighbours that say the same, as one heading."""
    merged: list[tuple[Word, object]] = []
    for word, value in sorted(headings, key=lambda each: each[0].centre):
        if merged and merged[-1][1] == value:
            merged[-1] = (joined([merged[-1][0], word]), value)
        else:
            merged.append((word, value))
    return merged


def _say_whose(phrases: list[Word], columns: list[AmountColumn]) -> None:
    said = [phrase for phrase in phrases if _SAYS_WHOSE.match(plain(phrase.text))]
    headings = [word for word, _ in _merged([(phrase, scope_in(phrase.text) is Scope.GROUP) for phrase in said])]
    for heading, span in zip(headings, spans(headings, columns) if headings else (), strict=False):
        is_group = scope_in(heading.text) is Scope.GROUP
        years = [column.year for column in span]
        if len(headings) == 1 and len(years) > 2 and years[:2] * (len(years) // 2) == years:
            # The same years again are those of the group's segments.
            pairs = [span[at : at + 2] for at in range(0, len(span), 2)]
            span = min(pairs, key=lambda pair: abs((pair[0].left + pair[1].right) / 2 - heading.centre))
        for column in span:
            column.scope = Scope.GROUP if is_group else Scope.OWN


def _say_currencies(phrases: list[Word], columns: list[AmountColumn]) -> None:
    """Only where there are two, as with a translation for the reader's convenience."""
    named = _merged([(phrase, currency) for phrase in phrases if (currency := currency_in(phrase.text))])
    if len(named) > 1:
        for (word, _), span in zip(named, spans([word for word, _ in named], columns), strict=False):
            for column in span:
                column.currency = currency_in(word.text)


def columns_of(table: Table) -> list[AmountColumn]:
    """Those with amounts, from left to right."""
    columns = _clusters(table)
    if not columns or len(columns) > _MOST_COLUMNS:
        return []
    phrases = [phrase for line in _head_over(table, columns) for phrase in line]
    columns = [
        each
        for at, each in enumerate(columns)
        if not _holds_notes(each, phrases, at < len(columns) - 2 or at == 0 < len(columns) - 1)
    ]
    if not columns:
        return []
    head = _head_over(table, columns)
    phrases = [phrase for line in head for phrase in line if not _NOTES.fullmatch(plain(phrase.text))]
    for phrase in phrases:
        under = [column for column in columns if column.is_under(phrase)]
        for column in under or [min(columns, key=lambda column: column.distance_to(phrase))]:
            column.heading.append(phrase)
    columns = [each for each in columns if not any(_CHANGE.match(plain(word.text)) for word in each.heading)]
    if not columns:
        return []
    years = [joined(words) for words in _years_by_column(head, columns).values()]
    for heading, span in zip(years, spans(years, columns) if years else (), strict=False):
        for column in span:
            column.year = _year_of(heading.text)
            if not days_in(column.text) and days_in(heading.text):
                column.heading.append(heading)
    _say_whose(phrases, columns)
    _say_currencies(phrases, columns)
    return columns


def main_currency(columns: list[AmountColumn]) -> list[AmountColumn]:
    """A translation is given for fewer years, or else further right; one into dollars may also come first."""
    counts = Counter(column.currency for column in columns)
    kept = max(counts, key=lambda currency: (counts[currency], currency != "USD"))
    return [column for column in columns if column.currency == kept]


def _adds_up_the_rest(total: AmountColumn, columns: list[AmountColumn]) -> bool:
    def amount(column: AmountColumn, at: int) -> float:
        return float(amount_in(column.cells[at].text) or 0) if at in column.cells else 0

    gaps = [sum(amount(each, at) for each in columns) - 2 * amount(total, at) for at in total.cells]
    return sum(1 for gap in gaps if abs(gap) < 1e-6) > len(gaps) / 2


def one_of(columns: list[AmountColumn]) -> list[AmountColumn]:
    """Of one year's columns: the inner and the outer together, or their total, or the restated; none if in doubt."""
    filled = Counter(at for column in columns for at in column.cells)
    if sum(1 for count in filled.values() if count > 1) <= len(filled) / 4:
        return columns
    days = [max((day[1:] for day in days_in(column.text)), default=None) for column in columns]
    if all(days) and len(set(days)) > 1:  # an opening balance beside the year's closing one
        return one_of([column for column, day in zip(columns, days, strict=True) if day == max(filter(None, days))])
    for fits in (
        lambda column: re.search(r"\b(?:total|statutory|celkem|gesamt|netto)\b", plain(column.text)),
        lambda column: len(columns) > 2 and _adds_up_the_rest(column, columns),
        lambda column: re.search(r"restated|upraven|angepasst", plain(column.text)),
        lambda column: re.search(r"\b(?:reported|ifrs)\b", plain(column.text)),
        lambda column: not re.search(r"quarter|three months|3 months|\bq[1-4]\b|ctvrtlet|quartal", plain(column.text)),
    ):
        if len(fitting := list(filter(fits, columns))) == 1:
            return fitting
    return []
