"""Which firms of the statistical register a crawl is for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from models.errors import InvalidValueError
from models.nace import format_nace
from models.resources import read_table
from models.text import fold, squeeze

BUSINESS_FORMS = {
    "s.r.o.": "112", "a.s.": "121", "v.o.s.": "111", "k.s.": "113", "družstvo": "205", "SE": "932", "s.p.": "301",
}  # fmt: skip
_DIGITS_OF_A_CLASS = 4  # the finest level that a crawl tells apart


def is_private_person(legal_form: str) -> bool:
    """Sole traders and farmers, Czech or foreign. Their seat is their home, and they file nothing."""
    return legal_form[:2] == "10" or legal_form in ("424", "425")


@cache
def regions() -> dict[str, str]:
    return {row["code"]: row["name"] for row in read_table("data/regions.tsv")}


def parse_region(typed: str) -> str:
    found = [name for code, name in regions().items() if typed.upper() == code or fold(typed) in fold(name)]
    if len(found) != 1:
        raise InvalidValueError(f"{typed!r} is not one region. They are: {', '.join(regions().values())}.")
    return found[0]


def parse_legal_form(typed: str) -> str:
    by_name = {squeeze(name).replace(".", ""): code for name, code in BUSINESS_FORMS.items()}
    code = by_name.get(squeeze(typed).replace(".", ""), typed.strip())
    if not (len(code) == 3 and code.isdecimal()):
        raise InvalidValueError(f"{typed!r} is neither a three-digit code nor one of {', '.join(BUSINESS_FORMS)}.")
    if is_private_person(code):
        raise InvalidValueError(f"{typed} is a sole trader: a private person, who is never listed or stored.")
    return code


@dataclass(frozen=True)
class FirmFilter:
    nace: str
    edition: int = 2008
    regions: tuple[str, ...] = ()
    legal_forms: tuple[str, ...] = ()  # none: every form of business
    min_staff: int | None = None
    max_staff: int | None = None

    @property
    def is_whole_sector(self) -> bool:
        return self == FirmFilter(self.nace, self.edition)

    def in_sector(self, nace: str) -> "FirmFilter":
        return replace(self, nace=nace)

    def normalised(self) -> "FirmFilter":
        """The same for filters that list the same firms, however they were typed."""
        return replace(
            self,
            nace=self.nace[:_DIGITS_OF_A_CLASS],
            regions=tuple(sorted(set(self.regions))),
            legal_forms=tuple(sorted(set(self.legal_forms))),
        )

    @property
    def legal_form_names(self) -> list[str]:
        names = {code: name for name, code in BUSINESS_FORMS.items()}
        return [names.get(code, code) for code in self.legal_forms]

    def in_words(self, say: Callable[..., str] = str.format) -> str:
        """`say` may translate each text as it fills it in."""
        filters = []
        if self.regions:
            filters.append(say("region {}", ", ".join(self.regions)))
        if self.legal_forms:
            filters.append(say("legal form {}", ", ".join(self.legal_form_names)))
        if self.min_staff is not None:
            filters.append(say("at least {} staff", self.min_staff))
        if self.max_staff is not None:
            filters.append(say("at most {} staff", self.max_staff))
        return f"{format_nace(self.nace)} ({'; '.join(filters)})" if filters else format_nace(self.nace)
