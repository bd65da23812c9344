"""What a crawl will cost, in requests and time, and how exact its sample will be."""

import math
from dataclasses import dataclass
from datetime import date

from extract.services.filings.choice import FIRST_YEAR
from models.register import Company
from models.sampling import expected_margin
from pipelines.jobs.clients import justice_budget
from pipelines.jobs.crawl.plan import sector_firms
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.sector_list import MINUTES_TO_DOWNLOAD, needs_downloading
from pipelines.jobs.crawl.turns import Turns
from pipelines.progress import counted
from pipelines.settings.environment import Settings
from warehouse.ledger import Ledger
from warehouse.ledger.budget import MINUTE

_REQUESTS_A_FILING = 2  # its page and one file
_REQUESTS_TO_SEARCH = 1
_REQUESTS_TO_LIST = 1
_SECONDS_IN_A_MINUTE = 60


@dataclass(frozen=True)
class Estimate:
    firms: int
    requests: int
    minutes: int  # of asking as fast as the limit allows
    days: int
    firms_listed: int  # in the sector
    margin: float | None  # of the median, in percentile points; none if the crawl gives no estimate


def _requests_for(company: Company, request: CrawlRequest, ledger: Ledger, needs_listing: bool) -> int:
    first = company.founded.year if company.founded else FIRST_YEAR
    last = (company.dissolved or date.today()).year
    years = [year for year in request.years or range(FIRST_YEAR, date.today().year) if first <= year <= last]
    filings = math.ceil(len(years) / 2) if request.every_other_year else len(years)
    left = max(0, filings - len(ledger.crawl.visits(company.ico, recheck_before=0)))
    to_list = _REQUESTS_TO_LIST if needs_listing else 0
    if request.source == "portal":
        return to_list + left  # its list links to the files themselves
    to_search = 0 if ledger.crawl.subject_ids(company.ico) else _REQUESTS_TO_SEARCH
    return to_search + to_list + _REQUESTS_A_FILING * left


def _margin(turns: Turns, request: CrawlRequest) -> float | None:
    visited = min(turns.firms_listed, max(request.sample or turns.firms_listed, turns.firms_visited))
    if not visited or (request.order == "largest" and request.sample and request.sample < turns.firms_listed):
        return None
    return expected_margin(visited, turns.firms_listed)


def _minutes_for(settings: Settings, requests: int) -> int:
    return math.ceil(requests / settings.justice_limits.per_minute * MINUTE / _SECONDS_IN_A_MINUTE)


def _days_for(settings: Settings, ledger: Ledger, requests: int) -> int:
    beyond_today = max(0, requests - (justice_budget(settings, ledger).left_today() or 0))
    per_day = settings.justice_limits.per_day
    further_days = math.ceil(beyond_today / per_day) if per_day else 0
    return 1 + further_days


def estimate(settings: Settings, ledger: Ledger, request: CrawlRequest) -> Estimate:
    """Taking one filing of one file for each year in which a firm existed."""
    listed = {company.ico: company for company in sector_firms(settings, ledger, request)}
    turns = Turns(ledger, request, settings.clock.now())
    turns.take_list(listed.values())
    requests = sum(
        _requests_for(listed.get(ico) or ledger.companies.get(ico), request, ledger, turns.needs_listing(ico))
        for ico in turns.waiting()
    )
    return Estimate(
        firms=len(turns.firms()),
        requests=requests,
        minutes=_minutes_for(settings, requests),
        days=_days_for(settings, ledger, requests),
        firms_listed=len(listed),
        margin=_margin(turns, request),
    )


def _time_in_words(settings: Settings, ledger: Ledger, request: CrawlRequest, requests: int) -> str:
    said = f"about {counted(_minutes_for(settings, requests), 'minute')} ({counted(requests, 'request')})"
    if (days := _days_for(settings, ledger, requests)) > 1:
        said += f", spread over {days} days by the daily limit"
    if needs_downloading(settings, request.res_file):
        said += f", and some {MINUTES_TO_DOWNLOAD} minutes to download the list of firms"
    return said


def _requests_unseen(request: CrawlRequest, filings: int) -> int:
    """For a firm of which nothing is known."""
    if request.source == "portal":
        return _REQUESTS_TO_LIST + filings
    return _REQUESTS_TO_SEARCH + _REQUESTS_TO_LIST + _REQUESTS_A_FILING * filings


def _requests_of_a_new_sample(request: CrawlRequest) -> int:
    """At a filing for every two years; without years, for the last two."""
    return (request.sample or 0) * _requests_unseen(request, filings=math.ceil(len(request.years) / 2) or 1)


def longest_benchmark(settings: Settings, ledger: Ledger, request: CrawlRequest) -> str:
    """Before the firm's sector is known."""
    own = _requests_unseen(request, filings=len(request.years or range(FIRST_YEAR, date.today().year)))
    time = _time_in_words(settings, ledger, request, own + _requests_of_a_new_sample(request))
    return (
        f"The firm and a sample of {request.sample:,} from its sector take {time}. "
        "A small sector, a stored sample or a benchmark file makes it shorter."
    )


def time_of_sample(settings: Settings, ledger: Ledger, request: CrawlRequest) -> str:
    """Without downloading the list of firms, which waits for the register's permission."""
    if needs_downloading(settings, request.res_file):
        time = _time_in_words(settings, ledger, request, _requests_of_a_new_sample(request))
        return f"up to {counted(request.sample or 0, 'firm')}, {time}."
    cost = estimate(settings, ledger, request)
    time = _time_in_words(settings, ledger, request, cost.requests)
    return f"{cost.firms:,} of {counted(cost.firms_listed, 'firm')}, {time}."
