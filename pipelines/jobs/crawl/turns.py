"""Whose turn it is in a crawl, and what the turns that were taken add to the sector's sample."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from itertools import takewhile

from extract.services.filings.choice import FIRST_YEAR
from models.register import Company
from models.sampling import ListedFirm, in_sample_order, passed_over, stratum_of
from pipelines.jobs.crawl.request import CrawlRequest
from warehouse.ledger import Ledger
from warehouse.ledger.queue import Progress, WorkQueue

_SECONDS_A_LISTING_SERVES = timedelta(days=30).total_seconds()  # for a sample, whichever crawl asked for it
# A visit made while a year's accounts were still coming in is repeated, or the sample would never get them.
_SECONDS_AN_EARLY_VISIT_SERVES = timedelta(days=90).total_seconds()
_YEARS_OF_LATE_FILING = 2
# With so many failures it is the register that fails, and firms that file nothing would fill the sample.
_FEWEST_FAILURES_TO_GIVE_UP = 25
_FAILED_SHARE_TO_GIVE_UP = 1 / 3


def is_visited(firm: ListedFirm, years: Iterable[int], now: float) -> bool:
    """Whether another visit for these years would be needless."""

    def serves(year: int, at: float) -> bool:
        is_recent = now - at <= _SECONDS_AN_EARLY_VISIT_SERVES
        return is_recent or date.fromtimestamp(at).year > year + _YEARS_OF_LATE_FILING

    return all(year in firm.visited and serves(year, firm.visited[year]) for year in years)


class Turns:
    """One run's firms: the named ones, then the sector's. Nothing is stored before `note`."""

    def __init__(self, ledger: Ledger, request: CrawlRequest, now: float) -> None:
        self._ledger, self._request, self._now = ledger, request, now
        self._progress = WorkQueue(ledger.db, request.job).progress()
        self._named = request.named_firms()
        self._outcomes: dict[str, bool] = {}  # whether the visit succeeded, by each firm that this run has tried
        self._stored = ledger.samples.firms(request.sector) if request.sector else []
        self._plan(self._stored)

    def take_list(self, largest_first: Iterable[Company]) -> None:
        """A firm that has moved to another stratum waits for its turn there."""
        stored = {(firm.ico, firm.stratum): firm for firm in self._stored}
        places = ((company.ico, stratum_of(company.staff_category)) for company in largest_first)
        self._plan([stored.get(place) or ListedFirm(*place) for place in places])

    def _plan(self, firms: list[ListedFirm]) -> None:
        years = self._request.years or range(FIRST_YEAR, date.fromtimestamp(self._now).year)
        self._firms = {firm.ico: firm for firm in firms}
        self._visited = {firm.ico for firm in firms if is_visited(firm, years, self._now)}
        self._failed_before = {firm.ico for firm in firms if firm.failed}
        self._is_list_stored = sorted(firms, key=lambda firm: firm.ico) == self._stored
        self._noted: set[str] = set()
        if self._request.order == "largest":
            self._order, self._overdue = list(self._firms), []
        else:
            self._order = in_sample_order(firms)
            overdue = passed_over(firms, self._visited)
            self._overdue = [ico for ico in self._order if ico in overdue]

    @property
    def firms_listed(self) -> int:
        return len(self._firms)

    @property
    def firms_visited(self) -> int:
        """By earlier runs."""
        return len(self._visited)

    def _in_turn(self) -> list[str]:
        """Each firm that fails lets one more in."""
        wanted = self._request.sample or len(self._order)
        reached = []
        for ico in self._order:
            if wanted == 0:
                break
            reached.append(ico)
            if self._outcomes.get(ico, True):
                wanted -= 1
        return list(dict.fromkeys([*self._overdue, *reached]))

    @property
    def is_sector_done(self) -> bool:
        return bool(self._order) and all(map(self._is_settled, self._order))

    def firms(self) -> list[str]:
        """All that the crawl is for, done or not."""
        return list(dict.fromkeys([*self._named, *self._in_turn()]))

    def needs_listing(self, ico: str) -> bool:
        if self._request.is_one_off_sample and (at := self._listed_at(ico)):
            return self._now - at > _SECONDS_A_LISTING_SERVES
        return ico not in self._progress

    def _listed_at(self, ico: str) -> float | None:
        return self._ledger.crawl.listed_at(ico, self._request.source)

    def _is_in_the_sample(self, ico: str) -> bool:
        return self._request.is_one_off_sample and ico in self._visited

    def _is_settled(self, ico: str) -> bool:
        if ico in self._outcomes or self._is_in_the_sample(ico):
            return True
        return self._progress.get(ico) is Progress.DONE and not self.needs_listing(ico)

    def waiting(self) -> list[str]:
        return [ico for ico in self.firms() if not self._is_settled(ico)]

    def note(self, outcomes: Mapping[str, bool]) -> None:
        """Of a whole batch: its firms with no filings are done first, and must not count before the others."""
        self._outcomes |= outcomes
        sector, samples = self._request.sector, self._ledger.samples
        if not sector:
            return
        if self._request.order == "largest" and not self.is_sector_done:
            return  # the largest firms are no sample
        if not self._is_list_stored:
            samples.replace_list(sector, self._firms.values())
            self._is_list_stored = True
        in_turn = self._order if self._request.order == "largest" else self._in_turn()
        not_noted = (ico for ico in in_turn if ico not in self._noted and not self._is_in_the_sample(ico))
        new = list(takewhile(self._is_settled, not_noted))
        samples.save_visits(sector, [self._with_visit(self._firms[ico]) for ico in new])
        self._noted.update(new)

    def _with_visit(self, firm: ListedFirm) -> ListedFirm:
        at = self._listed_at(firm.ico) or self._now
        years: Collection[int] = self._request.years or range(FIRST_YEAR, date.fromtimestamp(at).year + 1)
        if self._outcomes.get(firm.ico, True):
            firm.visited |= dict.fromkeys(years, at)
        firm.failed = {*firm.failed, *years} - firm.visited.keys()
        return firm

    def why_to_give_up(self) -> str | None:
        """Firms that failed in earlier runs too say nothing about the register today."""
        tried = [succeeded for ico, succeeded in self._outcomes.items() if ico not in self._failed_before]
        failed = tried.count(False)
        are_many = failed >= _FEWEST_FAILURES_TO_GIVE_UP and failed > len(tried) * _FAILED_SHARE_TO_GIVE_UP
        if not (self._request.sample and are_many):
            return None
        return (
            f"{failed:,} of {len(tried):,} firms failed, so no more are tried in their place. "
            "`rozvaha doctor` checks the register; the same command then goes on."
        )
