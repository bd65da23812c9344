"""The rules as views. Each sentence is translated once, and DuckDB fills in the numbers of the firms asked for."""

from collections.abc import Iterable
from string import Formatter

from duckdb import DuckDBPyConnection

from models.indicator import POINTS
from models.messages.wording import Wording
from models.size import FEWEST_TO_JUDGE, THIN_BELOW
from models.sql import literal
from models.tables.benchmarks import RANKINGS
from models.tables.firms import CATALOGUE, FINANCIALS, FINDINGS, INDICATORS, RESTATEMENTS, SECTOR_FINDINGS, ZONES
from models.tables.samples import SECTOR_BENCHMARKS
from transform.findings.rules import LEAST_TREND, MATERIAL_RESTATEMENT, PEERS, QUARTER, RULES, Rule
from transform.own_tables import HEADLINE_SERIES, HEADLINE_VALUES
from transform.sql import create_view, sql_beside
from transform.steps import step

_ENGLISH, _CZECH = Wording("en"), Wording("cs")
_IN_SECTORS = "percentiles_in_sectors"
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


def _finding_sql(rule: Rule) -> str:
    """NULL where the rule does not apply."""
    return f"""CASE WHEN {rule.condition} THEN struct_pack(
        kind := '{rule.kind}', rule := '{rule.name}',
        "position" := {_POSITIONS_A_RULE * RULES.index(rule)} + position::INTEGER,
        english := {_sentence(rule.sentence, _ENGLISH)}, czech := {_sentence(rule.sentence, _CZECH)},
        facts := {_facts(rule)}
    ) END"""


def _findings_on(subject: str, nace: str = "NULL", only_if: str = "true") -> str:
    """All of its rules in one pass."""
    findings = ", ".join(_finding_sql(rule) for rule in RULES if rule.subject == subject)
    return f"""
        SELECT ico, year, indicator, nace, finding.* FROM (
            SELECT ico, year, indicator, {nace} AS nace, unnest([{findings}]) AS finding FROM {subject} WHERE {only_if}
        ) WHERE finding IS NOT NULL"""


def _findings_sql(queries: Iterable[str]) -> str:
    return sql_beside(
        __file__,
        "subjects.sql",
        findings=" UNION ALL ".join(queries),
        fewest_to_judge=FEWEST_TO_JUDGE,
        fewest_to_compare=THIN_BELOW,
        quarter=QUARTER,
        least_trend=LEAST_TREND,
        peers_en=_peers(_ENGLISH),
        peers_cs=_peers(_CZECH),
        score_en=_decimal("value", 2, _ENGLISH),
        score_cs=_decimal("value", 2, _CZECH),
    )


@step(
    reads=[INDICATORS, CATALOGUE, ZONES, FINANCIALS, RESTATEMENTS, RANKINGS, SECTOR_BENCHMARKS],
    writes=[HEADLINE_VALUES, HEADLINE_SERIES, FINDINGS, SECTOR_FINDINGS],
)
def create_findings(db: DuckDBPyConnection) -> None:
    db.execute(sql_beside(__file__, "shared_subjects.sql", material_restatement=MATERIAL_RESTATEMENT))
    of_the_firm = dict.fromkeys(rule.subject for rule in RULES if rule.subject != _IN_SECTORS)
    in_its_own_sector = _findings_on(_IN_SECTORS, only_if="is_own_group")
    create_view(db, FINDINGS, _findings_sql([*map(_findings_on, of_the_firm), in_its_own_sector]))
    create_view(db, SECTOR_FINDINGS, _findings_sql([_findings_on(_IN_SECTORS, nace="nace")]))
