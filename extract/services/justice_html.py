"""The pages of or.justice.cz. A page of an unknown shape is an error, never an empty result."""

import re
from dataclasses import dataclass
from datetime import date
from urllib.parse import SplitResult, parse_qs, urlencode, urlsplit

from bs4 import BeautifulSoup, ParserRejectedMarkup, Tag

from extract.services.errors import UnknownPageError
from models.register import FileLink, Filing
from models.text import fold

_SAYS_NONE = re.compile(r"zadn[aey] (?:listin|zaznam|dokument)|nebyl[ay]? nalezen|neobsahuje")
_SAYS_ERROR = re.compile(
    r"\bchyb[aeuy]\b|nepodarilo|nezdaril|docasne|momentalne|udrzb|vypad(?:ek|ku)|zkuste|opakujte"
    r"|nelze (?:nacist|zobrazit)"
    r"|(?:sluzba|uloziste|server|system)\b.{0,30}(?:nedostupn|neni dostupn)|\berror\b|exception|unavailable"
)
_CAPTIONS_OF_FREE_TEXT = ("obchodni jmeno", "nazev", "sidlo", "typ")
_LONGEST_QUOTE = 80  # characters of an unknown page, in a message
_LONGEST_EXPIRY_PAGE = 20_000  # bytes; anything longer is taken for the file


@dataclass(frozen=True)
class Subject:
    id: str
    ico: str | None
    name: str | None


def _text(tag: Tag | None, separator: str = "") -> str:
    return " ".join(tag.get_text(separator).split()) if tag else ""


def _unknown(page: BeautifulSoup, expected: str) -> UnknownPageError:
    shown = _text(page.find("h1") or page.find("title") or page, " ")[:_LONGEST_QUOTE]
    return UnknownPageError(
        f"The register's {expected} has an unknown shape (it shows {shown!r}). The site may be under maintenance, "
        "or it has changed and Rozvaha needs an update."
    )


def _page(html: bytes) -> BeautifulSoup:
    try:
        return BeautifulSoup(html, "html.parser", from_encoding="utf-8")
    except (ParserRejectedMarkup, ValueError) as error:
        raise UnknownPageError("The register's page is not valid HTML. Try again later.") from error


def _address(link: Tag) -> SplitResult:
    try:
        return urlsplit(str(link["href"]))
    except ValueError as error:
        raise UnknownPageError("The register's page holds a malformed link. Try again later.") from error


def _count(text: str) -> int | None:
    return int(digits) if re.fullmatch(r"\d{1,9}", digits := text.replace(" ", "")) else None


def _beside(scope: Tag, caption: str) -> str:
    heading = next((th for th in scope.select("th") if fold(_text(th)).startswith(caption)), None)
    return _text(heading.find_next_sibling("td")) if heading else ""


def _reports_an_error(page: BeautifulSoup) -> bool:
    """In the site's own words: a firm may be called Chyba, and a filing's note may speak of one."""
    text = fold(_text(page, " "))
    for heading in page.select("th"):
        if fold(_text(heading)).startswith(_CAPTIONS_OF_FREE_TEXT):
            text = text.replace(fold(_text(heading.find_next_sibling("td"), " ")), "")
    return bool(_SAYS_ERROR.search(text))


def _refuse_an_error_page(page: BeautifulSoup, expected: str) -> None:
    """For a page that shows nothing, which would else be remembered as "there is none"."""
    if _reports_an_error(page):
        raise UnknownPageError(f"The register's {expected} reports an error in place of its content. Try again later.")


def parse_search(html: bytes) -> list[Subject]:
    page = _page(html)
    subjects = []
    for hit in page.select("li.result"):
        link = hit.select_one('a[href*="vypis-sl-firma"]')
        ids = parse_qs(_address(link).query).get("subjektId") if link else None
        if not ids:
            raise _unknown(page, "search result")
        digits = re.sub(r"\D", "", _beside(hit, "ico"))
        subjects.append(Subject(ids[0], digits.zfill(8) if digits else None, _beside(hit, "nazev") or None))
    if not subjects and not re.search(r"pocet nalezenych subjektu: ?0\b", fold(_text(page, " "))):
        raise _unknown(page, "search result")
    return subjects


def _date(cell: Tag) -> date | None:
    return date(*map(int, reversed(text.split(".")))) if (text := _text(cell)) else None


def _filing(cells: list[Tag]) -> Filing:
    number, kinds, created, received, filed, pages, _ = cells
    types = tuple(_text(symbol.extract()) for symbol in kinds.select("span.symbol"))
    url = ""
    if link := number.select_one("a[href]"):
        query = parse_qs(_address(link).query)
        kept = {name: query[name][0] for name in ("dokument", "subjektId", "spis")}
        url = f"/ias/ui/vypis-sl-detail?{urlencode(kept)}"
    return Filing(
        number=_text(number),
        types=types,
        note=_text(kinds, " ").strip(", "),
        url=url,
        created=_date(created),
        received=_date(received),
        filed=_date(filed),
        pages=_count(_text(pages)),
    )


def parse_list(html: bytes) -> list[Filing]:
    page = _page(html)
    text = fold(_text(page, " "))
    tables = page.select("table.list")
    all_rows = [list(row.select("td")) for table in tables for row in table.select("tr")]
    rows = [cells for cells in all_rows if cells]  # without the headings
    if "prehled listin" in text and _SAYS_NONE.search(text) and all(len(cells) == 1 for cells in rows):
        _refuse_an_error_page(page, "list of filings")
        return []
    is_whole = b"</table>" in html[html.rfind(b"<table") :]
    if not tables or not is_whole or not (rows or "cislo listiny" in text):
        raise _unknown(page, "list of filings")
    if not rows:
        _refuse_an_error_page(page, "list of filings")
    try:
        return [_filing(cells) for cells in rows]
    except (ValueError, TypeError, KeyError, OverflowError) as error:
        raise _unknown(page, "list of filings") from error


def parse_detail(html: bytes) -> list[FileLink]:
    """The filing's files; none if it has not been digitised."""
    page = _page(html)
    links = []
    for link in page.select('a[href*="content/download"]'):
        name, size = _text(link), None
        if match := re.fullmatch(r"(.*?) ?\(([\d ]+) kB[^()]*\)", name):
            name, size = match[1], _count(match[2])
        links.append(FileLink(name, _address(link).geturl(), size))
    if not links and not _beside(page, "znacka"):
        raise _unknown(page, "page of a filing")
    if not links:
        _refuse_an_error_page(page, "page of a filing")
    return links


def is_expired_link(html: bytes) -> bool:
    return len(html) < _LONGEST_EXPIRY_PAGE and "neplatny odkaz" in fold(html.decode(errors="replace"))
