"""Values as table cells, and the footnotes that gather as they are made."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from models.messages.message import Message, messages_from_json
from models.messages.notes import Note
from pipelines.reports.document import About, Cell, Entry, NumberedList, Tone
from pipelines.reports.language import Language
from warehouse.database import Record

_TONES: dict[str | None, Tone] = {"safe": "good", "distress": "bad"}
_WITHOUT_INSTRUCTIONS = {Note.NO_BUSINESS_PREMIUM.of(): Note.PREMIUM_TAKEN_AS_ZERO.of()}


def as_sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


@dataclass
class Footnotes:
    language: Language
    names_currencies: bool = False
    notes: dict[str, int] = field(default_factory=dict)

    def cell(self, text: str, notes: Iterable[Message], state: Literal["", "missing", "doubtful"] = "") -> Cell:
        worded = dict.fromkeys(self.language.message(_WITHOUT_INSTRUCTIONS.get(note, note)) for note in notes)
        numbers = sorted(self.notes.setdefault(note, len(self.notes) + 1) for note in worded)
        return Cell(text, state=state, footnotes=tuple(numbers), note="; ".join(worded))

    def value(self, row: Record | None, unit: str, with_zone: bool = False) -> Cell:
        """`row` is an indicator's."""
        if not row:
            return self.cell(self.language.value(None, unit), [Note.NO_FIGURES.of()], "missing")
        text = self.language.value(row["value"], unit, row["currency"] if self.names_currencies else None)
        notes = messages_from_json(row["note_codes"])
        cell = self.cell(text, notes, "missing" if row["value"] is None else "" if row["in_panel"] else "doubtful")
        cell = replace(cell, about=About(row["ico"], row["year"], row["indicator"]))
        if not with_zone:
            return cell
        return replace(cell, small_print=self.language.term(row["zone"]), tone=_TONES.get(row["zone"], ""))

    def as_list(self) -> NumberedList | None:
        return NumberedList("notes", [Entry(as_sentence(note)) for note in self.notes]) if self.notes else None
