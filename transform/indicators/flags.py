"""Conditions as bits.

Each reason for a note is worked out once for all indicators that share it. The words are then put together for each
pattern of bits that occurs, which are few, and not for each of millions of rows.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

_BITS_A_WORD = 63  # of a BIGINT, without its sign
_WHOLE_WORD = (1 << _BITS_A_WORD) - 1


@dataclass
class Flags:
    """Conditions, numbered and packed into the columns flags0, flags1 and so on."""

    bits: dict[str, int] = field(default_factory=dict)

    def mask(self, conditions: Iterable[str]) -> int:
        mask = 0
        for condition in conditions:
            mask |= 1 << self.bits.setdefault(condition, len(self.bits))
        return mask

    @property
    def words(self) -> range:
        return range(len(self.bits) // _BITS_A_WORD + 1)

    def split(self, mask: int) -> list[int]:
        return [(mask >> (_BITS_A_WORD * word)) & _WHOLE_WORD for word in self.words]

    def holding(self, words: Sequence[int]) -> set[str]:
        packed = sum(bits << (_BITS_A_WORD * word) for word, bits in enumerate(words))
        return {condition for condition, bit in self.bits.items() if packed & (1 << bit)}

    def columns_sql(self) -> str:
        terms: list[list[str]] = [["0::BIGINT"] for _ in self.words]
        for condition, bit in self.bits.items():
            word, place = divmod(bit, _BITS_A_WORD)
            terms[word].append(f"if({condition}, {1 << place}::BIGINT, 0)")
        return ", ".join(f"{' | '.join(of_word)} AS flags{word}" for word, of_word in enumerate(terms))
