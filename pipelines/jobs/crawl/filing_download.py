"""Fetching one filing's files, without those that only repeat another."""

from dataclasses import dataclass
from datetime import date

from extract.readers.tax_xml import read_tax_xml
from extract.services.filings.choice import COMPLETE
from extract.services.filings.file_choice import can_wait, is_twin, is_xml
from models.register import FileLink, Filing, Source
from models.statement import Kind, RefusedError
from pipelines.jobs.clients import Register
from pipelines.jobs.workspace import Workspace
from warehouse.ledger.crawl_state import Visit


@dataclass
class FilingDownload:
    workspace: Workspace
    register: Register
    ico: str
    filing: Filing

    def run(self, side_papers_too: bool) -> Visit:
        links = self.register.files(self.filing)
        in_xml: set[Kind] = set()
        good_xml: list[FileLink] = []
        visit = Visit.DONE if links else Visit.NO_FILES
        xml_first = sorted(range(len(links)), key=lambda position: not is_xml(links[position]))
        for position in xml_first:
            link = links[position]
            if any(is_twin(link, xml) for xml in good_xml):
                continue
            if not side_papers_too and not is_xml(link) and can_wait(link, links, in_xml >= COMPLETE):
                visit = Visit.PARTLY
                continue
            sha256 = self._archived_file(links, position)
            if is_xml(link) and (kinds := self._statements_in_xml(sha256)):
                in_xml |= kinds
                good_xml.append(link)
        return visit

    def _archived_file(self, links: list[FileLink], position: int) -> str:
        ledger, name = self.workspace.ledger, links[position].name
        # Files of one filing can share a name.
        earlier_namesakes = [link for link in links[:position] if link.name == name]
        key = f"{name}#{len(earlier_namesakes)}"
        if sha256 := ledger.crawl.downloads(self.ico, self.filing.number).get(key):
            return sha256
        sha256 = self.workspace.archive(self.register.download(self.filing, links, position))
        arrived = self.filing.arrived or date.min
        url = self.register.service.url(self.filing.url)
        ledger.documents.add(Source(sha256, name, arrived, self.ico, self.filing.number, url))
        ledger.crawl.save_download(self.ico, self.filing.number, key, sha256)
        return sha256

    def _statements_in_xml(self, sha256: str) -> set[Kind]:
        """Read here and now, as the other links expire; the PDF twin is needed if the XML is no good."""
        path = self.workspace.settings.home.archive.find(sha256)
        try:
            statements = read_tax_xml(path.read_bytes()) if path else []
        except RefusedError:
            return set()
        return {statement.kind for statement in statements if not statement.is_blank}
