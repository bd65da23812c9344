"""The rules as views, so that sentences are made only for the firms asked for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.messages.insolvency import not_checked
from models.messages.wording import Wording
from models.size import FEWEST_TO_JUDGE, THIN_BELOW
from models.sql import literal, literals
from models.tables.benchmarks import RANKINGS, SECTOR_MEMBERS
from models.tables.firms import CATALOGUE, FINDINGS, NO_SECTOR, SECTOR_FINDINGS, VERDICTS, ZONES
from models.tables.samples import SECTOR_BENCHMARKS
from models.tables.store import INSOLVENCY_CHECKS
from transform.findings import rules, summary
from transform.findings.facts import limits_sql
from transform.findings.rules import CAVEATS, MOST_OF_A_KIND, PEERS, PLACE, QUARTER, THEMES, Rule
from transform.findings.summary import HEADLINE, SUMMARY
from transform.findings.templates import OWN_TEXTS, Templates, placeholders
from transform.own_tables import YEAR_FACTS
from transform.sql import create_view, sql_beside
from transform.steps import step

_PHRASES = rules.PHRASES | summary.PHRASES
_ENGLISH, _CZECH = (Templates(Wording(language), _PHRASES) for language in ("en", "cs"))
_THEME_OF = {rule: theme for theme, its_rules in THEMES.items() for rule in its_rules}
_NUMBERS = {rule: number for number, rule in enumerate((*_THEME_OF, *CAVEATS))}
_PLACED = sorted({rule.indicator for rule in _NUMBERS if rule.indicator} - {"cash_flow_operating"})  # an amount

_IN_ITS_OWN_SECTOR = {
    "nace": "''",
    "of_one_level": "QUALIFY choice = min(choice) OVER (PARTITION BY ico, year, indicator)",
    "firm_years": "SELECT ico, year, '' AS nace FROM analysis.year_facts",
}
_IN_EACH_SECTOR = {
    "nace": "nace",
    "of_one_level": "",
    "firm_years": f"""SELECT ico, year, nace FROM analysis.year_facts JOIN analysis.members USING (ico)
        UNION ALL SELECT ico, year, '{NO_SECTOR}' FROM analysis.year_facts""",
}


def texts() -> Iterator[str | tuple[str, str]]:
    """All that needs translating."""
    yield from OWN_TEXTS
    yield from (rule.sentence for rule in _NUMBERS)
    for phrase in (HEADLINE, *SUMMARY, PLACE, PEERS, *_PHRASES.values()):
        yield from (text for text in phrase.texts.values() if not re.fullmatch(r"{[^{}]*}", text))


def facts_sql(db: DuckDBPyConnection, assumptions: Assumptions) -> str:
    advised = dict(db.execute("SELECT indicator, lower_limit FROM analysis.zones WHERE zone = 'advised'").fetchall())
    limits = limits_sql(assumptions.verdict)
    for ratio in ("current_ratio", "quick_ratio"):
        limits[f"advised_{ratio}"] = f"{advised.get(ratio) or 'NULL'}::DOUBLE"
    columns = ", ".join(f"{limit} AS {name}" for name, limit in limits.items())
    return sql_beside(__file__, "derived_facts.sql", limits=columns, days=assumptions.days)


def _summary_sql(templates: Templates) -> str:
    """A running case opens it, in place of the models' warning. Any other standing closes the reason."""
    reason, *amounts, models = map(templates.phrase, SUMMARY)
    wording = templates.wording
    standing = f"coalesce(standing_{wording.language}, {literal(not_checked(wording))})"
    closing = f"""CASE WHEN insolvency IS NULL OR is_running THEN '.'
        ELSE '; ' || lower({standing}[1]) || {standing}[2:] END"""
    return f"""concat_ws(' ', CASE WHEN is_running THEN {standing} END, rtrim({reason}, '.') || {closing},
        {", ".join(amounts)}, CASE WHEN NOT is_running THEN {models} END)"""


def _verdicts_sql(facts: str) -> str:
    shared: dict[str, str] = {}
    languages = (replace(templates, shared=shared) for templates in (_ENGLISH, _CZECH))
    english, czech = map(_summary_sql, languages)
    return f"""
        SELECT ico, year, verdict, warning_signs, signs, {english} AS english, {czech} AS czech,
            {_ENGLISH.phrase(HEADLINE)} AS headline_english, {_CZECH.phrase(HEADLINE)} AS headline_czech,
            insolvency, accounts_verdict
        FROM (
            SELECT *, {", ".join(f"{sql} AS {name}" for sql, name in shared.items())},
                CASE WHEN is_latest AND ico[1] BETWEEN '0' AND '9' THEN coalesce(standing, 'not_checked') END
                    AS insolvency,
                is_latest AND coalesce(standing IN ('declared', 'petitioned'), false) AS is_running
            FROM ({facts}) LEFT JOIN (
                SELECT ico, status AS standing, english AS standing_en, czech AS standing_cs
                FROM store.insolvency_checks
            ) USING (ico)
        )"""


def _first_that_fits(candidates: Iterable[Rule]) -> str:
    cases = (
        f"WHEN ({rule.condition}){' AND NOT is_dormant' * (rule.kind == 'strength')} THEN {_NUMBERS[rule]}"
        for rule in candidates
    )
    return f"CASE {' '.join(cases)} END"


def _by_sentence(sql_of: dict[str, str]) -> str:
    """Rules that share a sentence share its SQL, which is most of the time that a query takes to plan."""
    numbers = {text: [str(n) for rule, n in _NUMBERS.items() if rule.sentence == text] for text in sql_of}
    cases = (f"WHEN number IN ({', '.join(numbers[text])}) THEN {sql}" for text, sql in sql_of.items())
    return f"CASE {' '.join(cases)} END"


def _sentences_sql(templates: Templates) -> str:
    sentence = _by_sentence({rule.sentence: templates.text(rule.sentence) for rule in _NUMBERS})
    return f"concat({sentence}, CASE WHEN rule NOT LIKE '%quarter' THEN {templates.phrase(PLACE)} END)"


def _values_sql(sentence: str) -> str:
    values: dict[str, str] = {}
    for name, style in placeholders(sentence, _PHRASES):
        if style == "restated":
            values |= {f"{name}.{part}": f"{name}.{part}" for part in ("item.en", "filed", "restated")}
        else:
            values[name] = f"{name}.en" if style == "worded" else name
        if style.endswith("and before"):
            values[f"prior_{name}"] = f"prior_{name}"
    entries = ", ".join(f"{literal(name)}: {column}::VARCHAR" for name, column in values.items())
    return f"MAP {{{entries}}}::MAP(VARCHAR, VARCHAR)"


def _findings_sql(facts: str, sectors: dict[str, str]) -> str:
    places = sql_beside(
        __file__,
        "places.sql",
        indicators=literals(_PLACED),
        fewest_to_judge=FEWEST_TO_JUDGE,
        fewest_to_compare=THIN_BELOW,
        quarter=QUARTER,
        peers=f"{{'en': {_ENGLISH.phrase(PEERS)}, 'cs': {_CZECH.phrase(PEERS)}}}",
        **sectors,
    )
    declared = (
        [str(number), *(literal(each) if each else "NULL" for each in names), str(rule.weight)]
        for rule, number in _NUMBERS.items()
        for names in [(rule.kind, rule.name, _THEME_OF.get(rule), rule.indicator)]
    )
    return sql_beside(
        __file__,
        "findings.sql",
        rules=", ".join(f"({', '.join(row)})" for row in declared),
        numbers=", ".join(map(_first_that_fits, (*THEMES.values(), *([caveat] for caveat in CAVEATS)))),
        places=places,
        facts=facts,
        english=_sentences_sql(_ENGLISH),
        czech=_sentences_sql(_CZECH),
        values=_by_sentence({rule.sentence: _values_sql(rule.sentence) for rule in _NUMBERS}),
        most_of_a_kind=MOST_OF_A_KIND,
    )


@step(
    reads=[YEAR_FACTS, CATALOGUE, ZONES, RANKINGS, SECTOR_BENCHMARKS, SECTOR_MEMBERS, INSOLVENCY_CHECKS],
    writes=[VERDICTS, FINDINGS, SECTOR_FINDINGS],
)
def create_findings(db: DuckDBPyConnection, assumptions: Assumptions) -> None:
    facts = facts_sql(db, assumptions)
    create_view(db, VERDICTS, _verdicts_sql(facts))
    create_view(db, FINDINGS, _findings_sql(facts, _IN_ITS_OWN_SECTOR))
    create_view(db, SECTOR_FINDINGS, _findings_sql(facts, _IN_EACH_SECTOR))
