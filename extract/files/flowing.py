"""A document with no fixed pages, as Word and the web have: paragraphs and tables, one after another."""

from dataclasses import dataclass

_WIDEST_SPAN = 100  # columns


@dataclass(frozen=True)
class Cell:
    text: str  # its lines are parted by line feeds
    span: int = 1  # columns


@dataclass(frozen=True)
class PageBreak:
    pass


Table = list[list[Cell]]
Part = str | Table | PageBreak


def span_of(stated: str | None) -> int:
    digits = (stated or "").strip()[:9]
    return min(max(int(digits), 1), _WIDEST_SPAN) if digits.isdecimal() else 1


def cell_of(parts: list[Part], span: int) -> Cell:
    lines = (" ".join(line.split()) for part in parts if isinstance(part, str) for line in part.split("\n"))
    return Cell("\n".join(filter(None, lines)), span)
