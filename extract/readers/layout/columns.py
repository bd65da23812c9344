"""A section's rows, each with its amounts in their columns."""

import re
from math import inf

from extract.pages.amounts import Number, split_run_together
from extract.pages.words import Word
from extract.readers.layout.headings import Slot, read_slots
from extract.readers.layout.roles import Roles, roles_by_order, roles_by_slots
from extract.readers.layout.rows import PrintedRow
from extract.readers.layout.sections import Section
from extract.readers.layout.stacks import Stack, stacks_of
from models.messages.notes import Note
from models.statement import Row


def _amount_stacks(section: Section) -> tuple[list[Stack], float]:
    """The stacks apart from the row numbers, and where those end."""
    stacks = stacks_of(split_run_together([row.numbers for row in section.rows]))
    at = next((at for at, stack in enumerate(stacks[:3]) if stack.holds_row_numbers(len(section.rows))), None)
    if at is None:
        return stacks[-8:], -inf
    if at == len(stacks) - 1 and any(len(stack.cells) > 1 for stack in stacks[:at]):
        return stacks[:at], -inf
    return stacks[at + 1 :][-8:], stacks[at].right


def _has_detached_minus(row: PrintedRow, stack: Stack, number: Number, section: Section, cell_left: float) -> bool:
    """Spreadsheets' accounting format sets the minus at the cell's left edge; a column of dashes is not that."""
    for dash in row.dashes:
        if cell_left < dash.left and dash.right <= number.whole.left:
            alike = sum(any(abs(d.left - dash.left) < 2 for d in other.dashes) for other in section.rows)
            return dash.right > stack.left or alike <= len(stack.cells) / 2
    return False


def _runs_on(number: Number, word: Word) -> bool:
    """Digits a space away that did not read as part of it: sums would not notice if every row lost them."""
    return bool(re.match(r"\d{3}", word.text)) and 0 <= word.left - number.whole.right < 1.3 * word.letter_width


def read_cells(section: Section, inherited: list[Slot]) -> tuple[list[Row], list[Slot]]:
    """The section's rows with their amounts, and its columns for a following page that repeats no headings."""
    stacks, row_numbers_end = _amount_stacks(section)
    slots = read_slots(section.head, section.rows[0].top, min(row.label_left for row in section.rows)) or inherited
    slots = [slot for slot in slots if slot.role or slot.centre > row_numbers_end + 5]
    roles: Roles = {}
    if stacks:
        roles = roles_by_slots(stacks, slots) if slots else roles_by_order(stacks, section.kind)
    if not slots and len(roles) > 1:
        slots = [Slot(role, stack.right - 1) for role, stack in roles.items()]

    page = section.page
    rows = [
        Row(printed.label, printed.marking, page=page.number, scanned=page.scanned, frame=page.frame)
        for printed in section.rows
    ]
    for role, stack in roles.items():
        cell_left = max(
            (other.right for other in stacks if other.right < stack.left), default=2 * stack.left - stack.right
        )
        for at, (row, printed) in enumerate(zip(rows, section.rows, strict=True)):
            number = stack.cells.get(at)
            if number is None or number.value is None:
                row.boxes[role] = (stack.left, printed.top, stack.right, printed.bottom)
                continue
            negative = _has_detached_minus(printed, stack, number, section, cell_left)
            row.amounts[role] = -abs(number.value) if negative else number.value
            row.boxes[role] = number.whole.box
            if page.scanned:
                row.confidence[role] = number.whole.confidence
            if any(_runs_on(number, word) for word in printed.stray):
                row.misread[role] = Note.MORE_DIGITS.of(column=role)
            if number.glued:
                row.label = row.label.removesuffix(number.whole.text).rstrip()
    return rows, slots
