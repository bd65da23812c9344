"""The sbírka listin at or.justice.cz: search, list, detail, download."""

from http import HTTPStatus

from extract.services.downloads import checked_file
from extract.services.errors import RegisterError
from extract.services.http.client import Reply, Service
from extract.services.http.robots import obey_robots
from extract.services.justice_html import is_expired_link, parse_detail, parse_list, parse_search
from models.register import FileLink, Filing

_SEARCH, _LIST = "/ias/ui/rejstrik-$firma?ico={}&jenPlatne=VSECHNY", "/ias/ui/vypis-sl-firma?subjektId={}"
_EXAMPLES = (
    _SEARCH.format("00000000"),
    _LIST.format(0),
    "/ias/ui/vypis-sl-detail?dokument=0&subjektId=0&spis=0",
    "/ias/content/download?id=0",
)
_LINK_RENEWALS = 2


class Justice:
    def __init__(self, service: Service) -> None:
        self.service = service

    def obey_robots(self) -> None:
        obey_robots(self.service, _EXAMPLES)

    def subject_ids(self, ico: str) -> dict[str, str | None]:
        """With the firm's name. Struck-off firms too: they keep their filings."""
        subjects = self.service.page(_SEARCH.format(ico), parse_search)
        return {subject.id: subject.name for subject in subjects if subject.ico in (ico, None)}

    def filings(self, subject_id: str) -> list[Filing]:
        return self.service.page(_LIST.format(subject_id), parse_list)

    def files(self, filing: Filing) -> list[FileLink]:
        return self.service.page(filing.url, parse_detail) if filing.url.startswith("/ias/") else []

    def download(self, filing: Filing, links: list[FileLink], position: int) -> bytes:
        """One of the filing's files. If its link has expired, `links` is renewed in place."""

        def understand(reply: Reply) -> bytes | None:
            has_expired = reply.status == HTTPStatus.NOT_FOUND or is_expired_link(reply.body)
            if not has_expired:
                return checked_file(self.service, reply, links[position])
            self.service.stop_at_a_challenge(reply)
            return None

        for renewal in range(_LINK_RENEWALS + 1):
            if renewal:
                fresh = {(link.name, link.kilobytes): link for link in self.files(filing)}
                links[:] = [fresh.get((link.name, link.kilobytes), link) for link in links]
            address = self.service.resolve(self.service.url(filing.url), links[position].href)
            if content := self.service.fetch(address, understand):
                return content
        raise RegisterError(
            f"The link to {links[position].name} had expired {_LINK_RENEWALS + 1} times running. Try again later."
        )
