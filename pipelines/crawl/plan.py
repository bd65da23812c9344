"""Which firms a crawl is for, in which order, and what it will cost."""

import math
from dataclasses import dataclass
from datetime import date

from extract.register.choice import FIRST_YEAR
from extract.register.errors import RegisterError
from models.errors import StopCrawlError
from models.nace import format_nace
from models.register import Company
from models.size import STAFF_CATEGORIES
from pipelines.crawl.clients import ares_client, justice_budget
from pipelines.crawl.request import CrawlRequest
from pipelines.crawl.sector_list import list_sector
from pipelines.progress import say
from pipelines.settings import Settings
from warehouse.ledger import Ledger
from warehouse.ledger.queue import Progress, WorkQueue

_REQUESTS_A_FILING = 2  # its page and one file


def _size(company: Company) -> float:
    """Most firms report no staff. They come after those that have some, and before those that have none."""
    return STAFF_CATEGORIES.get(company.staff_category or "", (0.5, 0))[0]


def sector_firms(settings: Settings, ledger: Ledger, request: CrawlRequest) -> list[Company]:
    """The largest first, as they carry most of a sector."""
    if not request.sector:
        return []
    firms = list_sector(settings, ledger, request.sector, request.res_file)
    if not firms:
        raise RegisterError(
            f"The statistical register has no firm with {format_nace(request.sector.nace)} as its main activity in the "
            f"edition of {request.sector.edition} that fits the filters. Check the code, or try the other "
            f"--nace-edition."
        )
    return sorted(firms, key=lambda company: (-_size(company), company.ico))


def name_the_sectors(settings: Settings, ledger: Ledger, edition: int) -> None:
    if not ledger.companies.sector_names(edition):
        try:
            ledger.companies.save_sector_names(edition, ares_client(settings, ledger).sector_names(edition))
        except (RegisterError, StopCrawlError) as error:
            say(f"The sectors stay without names for now. {error}")


@dataclass(frozen=True)
class Estimate:
    firms: int
    requests: int
    days: int


def _requests_for(company: Company, request: CrawlRequest, ledger: Ledger) -> int:
    first = company.founded.year if company.founded else FIRST_YEAR
    last = (company.dissolved or date.today()).year
    years = [year for year in request.years or range(FIRST_YEAR, date.today().year) if first <= year <= last]
    filings = math.ceil(len(years) / 2) if request.every_other_year else len(years)
    left = max(0, filings - len(ledger.crawl.visits(company.ico, recheck_before=0)))
    if request.source == "portal":
        return 1 + left
    return 1 + (not ledger.crawl.subject_ids(company.ico)) + _REQUESTS_A_FILING * left


def estimate(settings: Settings, ledger: Ledger, request: CrawlRequest) -> Estimate:
    """Taking one filing of one file for each year in which a firm existed."""
    firms = {ico: ledger.companies.get(ico) for ico in request.named_firms()}
    firms |= {company.ico: company for company in sector_firms(settings, ledger, request)}
    progress = WorkQueue(ledger.db, request.job).progress()
    requests = sum(
        _requests_for(firm, request, ledger) for ico, firm in firms.items() if progress.get(ico) is not Progress.DONE
    )
    beyond_today = max(0, requests - (justice_budget(settings, ledger).left_today() or 0))
    return Estimate(len(firms), requests, 1 + math.ceil(beyond_today / (settings.justice_limits.per_day or math.inf)))
