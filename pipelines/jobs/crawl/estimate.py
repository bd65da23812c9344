"""What a crawl will cost, in requests and days."""

import math
from dataclasses import dataclass
from datetime import date

from extract.services.filings.choice import FIRST_YEAR
from models.register import Company
from pipelines.jobs.clients import justice_budget
from pipelines.jobs.crawl.plan import sector_firms
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.settings.environment import Settings
from warehouse.ledger import Ledger
from warehouse.ledger.queue import Progress, WorkQueue

_REQUESTS_A_FILING = 2  # its page and one file
_REQUESTS_TO_SEARCH = 1
_REQUESTS_TO_LIST = 1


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
        return _REQUESTS_TO_LIST + left  # its list links to the files themselves
    to_search = 0 if ledger.crawl.subject_ids(company.ico) else _REQUESTS_TO_SEARCH
    return to_search + _REQUESTS_TO_LIST + _REQUESTS_A_FILING * left


def estimate(settings: Settings, ledger: Ledger, request: CrawlRequest) -> Estimate:
    """Taking one filing of one file for each year in which a firm existed."""
    firms = {ico: ledger.companies.get(ico) for ico in request.named_firms()}
    firms |= {company.ico: company for company in sector_firms(settings, ledger, request)}
    progress = WorkQueue(ledger.db, request.job).progress()
    requests = sum(
        _requests_for(firm, request, ledger) for ico, firm in firms.items() if progress.get(ico) is not Progress.DONE
    )
    beyond_today = max(0, requests - (justice_budget(settings, ledger).left_today() or 0))
    per_day = settings.justice_limits.per_day
    further_days = math.ceil(beyond_today / per_day) if per_day else 0
    return Estimate(len(firms), requests, days=1 + further_days)
