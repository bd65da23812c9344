"""Findings: short sentences from stated rules, each with its numbers, in English and Czech. None is a forecast."""

import re
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from models.indicator import POINTS
from models.size import FEWEST_TO_JUDGE
from models.sql import literal

_SHOWN = """(
    SELECT i.*, c.english, c.czech, c.shown_unit AS unit, c.better, c.zones, c.position, c."group"
    FROM analysis.indicators i JOIN analysis.catalogue c USING (indicator) WHERE stands AND c.headline
        AND value IS NOT NULL
)"""
_YEARS = "(SELECT *, NULL::VARCHAR AS indicator, 0 AS position FROM analysis.financials WHERE stands)"

_OUTSIDE_THE_RANGE = f"""
    SELECT *, regexp_extract(zones, '< ([\\d.]+) <= advised', 1)::DOUBLE AS low,
        regexp_extract(zones, 'advised <= ([\\d.]+)', 1)::DOUBLE AS high
    FROM {_SHOWN} WHERE regexp_matches(zones, '< [\\d.]+ <= advised <= [\\d.]+ <')"""
_IN_A_SECTOR = f"""
    SELECT s.*, rank, n, CASE WHEN better = 'lower' THEN 100 - percentile ELSE percentile END AS standing,
        r.nace, rtrim(r.nace[:2] || '.' || r.nace[3:], '.') AS sector, r.nace = f.nace[:3] AS is_own_group
    FROM {_SHOWN} s JOIN store.companies f USING (ico) JOIN analysis.rankings r USING (ico, year, indicator)
    WHERE r.size_class = 'all' AND better <> 'neither' AND unit <> 'amount' AND n >= {FEWEST_TO_JUDGE}"""
_TRENDS = f"""
    SELECT *, (value > first) = (better = 'higher') AS is_better FROM (
        SELECT *, lag(panel_value) OVER series AS middle, lag(panel_value, 2) OVER series AS first,
            lag(year, 2) OVER series AS first_year
        FROM {_SHOWN} WINDOW series AS (PARTITION BY ico, indicator ORDER BY year)
    )
    -- A change of under a tenth in three years is no trend.
    WHERE first_year = year - 2 AND (panel_value - middle) * (middle - first) > 0
        AND abs(value - first) > 0.1 * abs(first)
        AND better <> 'neither' AND unit <> 'amount' AND "group" <> 'growth'"""
_SWINGS = f"""
    SELECT *, max(step) OVER recent AS rise, min(step) OVER recent AS fall,
        min(panel_value) OVER recent AS lowest, max(panel_value) OVER recent AS highest
    FROM (SELECT *, panel_value - lag(panel_value) OVER (PARTITION BY ico ORDER BY year) AS step FROM {_SHOWN}
        WHERE indicator = 'roa')
    WINDOW recent AS (PARTITION BY ico ORDER BY year RANGE BETWEEN 3 PRECEDING AND CURRENT ROW)"""
_SCORES = {"english": "printf('%.2f', value)", "czech": "replace(printf('%.2f', value), '.', ',')"}
_IN_ZONES = ", ".join(
    f"string_agg({language} || ' ' || {score}, ', ' ORDER BY position) FILTER (zone = '{zone}') AS {zone}_{language}"
    for zone in ("safe", "distress")
    for language, score in _SCORES.items()
)
_MODELS = f"SELECT ico, year, NULL::VARCHAR AS indicator, 0 AS position, {_IN_ZONES} FROM {_SHOWN} GROUP BY ico, year"


@dataclass(frozen=True)
class Rule:
    """In the sentences, {name} is a column as text, and {name:n} a column as a number in the indicator's unit."""

    name: str
    kind: str  # strength, weakness or caveat
    source: str
    condition: str
    english: str
    czech: str


# Findings on the firm as a whole come before those on single ratios.
RULES = (
    Rule("volatile", "weakness", _SWINGS, "rise > 0.05 AND fall < -0.05",
         "{english} is volatile: it has swung between {lowest:n} and {highest:n} in four years.",
         "{czech} kolísá: během čtyř let se pohybuje mezi {lowest:n} a {highest:n}."),
    Rule("models_disagree", "caveat", _MODELS, "safe_english IS NOT NULL AND distress_english IS NOT NULL",
         "The models disagree: safe by {safe_english}; in distress by {distress_english}.",
         "Modely se neshodují. Bezpečné pásmo: {safe_czech}; pásmo tísně: {distress_czech}."),
    Rule("in_distress", "weakness", _MODELS, "safe_english IS NULL AND distress_english IS NOT NULL",
         "In the distress zone by {distress_english}.", "V pásmu tísně: {distress_czech}."),
    Rule("heavily_indebted", "weakness", f"FROM {_SHOWN}", "indicator = 'debt_ratio' AND value > 0.75",
         "Heavily indebted: liabilities are {value:n} of assets.",
         "Vysoké zadlužení: cizí zdroje tvoří {value:n} aktiv."),
    Rule("negative_equity", "weakness", f"FROM {_YEARS}", "equity <= 0",
         "Equity is {equity:k} thousand {currency}, so ratios over equity have no meaning.",
         "Vlastní kapitál je {equity:k} tis. {currency}, takže ukazatele k němu vztažené nemají smysl."),
    Rule("negative_cash", "caveat", f"FROM {_YEARS}", "cash < 0",
         "Cash is {cash:k} thousand {currency}: an overdraft is shown as negative cash, so liquidity is not compared.",
         "Peněžní prostředky jsou {cash:k} tis. {currency}: kontokorent je vykázán jako záporné peníze, "
         "proto se likvidita nesrovnává."),
    Rule("suspect_amounts", "caveat", f"FROM {_YEARS}", "suspect_items IS NOT NULL",
         "Some amounts are in doubt and are not compared: {suspect_items}.",
         "Některé částky jsou sporné a nesrovnávají se: {suspect_items}."),
    Rule("no_income_statement", "caveat", f"FROM {_YEARS}", "income_basis IS NULL AND sales IS NULL",
         "There is no profit and loss statement for {year}, so most ratios are unknown.",
         "Za rok {year} chybí výkaz zisku a ztráty, většina ukazatelů proto není známa."),
    Rule("odd_period", "caveat", f"FROM {_YEARS}", "months <> 12",
         "The period has {months} months, so its flows are not compared.",
         "Délka období v měsících je {months}, tokové veličiny se proto nesrovnávají."),
    Rule("odd_period", "caveat", f"FROM {_YEARS}", "months IS NULL",
         "The period's length is unknown, so its flows are not compared.",
         "Délka období není známa, tokové veličiny se proto nesrovnávají."),
    Rule("below_range", "weakness", _OUTSIDE_THE_RANGE, "zone = 'low'",
         "{english} is {value:n}, below the advised {low:n} to {high:n}.",
         "{czech} je {value:n}, pod doporučeným rozmezím {low:n} až {high:n}."),
    Rule("above_range", "caveat", _OUTSIDE_THE_RANGE, "zone = 'high'",
         "{english} is {value:n}, above the advised {low:n} to {high:n}: safe, but money may lie idle.",
         "{czech} je {value:n}, nad doporučeným rozmezím {low:n} až {high:n}: bezpečné, ale prostředky mohou ležet "
         "ladem."),
    Rule("top_quarter", "strength", _IN_A_SECTOR, "standing >= 75",
         "{english} of {value:n} is in the sector's best quarter (rank {rank} of {n} in CZ-NACE {sector}).",
         "{czech} {value:n} patří do nejlepší čtvrtiny odvětví ({rank}. z {n} v CZ-NACE {sector})."),
    Rule("bottom_quarter", "weakness", _IN_A_SECTOR, "standing <= 25",
         "{english} of {value:n} is in the sector's worst quarter (rank {rank} of {n} in CZ-NACE {sector}).",
         "{czech} {value:n} patří do nejhorší čtvrtiny odvětví ({rank}. z {n} v CZ-NACE {sector})."),
    Rule("improving", "strength", _TRENDS, "is_better",
         "{english} has improved each year since {first_year}: {first:n}, {middle:n}, {value:n}.",
         "{czech} se od roku {first_year} každý rok zlepšuje: {first:n}; {middle:n}; {value:n}."),
    Rule("worsening", "weakness", _TRENDS, "NOT is_better",
         "{english} has worsened each year since {first_year}: {first:n}, {middle:n}, {value:n}.",
         "{czech} se od roku {first_year} každý rok zhoršuje: {first:n}; {middle:n}; {value:n}."),
)  # fmt: skip


def _number(column: str, style: str, is_czech: bool) -> str:
    if style == "k":
        return f"replace(format('{{:,}}', round({column} / 1000)::BIGINT), ',', '{chr(160) if is_czech else ','}')"
    points = " p. b." if is_czech else " p.p."
    shown = f"""CASE unit WHEN 'percent' THEN printf('%.1f', 100 * {column}) || '{chr(160) * is_czech}%'
        WHEN '{POINTS}' THEN printf('%.1f', 100 * {column})
        WHEN 'days' THEN printf('%.0f', {column}) ELSE printf('%.2f', {column}) END"""
    number = f"replace({shown}, '.', ',')" if is_czech else shown
    return f"{number} || CASE unit WHEN '{POINTS}' THEN '{points}' ELSE '' END"


def _sentence(template: str, is_czech: bool) -> str:
    pieces = []
    for text, column, style in re.findall(r"([^{]*)(?:\{(\w+):?(\w?)\})?", template):
        pieces += [literal(text)] * bool(text)
        pieces += [_number(f'"{column}"', style, is_czech) if style else f'"{column}"'] * bool(column)
    return f"concat({', '.join(pieces)})"


def _query(rule: Rule, also_selected: str = "", only_if: str = "true") -> str:
    return f"""SELECT {also_selected} ico, year, '{rule.kind}' AS kind, '{rule.name}' AS rule, indicator,
            {1000 * RULES.index(rule)} + position AS position,
            {_sentence(rule.english, False)} AS english, {_sentence(rule.czech, True)} AS czech
        FROM ({rule.source}) WHERE ({rule.condition}) AND {only_if}"""


def build_findings(db: DuckDBPyConnection) -> None:
    """`findings` places a firm in its NACE group; `sector_findings` has its places at every level."""
    on_places = [rule for rule in RULES if rule.source == _IN_A_SECTOR]
    views = {
        "findings": [_query(rule, only_if="is_own_group" if rule in on_places else "true") for rule in RULES],
        "sector_findings": [_query(rule, also_selected="nace,") for rule in on_places],
    }
    for name, queries in views.items():
        db.execute(f"CREATE OR REPLACE VIEW analysis.{name} AS {' UNION ALL '.join(queries)}")
