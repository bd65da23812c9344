"""The rules as views. Each sentence is translated once, and DuckDB fills in the numbers of the firms asked for."""

from collections.abc import Iterable
from string import Formatter

from duckdb import DuckDBPyConnection

from models.indicator import POINTS
from models.messages.wording import Wording
from models.size import FEWEST_TO_JUDGE
from models.sql import literal
from models.tables.benchmarks import RANKINGS
from models.tables.firms import CATALOGUE, FINANCIALS, FINDINGS, INDICATORS, RESTATEMENTS, SECTOR_FINDINGS, ZONES
from models.tables.samples import SECTOR_BENCHMARKS
from transform.findings.rules import LEAST_TREND, MATERIAL_RESTATEMENT, PEERS, RULES, Rule
from transform.sql import create_view, sql_beside
from transform.steps import step

_ENGLISH, _CZECH = Wording("en"), Wording("cs")
_POSITIONS_A_RULE = 1000  # more than there are indicators


def _decimal(value: str, places: int, wording: Wording) -> str:
    return f"replace(printf('%.{places}f', {value}), '.', {literal(wording.decimal_mark)})"


def _placeholder(column: str, style: str | None, wording: Wording) -> str:
    match style:
        case "worded":
            return f"{column}_{wording.language}"
        case "thousands":
            return f"replace(format('{{:,}}', round({column} / 1000)::BIGINT), ',', {literal(wording.thousands_mark)})"
        case "number":
            hundredths = _decimal(f'100 * "{column}"', 1, wording)
            return f"""CASE unit
                WHEN 'percent' THEN {hundredths} || {literal(wording.percent_sign)}
                WHEN '{POINTS}' THEN {hundredths} || {literal(wording.points_sign)}
                WHEN 'days' THEN printf('%.0f', "{column}")
                ELSE {_decimal(f'"{column}"', 2, wording)} END"""
    return f'"{column}"'


def _sentence(sentence: str, wording: Wording) -> str:
    pieces = []
    for text, column, style, _ in Formatter().parse(wording.translate(sentence)):
        pieces.append(literal(text))
        if column:
            pieces.append(_placeholder(column, style, wording))
    return f"concat({', '.join(pieces)})"


def _peers(wording: Wording) -> str:
    cases = (f"WHEN '{basis}' THEN {_sentence(words, wording)}" for basis, words in PEERS.items())
    return f"CASE basis {' '.join(cases)} END"


def _facts(rule: Rule) -> str:
    facts = [
        f"""{literal(column)}: {f"{column}_en" if style == "worded" else f'"{column}"::VARCHAR'}"""
        for _, column, style, _ in Formatter().parse(rule.sentence)
        if column
    ]
    return f"MAP {{{', '.join(facts)}}}::MAP(VARCHAR, VARCHAR)"


def _is_on_a_sector(rule: Rule) -> bool:
    return rule.subject == "places_in_sectors"


def _rule_sql(rule: Rule, only_if: str = "true") -> str:
    return f"""
        SELECT ico, year, indicator, '{rule.kind}' AS kind, '{rule.name}' AS rule,
            {"nace" if _is_on_a_sector(rule) else "NULL"} AS nace,
            {_POSITIONS_A_RULE * RULES.index(rule)} + position::INTEGER AS position,
            {_sentence(rule.sentence, _ENGLISH)} AS english, {_sentence(rule.sentence, _CZECH)} AS czech,
            {_facts(rule)} AS facts
        FROM {rule.subject} WHERE ({rule.condition}) AND {only_if}"""


def _findings_sql(queries: Iterable[str]) -> str:
    return sql_beside(
        __file__,
        "subjects.sql",
        findings=" UNION ALL ".join(queries),
        fewest_to_judge=FEWEST_TO_JUDGE,
        least_trend=LEAST_TREND,
        material_restatement=MATERIAL_RESTATEMENT,
        peers_en=_peers(_ENGLISH),
        peers_cs=_peers(_CZECH),
        score_en=_decimal("value", 2, _ENGLISH),
        score_cs=_decimal("value", 2, _CZECH),
    )


@step(
    reads=[INDICATORS, CATALOGUE, ZONES, FINANCIALS, RESTATEMENTS, RANKINGS, SECTOR_BENCHMARKS],
    writes=[FINDINGS, SECTOR_FINDINGS],
)
def create_findings(db: DuckDBPyConnection) -> None:
    in_own_group = (_rule_sql(rule, "is_own_group" if _is_on_a_sector(rule) else "true") for rule in RULES)
    create_view(db, FINDINGS, _findings_sql(in_own_group))
    create_view(db, SECTOR_FINDINGS, _findings_sql(map(_rule_sql, filter(_is_on_a_sector, RULES))))
