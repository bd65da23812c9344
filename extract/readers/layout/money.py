"""The unit and the currency that the lines above a table state."""

import re
from collections import Counter
from collections.abc import Iterator

from models.currency import CODES, find_currency
from models.text import fold

_MONEY = rf"(?:[$€£¥]|kc|{'|'.join(sorted(CODES)).lower()})"
_COMMON = "(?:czk|eur|kc|usd|gbp|pln|chf|huf|sek|nok|dkk)"
_SCALES = {
    1000: re.compile(
        rf"tisic|\btis\b|tis\.?{_COMMON}|\b[tk]{_COMMON}\b|thousand|\bv 1 ?000"
        rf"|(?:\b|(?=[$€£¥])){_MONEY} ?['’‘]?000\b|(?<!\d)['’‘]000\b|(?<![\d,. ]) ?\b000['’]?s\b|[$€£]k\b"
    ),
    1_000_000: re.compile(rf"milion|million|\bmil\b|\bmio\b|\bm{_COMMON}\b|(?:[$€£]|\b{_COMMON}) ?['’]?mn?\b"),
}
_LARGER_SCALE = re.compile(r"miliard|\bmld\b|billion|\bbn\b")
_PLAIN_CROWNS = re.compile(r"\b(?:v|in) ?(?:celych )?(?:kc|czk|jednotkach)\b|\(kc\)|: ?kc\b")
_IN = re.compile(r"\b(?:ve?|in) (?:celych |whole )?(?=\S)")
_CAPTION = re.compile(r"\b(?:men[ae]|currency)\b")
_COUNTRY = re.compile(r"\w+(?:ych|ich|ish|ian|an|ese)|u\.?s\.?|swiss|czech|slovak|united states|new zealand|hong kong")
_MARK = re.compile(r"\(?(?:[TkKmM]?[A-Z]{3}|Kč|zł|[A-Z]{0,3}[$€£¥])\)?")
# A firm's name, an exchange rate and the share capital name a currency too.
_NOT_OF_THE_TABLE = re.compile(r"s\. ?r\. ?o|\ba\. ?s\b|spol\.|\b(?:ltd|plc|inc|gmbh)\b|\bkur[sz]|\brate\b|kapital")
_ABOUT_AMOUNTS = re.compile(
    r"\W*(?:(?:vsechny |veskere |all )?(?:castky|udaje|hodnoty|amounts|figures)\b|(?:\w+ )?(?:mena|currency)\b"
    r"|(?:ve?|in) [a-z $€£.]+\W*$)"
)
_DRAWN_UP = r"(?:expressed|stated|presented|prepared|(?:vyjadren|sestaven|zpracovan|vykazan|u?veden)[aeoy]?)"
# Up to the "v" of "Účetní závěrka k 31.12.2021 (v tis. EUR)" or "sestavena v tisících EUR".
_ACCOUNTS_ARE_IN = re.compile(
    rf"(?:^\W*{_DRAWN_UP} |\b(?:zaverka|vykazy?|rozvaha|ucetnictvi|vyrocni zprava|statements|accounts"
    r"|annual report)\b.*?)"
    rf"(?=\b(?:ve?|in) (?:celych |whole |mene )?(?:tis|mil|thousand|[$€£]|{_MONEY}\b|eur|(?:\w+ )?(?:dol+ar|korun))"
    r"|\((?:tis|mil)\.)"
)
_OF_OTHER_ACCOUNTS = re.compile(r"matersk|dcerin|parent|subsidiar")
_CODE = re.compile(rf"\b(?:{'|'.join(sorted(CODES))})\b")
_LIST_OF_CODES = re.compile(
    rf"({_CODE.pattern})(?: ?[,/] ?| a | and )(?!\1){_CODE.pattern}(?:(?: ?[,/] ?| a ){_CODE.pattern})*"
)
_LEADS_TO_A_CODE = re.compile(
    r"(?:\b(?:ve?|in|of|celych|tis\w*|mil\w*|thousands?|amounts|figures|are|castky|udaje|hodnoty)|000)[ .:]*$"
)
_CAPTION_OF_THE_FIRM = re.compile(r"\b(?:firma|nazev|predmet|cinnost|sidlo|ucet|smenarna)\b")
# What follows a table's currency in its heading. Any other word makes the code a part of a name, as in "USD Servis".
_WORD_OF_A_NAME = re.compile(
    r"[ -](?!(?:tis|mil|mio|thous|bn|mn|ke?\b|za\b|ve?\b|as\b|at\b|for\b|in\b|ico?\b|rok|obdobi|bezn|minul|netto|brutto"
    r"|korekce|stav\b|aktiva|pasiva|oznac|rad|note|pozn|bod|current|prior|restated|(?:un)?audited|assets))[a-z]{2}"
)
_FORINTS = re.compile(r"\bFt\b")
US_DOLLARS = re.compile(r"usd|\bu\.?s\.? ?(?:\$|dollar)|united states dollar|americk|us-dollar")
_A_DOLLAR = r"((?:[a-z.]+ ){1,2}dollar|(?:us|au?|ca?|nz|hk|s)\$|(?:usd|aud|cad|nzd|hkd|sgd)\b)"
_IN_A_DOLLAR = rf"(?:in|is)(?: the)?(?: (?:thousands|millions) of)? {_A_DOLLAR}"
_PRESENTED_IN = re.compile(
    rf"\b(?:statements|report|accounts|amounts|figures|information)\b[^.]{{0,80}}?"
    rf"\b(?:presented|expressed|reported|stated|prepared|are) {_IN_A_DOLLAR}"
    rf"|(?:presentation(?:al)?|reporting)(?: and functional)? currency(?: \S+){{0,7}}? {_IN_A_DOLLAR}"
    rf"|{_A_DOLLAR}s?(?: \(\S+\))?,? (?:which is|being|as)(?: \S+){{0,6}} presentation"
)
_WORDS_AFTER = 5  # "thousands of United States dollars"


def _folded_in_place(printed: str) -> str:
    return "".join(fold(letter)[:1] or " " for letter in printed)


def with_plain_codes(text: str) -> str:
    """With the forint's sign as its code, and without a list such as "směnárna EUR, USD", which is no table's."""

    def unless_led_to(codes: re.Match[str]) -> str:
        before = fold(codes.string[: codes.start()])
        return codes[0] if _LEADS_TO_A_CODE.search(before) or _CAPTION.search(before) else ""

    return _LIST_OF_CODES.sub(unless_led_to, _FORINTS.sub("HUF", text))


def _unless_of_the_firm(code: re.Match[str]) -> str:
    before, after = fold(code.string[: code.start()]), code.string[code.end() :]
    if _LEADS_TO_A_CODE.search(before) or _CAPTION.search(before) or _CODE.match(after.lstrip()):
        return code[0]
    starts_a_name = _WORD_OF_A_NAME.match(_folded_in_place(after))
    is_under_a_caption = _CAPTION_OF_THE_FIRM.search(before) and not any(
        scale.search(fold(code[0] + after)) for scale in _SCALES.values()
    )
    return "" if starts_a_name or is_under_a_caption else code[0]


def _with_folded(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Each line, and its folded twin of the same length: some codes count only in capitals."""
    for line in lines:
        printed = _CODE.sub(_unless_of_the_firm, with_plain_codes(" ".join(line.split())))
        yield printed, _folded_in_place(printed)


def _first_currency(text: str) -> str | None:
    """The one named first, within a few words."""
    words = text.split()[:_WORDS_AFTER]
    for count in range(1, len(words) + 1):
        if find_currency(" ".join(words[:count])):
            # The country may follow: "v korunách švédských".
            has_country = count < len(words) and _COUNTRY.fullmatch(fold(words[count]).strip("(),."))
            name = words[: count + 1] if has_country else words[:count]
            return find_currency(" ".join(name))
    return None


def _beside(scale: re.Match[str], printed: str) -> str | None:
    start = printed.rfind(" ", 0, scale.start()) + 1
    before = printed[:start].split()[-1:]
    marked_before = find_currency(before[0]) if before and _MARK.fullmatch(before[0]) else None
    return _first_currency(printed[start:]) or marked_before


def _after_in(printed: str, folded: str) -> str | None:
    """As in "v eurech" and "in US dollars": nothing but a country stands between."""
    for match in _IN.finditer(folded):
        country = _COUNTRY.match(folded, match.end())
        words = printed[match.end() :].split()
        length = 1
        if country and folded[country.end() :].startswith(" "):
            length += len(country[0].split())
        is_a_name = words[0] in ("Euro", "Koruna") and len(words) > 1 and words[1].isalpha()  # "v Euro Centru"
        if find_currency(" ".join(words[:length])) and not is_a_name:
            return _first_currency(printed[match.end() :])
    return None


def _captioned(printed: str, folded: str) -> str | None:
    caption = _CAPTION.search(folded)
    if not caption:
        return None
    # After the caption any code counts, though words stand between: "Měna účetnictví SEK".
    words = printed[caption.start() :].split()[:_WORDS_AFTER]
    codes = (word.strip(":.,()") for word in words)
    return _first_currency(" ".join(words)) or next((code for code in codes if code in CODES), None)


def _marked(printed: str, folded: str) -> str | None:
    """A code or a symbol by itself, as over a column or in brackets."""
    if _NOT_OF_THE_TABLE.search(folded):
        return None
    words = printed.split()
    bracketed = re.findall(r"\(([^()\d]{1,25})\)", printed)
    marks = [word for word in words if _MARK.fullmatch(word)]
    alone_or_repeated = [mark for mark in marks if len(words) == 1 or words.count(mark) > 1]
    # Among other words only an unmistakable code counts: "TOP" and "ALL" are codes too.
    in_lower_case = [mark.lower() for mark in marks]
    for text in (*alone_or_repeated, *in_lower_case, *bracketed):
        if currency := find_currency(text):
            return currency
    return None


def _unit(lines: list[tuple[str, str]]) -> tuple[int | None, str | None]:
    scales = []
    for unit, pattern in _SCALES.items():
        for printed, folded in lines:
            if match := pattern.search(folded):
                scales.append((unit, _beside(match, printed)))
    if scales:
        with_a_currency = [(unit, currency) for unit, currency in scales if currency]
        return (with_a_currency or scales)[0]
    for printed, folded in lines:
        if _LARGER_SCALE.search(folded):
            continue
        if currency := _after_in(printed, folded):
            return 1, currency
        if match := _PLAIN_CROWNS.search(folded):
            return 1, _first_currency(printed[match.start() :])
    return None, None


def _has_two_currencies(lines: list[tuple[str, str]]) -> bool:
    """As "millions of yen" beside "thousands of dollars": which columns are in which is not read."""
    lines = [(printed, folded) for printed, folded in lines if not _NOT_OF_THE_TABLE.search(folded)]
    for scale in _SCALES.values():
        if not any(scale.search(folded) for _, folded in lines):
            return False
    # Word by word, as headings that stand side by side wrap into each other's lines.
    currencies = {find_currency(word) for printed, _ in lines for word in printed.split()} - {None}
    return len(currencies) > 1


def _currency_apart_from_the_unit(lines: list[tuple[str, str]]) -> str | None:
    for find in (_captioned, _after_in, _marked):
        for printed, folded in lines:
            if currency := find(printed, folded):
                return currency
    return None


def find_unit(lines: list[str]) -> tuple[int | None, str | None]:
    """The unit and the currency, each None if it is not stated. The currency named with the unit goes first."""
    both = list(_with_folded(lines))
    if _has_two_currencies(both):
        return None, None
    unit, currency = _unit(both)
    return unit, currency or _currency_apart_from_the_unit(both)


def find_unit_in_prose(lines: list[str]) -> tuple[int | None, str | None]:
    """On a cover or under a table, only a line that speaks of all the amounts counts."""
    phrases = []
    for line in lines:
        printed = " ".join(line.split())
        folded = _folded_in_place(printed)
        if _ABOUT_AMOUNTS.match(folded):
            phrases.append(printed)
        elif (lead := _ACCOUNTS_ARE_IN.search(folded)) and not _OF_OTHER_ACCOUNTS.search(lead[0]):
            phrases.append(printed[lead.end() :])
    return find_unit(phrases)


def whose_dollars(own_pages: list[str], texts: list[str]) -> str | None:
    """A bare "$" is the dollar that the report says it is presented in. With no word of that, it is unknown."""
    if 2 * sum(1 for page in own_pages if US_DOLLARS.search(fold(page))) >= len(own_pages):  # more than in passing
        return "USD"
    mentions: Counter[str] = Counter()
    for text in texts:
        for match in _PRESENTED_IN.finditer(fold(text)):
            name = match[1] or match[2] or match[3]
            currency = find_currency(name.upper())
            if currency and (currency != "USD" or US_DOLLARS.search(name)):
                mentions[currency] += 1
    first, second = [*mentions.most_common(2), (None, 0), (None, 0)][:2]
    return first[0] if first[1] >= 2 * second[1] else None
