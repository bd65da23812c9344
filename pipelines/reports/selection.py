"""Which firms and years a user asks to see."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from models.errors import RozvahaError
from models.nace import format_nace
from models.sql import literal, literals
from models.tables.firms import NO_SECTOR
from pipelines.reports.language import Language

_SECTORS_NAMED = 8
_ENGLISH = Language()


@dataclass(frozen=True)
class Selection:
    nace: str | None = None
    icos: tuple[str, ...] = ()
    years: frozenset[int] | None = None
    group: str | None = None  # a peer group

    @property
    def sector(self) -> str | None:
        """Panels go down to the class."""
        return self.nace[:4] if self.nace else None

    @property
    def firms_sql(self) -> str:
        """Each chosen firm with the sector it is ranked in: the one asked for, or else its own NACE group."""
        if self.group:
            members = f"SELECT ico FROM peer_members WHERE peer_group = {literal(self.group)}"
            return f"SELECT ico, name, nace[:3] AS nace FROM companies WHERE ico IN ({members})"
        if self.icos:
            sector = literal(self.sector) if self.sector else "nace[:3]"
            return f"SELECT ico, name, {sector} AS nace FROM companies WHERE ico IN ({literals(self.icos)})"
        if self.sector:
            members = f"SELECT ico, nace FROM sector_members WHERE nace = {literal(self.sector)}"
            return f"SELECT ico, name, m.nace FROM companies JOIN ({members}) m USING (ico)"
        return "SELECT ico, name, nace[:3] AS nace FROM companies"

    @property
    def years_sql(self) -> str:
        return f"year IN ({', '.join(map(str, sorted(self.years)))})" if self.years else "true"

    @property
    def findings_sql(self) -> str:
        """The findings, with each firm's best and worst quarters in the sector that it is ranked in."""
        if self.group or not self.sector:
            return "FROM findings"
        sector = literal(self.sector)
        # A firm that is not in the sector has no place in it.
        return f"""SELECT * EXCLUDE (nace) FROM sector_findings WHERE nace IN ({sector}, '{NO_SECTOR}')
            AND (nace = {sector}) = (ico IN (SELECT ico FROM sector_members WHERE nace = {sector}))"""

    def with_figures(self, db: DuckDBPyConnection) -> set[str]:
        query = f"SELECT DISTINCT ico FROM financials JOIN ({self.firms_sql}) USING (ico) WHERE {self.years_sql}"
        return {ico for (ico,) in db.execute(query).fetchall()}

    def require_figures(self, db: DuckDBPyConnection) -> None:
        found = self.with_figures(db)
        if self.group and not found:
            known = db.execute("SELECT string_agg(DISTINCT peer_group, ', ') FROM peer_members").fetchall()[0][0]
            raise RozvahaError(
                f"No firm with figures is in a peer group {self.group}. Groups that have some: {known or 'none'}. "
                f"After changing the settings, run `rozvaha build`. {holdings(db)}"
            )
        missing = [ico for ico in self.icos if ico not in found]
        groups = f"FROM framework_financials WHERE ico IN ({literals(missing or [''])}) AND {self.years_sql}"
        if missing and db.execute(groups).fetchall():
            raise RozvahaError(
                f"For {', '.join(missing)} there are only group accounts, which never stand for the firm itself. "
                "They are in the views framework_financials and framework_indicators."
            )
        if missing or not found:
            asked = f"IČO {', '.join(missing)}" if missing else f"sector {format_nace(self.sector or 'any')}"
            when = " in those years" if self.years else ""
            raise RozvahaError(f"There are no figures for {asked}{when}. {holdings(db)}")


def holdings(db: DuckDBPyConnection, say: Language = _ENGLISH) -> str:
    firms, first, last = db.execute("SELECT count(DISTINCT ico), min(year), max(year) FROM financials").fetchall()[0]
    if not firms and db.execute("FROM reference_panels LIMIT 1").fetchall():
        return say("The warehouse holds benchmark files, and no firm's figures yet.")
    if not firms:
        return say("The warehouse holds none at all; `rozvaha status` says why.")
    sectors = db.execute(f"""SELECT nace[:3], count(DISTINCT ico) FROM companies JOIN financials USING (ico)
        GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {_SECTORS_NAMED}""").fetchall()
    no_sector = say("no sector")
    listed = ", ".join(f"{format_nace(nace) if nace else no_sector} ({count})" for nace, count in sectors)
    held = say.counted(
        "The warehouse holds figures of {} firm, {} to {}, in: {}.",
        "The warehouse holds figures of {} firms, {} to {}, in: {}.",
        firms, first, last, listed,
    )  # fmt: skip
    return held + _in_the_other_edition(db, say)


def _in_the_other_edition(db: DuckDBPyConnection, say: Language) -> str:
    firms, of_2008 = db.execute("""SELECT count(*), count(nace_2008) FROM companies SEMI JOIN financials USING (ico)
        WHERE nace IS NULL AND coalesce(nace_2008, nace_2025) IS NOT NULL""").fetchall()[0]
    if not firms:
        return ""
    theirs, ours = (2008, 2025) if of_2008 else (2025, 2008)
    known = say.counted(
        "The sector of {} firm is known only in CZ-NACE {}, and nace_edition is {}.",
        "The sector of {} firms is known only in CZ-NACE {}, and nace_edition is {}.",
        firms, theirs, ours,
    )  # fmt: skip
    way_on = say("Ingest again with the codes of {}, or set nace_edition = {} and run `rozvaha build`.", ours, theirs)
    return f" {known} {way_on}"
