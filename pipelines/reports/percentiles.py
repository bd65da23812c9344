"""A firm's place put into words: whom it is compared with, how many they are, and how sure it is.

A `row` is one of chosen_values or, where no percentile is needed, of chosen_panel.
"""

from collections.abc import Callable, Iterable

from duckdb import DuckDBPyConnection

from models.nace import format_nace
from models.size import THIN_BELOW
from pipelines.reports.language import UNKNOWN, Language
from warehouse.database import Record, records

# Nearer to an end, a percentile would round to 0 or 100, which no comparison bears out.
_LOWEST_SHOWN, _HIGHEST_SHOWN = 1, 99


def comparison_of(row: Record) -> tuple[str, str | None, str]:
    """The same for rows that are compared with the same firms, but for those that lack the indicator."""
    return row["basis"], row["source"], row["compared_nace"]


def beyond_a_file(row: Record) -> str:
    """`>` or `<` where a value lies outside a benchmark file's percentiles, so that only a bound is known."""
    if row["basis"] != "reference" or row["percentile_low"] is None:
        return ""
    return ">" if row["percentile_low"] > 0 else "<"


def _shown_percentile(row: Record) -> tuple[str, int]:
    """With the sign that makes it a bound, if it is one."""
    rounded = round(row["percentile"])
    if row["basis"] == "peers":
        return "", rounded
    if rounded > _HIGHEST_SHOWN:
        return ">", _HIGHEST_SHOWN
    if rounded < _LOWEST_SHOWN:
        return "<", _LOWEST_SHOWN
    return beyond_a_file(row), rounded


class Percentiles:
    def __init__(self, db: DuckDBPyConnection, language: Language) -> None:
        self.language = language
        samples = records(db, "FROM samples WHERE nace IN (SELECT compared_nace FROM chosen_panel)")
        self._samples = {(each["nace"], each["year"]): each for each in samples}

    def _sample(self, row: Record) -> Record:
        return self._samples[row["compared_nace"], row["year"]]

    def is_estimated(self, row: Record) -> bool:
        return row["basis"] == "sample" and not self._sample(row)["is_complete"]

    def interval(self, row: Record) -> tuple[float, float] | None:
        if row["percentile"] is None or not self.is_estimated(row):
            return None
        return row["percentile_low"], row["percentile_high"]

    def _filters(self, sample: Record) -> str:
        say = self.language
        filters = (
            sample["regions"],
            sample["legal_forms"],
            "" if sample["min_staff"] is None else say("at least {} staff", sample["min_staff"]),
            "" if sample["max_staff"] is None else say("at most {} staff", sample["max_staff"]),
        )
        return "; ".join(filter(None, filters))

    def _sector(self, row: Record) -> str:
        sector = format_nace(row["compared_nace"])
        if row["basis"] == "sample" and (filters := self._filters(self._sample(row))):
            return self.language("{} (only {})", sector, filters)
        return sector

    def _share(self, row: Record) -> str:
        say = self.language
        sign, percentile = _shown_percentile(row)
        if sign == ">":
            share = say("above more than {} %", percentile)
        elif sign == "<":
            share = say("above less than {} %", percentile)
        else:
            share = say("above {} %", percentile)
        interval = self.interval(row)
        return f"{share} ({say('{} to {}', *map(round, interval))})" if interval else share

    def _whom(self, row: Record) -> str:
        say, n = self.language, self.language.number(row["n"])
        if row["basis"] == "peers":
            return say("of the {} firms in the peer group", n)
        sector = self._sector(row)
        if row["basis"] == "stored":
            return say("of the {} firms in {} that happen to be in the warehouse", n, sector)
        if row["basis"] == "reference":
            if row["n"] is None:
                return say("of firms in {}, according to {}", sector, row["source"])
            return say("of {} firms in {}, according to {}", n, sector, row["source"])
        if self.is_estimated(row):
            return say("of trading firms in {}, from a sample of {}", sector, n)
        return say("of the {} trading firms in {}, a sector visited in full", n, sector)

    def in_words(self, row: Record) -> str:
        """Empty where it is the firm's own value that cannot be compared, as its note then says."""
        if row["percentile"] is not None:
            return f"{self._share(row)} {self._whom(row)}"
        is_thin = row["basis"] is None or (row["n"] is not None and row["n"] < THIN_BELOW)
        if row["nace"] and row["value"] is not None and row["in_panel"] and is_thin:
            return self.language("fewer than {} firms to compare with", THIN_BELOW)
        return ""

    def in_figures(self, row: Record) -> str:
        """For a narrow column: `70 (62–77)` or `>90`."""
        if row["percentile"] is None:
            return UNKNOWN
        sign, percentile = _shown_percentile(row)
        interval = self.interval(row)
        return f"{sign}{percentile} ({interval[0]:.0f}–{interval[1]:.0f})" if interval else f"{sign}{percentile}"

    def rests_on(self, row: Record) -> str:
        say = self.language
        if row["basis"] == "peers":
            return say("the peer group")
        sector = self._sector(row)
        if row["basis"] == "stored":
            return say("the firms in {} that happen to be in the warehouse", sector)
        if row["basis"] == "reference":
            return say("firms in {}, according to {}", sector, row["source"])
        if self.is_estimated(row):
            return say("a sample of trading firms in {}", sector)
        return say("all trading firms in {}", sector)

    def about_samples(self, rows: Iterable[Record]) -> list[str]:
        """A sentence for each sample, or sector visited in full, that any of the rows rests on."""
        say = self.language
        sampled = {(row["compared_nace"], row["year"]): row for row in rows if row["basis"] in ("sample", "sector")}
        sentences = []
        for row in sampled.values():
            sample = self._sample(row)
            visited, listed, trading = (
                say.number(sample[f"firms_{each}"]) for each in ("visited", "listed", "trading")
            )
            sentences.append(
                say(
                    "In {}, {} of the {} listed firms were visited for {}; {} of them ({} %) file accounts and trade.",
                    self._sector(row), visited, listed, row["year"], trading, say.number(100 * sample["trading_share"]),
                )
            )  # fmt: skip
        return sentences

    def how_to_get_one(self, ico: str | None, sector: str | None) -> str:
        """`ico` is None for many firms. A foreign firm's key is nothing to ask the register for."""
        say = self.language
        if not sector:
            return say("The firm has no sector, so it is not compared. `rozvaha ingest --nace` gives it one.")
        if ico and ico.isdecimal():
            command = f"rozvaha benchmark {ico} -o {say('firm.html')}"
        else:
            command = f"rozvaha crawl --nace {format_nace(sector)} --sample 300"
        return say("For a comparison with the whole sector, run `{}`, or ingest a benchmark file.", command)

    def published(self, reference: Record, shown: Callable[[float], str]) -> str:
        """What a reference gives, such as `mean 5.2%, aggregate 6.0%`."""
        say = self.language
        names = {"median": say("median"), "mean": say("mean"), "aggregate": say("aggregate")}
        given = (column for column in names if reference[column] is not None)
        return ", ".join(f"{names[column]} {shown(reference[column])}" for column in given)

    def published_for(self, reference: Record) -> str:
        """Its sector, with the size class and the number of firms where it has them."""
        size = "" if reference["compared_size"] == "all" else self.language.term(reference["compared_size"])
        n = "" if reference["n"] is None else f"n={reference['n']}"
        return ", ".join(filter(None, (f"CZ-NACE {format_nace(reference['compared_nace'])}", size, n)))
