"""In a few requests: is each service reachable, and does it still look as expected?"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from extract.services.errors import ForbiddenAddressError, ForbiddenByRobotsError
from extract.services.http.ranges import Place, download_from
from extract.services.national_bank import rates_of_year
from extract.services.statistical import DumpFormat, records_in
from models.errors import RozvahaError
from models.register import SourceName
from pipelines.jobs.clients import (
    ares_client,
    insolvency_client,
    national_bank_service,
    register_client,
    statistical_service,
)
from pipelines.progress import counted
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from warehouse.ledger import Ledger

_A_KNOWN_FIRM = "00514152"  # a state enterprise with filings since 2001


@dataclass(frozen=True)
class Diagnosis:
    subject: str
    verdict: str  # ok, note or FAILED
    detail: str


class _NoteError(RozvahaError):
    """Worth a note, but nothing fails for it."""


@dataclass
class _Doctor:
    settings: Settings
    ledger: Ledger
    ignore_robots: bool

    def register(self, source: SourceName) -> str:
        client = register_client(self.settings, self.ledger, source)
        client.service = replace(client.service, attempts=1)
        if not self.ignore_robots:
            client.obey_robots()
        ids = list(client.subject_ids(_A_KNOWN_FIRM))
        if source == "justice":
            ids += self.ledger.crawl.any_subject_ids()
        if not ids:
            return "the search page is as expected"
        filings = client.filings(ids[0])
        files = client.files(filings[0]) if filings else []
        return f"a list of {len(filings)} filings, and the newest one's {len(files)} files, are as expected"

    def ares(self) -> str:
        client = ares_client(self.settings, self.ledger)
        client.service = replace(client.service, attempts=1)
        if company := client.company(_A_KNOWN_FIRM):
            return f"{company.name}, main activity {company.nace}"
        raise _NoteError(f"it answers, but does not know the test firm ({_A_KNOWN_FIRM}); check ROZVAHA_ARES_URL")

    def statistical(self) -> str:
        if "://" not in self.settings.res_url:
            return "a local copy is set"
        with download_from(statistical_service(self.settings, self.ledger), Place()) as download:
            DumpFormat(next(records_in(download.chunks), b""))
        return "the dump has the expected columns"

    def bank(self) -> str:
        year = date.today().year - 1
        if not (rates := rates_of_year(national_bank_service(self.settings, self.ledger), year)):
            raise _NoteError(f"it answers, but has no rates for {year}; the shipped yearly table stands in for them")
        return f"{len(rates):,} daily rates for {year}"

    def insolvencies(self) -> str:
        client = insolvency_client(self.settings, self.ledger)
        client.service = replace(client.service, attempts=1)
        return f"its answer is as expected, with {counted(len(client.cases(_A_KNOWN_FIRM)), 'case')} for the test firm"

    def installation(self) -> str:
        from extract.pages.ocr.engine import check_models

        check_models()
        catalogue = load_catalogue(self.settings.home)
        return f"the OCR models load, and the settings give {len(catalogue.indicators)} indicators"


def examine(settings: Settings, ledger: Ledger, ignore_robots: bool) -> Iterator[Diagnosis]:
    doctor = _Doctor(settings, ledger, ignore_robots)
    checks: dict[str, Callable[[], str]] = {
        "business register": lambda: doctor.register("justice"),
        "new portal": lambda: doctor.register("portal"),
        "ARES": doctor.ares,
        "statistical register": doctor.statistical,
        "national bank": doctor.bank,
        "insolvency register": doctor.insolvencies,
        "installation": doctor.installation,
    }
    for subject, check in checks.items():
        try:
            yield Diagnosis(subject, "ok", check())
        except (ForbiddenByRobotsError, ForbiddenAddressError):
            yield Diagnosis(
                subject, "note", "reachable; its robots.txt forbids a closer look, unless you add --ignore-robots"
            )
        except _NoteError as error:
            yield Diagnosis(subject, "note", str(error))
        except RozvahaError as error:
            # The portal is in trial and refuses most automated clients; nothing needs it unless it is chosen.
            yield Diagnosis(subject, "note" if subject == "new portal" else "FAILED", str(error))
