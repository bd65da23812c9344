"""A part of a spreadsheet's formula, with the guards that keep unknown from turning into a number.

A calculated cell holds a number or the unknown mark. Arithmetic on the mark is an error, which one IFERROR turns back
into the mark. COUNT is needed only where no error would come: an empty input adds as zero, and comparisons, MIN and MAX
accept text.
"""

from dataclasses import dataclass, replace
from enum import IntEnum

_MARK = "–"


class Rank(IntEnum):
    """How tightly a part binds."""

    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Part:
    text: str
    rank: Rank = Rank.ATOM
    scale: int | None = 0  # the true value is this part times 10 ** scale; None where any scale fits, as for zero
    cells: tuple[str, ...] = ()  # those that it needs
    counted: tuple[str, ...] = ()  # of them, those that COUNT must find to be numbers
    tests: tuple[str, ...] = ()  # what else must hold
    may_fail: bool = False
    may_be_mark: bool = False
    constant: float | None = None
    is_hopeless: bool = False  # unknown whatever the inputs are

    @property
    def is_cell(self) -> bool:
        return self.cells == (self.text,)

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


NOTHING = Part(quoted(_MARK), scale=None, may_be_mark=True, is_hopeless=True)


def number(value: float) -> Part:
    return Part(f"{value:.15G}", Rank.SUM if value < 0 else Rank.ATOM, 0 if value else None, constant=value)


def input_cell(address: str, scale: int) -> Part:
    return Part(address, scale=scale, cells=(address,), counted=(address,))


def calculated_cell(address: str, scale: int) -> Part:
    return Part(address, scale=scale, cells=(address,), may_be_mark=True)


def made_of(text: str, *parts: Part, rank: Rank = Rank.ATOM, scale: int | None = 0, may_fail: bool = False) -> Part:
    """Unknown if any of its parts is."""
    if any(part.is_hopeless for part in parts):
        return NOTHING
    return Part(
        text,
        rank,
        scale,
        tuple(dict.fromkeys(cell for part in parts for cell in part.cells)),
        tuple(dict.fromkeys(cell for part in parts for cell in part.counted)),
        tuple(dict.fromkeys(test for part in parts for test in part.tests)),
        may_fail or any(part.may_fail or (part.may_be_mark and not part.is_cell) for part in parts),
    )


def as_number(part: Part) -> Part:
    """For where the mark would be accepted without an error."""
    if part.is_cell:
        return replace(part, counted=part.cells, may_be_mark=False)
    if part.may_be_mark:
        return made_of(f"1*{part.within(Rank.POWER)}", part, rank=Rank.PRODUCT, scale=part.scale)
    return part


def in_scale(part: Part, scale: int | None) -> Part:
    if part.scale is None or scale is None or part.scale == scale:
        return part
    shift = part.scale - scale
    if part.constant is not None:
        return replace(number(part.constant * 10.0**shift), scale=scale)
    text = f"{part.within(Rank.PRODUCT)}{'*' if shift > 0 else '/'}{10 ** abs(shift)}"
    return made_of(text, part, rank=Rank.PRODUCT, scale=scale)


def alike(*parts: Part) -> tuple[int | None, list[Part]]:
    """In one scale, to be added or compared. A constant gives way, as that takes no further operation."""
    scaled = sorted((part for part in parts if part.scale is not None), key=lambda part: part.constant is not None)
    scale = scaled[0].scale if scaled else None
    return scale, [in_scale(part, scale) for part in parts]


def guarded(part: Part, otherwise: str = NOTHING.text) -> str:
    """Its value where its cells are known and its tests hold. It may still be an error."""
    count = f"COUNT({','.join(part.counted)})" + (f"={len(part.counted)}" if len(part.counted) > 1 else "")
    guards = [*([count] if part.counted else []), *part.tests]
    if not guards:
        return part.text
    return f"IF({guards[0] if len(guards) == 1 else 'AND(' + ','.join(guards) + ')'},{part.text},{otherwise})"


def can_fail(part: Part) -> bool:
    return part.may_fail or (not part.is_cell and not set(part.cells) <= set(part.counted))


def or_else(part: Part, otherwise: str = NOTHING.text) -> str:
    """Its value, or `otherwise` in place of an error."""
    text = guarded(part, otherwise)
    return f"IFERROR({text},{otherwise})" if can_fail(part) else text


def choice(text: str, deciding: list[Part], branches: list[Part], scale: int | None) -> Part:
    """Of branches that carry their own guards, so that only the one taken needs to be known."""
    whole = made_of(text, *deciding, scale=scale, may_fail=any(map(can_fail, branches)))
    gives_mark = any(branch.may_be_mark or branch.counted or branch.tests for branch in branches)
    return replace(whole, may_be_mark=whole.may_be_mark or gives_mark)
