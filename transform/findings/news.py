"""What is so now and is not in the log of news yet. Found by comparing, so a build that died has missed nothing."""

from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.insolvency import MISTAKEN_ENTRY
from models.messages.wording import Wording
from models.sql import literal
from models.tables.firms import COMPARATIVES, FINANCIALS, RESTATEMENTS, ZONES
from models.tables.news import LISTINGS, NEWS_LOG
from models.tables.store import COMPANIES, DOCUMENTS, FIGURES, FILING_YEARS, INSOLVENCIES
from transform.findings import summary
from transform.findings.facts import item_labels_sql
from transform.findings.sentences import facts_sql
from transform.findings.templates import Phrase, Templates
from transform.own_tables import YEAR_FACTS
from transform.sql import sql_beside
from transform.steps import step

_MOST_FIRMS_OF_A_FILE = 20  # a table of more is told once, and not for each
_MONTHS_TO_PUBLISH = 12  # after the period's end, at the latest: the Accounting Act, § 21a (2)
_COLUMNS = ("day", "ico", "kind", "year", "english", "czech", "subject", "url")


def _verdict_in(column: str) -> Phrase:
    return Phrase({
        f"{column} = 'sound'": "“sound”",
        f"{column} = 'watch'": "“to watch”",
        f"{column} = 'weak'": "“weak”",
        f"{column} = 'critical'": "“critical”",
        f"{column} = 'not_trading'": "“not trading”",
        f"{column} = 'unknown'": "“unknown”",
    })  # fmt: skip


# By the file that finds them, in the order in which they are logged. Where no sentence fits, there is no news.
_SENTENCES = {
    "filings": Phrase({
        "ico IS NULL": "The file {file_name} gave figures of {firms} firms, up to {year}.",
        "filing IS NULL": "Figures for {year} came from the file {file_name}.",
        "year IS NULL": "New filing {filing}, from which no figures could be read.",
        "true": "New filing {filing}, with figures for {year}.",
    }),
    "restatements": Phrase({
        "items = 1": "The next filing restates one figure of {year}: {shown:restated}.",
        "true": "The next filing restates several figures of {year}, among them {shown:restated}.",
    }),
    "overdue": Phrase({
        "last_filed IS NULL": "The accounts for {year} were overdue. The register lists none for any year.",
        "true": "The accounts for {year} were overdue. The last that the register lists are for {last_filed}.",
    }),
    "insolvencies": Phrase({
        "status = 'petitioned'": "Case {case_number}: a petition for insolvency has been filed. "
            "Anyone can file one, and no insolvency is declared.",
        "status = 'declared' AND told_kind = 'insolvency_petitioned'":
            "Case {case_number}: what was a petition is now a declared insolvency{declaration:phrase}.",
        "status = 'declared'": "Case {case_number}: the court has declared insolvency{declaration:phrase}.",
        "is_a_mistake": "Case {case_number}: the insolvency register now calls it a mistaken entry.",
        "was_declared": "Case {case_number} ended{end:phrase}. Insolvency had been declared.",
        "ended IS NULL": "Case {case_number} is closed or no longer listed, with no declaration that stands.",
        "true": "Case {case_number} ended{end:phrase}. The register shows no declaration of insolvency that stands.",
    }),
    "verdicts": Phrase({
        "earlier_verdict <> verdict":
            "The verdict went from {earlier:phrase} to {now:phrase} (accounts of {year}). {reason:phrase}",
    }),
}  # fmt: skip
_OWN_PHRASES = {
    "earlier": _verdict_in("earlier_verdict"),
    "now": _verdict_in("verdict"),
    "declaration": Phrase({"declared IS NOT NULL": " (decided on {declared})"}),
    "end": Phrase({"end_year IS NOT NULL": " in {end_year}"}),
}
_PHRASES = summary.PHRASES | _OWN_PHRASES | {"reason": summary.SUMMARY[0]}
_LANGUAGES = {"english": Templates(Wording("en"), _PHRASES), "czech": Templates(Wording("cs"), _PHRASES)}


def texts() -> Iterator[str]:
    """All that needs translating."""
    for phrase in (*_SENTENCES.values(), *_OWN_PHRASES.values()):
        yield from phrase.texts.values()


def _in_words(db: DuckDBPyConnection, sentence: Phrase, facts: str) -> list[dict[str, Any]]:
    words = ", ".join(f"{templates.phrase(sentence)} AS {name}" for name, templates in _LANGUAGES.items())
    query = f"SELECT {', '.join(_COLUMNS)} FROM (SELECT *, {words} FROM {facts}) ORDER BY ico, year, subject"
    return [dict(zip(_COLUMNS, row, strict=True)) for row in db.execute(query).fetchall()]


@step(
    reads=[
        NEWS_LOG, DOCUMENTS, FIGURES, COMPANIES, LISTINGS, FILING_YEARS, INSOLVENCIES,
        FINANCIALS, COMPARATIVES, RESTATEMENTS, YEAR_FACTS, ZONES,
    ],
    writes=[],
)  # fmt: skip
def notice_news(db: DuckDBPyConnection, assumptions: Assumptions) -> list[dict[str, Any]]:
    """The rows that the log lacks."""
    values = {
        "most_firms": _MOST_FIRMS_OF_A_FILE,
        "months": _MONTHS_TO_PUBLISH,
        "labels": item_labels_sql(),
        "mistaken_entry": literal(MISTAKEN_ENTRY),
    }
    with_facts = {"verdicts": f"scratch_noticed JOIN ({facts_sql(db, assumptions)}) USING (ico, year)"}
    noticed = []
    for name, sentence in _SENTENCES.items():
        query = sql_beside(__file__, f"news_{name}.sql", **values)
        db.execute(f"CREATE OR REPLACE TEMP TABLE scratch_noticed AS {query}")
        if db.execute("FROM scratch_noticed LIMIT 1").fetchall():  # sentences are slow to plan
            noticed += _in_words(db, sentence, with_facts.get(name, "scratch_noticed"))
    return noticed
