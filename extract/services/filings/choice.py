"""Which filings to spend requests on.

A year here is the warehouse's: the one that holds most of a period's months. A label is the year that the filer
wrote, which for a financial year may be that of its start or of its end. What was fetched tells how the two relate.
"""

import re
from collections.abc import Collection, Mapping
from datetime import date

from extract.services.filings.holdings import (
    Fetched,
    Held,
    ends_with_the_calendar,
    has_balance_sheet,
    is_complete,
    own_statements,
)
from extract.services.filings.labels import Promise, names_translation, promises
from models.period import Period
from models.register import Filing
from models.statement import Kind

BALANCE_SHEET = frozenset({Kind.ASSETS, Kind.LIABILITIES})
COMPLETE = BALANCE_SHEET | {Kind.INCOME}
FIRST_YEAR = 2004  # of the oldest form that is read

_NAMES_CALENDAR_YEAR = re.compile(r"31\. ?12\.")

Offer = tuple[Promise, Filing]


def _recency(filing: Filing) -> tuple[date, int]:
    serial = re.search(r"SL(\d+)", filing.number)
    return filing.arrived or date.min, int(serial[1]) if serial else 0


def _likelihood(offer: Offer) -> tuple[Promise, bool, Promise]:
    """A translation comes after the Czech statements and annual reports."""
    promise, filing = offer
    is_translation = names_translation(filing.note)
    return max(promise, Promise.ANNUAL_REPORT) if is_translation else promise, is_translation, promise


class FirmFilings:
    """One firm's filings, with what those that were fetched hold."""

    def __init__(self, filings: list[Filing], fetched: Mapping[str, Fetched], founded: date | None = None) -> None:
        self._fetched, self._held = fetched, own_statements(fetched, founded)
        self._labels = {filing.number: promises(filing) for filing in filings}
        self._offers: dict[int, list[Offer]] = {}  # by label: the likeliest kind first, and of it the newest
        for filing in sorted(filings, key=_recency, reverse=True):
            for label, promise in self._labels[filing.number].items():
                self._offers.setdefault(label, []).append((promise, filing))
        for offers in self._offers.values():
            offers.sort(key=_likelihood)

    def next_filings(self, years: Collection[int], every_other_year: bool) -> list[Filing]:
        """For each year that still lacks a statement, the next filing to try. No years mean all."""
        known = {*self._offers, *(each.period.year for each in self._held)}
        wanted = sorted(years or (year for year in known if year >= FIRST_YEAR), reverse=True)
        if every_other_year:
            wanted = [year for year in wanted if not self._is_in_prior_columns(year)]
        chosen: dict[int, Filing] = {}
        for year in wanted:
            if not (every_other_year and year + 1 in chosen) and (filing := self._next_for(year)):
                chosen[year] = filing
        return list(dict.fromkeys(chosen.values())) or self._to_learn_the_year_end(wanted)

    def years_by_filing(self) -> dict[str, set[int]]:
        """The years that each filing is for: those it holds, or until that is known, those its label stands for."""
        years = {}
        for number, labels in self._labels.items():
            fetched = self._fetched.get(number, Fetched())
            held = {each.period.year for each in self._held if each.filing == number}
            is_known = held or (fetched.has_statements and not fetched.has_more_files)
            years[number] = held if is_known else {year for label in labels for year in self._years_under(label)}
        return years

    def _full_year(self, year: int) -> list[Held]:
        return [each for each in self._held if each.is_full_year and each.period.year == year]

    def _labels_of(self, held: Held) -> Collection[int]:
        return self._labels.get(held.filing, {}).keys()

    def _years_under(self, label: int) -> set[int]:
        """The financial years that were found under this label, or else the label itself."""
        financial = (each for each in self._held if each.is_full_year and not ends_with_the_calendar(each.period))
        return {each.period.year for each in financial if label in self._labels_of(each)} or {label}

    def _is_in_prior_columns(self, year: int) -> bool:
        """Whether the next year's filings give as much of this year as they do of their own."""
        following = self._full_year(year + 1)
        prior = [each for each in following if each.has_prior_column and each.period.previous.year == year]
        return is_complete(prior) if is_complete(following) else has_balance_sheet(prior)

    def _labels_for(self, year: int) -> list[int]:
        """The likelier first, going by the firm's period that is nearest to the year."""
        spring_after = date(year + 1, 3, 31)  # where most financial years that reach beyond `year` end
        candidates = self._full_year(year) or self._held
        nearest = min(candidates, key=lambda each: abs(each.period.end - spring_after), default=None)
        if not nearest or ends_with_the_calendar(nearest.period):
            return [year]
        period, labels = nearest.period, self._labels_of(nearest)
        twelve_months = period if nearest.is_full_year else Period.ending(period.end)
        reaches_beyond = twelve_months.year < period.end.year
        shift = 1 if reaches_beyond else -1
        is_habit = twelve_months.year + shift in labels and twelve_months.year not in labels
        if is_habit and nearest.is_full_year:
            return [year + shift, year]
        return [year, year + shift] if is_habit or reaches_beyond else [year]

    def _offers_for(self, year: int) -> list[Offer]:
        labels = self._labels_for(year)
        is_found = bool(self._full_year(year))
        offers = [
            (promise, filing)
            for label in labels
            for promise, filing in self._offers.get(label, ())
            # Under a label that stands for another year, only a change of the financial year can put this one.
            if year in self._years_under(label)
            or self._years_under(label) == {label}
            or (promise is Promise.STATEMENTS and not is_found)
        ]
        if not is_found:
            offers += self._filed_before_its_end(year + 1)
        return sorted(offers, key=lambda offer: offer[0] is Promise.LAST_RESORT)

    def _filed_before_its_end(self, label: int) -> list[Offer]:
        """Accounts that reached the court within the year of their label are not that calendar year's."""
        return [
            (promise, filing)
            for promise, filing in self._offers.get(label, ())
            if promise <= Promise.ANNUAL_REPORT and filing.arrived and filing.arrived.year <= label
        ]

    def _next_for(self, year: int) -> Filing | None:
        offers, of_the_year = self._offers_for(year), self._full_year(year)
        have: list[Held] = []
        for promise, filing in offers:
            if is_complete(have):
                return None
            if filing.number in self._fetched:
                have += [each for each in of_the_year if each.filing == filing.number]
            elif promise is not Promise.LAST_RESORT or not has_balance_sheet(have):
                return filing
        if is_complete(have):
            return None
        return next(
            (filing for _, filing in offers if self._fetched.get(filing.number, Fetched()).has_more_files), None
        )

    def _untried(self, label: int) -> list[Filing]:
        offers = self._offers.get(label, ())
        return [f for promise, f in offers if promise is not Promise.LAST_RESORT and f.number not in self._fetched]

    def _to_learn_the_year_end(self, wanted: list[int]) -> list[Filing]:
        """One more filing, where what was fetched leaves open when the firm's years end."""
        if self._held:
            labels = sorted(
                {label for each in self._held if self._may_be_interim(each) for label in self._labels_of(each)}
            )
            return [filing for label in labels for filing in self._untried(label)][:1]
        # A year with no filing of its own may be under the next label. If it is not, the prior column gives it.
        unlabelled = (
            year for year in wanted if all(promise is Promise.LAST_RESORT for promise, _ in self._offers.get(year, ()))
        )
        following = (filing for year in unlabelled for filing in self._untried(year + 1))
        return [filing for filing in following if not _NAMES_CALENDAR_YEAR.search(filing.note)][:1]

    def _may_be_interim(self, held: Held) -> bool:
        """Half-yearly statements follow each other by a year too, until a printed start or a second filing tells."""
        if not held.is_full_year or ends_with_the_calendar(held.period):
            return False
        alike = [each for each in self._held if each.is_full_year and each.period.end.month == held.period.end.month]
        filings = {(each.period.end, each.kind, each.filing) for each in alike}
        is_filed_twice = len(filings) > len({(end, kind) for end, kind, _ in filings})
        return not is_filed_twice and not any(each.start_is_printed for each in alike)
