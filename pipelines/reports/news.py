"""The news of a span of days, or of one run."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta

from duckdb import DuckDBPyConnection

from models.assumptions import PeerGroup
from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.sql import literal, literals
from models.tables.news import KINDS
from pipelines.reports.language import Language
from warehouse.database import Record, records

COLUMNS = {
    "day": date, "ico": str, "name": str, "kind": str, "year": int, "text": str, "subject": str, "url": str,
    "number": int,
}  # fmt: skip

_BY_DEFAULT = timedelta(days=7)


def first_day(typed: str | None, say: Language) -> date:
    """A week ago, if nothing is typed."""
    if not typed:
        return date.today() - _BY_DEFAULT
    if typed.strip() in (named := ("today", "yesterday")):
        return date.today() - timedelta(days=named.index(typed.strip()))
    with suppress(ValueError):
        if czech := re.fullmatch(r"(\d\d?)\.\s*(\d\d?)\.\s*(\d{4})", typed.strip()):
            return date(*map(int, reversed(czech.groups())))
        return date.fromisoformat(typed.strip())
    raise InvalidValueError(say("“{}” is not a day. Write 2026-03-31, 31. 3. 2026, today or yesterday.", typed))


def group_condition(name: str, groups: Mapping[str, PeerGroup], say: Language) -> str:
    if name not in groups:
        raise InvalidValueError(
            say("The settings have no peer group “{}”. They have: {}.", name, ", ".join(groups) or "–")
        )
    members = f"SELECT ico FROM peer_members WHERE peer_group = {literal(name)}"
    if groups[name] == PeerGroup(icos=groups[name].icos):  # one that never filed is in no comparison, but has news
        members += f" UNION SELECT unnest([{literals(parse_firm_id(str(ico)) for ico in groups[name].icos)}])"
    their_files = f"""SELECT sha256 FROM figure_sets JOIN documents USING (document_key)
        WHERE figure_sets.ico IN ({members})"""
    return f"(ico IN ({members}) OR (ico IS NULL AND subject IN ({their_files})))"


@dataclass(frozen=True)
class News:
    since: date | None = None
    after_number: int = 0
    kinds: tuple[str, ...] = ()  # none means all
    of_firms: str = "true"  # from `group_condition`
    say: Language = field(default_factory=Language)

    @property
    def _chosen(self) -> str:
        return f"""FROM news WHERE day >= DATE '{self.since or date.min}' AND number > {self.after_number}
            AND kind IN ({literals(self.kinds or KINDS)}) AND {self.of_firms}"""

    def counts(self, db: DuckDBPyConnection) -> dict[str, int]:
        """Of each kind that there is, the gravest first."""
        found = dict(db.execute(f"SELECT kind, count(*) {self._chosen} GROUP BY kind").fetchall())
        return {kind: found[kind] for kind in KINDS if kind in found}

    def rows(self, db: DuckDBPyConnection, most: int | None = None, skip: int = 0) -> list[Record]:
        """The latest day first, and in it the gravest kind. A run's news are one lot, even across midnight."""
        text = "czech" if self.say.is_czech else "english"
        by_day = "day DESC," if self.since else ""
        return records(
            db,
            f"""SELECT {", ".join(COLUMNS)} FROM (SELECT *, {text} AS text {self._chosen})
            ORDER BY {by_day} list_position([{literals(KINDS)}], kind), ico, year DESC, number DESC
            LIMIT {most or "NULL"} OFFSET {skip}""",
        )


def kind_labels(say: Language) -> dict[str, str]:
    return {
        "insolvency_declared": say("Insolvency declared"),
        "insolvency_petitioned": say("Insolvency petition"),
        "verdict": say("Changed verdict"),
        "overdue": say("Overdue accounts"),
        "restatement": say("Restatement"),
        "insolvency_ended": say("Insolvency case ended"),
        "filing": say("New filing"),
    }
