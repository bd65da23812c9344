"""What an export is about, and the firms that it is compared with."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from duckdb import DuckDBPyConnection

from models.indicator import PANEL_CURRENCY
from models.nace import format_nace
from models.size import THIN_BELOW
from models.sql import literal, literals
from pipelines.reports import palette
from pipelines.reports.chosen import create_chosen_tables, latest_year_compared, references_sql
from pipelines.reports.language import Language
from pipelines.reports.percentiles import Percentiles, comparison_of
from pipelines.reports.selection import Selection
from warehouse.database import Record, records

_FIRMS_READ_IN_THE_TIME_OF_A_QUERY = 5000


@dataclass
class Subject:
    db: DuckDBPyConnection
    selection: Selection
    language: Language
    peer_group: str | None = None  # whose firms are compared with each other, in place of a sector's

    def __post_init__(self) -> None:
        create_chosen_tables(self.db, self.selection, self.peer_group)
        self.percentiles = Percentiles(self.db, self.language)

    @property
    def kind(self) -> Literal["sector", "firm", "peers"]:
        if self.peer_group or len(self.selection.icos) > 1:
            return "peers"
        return "firm" if self.selection.icos else "sector"

    @property
    def is_part_of_a_sector(self) -> bool:
        """Whether the firms are compared with more than each other."""
        return bool(self.selection.icos) and not self.peer_group

    def query(self, sql: str) -> list[Record]:
        return records(self.db, sql)

    @cached_property
    def firms(self) -> list[Record]:
        """Those with figures."""
        return self.query("FROM chosen_firms SEMI JOIN chosen_values USING (ico) ORDER BY name, ico")

    @property
    def is_few(self) -> bool:
        """Few enough to stand side by side, each in a colour of its own."""
        return len(self.firms) <= len(palette.SERIES)

    @cached_property
    def indicators(self) -> dict[str, Record]:
        """Each with the unit in which it is shown."""
        declared = self.query("FROM indicator_catalogue ORDER BY position")
        return {each["indicator"]: each | {"unit": each["shown_unit"]} for each in declared}

    @cached_property
    def names_currencies(self) -> bool:
        """Panels are in crowns. Where any firm's amounts are not, every amount says what it is in."""
        return bool(self.query(f"FROM chosen_values WHERE currency <> '{PANEL_CURRENCY}' LIMIT 1"))

    @property
    def panel_currency(self) -> str | None:
        """Where it needs to be named."""
        return PANEL_CURRENCY if self.names_currencies else None

    @cached_property
    def headline(self) -> list[Record]:
        """The main indicators that any chosen firm has."""
        query = "SELECT DISTINCT indicator FROM chosen_values WHERE value NOTNULL"
        known = {each["indicator"] for each in self.query(query)}
        return [each for each in self.indicators.values() if each["headline"] and each["indicator"] in known]

    @cached_property
    def _firms_by_year(self) -> dict[int, int]:
        query = "SELECT year, count(DISTINCT ico) FROM chosen_values GROUP BY 1 ORDER BY 1"
        return dict(self.db.execute(query).fetchall())

    @property
    def years(self) -> list[int]:
        return list(self._firms_by_year)

    @property
    def year(self) -> int:
        """The latest that is not much thinner than the others, as the newest is while filings still come in."""
        counts = self._firms_by_year
        return max(year for year, firms in counts.items() if self.selection.years or firms > max(counts.values()) / 2)

    @cached_property
    def sector(self) -> str | None:
        """With its name, where that is known."""
        if self.peer_group or not (nace := self.firms[0]["nace"]):
            return None
        names = self.query(f"SELECT name FROM sectors WHERE nace = {literal(nace)}")
        return " ".join([f"CZ-NACE {format_nace(nace)}", *(each["name"] for each in names)])

    @property
    def title(self) -> str:
        if self.kind == "firm":
            return str(self.firms[0]["name"] or f"IČO {self.firms[0]['ico']}")
        group = self.selection.group or self.language("Peer group")
        if self.kind == "peers":
            return f"{group}, {self.sector}" if self.sector else group
        return self.sector or group

    @cached_property
    def coverage(self) -> list[Record]:
        return self.query(f"""FROM coverage WHERE nace IN (SELECT nace FROM chosen_firms) AND {self.selection.years_sql}
            ORDER BY year""")  # fmt: skip

    @property
    def coverage_sentence(self) -> str:
        now = next((each for each in self.coverage if each["year"] == self.year), None)
        if not now:
            return ""
        counts = (now["firms_read"], now["firms_known"], now["firms_with_income_statement"], now["firms_doubtful"])
        sentence = self.language(
            "For {} there are figures for {} of the {} firms known in the sector. "
            "With a profit and loss statement: {}. With a doubtful figure: {}.",
            self.year,
            *map(self.language.number, counts),
        )
        return f"{sentence} {self.coverage_warning}".rstrip()

    @property
    def coverage_warning(self) -> str:
        if all(each["is_listed"] for each in self.coverage):
            return ""
        return self.language("The sector was not listed in full: it has more firms than are known here.")

    @cached_property
    def main_panel(self) -> list[Record]:
        """The quartiles of the main indicators, in every year."""
        return self.query("""SELECT chosen_panel.* FROM chosen_panel JOIN indicator_catalogue USING (indicator)
            WHERE headline ORDER BY year, position""")

    @cached_property
    def _comparisons(self) -> list[list[Record]]:
        """The leading year's main indicators, grouped by whom they are compared with; the commonest first."""
        grouped: dict[object, list[Record]] = {}
        for row in self.main_panel:
            if row["year"] == self.year and not row["thin"]:
                grouped.setdefault(comparison_of(row), []).append(row)
        return sorted(grouped.values(), key=len, reverse=True)

    @property
    def comparison_sentences(self) -> list[str]:
        """Whom the leading year is compared with, and how to get a better comparison where it needs one."""
        if self.peer_group:
            return []
        say, sector = self.language, self.firms[0]["nace"]
        advice = self.percentiles.how_to_get_one(self.firms[0]["ico"] if self.kind == "firm" else None, sector)
        if not sector:
            return [advice]
        if self._comparisons:
            sentences = self._whom_with
        else:
            sentences = [
                say(
                    "For {} there are fewer than {} firms to compare with, too few for a percentile.",
                    self.year,
                    THIN_BELOW,
                )
            ]
        if any(row["thin"] and row["year"] == self.year for row in self.main_panel):
            sentences.append(
                say(
                    "A median or a rank among fewer than {} is only of the firms that happen to be in the warehouse.",
                    THIN_BELOW,
                )
            )
        if self._commonest_basis == "stored":
            sentences.append(say("The firms in the warehouse are not a random sample, and may differ from the sector."))
        if self._commonest_basis in (None, "stored"):
            sentences.append(advice)
            if (other_year := latest_year_compared(self.db, self.selection)) not in (None, self.year):
                sentences.append(say("There already is one for another year: `--years {}`.", other_year))
        return sentences

    @property
    def _commonest_basis(self) -> str | None:
        return self._comparisons[0][0]["basis"] if self._comparisons else None

    @property
    def _whom_with(self) -> list[str]:
        say, percentiles = self.language, self.percentiles
        commonest, *others = self._comparisons
        sentences = [say("The comparison for {}: {}.", self.year, percentiles.rests_on(commonest[0]))]
        for rows in others:
            names = ", ".join(say.of(self.indicators[row["indicator"]]) for row in rows)
            sentences.append(say("For some indicators ({}): {}.", names, percentiles.rests_on(rows[0])))
        return sentences + percentiles.about_samples(rows[0] for rows in self._comparisons)

    @property
    def shows_coverage(self) -> bool:
        """Beside a sample or a benchmark file, the number of stored firms says nothing about a firm's place."""
        if self._commonest_basis is None:
            return self.kind != "firm"
        return self.kind == "sector" or self._commonest_basis == "stored"

    def references(self, selection: Selection | None = None) -> list[Record]:
        """Published means, medians and aggregates, which give no percentile. `selection` may have more years."""
        return [] if self.peer_group else self.query(references_sql(self.db, selection or self.selection, self.year))

    def verdicts(self, with_summaries: bool = True) -> dict[str, Record]:
        """Of the leading year, by IČO. The summaries of thousands of firms would take long."""
        columns = "*" if with_summaries else "ico, verdict, headline_english, headline_czech"
        icos = literals(firm["ico"] for firm in self.firms)
        rows = self.query(f"SELECT {columns} FROM verdicts WHERE year = {self.year} AND ico IN ({icos})")
        return {row["ico"]: row for row in rows}

    def findings(self) -> list[Record]:
        """The view is quick for one IČO, but for a list it reads every firm in the warehouse."""
        sentence = "czech" if self.language.is_czech else "english"  # each further column is slow to plan
        names = {firm["ico"]: firm["name"] for firm in self.firms}
        stored = self.query("SELECT count(*) AS firms FROM companies")[0]["firms"]
        is_quicker_singly = len(names) == 1 or len(names) * _FIRMS_READ_IN_THE_TIME_OF_A_QUERY < stored
        chosen = [f"ico = {literal(ico)}" for ico in names] if is_quicker_singly else [f"ico IN ({literals(names)})"]
        found = [
            row | {"name": names[row["ico"]]}
            for firms in chosen
            for row in self.query(f"""SELECT ico, year, kind, indicator, {sentence}
                FROM ({self.selection.findings_sql}) WHERE year = {self.year} AND {firms} ORDER BY position""")
        ]
        order = {ico: at for at, ico in enumerate(names)}
        return sorted(found, key=lambda row: order[row["ico"]])

    def documents(self) -> list[Record]:
        return self.query("""FROM documents SEMI JOIN chosen_firms USING (ico)
            UNION FROM documents SEMI JOIN (FROM figure_sets SEMI JOIN chosen_firms USING (ico)) USING (document_key)
            ORDER BY ico, arrived, file_name""")  # fmt: skip
