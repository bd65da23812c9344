"""Rendering a page: one file that needs no network. Text from filings and users is escaped by the template engine."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from models.messages.message import Message, messages_from_json
from models.messages.notes import Note
from pipelines.reports import palette
from pipelines.reports.html.charts import MARKERS
from pipelines.reports.language import Language
from warehouse.database import Record


@dataclass(frozen=True)
class Shown:
    """A value as a table cell shows it."""

    text: str
    note: str = ""
    number: int = 0  # of its footnote
    state: str = ""  # missing or doubtful
    zone: str = ""
    zone_text: str = ""


@dataclass
class Footnotes:
    language: Language
    names_currencies: bool = False
    notes: dict[str, int] = field(default_factory=dict)

    def cell(self, text: str, notes: Iterable[Message], state: str = "", zone: str | None = None) -> Shown:
        worded = self.language.messages(notes)
        number = self.notes.setdefault(worded, len(self.notes) + 1) if worded else 0
        return Shown(text, worded, number, state, zone or "", self.language.term(zone))

    def value(self, row: Record | None, unit: str) -> Shown:
        if not row:
            return self.cell(self.language.value(None, unit), [Note.NO_FIGURES.of()], "missing")
        state = "missing" if row["value"] is None else "" if row["in_panel"] else "doubtful"
        text = self.language.value(row["value"], unit, row["currency"] if self.names_currencies else None)
        return self.cell(text, messages_from_json(row["note_codes"]), state, row["zone"])


@cache
def _environment() -> Environment:
    loader = PackageLoader("pipelines.reports.html")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


def write_page(template: str, path: Path, language: Language, **context: object) -> None:
    legend = list(zip(palette.SERIES, MARKERS.values(), strict=True))
    page = _environment().get_template(template).render(_=language, today=date.today(), legend=legend, **context)
    path.write_text(page, encoding="utf-8")
