"""Numbers, units and years as people type them into a table."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from extract.files.plausible import AMOUNT_DIGITS, plausible_amount, plausible_day
from extract.pages.amounts import DASHES
from extract.readers.layout.header import find_unit
from extract.readers.tables.currencies import bare_currency
from models.currency import find_currency
from models.errors import InvalidValueError
from models.period import Period, month_end
from models.text import fold

Money = tuple[int | None, str | None]  # a unit and a currency

_NO_VALUE = {"", "-", "--", ".", ".."}
# Spreadsheets' error values in any language, a number too wide for its cell, and what people type for "not known".
_UNKNOWN = re.compile(
    r"#[a-z][a-z_ /]*(?:/0)?[!?]?|#{2,}|(?:err|chyba): ?\d{3}|x{1,3}|n[/.]? ?[ad]\.?|nan|null|none|\?|neuvedeno"
)
_WORD_OF_A_UNIT = re.compile(r"ve?|in|of|celych|tis|tisic\w*|mil|mill?ion\w*|mio|thousands?|1|1?000|1000000|[km]")
_OTHER_MEASURE = re.compile(
    r"[(\[]?(?:v |in )?(?:%|ks|kusy|osob\w*|pocet|persons?|people|pcs|fte|dny|days|let"
    r"|(?:mld|miliard|billion|bn).*)[)\]]?"
)
_WHOLE = re.compile(rf"-?[0-9]{{1,{AMOUNT_DIGITS}}}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NO_PART_OF_A_NUMBER = rf"[^\d\s.,'’()+{re.escape(DASHES)}]"
_AFFIX = re.compile(rf"{_NO_PART_OF_A_NUMBER}(?:[ .]*{_NO_PART_OF_A_NUMBER})*(?:\.$)?")
_THOUSAND = 1000
_FEWEST_GROUPED = 2
_JUNE, _DECEMBER = 6, 12


def _without_currency(cell: str) -> tuple[str, str | None]:
    """Of `100 €`, `-$100` or `100,- Kč`: the number, and the currency."""
    affixes = _AFFIX.findall(cell)
    if len(affixes) == 1 and (currency := bare_currency(affixes[0].strip())):
        return cell.replace(affixes[0], "").strip(), currency
    return cell, None


def currency_beside(cell: str) -> str | None:
    return None if cell.isdecimal() else _without_currency(cell)[1]


def _digits(cell: str) -> tuple[str, bool]:
    """The cell without spaces, sign and currency, and whether it is negative."""
    text = re.sub(rf"[\s'’]|[,.][{DASHES}]$", "", _without_currency(cell)[0])
    return text.strip(f"{DASHES}+()"), bool(re.search(rf"^[{DASHES}(]|[{DASHES}]$", text))


def _other_mark(mark: str) -> str:
    return "." if mark == "," else ","


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that the table's own numbers prove, if they do."""
    marks = set()
    for cell in cells:
        if "," not in cell and "." not in cell:
            continue
        text, _ = _digits(cell)
        signs = re.findall(r"[.,]", text)
        if signs and re.fullmatch(r"[\d.,]+", text) and not _EITHER_WAY.fullmatch(text):
            is_grouping = len(signs) > 1 and len(set(signs)) == 1
            marks.add(_other_mark(signs[0]) if is_grouping else signs[-1])
    return marks.pop() if len(marks) == 1 else None


def mark_by_grouping(cells: Iterable[str]) -> str | None:
    """Of amounts such as 12,560 and 3,420 beside 980: were those decimals, the last would have its three too."""
    texts = {_digits(cell)[0] for cell in cells}
    either_way = {text for text in texts if _EITHER_WAY.fullmatch(text)}
    signs = {text[-4] for text in either_way}
    whole = [int(text) for text in texts if _WHOLE.fullmatch(text) and int(text)]
    has_decimals = any(re.fullmatch(r"\d*[.,]\d+", text) for text in texts - either_way)
    if len(signs) != 1 or len(either_way) < _FEWEST_GROUPED or has_decimals or not whole or max(whole) >= _THOUSAND:
        return None
    return _other_mark(signs.pop())


@lru_cache(maxsize=4096)
def as_digits(cell: str) -> str:
    """A code or a year without what a number's format has added: `162 400`, `2,021`, `162400.0`."""
    match = re.fullmatch(r"([1-9]\d{0,2}(?:[ .,]\d{3})+|\d{4,})(?:[.,]00?)?", cell)
    return re.sub(r"\D", "", match[1]) if match else cell


def is_unknown(cell: str) -> bool:
    """Whether it stands in place of an amount that is not known. An empty cell or a dash says less."""
    return bool(_UNKNOWN.fullmatch(fold(cell)))


def parse_value(cell: str, mark: str | None) -> Decimal | None:
    """None for an empty cell. `mark` settles whether 1,234 is about one or about a thousand."""
    if _WHOLE.fullmatch(cell):
        return Decimal(int(cell))
    if is_unknown(cell) or fold(cell) in _NO_VALUE or fold(_without_currency(cell)[0]) in _NO_VALUE:
        return None
    text, negative = _digits(cell)
    if not _EITHER_WAY.fullmatch(text):
        mark = decimal_mark([text]) or "."
    elif not mark:
        raise InvalidValueError(f"{cell!r} may be thousands or decimals: say which with --decimal comma or point")
    grouping = re.escape(_other_mark(mark))
    number = rf"(\d+|\d{{1,3}}({grouping}\d{{3}})+)?({re.escape(mark)}\d+)?([eE][-+]?\d\d?)?"
    if not (re.fullmatch(number, text, re.ASCII) and re.match(r"[.,]?\d", text)):
        raise InvalidValueError(f"{cell!r} is not a number")
    value = plausible_amount(Decimal(re.sub(grouping, "", text).replace(mark, ".")))
    return -value if negative and value else value


@lru_cache(maxsize=256)
def parse_unit(cell: str) -> int:
    digits = re.sub(r"[\s.,']", "", re.sub(r"[.,]0{1,2}$", "", cell))
    unit = int(digits) if digits in ("1", "1000", "1000000") else find_unit([cell, f"v {cell}"])[0]
    if not unit and bare_currency(cell):
        return 1
    if not unit:
        raise InvalidValueError(f"{cell!r} is not a unit: write 1, 1000 or 1000000")
    return unit


@lru_cache(maxsize=256)
def money_named(cell: str) -> Money | None:
    """Of a cell that says a unit or a currency and no more, such as `tis. Kč` or `(EUR)`. A bare currency is whole."""
    text = cell.strip("()[] ")
    words = [word for word in re.findall(r"\w+", text) if not _WORD_OF_A_UNIT.fullmatch(fold(word))]
    if not re.search(r"[^\d\s.,-]", text) or is_other_measure(text) or (words and not _is_a_currency(words)):
        return None
    unit, currency = find_unit([text, f"v {text}"])
    return (unit, currency or find_currency(text)) if unit else None


def _is_a_currency(words: list[str]) -> bool:
    return bool(bare_currency(" ".join(words)) or (len(words) == 1 and find_currency(words[0])))


def is_other_measure(cell: str) -> bool:
    """A unit that no amount is read in."""
    return bool(_OTHER_MEASURE.fullmatch(fold(cell)))


def is_row_of_units(cells: Sequence[str]) -> bool:
    """Beside the units it may have a caption, or words such as "text", but no number."""
    others = [cell for cell in cells if cell and not money_named(cell)]
    return any(map(money_named, cells)) and not any(letter.isdecimal() for cell in others for letter in cell)


def has_its_month_first(cell: str) -> bool:
    """Whether a date can only be in the American order."""
    match = re.fullmatch(r"\d\d?/(\d\d)/\d{4}", cell)
    return match is not None and int(match[1]) > _DECEMBER


def parse_day(cell: str, month_first: bool = False) -> date | None:
    """Of `31.12.2020` or `2020-12-31`. `month_first` settles what 4/1/2020 is."""
    pattern = r"k?(\d\d?)[./](\d\d?)[./](\d{4})|(\d{4})[-/](\d\d)[-/](\d\d)(?:T?00:00:00)?"
    if not (match := re.fullmatch(pattern, "".join(cell.split()))):
        return None
    has_year_last = bool(match[1])
    if has_year_last:
        day, month, year = map(int, match.group(1, 2, 3))
    else:
        year, month, day = map(int, match.group(4, 5, 6))
    if month > _DECEMBER or (month_first and has_year_last and "/" in cell):
        day, month = month, day
    try:
        return plausible_day(date(year, month, day))
    except ValueError:
        return None


@lru_cache(maxsize=256)
def parse_year(cell: str, year_end: int | None) -> Period | None:
    """The period of `2020`, `2019/20` or `31.12.2020`; None for `2019/20` when the last month is not given."""
    text = "".join(cell.split())
    if match := re.fullmatch(r"(?:FY|rok)?((?:19|20)\d\d)(?:[.,]0+)?", text, re.IGNORECASE):
        year, month = int(match[1]), year_end or _DECEMBER
        # The year that holds most of the months: one that ends before June ends in the next.
        last_year = year + 1 if month < _JUNE else year
        return Period.ending(month_end(last_year, month))
    if match := re.fullmatch(r"(?:FY)?((?:19|20)\d\d)[/–-](?:19|20)?(\d\d)", text):
        last_year = int(match[1]) + 1
        if last_year % 100 == int(match[2]):
            return Period.ending(month_end(last_year, year_end)) if year_end else None
    elif day := parse_day(cell):
        return Period.ending(day)
    raise InvalidValueError(f"{cell!r} is not a year: write 2020, 2019/20 or the period's last day")
