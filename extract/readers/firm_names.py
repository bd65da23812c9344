"""A firm's name in a piece of text. The law has it say the legal form, which a private person's name never does."""

import re

_FORM = re.compile(
    r"(?:^|(?<=[\s,]))(?:(?i:"
    r"(?:spol(?:\.|e[cč]nost)? ?)?s[. ] ?r\. ?o\.?|(?:spol\. ?)?s\.? ?r\.?o\.?"
    r"|spole[cč]nost s ru[cč]en[ií]m omezen[yý]m"
    r"|[ak]\. ?s\.?|akc\. ?spol\.|akciov[aá] spole[cč]nost|komanditn[ií] spole[cč]nost|kom\. ?spol\."
    r"|v\. ?o\. ?s\.?|ve[rř]ejn[aá] obchodn[ií] spole[cč]nost|a spol\.|s\. ?p\.?|st[aá]tn[ií] podnik"
    r"|gmbh|ltd\.?|limited|plc|inc\.|corporation|s\.a\.|[nb]\.v\.|s\.p\.a\.)|SE|AG|KG)(?![\w.])"
)
_COOPERATIVE = re.compile(r"(?i)\bdru[zž]stvo\b[^,;(|]*?(?=$|[,;(|]| I[CČ]O?\b| se s[ií]dlem)")  # may stand first
_ADDITION = re.compile(r"(?i)[ ,-]*[„\"]?(?:v likvidaci|od[sš]t[eě]pn[yý] z[aá]vod|organiza[cč]n[ií] slo[zž]ka)[“\"]?")
_ENDS_A_NAME = re.compile(r"(?i)\s*(?:$|[,;(|/•·–—-]|(?:d?i[cč]o?|(?:se )?s[ií]dl\w+|ke? (?:dni|\d+))\b)")
_NUMBER_OF_AN_ADDRESS_OR_A_DAY = re.compile(r"\d{3} ?\d\d|\d/\d|[^\W\d] \d+, \w|\d\. ?\d+\. ?\d")
_MOST_WORDS = 14


def names_a_form(text: str) -> bool:
    return bool(_FORM.search(text) or _COOPERATIVE.search(text))


def is_only_a_form(text: str) -> bool:
    return bool(_FORM.fullmatch(text)) or text.lower() in ("družstvo", "druzstvo")


def _end_of_the_name(text: str) -> int | None:
    forms = [form for form in _FORM.finditer(text) if form.start()]
    for form in forms:
        end = (_ADDITION.match(text, form.end()) or form).end()
        rest = text[end:].strip()
        is_typed_twice = rest.startswith(form[0])
        is_before_an_address = form is forms[-1] and rest[:1].isupper() and any(map(str.isdigit, rest))
        if (
            (_ENDS_A_NAME.match(rest) and not is_only_a_form(rest.strip(", ")))
            or is_typed_twice
            or is_before_an_address
        ):
            return end
    cooperative = None if forms else _COOPERATIVE.search(text)
    if not cooperative or any(map(str.isdigit, cooperative[0])):  # nothing shows where the address begins
        return None
    return (_ADDITION.match(text, cooperative.end()) or cooperative).end()


def name_at_the_start(text: str) -> str | None:
    """Up to its legal form, and so without the address or the IČO that may follow."""
    text = " ".join(text.split())
    name = text[: _end_of_the_name(text) or 0].strip()
    is_plausible = name.isprintable() and "\ufffd" not in name and len(name.split()) <= _MOST_WORDS
    without_form = _FORM.sub("", name)
    if not is_plausible or is_only_a_form(name) or _NUMBER_OF_AN_ADDRESS_OR_A_DAY.search(without_form):
        return None
    return name if any(map(str.isalnum, without_form)) else None
