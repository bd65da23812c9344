"""Sentences as SQL. Each is translated once, and DuckDB fills in the numbers of the firms asked for.

A placeholder is `{column}` or `{column:style}`. The styles are `money`, `percent`, `ratio`, `limit`, `percent limit`,
`days`, `months`, `restated`, and `worded` for a column that holds both languages. `abs` before one drops the sign, and
`and before` after it adds the column `prior_...` where that is known. `{name:phrase}` stands for a `Phrase`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Literal

from models.messages.wording import Wording
from models.sql import literal

_AND, _BEFORE = "{first} and {last}", " ({value} the year before)"
_UNITS, _THOUSANDS, _MILLIONS = "{code}\xa0{sum}", "{code}\xa0{sum}\xa0thousand", "{code}\xa0{sum}\xa0million"
_COUNTED = {"days": ("{whole} day", "{whole} days"), "months": ("{whole} month", "{whole} months")}
_RESTATED = "{label} (filed as {filed}, restated to {restated})"
OWN_TEXTS: tuple[str | tuple[str, str], ...] = (
    _AND, _BEFORE, _RESTATED, _UNITS, _THOUSANDS, _MILLIONS, *_COUNTED.values(),
)  # fmt: skip


@dataclass(frozen=True)
class Phrase:
    """Words that depend on the facts: texts by their SQL conditions. Where none fits, it is empty."""

    texts: Mapping[str, str]
    takes: Literal["first", "all", "all with commas"] = "first"


def placeholders(text: str, phrases: Mapping[str, Phrase]) -> Iterator[tuple[str, str]]:
    """Each column with its style, those in its phrases too."""
    for _, name, style, _ in Formatter().parse(text):
        if name and style == "phrase":
            for inner in phrases[name].texts.values():
                yield from placeholders(inner, phrases)
        elif name:
            yield name, style or ""


@dataclass(frozen=True)
class Templates:
    wording: Wording
    phrases: Mapping[str, Phrase]
    # If given, it collects the SQL of each number with a column's name, which the sentences then use. A number that
    # many sentences share is so planned only once.
    shared: dict[str, str] | None = None

    def text(self, english: str) -> str:
        return self._filled(self.wording.translate(english), {})

    def phrase(self, phrase: Phrase) -> str:
        cases = [f"WHEN {condition} THEN {self.text(text)}" for condition, text in phrase.texts.items()]
        if phrase.takes == "first":
            return f"CASE {' '.join(cases)} END"
        each = ", ".join(f"CASE {case} END" for case in cases)
        if phrase.takes == "all with commas":
            return f"concat_ws(', ', {each})"
        last_two = literal(self.wording.translate(_AND).format(first="", last=r"\1"))
        return rf"replace(regexp_replace(concat_ws('|', {each}), '\|([^|]*)$', {last_two}), '|', ', ')"

    def _filled(self, text: str, given: Mapping[str, str]) -> str:
        pieces = []
        for words, name, style, _ in Formatter().parse(text):
            if words:
                pieces.append(literal(words))
            if name:
                pieces.append(given.get(name) or self._shared(self._placeholder(name, style or ""), style))
        return pieces[0] if len(pieces) == 1 else f"concat({', '.join(pieces)})"

    def _shared(self, sql: str, style: str | None) -> str:
        if self.shared is None or style == "phrase":
            return sql
        return self.shared.setdefault(sql, f"words{len(self.shared)}")

    def _placeholder(self, name: str, style: str) -> str:
        if style.startswith("abs "):
            return self._placeholder(f"abs({name})", style.removeprefix("abs "))
        if (plain := style.removesuffix(" and before")) != style:
            before = self._filled(self.wording.translate(_BEFORE), {"value": self._placeholder(f"prior_{name}", plain)})
            return f"concat({self._placeholder(name, plain)}, CASE WHEN prior_{name} IS NOT NULL THEN {before} END)"
        percent_sign = literal(self.wording.percent_sign)
        match style:
            case "":
                return name
            case "phrase":
                return self.phrase(self.phrases[name])
            case "worded":
                return f"{name}.{self.wording.language}"
            case "restated":
                amounts = {part: self._money(f"{name}.{part}") for part in ("filed", "restated")}
                label = self._placeholder(f"{name}.item", "worded")
                return self._filled(self.wording.translate(_RESTATED), {"label": label, **amounts})
            case "money":
                return self._money(name)
            case "percent":
                return f"{self._number(f'100 * {name}', '%.1f')} || {percent_sign}"
            case "ratio":
                return self._number(name, "%.2f")
            case "limit":
                return self._number(name, "%g")
            case "percent limit":
                return f"{self._placeholder(f'100 * {name}', 'limit')} || {percent_sign}"
        return self._counted(name, *_COUNTED[style])

    def _number(self, value: str, pattern: str) -> str:
        marks = literal(f"{self.wording.thousands_mark}{self.wording.decimal_mark}−")
        text = f"{'printf' if pattern.startswith('%') else 'format'}('{pattern}', {value})"
        for following in (r"\.", ",") if pattern.endswith("f") else ():  # DuckDB 1.0 groups whole numbers only
            text = rf"regexp_replace({text}, '(\d)(\d{{3}}{following})', '\1,\2')"
        return f"translate({text}, ',.-', {marks})"

    def _whole(self, value: str) -> str:
        return self._number(f"round({value})::BIGINT", "{:,}")

    def _money(self, amount: str) -> str:
        code = f"replace(currency, 'CZK', {literal(self.wording.currency('CZK'))})"
        units, thousands, millions = (
            self._filled(self.wording.translate(text), {"code": code, "sum": number})
            for text, number in (
                (_UNITS, self._whole(amount)),
                (_THOUSANDS, self._whole(f"{amount} / 1e3")),
                (_MILLIONS, self._number(f"{amount} / 1e6", "%.1f")),
            )
        )
        # The firm's size chooses the unit, so that the amounts in one sentence compare at a glance.
        in_millions = f"greatest(abs(total_assets), abs(sales), abs({amount})) >= 1e8 AND abs({amount}) >= 1e5"
        return f"CASE WHEN abs({amount}) < 1e3 THEN {units} WHEN {in_millions} THEN {millions} ELSE {thousands} END"

    def _counted(self, value: str, singular: str, plural: str) -> str:
        one, few, many = (literal(self.wording.translate_counted(singular, plural, count)) for count in (1, 2, 5))
        form = f"CASE WHEN round({value}) = 1 THEN {one} WHEN round({value}) IN (2, 3, 4) THEN {few} ELSE {many} END"
        return f"replace({form}, '{{whole}}', {self._whole(value)})"
