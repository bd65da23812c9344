"""Lines into rows. A row's label may wrap, and its marking and amounts may stand at any height beside it."""

from dataclasses import dataclass, field
from statistics import median

from extract.pages.amounts import Number
from extract.pages.words import Word
from extract.readers.layout.labels import RECOGNISED, best_similarity, is_english
from extract.readers.layout.lines import TextLine

_ONE_LETTER_WORDS = frozenset("AKOSUVZ")

# All of these were tuned on real and generated filings. Distances are in text heights.
_NEXT_LINE_REACH = 1.4  # from a label's bottom to the middle of the line that goes on with it
_MARKING_REACH = 1.5  # from a row to a marking on a line of its own
_AMOUNTS_REACH, _AMOUNTS_REACH_OFF_THE_FORMS = 1.6, 0.75
_MARKED_ROW_HEAD_START = 0.3  # amounts rather go to the row that took the marking on their line
_DEEPEST_MARKING = 6  # to the right of where labels start
_LABELS_LINE_UP = 2  # points between their left edges
_SHORTEST_WRAPPING_MARKING = 5  # characters, where its tail stands beside the label
_SHORTEST_CONTINUED_MARKING = 3  # characters, where its tail stands alone
_FEWEST_AMOUNTS_OF_OWN_ROW = 2
_MOST_SIMILARITY_LOST = 0.15  # by adding a line to a label
_GOOD_AS_ANY_LABEL = 0.94  # similarity at which a joined label need not beat its second line alone


@dataclass
class PrintedRow:
    first_line: int
    last_line: int
    top: float
    bottom: float
    label_left: float
    marking: str = ""
    label: str = ""
    numbers: list[Number] = field(default_factory=list)
    dashes: list[Word] = field(default_factory=list)
    stray: list[Word] = field(default_factory=list)

    @property
    def has_amounts(self) -> bool:
        return any(not number.glued for number in self.numbers)

    def has_room_for(self, numbers: list[Number]) -> bool:
        taken = [number for number in self.numbers if not number.glued]
        return not any(own.overlaps(new) for own in taken for new in numbers if not new.glued)

    def distance(self, line: TextLine) -> float:
        """From the line to the middle of the label, less the label's own spread, in text heights."""
        spread = max(0.0, self.bottom - self.top - line.whole.height) / 2
        return max(0.0, abs(line.whole.middle - (self.top + self.bottom) / 2) - spread) / line.whole.height

    def take_cells(self, line: TextLine, numbers: list[Number]) -> None:
        self.numbers = sorted(self.numbers + numbers, key=lambda number: number.whole.left)
        self.dashes += line.dashes
        self.stray += line.stray


def _wraps(row: PrintedRow, line: TextLine, marking: str, statutory: bool) -> bool:
    """Whether the line goes on with the row's label."""
    reach = row.bottom - row.top + _NEXT_LINE_REACH * line.whole.height
    if not 0 < line.whole.middle - row.top < reach or not row.has_room_for(line.numbers):
        return False
    if marking and row.marking and not _is_marking_tail(row, line):
        return False
    if not statutory:
        return not line.label[0].isupper() and not line.label.startswith(("-", "–"))
    return _translates(row, line) or _reads_as_one_label(row, line, marking)


def _reads_as_one_label(row: PrintedRow, line: TextLine, marking: str) -> bool:
    alone, together = best_similarity(row.label), best_similarity(f"{row.label} {line.label}")
    if line.label[0].islower() or not line.label[0].isalpha():
        return not line.numbers or together >= min(alone - _MOST_SIMILARITY_LOST, RECOGNISED)
    # A capital starts a new label, unless the form is set in capitals or OCR misjudged the case.
    if together < RECOGNISED:
        return False
    has_word_at_seam = line.marking != marking or row.label.endswith((" A", " a"))
    beats_first_line = together > alone or (together == alone and alone < 1)
    beats_second_line = together >= min(best_similarity(line.label), _GOOD_AS_ANY_LABEL)
    return has_word_at_seam or (beats_first_line and beats_second_line)


def _translates(row: PrintedRow, line: TextLine) -> bool:
    return is_english(line.label) and not is_english(row.label) and best_similarity(row.label) >= RECOGNISED


def _is_marking_tail(row: PrintedRow, line: TextLine) -> bool:
    """A long marking wraps in its narrow cell, beside the second line of the label."""
    if len(row.marking) < _SHORTEST_WRAPPING_MARKING or line.numbers:
        return False
    return line.marking[0].isdigit() and not line.label[0].isupper()


def _is_ruled_off(above: TextLine, line: TextLine) -> bool:
    return bool(line.whole.cell) and {word.cell for word in above.words}.isdisjoint(word.cell for word in line.words)


def _own_marking(line: TextLine, above: PrintedRow | None, label_left: float) -> str:
    """Empty if what looks like a marking is a part of the label."""
    if line.whole.left >= label_left + _DEEPEST_MARKING * line.whole.height:
        return ""
    starts_under_a_label = above is not None and abs(line.whole.left - above.label_left) < _LABELS_LINE_UP
    if starts_under_a_label and line.marking in _ONE_LETTER_WORDS:
        return ""  # the label is set in capitals
    return line.marking


def _label_rows(lines: list[TextLine], label_left: float, statutory: bool) -> list[PrintedRow]:
    rows: list[PrintedRow] = []
    for at, line in enumerate(lines):
        if not line.has_label or line.is_column_heading:
            continue
        marking = _own_marking(line, rows[-1] if rows else None, label_left)
        is_ruled_off = bool(rows) and _is_ruled_off(lines[rows[-1].last_line], line)
        if rows and not is_ruled_off and _wraps(rows[-1], line, marking, statutory):
            row = rows[-1]
            row.last_line, row.bottom = at, line.whole.bottom
            joint = " / " if _translates(row, line) and " / " not in row.label else " "
            row.marking, row.label = row.marking + marking, row.label + joint + line.label
        else:
            row = PrintedRow(at, at, line.whole.top, line.whole.bottom, line.label_left, marking, line.label)
            rows.append(row)
        row.take_cells(line, line.numbers)
    return rows


def _attach_marking(line: TextLine, marking: str, rows: list[PrintedRow]) -> PrintedRow | None:
    """To the nearest row if that has none; or else as the tail of a long marking above."""
    near = sorted((row for row in rows if row.distance(line) < _MARKING_REACH), key=lambda row: row.distance(line))
    if near and not near[0].marking:
        near[0].marking = marking
        return near[0]
    for row in near:
        if row.top < line.whole.top and len(row.marking) >= _SHORTEST_CONTINUED_MARKING:
            row.marking += marking
            return row
    return None


def _attach(line: TextLine, at: int, rows: list[PrintedRow], label_left: float, statutory: bool) -> None:
    """A line with no label holds the marking or the amounts of a row near it."""
    reach = _AMOUNTS_REACH if statutory else _AMOUNTS_REACH_OFF_THE_FORMS
    marking = " ".join(word.text for word in line.words if word.centre < label_left)
    numbers = [number for number in line.numbers if number.whole.left > label_left]
    with_room = [row for row in rows if row.distance(line) < reach and row.has_room_for(numbers)]
    amounts = [number for number in numbers if not number.glued]
    if not with_room and len(amounts) >= _FEWEST_AMOUNTS_OF_OWN_ROW:
        # A subtotal with no label; or the label is illegible, as under a stamp, and the marking must do.
        rows.append(PrintedRow(at, at, line.whole.top, line.whole.bottom, label_left, marking, numbers=numbers))
        return
    owner = _attach_marking(line, marking, rows) if marking else None

    def distance(row: PrintedRow) -> float:
        return row.distance(line) - _MARKED_ROW_HEAD_START if row is owner else row.distance(line)

    if with_room:
        min(with_room, key=distance).take_cells(line, numbers)
    elif amounts and statutory:
        # It is kept so that it can be said to have found no line.
        own = "" if owner else marking
        rows.append(PrintedRow(at, at, line.whole.top, line.whole.bottom, label_left, own, numbers=numbers))


def read_rows(lines: list[TextLine], statutory: bool = True) -> list[PrintedRow]:
    """Off the statutory forms any label may occur, and a line of bare amounts is more often a row of its own."""
    if statutory:
        labelled = [line for line in lines if line.is_recognised]
    else:
        labelled = [line for line in lines if line.has_label and line.numbers]
    if not labelled:
        return []
    label_left = median(line.label_left for line in labelled)
    rows = _label_rows(lines, label_left, statutory)
    for at, line in enumerate(lines):
        if not line.has_label and not line.is_column_heading:
            _attach(line, at, rows, label_left, statutory)
    return sorted(rows, key=lambda row: row.first_line)
