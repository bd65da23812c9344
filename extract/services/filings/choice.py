"""Which filings to spend requests on.

A year here is the warehouse's: the one that holds most of a period's months. A label is the year that the filer
wrote, which for a financial year may be that of its start or of its end. What was fetched tells how the two relate.
"""

import re
from collections.abc import Collection, Mapping
from datetime import date

from extract.services.filings.holdings import (
    Fetched,
    HeldStatement,
    ends_with_the_calendar,
    has_balance_sheet,
    is_complete,
    own_statements,
)
from extract.services.filings.labels import Announced, announced_years, names_translation
from models.period import Period
from models.register import Filing
from models.statement import Kind

BALANCE_SHEET = frozenset({Kind.ASSETS, Kind.LIABILITIES})
COMPLETE = BALANCE_SHEET | {Kind.INCOME}
FIRST_YEAR = 2004  # of the oldest form that is read

_NAMES_CALENDAR_YEAR = re.compile(r"31\. ?12\.")

Candidate = tuple[Announced, Filing]


def _recency(filing: Filing) -> tuple[date, int]:
    serial = re.search(r"SL(\d+)", filing.number)
    return filing.arrived or date.min, int(serial[1]) if serial else 0


def _likelihood(candidate: Candidate) -> tuple[Announced, bool, Announced]:
    """A translation comes after the Czech statements and annual reports."""
    announced, filing = candidate
    is_translation = names_translation(filing.note)
    rank = max(announced, Announced.ANNUAL_REPORT) if is_translation else announced
    return rank, is_translation, announced


class FirmFilings:
    """One firm's filings, with what those that were fetched hold."""

    def __init__(self, filings: list[Filing], fetched: Mapping[str, Fetched], founded: date | None = None) -> None:
        self._fetched, self._held = fetched, own_statements(fetched, founded)
        self._labels = {filing.number: announced_years(filing) for filing in filings}
        self._candidates: dict[int, list[Candidate]] = {}  # by label: the likeliest kind first, and of it the newest
        for filing in sorted(filings, key=_recency, reverse=True):
            for label, announced in self._labels[filing.number].items():
                self._candidates.setdefault(label, []).append((announced, filing))
        for candidates in self._candidates.values():
            candidates.sort(key=_likelihood)

    def next_filings(self, years: Collection[int], every_other_year: bool) -> list[Filing]:
        """For each year that still lacks a statement, the next filing to try. No years mean all."""
        known = {*self._candidates, *(each.period.year for each in self._held)}
        wanted = sorted(years or (year for year in known if year >= FIRST_YEAR), reverse=True)
        if every_other_year:
            wanted = [year for year in wanted if not self._is_in_prior_columns(year)]
        chosen: dict[int, Filing] = {}
        for year in wanted:
            comes_as_prior_column = every_other_year and year + 1 in chosen
            if not comes_as_prior_column and (filing := self._next_for(year)):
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

    def _full_year(self, year: int) -> list[HeldStatement]:
        return [each for each in self._held if each.is_full_year and each.period.year == year]

    def _labels_of(self, held: HeldStatement) -> Collection[int]:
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
        statements = self._full_year(year) or self._held
        nearest = min(statements, key=lambda each: abs(each.period.end - spring_after), default=None)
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

    def _candidates_for(self, year: int) -> list[Candidate]:
        is_found = bool(self._full_year(year))
        candidates = []
        for label in self._labels_for(year):
            years, labelled = self._years_under(label), self._candidates.get(label, [])
            if year in years or years == {label}:
                candidates += labelled
            elif not is_found:
                # Under a label that stands for another year, only a change of the financial year can put this one.
                candidates += [
                    (announced, filing) for announced, filing in labelled if announced is Announced.STATEMENTS
                ]
        if not is_found:
            candidates += self._filed_before_its_end(year + 1)
        return sorted(candidates, key=lambda candidate: candidate[0] is Announced.LAST_RESORT)

    def _filed_before_its_end(self, label: int) -> list[Candidate]:
        """Accounts that reached the court within the year of their label are not that calendar year's."""
        return [
            (announced, filing)
            for announced, filing in self._candidates.get(label, ())
            if announced <= Announced.ANNUAL_REPORT and filing.arrived and filing.arrived.year <= label
        ]

    def _next_for(self, year: int) -> Filing | None:
        candidates, of_the_year = self._candidates_for(year), self._full_year(year)
        have: list[HeldStatement] = []
        for announced, filing in candidates:
            if is_complete(have):
                return None
            if filing.number in self._fetched:
                have += [each for each in of_the_year if each.filing == filing.number]
            elif announced is not Announced.LAST_RESORT or not has_balance_sheet(have):
                return filing
        if is_complete(have):
            return None
        for _, filing in candidates:
            if self._fetched.get(filing.number, Fetched()).has_more_files:
                return filing
        return None

    def _likely(self, label: int) -> list[Filing]:
        return [
            filing for announced, filing in self._candidates.get(label, ()) if announced is not Announced.LAST_RESORT
        ]

    def _untried(self, label: int) -> list[Filing]:
        return [filing for filing in self._likely(label) if filing.number not in self._fetched]

    def _to_learn_the_year_end(self, wanted: list[int]) -> list[Filing]:
        """One more filing, where what was fetched leaves open when the firm's years end."""
        if self._held:
            doubtful = [each for each in self._held if self._may_be_interim(each)]
            labels = sorted({label for each in doubtful for label in self._labels_of(each)})
            return [filing for label in labels for filing in self._untried(label)][:1]
        # A year with no filing of its own may be under the next label. If it is not, the prior column gives it.
        unlabelled = (year for year in wanted if not self._likely(year))
        following = (filing for year in unlabelled for filing in self._untried(year + 1))
        return [filing for filing in following if not _NAMES_CALENDAR_YEAR.search(filing.note)][:1]

    def _may_be_interim(self, held: HeldStatement) -> bool:
        """Half-yearly statements follow each other by a year too, until a printed start or a second filing tells."""
        if not held.is_full_year or ends_with_the_calendar(held.period):
            return False
        alike = [each for each in self._held if each.is_full_year and each.period.end.month == held.period.end.month]
        filings = {(each.period.end, each.kind, each.filing) for each in alike}
        is_filed_twice = len(filings) > len({(end, kind) for end, kind, _ in filings})
        return not is_filed_twice and not any(each.start_is_printed for each in alike)
