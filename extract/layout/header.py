"""What is printed above a statement: IČO, period, unit, currency, own or group."""

import re
from datetime import date

from models.ico import has_valid_check_digit
from models.period import month_end
from models.statement import Header
from models.text import fold, squeeze

_MONTHS = (
    "led|jan", "unor|feb", "brez|mar", "dub|apr", "kvet|may", "cerv(?:en|n[aue])(?![ce])|jun", "cervenc|cervenec|jul",
    "srp|aug", "zari|sep", "rij|oct", "listop|nov", "prosin|dec",
)  # fmt: skip
_DATE = re.compile(
    r"(\d\d?)(?:[./-](\d\d?)[./-]|\.?([a-z]{3,10}))((?:19|20)\d\d|(?<=\d[./])\d\d(?!\d|[.,/]\d))|(20\d\d)-(\d\d)-(\d\d)"
)
_BEFORE_END = re.compile(r"(kedni|dni|k|do|az|koncici\w{0,4}|den|asat|asof|ended|end|datu|\d-|\d\.\.)[:.]*$")
_BEFORE_START = re.compile(r"(od|from|obdobi)[:.]*$")
_BEFORE_OTHER = re.compile(
    r"(sestaveni|sestaveno|tisk|vytvoren|zpracovan|vyhotoven|schvalen|zapis|vznik|zneni|platn)[a-z:]{0,16}$"
)
_ICO_CAPTION = re.compile(r"\b(?:i ?[cč]o?|i ?/ ?di|identifikacni cislo|identification n\w+|reg\w* n\w+)\b")
_AUDITOR = re.compile(r"audit(?!orem)|opravneni|kacr")
_UNITS = (
    (1000, r"tisic|\btis\b|tis\.?(?:kc|czk)|\b[tk](?:czk|eur|kc)\b|thousand|\b(?:czk|eur|usd) ?'?000|\bv 1 ?000"),
    (1_000_000, r"milion|million|\bmil\b|\bm(?:czk|eur)\b"),
    (1, r"\b(?:v|in) ?(?:celych )?(?:kc|czk|korunach|eurech|eur|usd|gbp|jednotkach)\b|\(kc\)|: ?kc\b"),
)
_CURRENCIES = {
    "EUR": r"\b[tkm]?eur(?:os?|ech)?\b|€",
    "USD": r"\b[tkm]?usd\b|dolar",
    "GBP": r"\b[tkm]?gbp\b|\bliber\b|librach",
}
_GROUP = re.compile(
    r"(?<!ne)konsolidovan[aye](rozvah|vykaz|prehled|ucetnizaverk)|(?<!un)consolidated(bal|inc|sta|cash)"
)


def _to_date(match: re.Match[str]) -> date | None:
    day, month, month_name, year, *iso = match.groups()
    if iso[0]:
        year, month, day = iso
    elif month_name:
        month = next((str(n) for n, stem in enumerate(_MONTHS, start=1) if re.match(stem, month_name)), "0")
    try:
        return date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    except ValueError:
        return None


def find_dates(text: str) -> list[date]:
    return [found for match in _DATE.finditer(squeeze(text)) if (found := _to_date(match))]


def find_period(lines: list[str]) -> tuple[date | None, date | None]:
    """The period's start, where one is printed, and its end. The day of drawing up or printing is neither."""
    ends: list[tuple[int, date]] = []
    starts: list[date] = []
    for text in map(squeeze, lines):
        text = re.sub(r"(december|june|march|september)(\d\d),?(?=20\d\d)", r"\2\1", text)
        for match in _DATE.finditer(text):
            found, before = _to_date(match), text[: match.start()]
            if not found or (_BEFORE_OTHER.search(before) and not re.search(r"(kedni|dni|k):?$", before)):
                continue
            is_month_end = found == month_end(found.year, found.month)
            if not is_month_end and (_BEFORE_START.search(before) or re.match(r"-|do|az", text[match.end() :])):
                starts.append(found)
            elif weight := 2 * bool(_BEFORE_END.search(before)) + is_month_end:
                ends.append((weight, found))
    end = max(ends)[1] if ends else _end_without_a_day(lines)
    return max((start for start in starts if end and 0 < (end - start).days < 730), default=None), end


def _end_without_a_day(lines: list[str]) -> date | None:
    text = "\n".join(map(squeeze, lines))
    if match := re.search(r"obdobi:?(?:\d\d?(?:/20\d\d)?-)?(0?[1-9]|1[0-2])/(20\d\d)", text):
        return month_end(int(match[2]), int(match[1]))
    if match := re.search(r"rok mesic.*\n(?:.*\n)?(?:.* )?(20\d\d) (0?[1-9]|1[0-2])\b", "\n".join(map(fold, lines))):
        return month_end(int(match[1]), int(match[2]))
    match = re.search(r"(?:zarok|rok:|obdobi:?)(20\d\d)(?![/-]\d)", text)
    return date(int(match[1]), 12, 31) if match else None


def find_ico(lines: list[str], scanned: bool = False) -> str | None:
    """The number beside or under an IČO caption. An auditor's stamp carries one too, and is passed over."""
    folded = [fold(line) for line in lines]
    for at, text in enumerate(folded):
        caption = _ICO_CAPTION.search(text)
        if not caption or any(_AUDITOR.search(near) for near in folded[max(0, at - 2) : at + 2]):
            continue
        beside = re.match(
            r"[^\d]{0,14}(\d{3} \d\d \d{3}|\d\d \d{3} \d{3}|(?:\d ){7}\d|\d{5,8})(?!\d)", text[caption.end() :]
        )
        if beside:
            ico = str(beside[1]).replace(" ", "").zfill(8)
            if has_valid_check_digit(ico) or (not scanned and len(beside[1]) >= 8):
                return ico
        for near in (*folded[at : at + 4], *folded[max(0, at - 1) : at]):
            for number in re.findall(r"(?<!\d)(?:\d{3} \d\d \d{3}|\d(?: ?\d){7}|\d{6,7})(?!\d)", near):
                if has_valid_check_digit(ico := str(number).replace(" ", "").zfill(8)):
                    return ico
    return None


def find_unit(lines: list[str]) -> tuple[int | None, str | None]:
    """The unit, and the currency named with it."""
    for unit, pattern in _UNITS:
        for text in map(fold, lines):
            if match := re.search(pattern, text):
                near = text[max(0, match.start() - 8) : match.end() + 14]
                return unit, next((code for code, name in _CURRENCIES.items() if re.search(name, near)), "CZK")
    return None, None


def read_header(lines: list[str], scanned: bool = False) -> Header:
    start, end = find_period(lines)
    unit, currency = find_unit(lines)
    consolidated = any(_GROUP.search(squeeze(line)) for line in lines)
    return Header(find_ico(lines, scanned), start, end, unit, currency, consolidated)
