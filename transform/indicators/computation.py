"""Compute every indicator for every firm and year: first as columns, then turned into a row each."""

from duckdb import DuckDBPyConnection

from models.indicator import Indicator
from models.items import STATEMENTS
from models.sql import literal, literals
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.expression import THIS_YEAR, Lag, column_of, compared
from transform.indicators.formulas.remarks import Flags, caveats_of, missing_if, note_for, unfit_if
from transform.indicators.formulas.sector_statistics import is_flow, ratio_parts
from transform.indicators.parameters import load_parameters

_ABOUT_THE_YEAR = (
    "is_ifrs", "period_end", "months", "has_table", "suspects", "item_notes", "closing_rate", "tax_rate",
    "risk_free_rate", *(f"{name}_basis" for name in STATEMENTS),
)  # fmt: skip

_SLICE = 6000  # firms' years
_LARGEST_VALUE = 1e100  # beyond it a value counts as infinite, since a sector's sums could overflow

_TABLES = """
CREATE TABLE IF NOT EXISTS analysis.indicator_rows (
    section VARCHAR, part VARCHAR, ico VARCHAR, year INTEGER, framework VARCHAR, stands BOOLEAN, position SMALLINT,
    value DOUBLE, zone_number TINYINT, note_key UBIGINT, item_note VARCHAR,
    -- For panels: what turns the value into crowns, and a ratio's parts in crowns. NULL where unfit for comparison.
    panel_rate DOUBLE, numerator DOUBLE, denominator DOUBLE
);
CREATE TABLE IF NOT EXISTS analysis.notes (note_key UBIGINT, text VARCHAR);
CREATE OR REPLACE VIEW analysis.indicators AS
SELECT r.section, ico, year, framework, stands, indicator, value, zone_names[zone_number] AS zone,
    nullif(concat_ws('; ', text, item_note), '') AS note, value * panel_rate AS panel_value, numerator, denominator
FROM analysis.indicator_rows r JOIN analysis.catalogue USING (position) LEFT JOIN analysis.notes USING (note_key)
"""


def _zone_number(indicator: Indicator, value: str) -> str:
    limits = [compared(value, ">" if b.includes_limit else ">=", f"({b.limit})") for b in indicator.bands[:-1]]
    return f"(1 + {' + '.join(f'{past}::INT' for past in limits)})::TINYINT" if limits else "NULL::TINYINT"


def _figures(lag: Lag, parts: str) -> str:
    """With the year that they are of, and its rates."""
    table = "analysis.financials"
    if lag.is_comparative:
        table = "(SELECT * REPLACE (year - 1 AS year) FROM analysis.comparatives)"
    return f"(FROM {table} LEFT JOIN by_year USING (year) WHERE part IN ({parts}))"


def _join_earlier_year(lag: Lag, parts: str) -> str:
    then = f"f{lag.suffix}"
    return f"""LEFT JOIN {_figures(lag, parts)} {then} ON {then}.ico = f0.ico AND {then}.year = f0.year - {lag.years}
        AND {then}.currency = f0.currency AND if(f0.stands, {then}.stands, {then}.framework = f0.framework)"""


class IndicatorTable:
    def __init__(self, db: DuckDBPyConnection, catalogue: Catalogue) -> None:
        self.db, self.indicators = db, catalogue.indicators
        self.compiler, self.flags = Compiler(catalogue), Flags()
        self.values = [self.compiler.name(indicator.name) for indicator in self.indicators]
        self.fractions = [ratio_parts(indicator, self.compiler) for indicator in self.indicators]
        self.lags = sorted(self.compiler.lags)
        load_parameters(db, catalogue.assumptions)
        db.execute(_TABLES)
        self._load_masks()

    def _load_masks(self) -> None:
        pairs = list(zip(self.indicators, self.values, strict=True))
        masks = [
            [self.flags.mask(each) for each in (missing_if(v), (c for c, _ in caveats_of(v)), unfit_if(i, v))]
            for i, v in pairs
        ]
        rows = (
            f"({position}, {', '.join(f'{word}::BIGINT' for mask in three for word in self.flags.split(mask))}, "
            f"{indicator.unit in ('amount', 'per share')}, {is_flow(value)}, "
            f"{literal(' '.join(['', *(column_of(*each) for each in value.inputs), '']))})"
            for position, ((indicator, value), three) in enumerate(zip(pairs, masks, strict=True), start=1)
        )
        names = (f"{mask}{word}" for mask in ("missing", "caveats", "unfit") for word in self.flags.words)
        self.db.execute(f"""CREATE OR REPLACE TEMP TABLE masks AS
            FROM (VALUES {", ".join(rows)}) m(position, {", ".join(names)}, is_money, is_flow, inputs)""")

    def _inputs(self, parts: str) -> str:
        """Each firm's year beside the earlier years that formulas look back to."""
        inputs = {each for column in self.compiler.columns.values() for each in column.inputs}
        inputs |= {("cash", THIS_YEAR), ("current_assets", THIS_YEAR)}
        inputs |= {(name, lag) for name in _ABOUT_THE_YEAR for lag in self.lags}
        columns = ", ".join(f"f{lag.suffix}.{name} AS {column_of(name, lag)}" for name, lag in sorted(inputs))
        joins = " ".join(_join_earlier_year(lag, parts) for lag in self.lags if lag != THIS_YEAR)
        return f"""SELECT f0.section, f0.part, f0.ico, f0.year, f0.framework, f0.stands, f0.mean_rate,
                f0.nace[:3] AS sector, d.* EXCLUDE (division), {columns}
            FROM {_figures(THIS_YEAR, parts)} f0
            JOIN by_division d ON d.division = if(len(f0.nace) > 1, f0.nace[:2], 'default') {joins}"""

    def _columns(self, parts: str) -> str:
        query, columns = self._inputs(parts), self.compiler.columns
        for depth in sorted({column.depth for column in columns.values()}):
            layer = (f"{column.sql} AS {name}" for name, column in columns.items() if column.depth == depth)
            query = f"SELECT *, {', '.join(layer)} FROM ({query})"
        zones = (
            _zone_number(indicator, value.sql) for indicator, value in zip(self.indicators, self.values, strict=True)
        )
        noted = (
            f"[{{'input': n.item || '__{lag.suffix}', 'note': n.note}} FOR n IN item_notes__{lag.suffix}]"
            for lag in self.lags
        )
        return f"""SELECT section, part, ico, year, framework, stands, mean_rate, closing_rate__0 AS closing_rate,
                [{", ".join(value.sql for value in self.values)}] AS amounts, [{", ".join(zones)}] AS zones,
                [{", ".join(top for top, _ in self.fractions)}] AS tops,
                [{", ".join(bottom for _, bottom in self.fractions)}] AS bottoms,
                flatten([{", ".join(noted)}]) AS noted, {self.flags.columns_sql()}
            FROM ({query}) ORDER BY section, ico, year, framework"""

    def _rows(self, source: str = "indicator_columns") -> str:
        words = self.flags.words
        reasons = [f"flags{w} & if(has_value, caveats{w}, missing{w})" for w in words]
        return f"""
        SELECT *, if(has_value AND {" | ".join(f"reasons{w}" for w in words)} = 0, NULL,
            hash(position, has_value, {", ".join(f"reasons{w}" for w in words)})) AS note_key
        FROM (
            SELECT *, coalesce(abs(amount) < {_LARGEST_VALUE}, false) AS has_value,
                {", ".join(f"{bits} AS reasons{w}" for w, bits in enumerate(reasons))},
                stands AND {" | ".join(f"(flags{w} & unfit{w})" for w in words)} = 0 AS is_fit
            FROM (
                SELECT * EXCLUDE (amounts, zones, tops, bottoms), unnest(amounts) AS amount, unnest(zones) AS zone,
                    unnest(tops) AS top, unnest(bottoms) AS bottom, unnest(range(1, {len(self.values) + 1})) AS position
                FROM {source}
            ) LEFT JOIN masks USING (position)
        )"""

    def _word_the_notes(self) -> None:
        patterns = self.db.execute(f"""
            SELECT DISTINCT note_key, position, has_value, {", ".join(f"reasons{w}" for w in self.flags.words)}
            FROM ({self._rows()}) ANTI JOIN analysis.notes USING (note_key) WHERE note_key IS NOT NULL""").fetchall()
        notes = {
            key: note_for(self.values[at - 1], has, self.flags.holding(words)) for key, at, has, *words in patterns
        }
        if notes:
            keys = ", ".join(f"{key}::UBIGINT" for key in notes)
            self.db.execute(f"INSERT INTO analysis.notes SELECT unnest([{keys}]), unnest([{literals(notes.values())}])")

    def _stored_rows(self, source: str) -> str:
        has_parts = f"is_fit AND abs(top) + abs(bottom) < {_LARGEST_VALUE}"
        return f"""
        SELECT section, part, ico, year, framework, stands, position, if(has_value, amount + 0.0, NULL),
            if(has_value, zone, NULL), note_key,
            CASE WHEN has_value AND len(noted) > 0 THEN nullif(array_to_string(list_sort(list_distinct(
                [n.note FOR n IN noted IF contains(inputs, ' ' || n.input || ' ')])), '; '), '') END,
            CASE WHEN NOT (is_fit AND has_value) THEN NULL WHEN NOT is_money THEN 1
                ELSE if(is_flow, mean_rate, closing_rate) END,
            if({has_parts}, top, NULL), if({has_parts}, bottom, NULL)
        FROM ({self._rows(source)})"""

    def _store(self) -> None:
        """In slices, as DuckDB gives a table this short to one thread, however many rows each of its own turns into."""
        first, count = self.db.execute("SELECT min(rowid), count(*) FROM indicator_columns").fetchall()[0]
        slices = [
            self._stored_rows(f"(FROM indicator_columns WHERE (rowid - {first or 0}) // {_SLICE} = {number})")
            for number in range(count // _SLICE + 1)
        ]
        self.db.execute(f"""SET preserve_insertion_order = {len(slices) == 1};
            INSERT INTO analysis.indicator_rows {" UNION ALL ".join(slices)}; RESET preserve_insertion_order""")

    def compute(self, parts: str) -> None:
        """For the NACE groups in this SQL list, in place of their old rows."""
        self.db.execute(f"DELETE FROM analysis.indicator_rows WHERE part IN ({parts})")
        self.db.execute(f"CREATE OR REPLACE TEMP TABLE indicator_columns AS {self._columns(parts)}")
        self._word_the_notes()
        self._store()
