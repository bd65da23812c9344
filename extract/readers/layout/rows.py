"""Lines into rows. A row's label may wrap, and its marking and amounts may stand at any height beside it."""

from dataclasses import dataclass, field
from statistics import median

from extract.pages.amounts import Number
from extract.pages.words import Word
from extract.readers.layout.labels import RECOGNISED, best_similarity, is_english
from extract.readers.layout.lines import TextLine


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
        return not any(a.overlaps(b) for a in self.numbers if not a.glued for b in numbers if not b.glued)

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
    if not 0 < line.whole.middle - row.top < row.bottom - row.top + 1.4 * line.whole.height:
        return False
    if not row.has_room_for(line.numbers) or (marking and row.marking and not _is_marking_tail(row, line)):
        return False
    if not statutory:
        return not line.label[0].isupper() and not line.label.startswith(("-", "–"))
    if _translates(row, line):
        return True
    together = best_similarity(f"{row.label} {line.label}")
    if line.label[0].islower() or not line.label[0].isalpha():
        return together >= min(best_similarity(row.label) - 0.15, 0.8) or not line.numbers
    # A capital starts a new label, unless the form is set in capitals or OCR misjudged the case.
    has_word_at_seam = line.marking != marking or row.label[-2:] in (" A", " a")
    alone = best_similarity(row.label)
    is_better = (together > alone or together == alone < 1) and together >= min(best_similarity(line.label), 0.94)
    return together >= 0.8 and (has_word_at_seam or is_better)


def _translates(row: PrintedRow, line: TextLine) -> bool:
    return is_english(line.label) and not is_english(row.label) and best_similarity(row.label) >= RECOGNISED


def _is_marking_tail(row: PrintedRow, line: TextLine) -> bool:
    """A long marking wraps in its narrow cell, beside the second line of the label."""
    return len(row.marking) >= 5 and line.marking[0].isdigit() and not line.numbers and not line.label[0].isupper()


def _label_rows(lines: list[TextLine], label_left: float, statutory: bool) -> list[PrintedRow]:
    rows: list[PrintedRow] = []
    for at, line in enumerate(lines):
        if not line.has_label or line.is_column_heading:
            continue
        marking = line.marking if line.whole.left < label_left + 6 * line.whole.height else ""
        if rows and len(marking) == 1 and marking in "AKOSUVZ" and abs(line.whole.left - rows[-1].label_left) < 2:
            marking = ""  # a one-letter word of a label set in capitals
        if rows and _wraps(rows[-1], line, marking, statutory):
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
    near = sorted((row for row in rows if row.distance(line) < 1.5), key=lambda row: row.distance(line))
    above = [row for row in near if row.top < line.whole.top and len(row.marking) >= 3]
    owner = near[0] if near and not near[0].marking else next(iter(above), None)
    if owner:
        owner.marking += marking
    return owner


def _attach(line: TextLine, at: int, rows: list[PrintedRow], label_left: float, reach: float) -> None:
    """A line with no label holds the marking or the amounts of a row near it."""
    marking = " ".join(word.text for word in line.words if word.centre < label_left)
    numbers = [number for number in line.numbers if number.whole.left > label_left]
    free = [row for row in rows if row.distance(line) < reach and row.has_room_for(numbers)]
    if not free and sum(not number.glued for number in numbers) >= 2:
        # A subtotal with no label; or the label is illegible, as under a stamp, and the marking must do.
        rows.append(PrintedRow(at, at, line.whole.top, line.whole.bottom, label_left, marking, numbers=numbers))
        return
    owner = _attach_marking(line, marking, rows) if marking else None
    if free:
        min(free, key=lambda row: row.distance(line) - 0.3 * (row is owner)).take_cells(line, numbers)


def read_rows(lines: list[TextLine], statutory: bool = True) -> list[PrintedRow]:
    """Off the statutory forms labels are free, and a line of bare amounts is more often a row of its own."""
    labelled = [line for line in lines if (line.is_recognised if statutory else line.has_label and line.numbers)]
    if not labelled:
        return []
    label_left = median(line.label_left for line in labelled)
    rows = _label_rows(lines, label_left, statutory)
    for at, line in enumerate(lines):
        if not line.has_label and not line.is_column_heading:
            _attach(line, at, rows, label_left, reach=1.6 if statutory else 0.75)
    return sorted(rows, key=lambda row: row.first_line)
