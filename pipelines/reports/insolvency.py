"""What the insolvency register says of one firm or of many, for every kind of report."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from models.insolvency import Standing
from models.messages.insolvency import not_checked
from models.sql import literal, literals
from pipelines.reports.language import Language
from warehouse.database import Record, records


def standing_name(status: str | None, say: Language) -> str:
    return {
        Standing.DECLARED: say("insolvency declared"),
        Standing.PETITIONED: say("insolvency petition"),
        Standing.ENDED: say("insolvency case ended"),
        Standing.NO_CASE: say("no case found"),
        Standing.NOT_CHECKED: say("not checked"),
    }[Standing(status or Standing.NOT_CHECKED)]


def checks_of(db: DuckDBPyConnection, icos: Iterable[str]) -> dict[str, Record]:
    """Of those that were asked about."""
    return {row["ico"]: row for row in records(db, f"FROM insolvency_checks WHERE ico IN ({literals(['', *icos])})")}


class Told(NamedTuple):
    headline: str
    summary: str
    as_grave_as: str  # a verdict, for its colour


def told(db: DuckDBPyConnection, verdict: Record, say: Language) -> Told:
    """Only the latest year's verdict knows of the register, but the reader of an earlier one must learn of it too."""
    own = Told(say.of(verdict, "headline_"), say.of(verdict), verdict["verdict"])
    if verdict["insolvency"] or not verdict["ico"].isdecimal():
        return own
    check = checks_of(db, [verdict["ico"]]).get(verdict["ico"])
    if check and check["status"] == Standing.DECLARED:
        headline = say("Now insolvent. By the accounts of {}: {}", verdict["year"], own.headline.lower())
        return Told(headline, f"{say.of(check)} {own.summary}", "critical")
    return own._replace(summary=f"{own.summary} {say.of(check) if check else not_checked(say)}")


def case_addresses(db: DuckDBPyConnection, ico: str, say: Language) -> list[str]:
    cases = records(db, f"FROM insolvencies WHERE ico = {literal(ico)} ORDER BY status = 'ended', case_number")
    return [
        say(
            "In the insolvency register: {}", ", ".join(filter(None, (case["case_number"], case["state"], case["url"])))
        )
        for case in cases
    ]


def all_about(db: DuckDBPyConnection, ico: str, say: Language) -> list[str]:
    """For a firm that has no figures, and so no verdict to tell it. Nothing if it was never asked about."""
    check = checks_of(db, [ico]).get(ico)
    return [say.of(check), *case_addresses(db, ico, say)] if check else []


def standings_counted(db: DuckDBPyConnection, icos: Iterable[str], say: Language) -> str:
    czech_firms = [ico for ico in icos if ico.isdecimal()]
    checks = checks_of(db, czech_firms)
    if not (days := sorted({check["checked"] for check in checks.values() if check["checked"]})):
        return not_checked(say) if czech_firms else ""
    counts = Counter(checks[ico]["status"] if ico in checks else Standing.NOT_CHECKED for ico in czech_firms)
    listed = ", ".join(f"{standing_name(each, say)} ({say.number(counts[each])})" for each in Standing if counts[each])
    if len(days) == 1:
        return say("The insolvency register on {}: {}.", say.day(days[0]), listed)
    return say("The insolvency register between {} and {}: {}.", say.day(days[0]), say.day(days[-1]), listed)
