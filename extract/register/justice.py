"""The sbírka listin at or.justice.cz: search, list, detail, download."""

from collections.abc import Callable
from typing import TypeVar
from urllib.parse import urljoin

from protego import Protego

from extract.register.errors import BlockedError, RegisterError, TransientError, UnknownPageError
from extract.register.pages import FileLink, Subject, is_expired_link, parse_detail, parse_list, parse_search
from extract.register.service import Reply, Service
from extract.sniff import Format, sniff
from models.register import Filing

T = TypeVar("T")

_PATHS = ("/ias/ui/rejstrik-$firma", "/ias/ui/vypis-sl-firma", "/ias/ui/vypis-sl-detail", "/ias/content/download")
_LINK_RENEWALS = 2
_ROBOTS_FORBID = """\
The register's robots.txt forbids automated clients the sbírka listin (/ias/), so nothing was fetched.
Its operating terms also let the ministry bar a user who makes over 3,000 requests a day or 50 a minute.
There are two ways on:
  - download the files by hand and run `rozvaha ingest FOLDER`, or
  - add --ignore-robots, by which you as the operator take that decision. It lifts no rate limit."""


class Justice:
    def __init__(self, service: Service) -> None:
        self.service = service

    def obey_robots(self) -> None:
        reply = self.service.fetch(self.service.url("/robots.txt"), lambda reply: reply)
        rules = Protego.parse(reply.body.decode("utf-8-sig", errors="replace") if reply.status == 200 else "")
        if not all(rules.can_fetch(self.service.url(f"{path}?id=1"), "rozvaha") for path in _PATHS):
            raise BlockedError(_ROBOTS_FORBID)

    def search(self, ico: str) -> list[Subject]:
        """Struck-off firms too: they keep their filings."""
        subjects = self._page(f"{_PATHS[0]}?ico={ico}&jenPlatne=VSECHNY", parse_search)
        return [subject for subject in subjects if subject.ico in (ico, None)]

    def filings(self, subject_id: str) -> list[Filing]:
        return self._page(f"{_PATHS[1]}?subjektId={subject_id}", parse_list)

    def files(self, filing: Filing) -> list[FileLink]:
        return self._page(filing.url, parse_detail) if filing.url else []

    def address(self, filing: Filing) -> str:
        return self.service.url(filing.url)

    def download(self, filing: Filing, links: list[FileLink], position: int) -> bytes:
        """One of the filing's files. If its link has expired, `links` is renewed in place."""
        name = links[position].name
        for renewal in range(_LINK_RENEWALS + 1):
            if renewal:
                fresh = {(link.name, link.kilobytes): link for link in self.files(filing)}
                links[:] = [fresh.get((link.name, link.kilobytes), link) for link in links]
            url = urljoin(self.address(filing), links[position].href)
            content = self.service.fetch(url, lambda reply: self._file(reply, links[position]))
            if content is not None:
                return content
        raise RegisterError(f"The link to {name} had expired {_LINK_RENEWALS + 1} times running. Try again later.")

    def _page(self, path: str, parse: Callable[[bytes], T]) -> T:
        def understand(reply: Reply) -> T:
            try:
                return parse(reply.body)
            except UnknownPageError as error:
                self.service.stop_at_a_challenge(reply)
                if reply.status != 200:
                    raise RegisterError(f"The register answered HTTP {reply.status} for {reply.url}.") from error
                raise

        return self.service.fetch(self.service.url(path), understand)

    def _file(self, reply: Reply, link: FileLink) -> bytes | None:
        """None for an expired link. Error pages come under 200 too, and must never be archived as the file."""
        if reply.status == 404 or is_expired_link(reply.body):
            return None
        file_format = sniff(reply.body)
        is_short = link.kilobytes is not None and len(reply.body) < 0.9 * 1000 * link.kilobytes
        is_a_filed_page = link.name.lower().endswith(("html", "htm")) or (
            bool(link.kilobytes) and b"xbrl" in reply.body
        )
        if reply.status != 200 or (file_format is Format.HTML and (is_short or not is_a_filed_page)):
            self.service.stop_at_a_challenge(reply)
            raise TransientError(f"The register sent a page (HTTP {reply.status}) in place of {link.name}.")
        if not reply.body or (file_format is Format.PDF and is_short and b"%%EOF" not in reply.body[-2048:]):
            raise TransientError(f"The download of {link.name} was cut off.")
        return reply.body
