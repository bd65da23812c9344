"""The sbírka listin at or.justice.cz: search, list, detail, download."""

from urllib.parse import urljoin

from extract.register.errors import RegisterError
from extract.register.files import checked_file
from extract.register.pages import is_expired_link, parse_detail, parse_list, parse_search
from extract.register.robots import obey_robots
from extract.register.service import Reply, Service
from models.register import FileLink, Filing

_SEARCH, _LIST = "/ias/ui/rejstrik-$firma", "/ias/ui/vypis-sl-firma"
_LINK_RENEWALS = 2


class Justice:
    def __init__(self, service: Service) -> None:
        self.service = service

    def obey_robots(self) -> None:
        obey_robots(self.service, (_SEARCH, _LIST, "/ias/ui/vypis-sl-detail", "/ias/content/download"))

    def subject_ids(self, ico: str) -> dict[str, str | None]:
        """With the firm's name. Struck-off firms too: they keep their filings."""
        subjects = self.service.page(f"{_SEARCH}?ico={ico}&jenPlatne=VSECHNY", parse_search)
        return {subject.id: subject.name for subject in subjects if subject.ico in (ico, None)}

    def filings(self, subject_id: str) -> list[Filing]:
        return self.service.page(f"{_LIST}?subjektId={subject_id}", parse_list)

    def files(self, filing: Filing) -> list[FileLink]:
        return self.service.page(filing.url, parse_detail) if filing.url.startswith("/ias/") else []

    def download(self, filing: Filing, links: list[FileLink], position: int) -> bytes:
        """One of the filing's files. If its link has expired, `links` is renewed in place."""

        def understand(reply: Reply) -> bytes | None:
            has_expired = reply.status == 404 or is_expired_link(reply.body)
            return None if has_expired else checked_file(self.service, reply, links[position])

        for renewal in range(_LINK_RENEWALS + 1):
            if renewal:
                fresh = {(link.name, link.kilobytes): link for link in self.files(filing)}
                links[:] = [fresh.get((link.name, link.kilobytes), link) for link in links]
            if content := self.service.fetch(urljoin(self.service.url(filing.url), links[position].href), understand):
                return content
        raise RegisterError(
            f"The link to {links[position].name} had expired {_LINK_RENEWALS + 1} times running. Try again later."
        )
