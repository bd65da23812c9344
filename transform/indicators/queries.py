"""The SQL that computes a catalogue's indicators."""

from models.indicator import MONEY_UNITS, Indicator
from models.items import STATEMENTS
from models.sql import literal
from transform.indicators.catalogue import Catalogue
from transform.indicators.flags import Flags
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Lag, column_of, compared
from transform.indicators.formulas.remarks import caveats_of, missing_if, unfit_if
from transform.indicators.formulas.sector_statistics import is_flow, ratio_parts
from transform.sql import sql_beside

LARGEST_VALUE = 1e100  # beyond it a value counts as infinite, since a sector's sums could overflow

_ABOUT_THE_YEAR = (
    *("is_ifrs", "period_end", "months", "has_table", "suspects", "item_notes"),
    *("closing_rate", "tax_rate", "risk_free_rate"),
    *(f"{statement}_basis" for statement in STATEMENTS),
)


def zone_number(indicator: Indicator, value: str) -> str:
    bands = indicator.bands
    if not bands:
        return "NULL::TINYINT"
    cases = (
        f"WHEN {compared(value, '<=' if band.includes_limit else '<', f'({band.limit})')} THEN {number}"
        for number, band in enumerate(bands[:-1], start=1)
    )
    return f"(CASE {' '.join(cases)} ELSE {len(bands)} END)::TINYINT"


def _figures(lag: Lag, parts: str) -> str:
    """With the year that they are of, and its rates."""
    table = "analysis.financials"
    if lag.is_comparative:
        table = "(SELECT * REPLACE (year - 1 AS year) FROM analysis.comparatives)"
    return f"(FROM {table} LEFT JOIN scratch_by_year USING (year) WHERE part IN ({parts}))"


def _join_earlier_year(lag: Lag, parts: str) -> str:
    then = f"year{lag.suffix}"
    return f"""
        LEFT JOIN {_figures(lag, parts)} {then} ON {then}.ico = year0.ico AND {then}.year = year0.year - {lag.years}
            AND {then}.currency = year0.currency
            AND if(year0.stands, {then}.stands, {then}.framework = year0.framework)"""


class IndicatorQueries:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.flags, self._compiler = catalogue, Flags(), Compiler(catalogue)
        self.values = [self._compiler.name(indicator.name) for indicator in catalogue.indicators]
        self._fractions = [ratio_parts(indicator, self._compiler) for indicator in catalogue.indicators]
        self._declared = list(zip(catalogue.indicators, self.values, strict=True))
        self._masks = [self._masks_of(indicator, value) for indicator, value in self._declared]
        self._lags = sorted(self._compiler.lags)

    def _masks_of(self, indicator: Indicator, value: Expression) -> dict[str, int]:
        """Which of the flags matter to an indicator, and for what."""
        return {
            "missing": self.flags.mask(missing_if(value)),
            "caveats": self.flags.mask(condition for condition, _ in caveats_of(value)),
            "unfit": self.flags.mask(unfit_if(indicator, value)),
        }

    def masks_sql(self) -> str:
        """A row per indicator."""
        rows = []
        for position, ((indicator, value), masks) in enumerate(zip(self._declared, self._masks, strict=True), start=1):
            words = ", ".join(f"{word}::BIGINT" for mask in masks.values() for word in self.flags.split(mask))
            inputs = literal(f" {' '.join(column_of(*each) for each in value.inputs)} ")
            rows.append(f"({position}, {words}, {indicator.unit in MONEY_UNITS}, {is_flow(value)}, {inputs})")
        names = ", ".join(f"{mask}{word}" for mask in self._masks[0] for word in self.flags.words)
        return f"FROM (VALUES {', '.join(rows)}) masks(position, {names}, is_money, is_flow, inputs)"

    def _inputs_sql(self, parts: str) -> str:
        """Each firm's year beside the earlier years that formulas look back to."""
        inputs = {each for column in self._compiler.columns.values() for each in column.inputs}
        inputs |= {("cash", THIS_YEAR), ("current_assets", THIS_YEAR)}
        inputs |= {(name, lag) for name in _ABOUT_THE_YEAR for lag in self._lags}
        columns = ", ".join(f"year{lag.suffix}.{name} AS {column_of(name, lag)}" for name, lag in sorted(inputs))
        joins = " ".join(_join_earlier_year(lag, parts) for lag in self._lags if lag != THIS_YEAR)
        return f"""
            SELECT year0.section, year0.part, year0.ico, year0.year, year0.framework, year0.stands, year0.mean_rate,
                year0.nace[:3] AS sector, of_division.* EXCLUDE (division), {columns}
            FROM {_figures(THIS_YEAR, parts)} year0
            JOIN scratch_by_division of_division ON division = if(len(year0.nace) > 1, year0.nace[:2], 'default')
            {joins}"""

    def columns_sql(self, parts: str) -> str:
        """A row per firm's year, with lists that have an entry per indicator."""
        query = self._compiler.in_layers(self._inputs_sql(parts))
        input_notes = (
            f"[{{'input': n.item || '__{lag.suffix}', 'message': n.message}} FOR n IN {column_of('item_notes', lag)}]"
            for lag in self._lags
        )
        return f"""
            SELECT section, part, ico, year, framework, stands, mean_rate, closing_rate__0 AS closing_rate,
                [{", ".join(value.sql for value in self.values)}] AS amounts,
                [{", ".join(zone_number(indicator, value.sql) for indicator, value in self._declared)}] AS zones,
                [{", ".join(top for top, _ in self._fractions)}] AS tops,
                [{", ".join(bottom for _, bottom in self._fractions)}] AS bottoms,
                flatten([{", ".join(input_notes)}]) AS input_notes,
                {self.flags.columns_sql()}
            FROM ({query}) ORDER BY section, ico, year, framework"""

    def rows_sql(self, source: str) -> str:
        """From rows of `columns_sql`."""
        words = self.flags.words
        reasons = (f"flags{word} & if(has_value, caveats{word}, missing{word}) AS reasons{word}" for word in words)
        return sql_beside(
            __file__,
            "rows.sql",
            source=source,
            indicators=len(self.values),
            largest_value=LARGEST_VALUE,
            reasons_by_word=", ".join(reasons),
            reason_words=", ".join(f"reasons{word}" for word in words),
            any_reason=" OR ".join(f"reasons{word} <> 0" for word in words),
            unfit_bits=" | ".join(f"(flags{word} & unfit{word})" for word in words),
        )

    def stored_rows_sql(self, source: str) -> str:
        """In the order of the columns of analysis.indicator_rows."""
        has_parts = f"is_fit AND abs(top) + abs(bottom) < {LARGEST_VALUE}"
        return f"""
            SELECT section, part, ico, year, framework, stands, position,
                if(has_value, amount + 0.0, NULL),  -- adding zero turns a negative zero into zero
                if(has_value, zone, NULL),
                note_key,
                CASE
                    WHEN NOT (is_fit AND has_value) THEN NULL
                    WHEN NOT is_money THEN 1
                    WHEN is_flow THEN mean_rate
                    ELSE closing_rate
                END,
                if({has_parts}, top, NULL),
                if({has_parts}, bottom, NULL)
            FROM ({self.rows_sql(source)})"""
