"""A benchmark file's headings, sectors and size classes, in English and Czech, and as spreadsheets spoil them."""

import re

from extract.readers.tables.values import parse_day
from models.benchmark_lines import AGGREGATE, ALL_SIZES, MEAN, MEDIAN
from models.errors import InvalidValueError
from models.nace import parse_nace
from models.size import SIZE_CLASSES
from models.text import fold

# Without accents, spaces and punctuation. `sector` may hold a name, and counts only where there is no `nace`.
_HEADINGS = {
    "source": "source zdroj zdrojdat pramen",
    "nace": "nace cznace nacecode kodnace kodcznace kododvetvi odvetvinace odvetvicznace",
    "sector": "sector industry odvetvi obor sektor",
    "year": "year rok obdobi",
    "indicator": "indicator ratio ukazatel nazevukazatele indikator",
    "size_class": "sizeclass size velikost velikostnitrida velikostnikategorie velikostniskupina velikostpodniku "
    "velikostfirmy kategorie",
    "n": "n count firms numberoffirms pocet pocetfirem pocetpodniku pocetspolecnosti pocetsubjektu",
    "unit": "unit jednotka jednotky mj mernajednotka",
    "currency": "currency mena",
    MEAN: "mean average prumer aritmetickyprumer prumernahodnota prumerodvetvi odvetvovyprumer oborovyprumer",
    AGGREGATE: "aggregate agregat agregatnihodnota agregovanahodnota",
    MEDIAN: "median q2 2kvartil",
    "p25": "q1 lowerquartile dolnikvartil 1kvartil prvnikvartil",
    "p75": "q3 upperquartile hornikvartil 3kvartil tretikvartil",
}
_FIELDS = {heading: field for field, headings in _HEADINGS.items() for heading in headings.split()}
_PERCENTILE = re.compile(r"(?:p|percentile?) ?_?0?([1-9]\d?)|([1-9]\d?)(?:\.|st|nd|rd|th)? ?percentile?")

_SIZES = {
    ALL_SIZES: r"|all|total|vse|vsechny|vsichni|celkem",
    "micro": r"mi[ck]ro",
    "small": r"small|mal[aey]",
    "medium": r"medium|stredni",
    "large": r"large|velk[aey]",
}
_FIRMS = r" ?(firms?|sizes|podniky?|firm[ay]|velikosti|ucetni jednotk[ay])$"

_MONTHS = (
    "i ii iii iv v vi vii viii ix x xi xii",
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "led uno bre dub kve cvn cvc srp zar rij lis pro",
)
_MONTH_NUMBERS = {name: number for names in _MONTHS for number, name in enumerate(names.split(), start=1)}
_LONGEST_MONTH = 31
_BEVERAGES = 11  # the one division that can be a day and whose classes are numbered 11.01 and so on
_DIGITS_OF_A_CLASS = 4


def field_named(heading: str) -> str | None:
    folded = fold(heading)
    if match := _PERCENTILE.fullmatch(folded):
        return f"p{match[1] or match[2]}"
    return _FIELDS.get(re.sub(r"[\W_]", "", folded))


def parse_size_class(cell: str) -> str:
    word = re.sub(_FIRMS, "", fold(cell))
    for size_class, spellings in _SIZES.items():
        if re.fullmatch(spellings, word):
            return size_class
    raise InvalidValueError(f"{cell!r} is not a size class: write {', '.join(SIZE_CLASSES)} or {ALL_SIZES}")


def sector_behind_a_date(cell: str) -> str | None:
    """A Czech spreadsheet takes 16.2 for 16 February, and 46.2 for February 1946."""
    if day := parse_day(cell):
        is_a_month = day.day == 1 and day.year % 100 > _LONGEST_MONTH
        division, month = day.year % 100 if is_a_month else day.day, day.month
    elif (match := re.fullmatch(r"(\d\d?)[-. ]+([a-z]+)\.?", fold(cell))) and match[2] in _MONTH_NUMBERS:
        division, month = int(match[1]), _MONTH_NUMBERS[match[2]]
    elif (match := re.fullmatch(r"([a-z]+)[-.](\d\d)", fold(cell))) and match[1] in _MONTH_NUMBERS:
        division, month = int(match[2]), _MONTH_NUMBERS[match[1]]
    else:
        return None
    return f"{division}.{month:02}" if division == _BEVERAGES else f"{division:02}.{month}"


def parse_sector(cell: str) -> str:
    """The code may have `CZ-NACE` before it and the sector's name after it."""
    code = re.sub(r"^(CZ[- ]?)?NACE ?", "", cell, flags=re.IGNORECASE)
    code = re.sub(r"(?<=[\dA-V])[ :–-]+[^\W\d]{2}.*", "", code)
    code = re.sub(r"^(\d{2,4})[.,]0$", r"\1", code)  # a whole number in a column of decimals
    nace = parse_nace(code)
    if len(nace) > _DIGITS_OF_A_CLASS:
        raise InvalidValueError(f"{cell!r} is finer than a class such as 16.24, in which firms are compared")
    return nace
