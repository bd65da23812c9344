"""The temporary tables that `show` and every export read, whether they compare within a sector or a peer group.

chosen_firms        the firms, each with its sector; a peer group's name stands in that column, `nace`
chosen_stored_panel quantiles of the firms in the warehouse, however few
chosen_ranks        ranks among those
chosen_benchmarks   the comparison that stands for each value
chosen_panel        the quartiles to show, with their `basis`, `source` and `compared_nace`
chosen_values       each value with the place to show
chosen_overall, chosen_zones
"""

from duckdb import DuckDBPyConnection

from models.size import FEWEST_PERCENTILES, THIN_BELOW
from models.sql import literal, literals
from pipelines.reports.selection import Selection

_FEWEST_TO_RANK = 2  # one firm is its own median, and always the first
# The view benchmarks is quick for one IČO, but for a list it compares every firm in the warehouse first.
_MOST_ASKED_SINGLY = 25

# What stands for a firm's value goes first. The rest of the order is the same as in the view benchmarks, and gives
# quartiles also where the firm's own value is missing or in doubt.
_SECTOR_PANEL = """
WITH offered AS (
    SELECT nace, year, indicator, if(is_complete AND scope IS NULL, 'sector', 'sample') AS basis, scope AS source,
        n, p10, p25, median, p75, p90, firms_represented, 1 AS preference,
        if(is_complete, NULL, median_low) AS median_low, if(is_complete, NULL, median_high) AS median_high,
        if(basis = 'sector', mean, NULL) AS mean, if(basis = 'sector', aggregate, NULL) AS aggregate
    FROM sector_estimates
    LEFT JOIN (SELECT nace, year, indicator, mean, aggregate FROM chosen_stored_panel) USING (nace, year, indicator)
    WHERE {cells} AND n >= {fewest_to_compare}
    UNION ALL BY NAME
    SELECT nace, year, indicator, 'reference' AS basis, source, n, p25, median, p75, mean, aggregate, precedence,
        percentile_values[list_position(percentiles, 10)] AS p10,
        percentile_values[list_position(percentiles, 90)] AS p90, 2 AS preference
    FROM reference_panels WHERE {cells} AND len(percentiles) >= {fewest_percentiles}
        AND coalesce(n >= {fewest_to_compare}, true)
    UNION ALL BY NAME
    SELECT *, 'stored' AS basis, 3 AS preference FROM chosen_stored_panel WHERE n >= {fewest_to_rank}
), standing AS (
    SELECT DISTINCT nace AS compared_nace, year, indicator, basis, coalesce(source, '') AS named, true AS stands
    FROM chosen_benchmarks WHERE percentile NOTNULL
)
SELECT * REPLACE (coalesce(thin, false) AS thin)
FROM (SELECT DISTINCT nace, unnest({levels}) AS compared_nace FROM chosen_firms)
JOIN (SELECT * RENAME (nace AS compared_nace), coalesce(source, '') AS named FROM offered) USING (compared_nace)
LEFT JOIN standing USING (compared_nace, year, indicator, basis, named)
WHERE thin IS NOT true OR compared_nace = nace
QUALIFY row_number() OVER (
    PARTITION BY nace, year, indicator
    ORDER BY stands IS NULL, coalesce(thin, false), len(compared_nace) DESC, preference, precedence, source
) = 1
"""

_PEER_PANEL = """
SELECT *, 'peers' AS basis, NULL::VARCHAR AS source, nace AS compared_nace, NULL::DOUBLE AS firms_represented,
    NULL::DOUBLE AS median_low, NULL::DOUBLE AS median_high
FROM chosen_stored_panel
"""
_PEER_PERCENTILES = "SELECT *, NULL::DOUBLE AS percentile_low, NULL::DOUBLE AS percentile_high FROM chosen_ranks"

# A sector that was visited in full is compared without the firms that do not trade, so it is ranked without them too.
_RANKS_IN_WHOLE_SECTORS = """
SELECT ico, nace, year, indicator, rank() OVER (PARTITION BY nace, year, indicator ORDER BY rank) AS rank,
    'sector' AS basis
FROM (FROM rankings WHERE {cells})
SEMI JOIN (FROM sample_members WHERE is_counted) USING (ico, nace, year)
"""

_VALUES = """
SELECT ico, name, nace, year, indicator, value, zone, note, note_codes, in_panel, currency,
    basis, source, compared_nace, n, median, percentile, percentile_low, percentile_high, rank
FROM chosen_firms
JOIN (FROM indicators WHERE {firms} AND {years}) USING (ico)
JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
LEFT JOIN chosen_panel USING (nace, year, indicator)
LEFT JOIN (SELECT ico, year, indicator, percentile, percentile_low, percentile_high FROM ({percentiles}))
    USING (ico, year, indicator)
LEFT JOIN (SELECT ico, nace AS compared_nace, year, indicator, basis, rank FROM ({ranks}))
    USING (ico, compared_nace, year, indicator, basis)
"""

# Of a file that gives percentiles and does not stand, only the main indicators: it may hold them all.
_REFERENCES = """
SELECT * FROM ({values}) own
JOIN (
    SELECT * RENAME (nace AS compared_nace, size_class AS compared_size) FROM reference_panels
    WHERE coalesce(median, mean, aggregate) NOTNULL
) published USING (compared_nace, year, indicator)
JOIN (SELECT indicator, headline, position FROM indicator_catalogue) USING (indicator)
WHERE compared_size IN ('all', size_class) AND (headline OR coalesce(len(percentiles), 0) < {fewest_percentiles})
    AND (compared_nace, indicator, source) NOT IN (
        SELECT (compared_nace, indicator, source) FROM chosen_panel WHERE basis = 'reference' AND year = {year}
    )
QUALIFY year = max(year) OVER (PARTITION BY ico, indicator, source, compared_nace, compared_size)
ORDER BY position, name, ico, len(compared_nace) DESC, compared_size = 'all', source
"""

_FIRMS_VALUES = """
SELECT ico, name, year, indicator, value, in_panel, note_codes, zone, currency, size_class, level.nace AS compared_nace
FROM indicators JOIN chosen_firms USING (ico) JOIN sector_members level USING (ico)
JOIN (SELECT ico, year, currency, size_class FROM financials) USING (ico, year)
WHERE {firms} AND {years}
"""

_SECTORS_MEDIANS = """
SELECT NULL AS ico, NULL AS name, year, indicator, median AS value, 'all' AS size_class, level AS compared_nace
FROM chosen_panel JOIN (
    SELECT DISTINCT chosen_firms.nace, wider.nace AS level FROM chosen_firms JOIN sector_members wider USING (ico)
    WHERE len(level) <= len(chosen_firms.nace)
) USING (nace)
"""


def _create(db: DuckDBPyConnection, table: str, query: str) -> None:
    db.execute(f"CREATE OR REPLACE TEMP TABLE {table} AS {query}")


def _column(db: DuckDBPyConnection, query: str) -> list[str]:
    return [value for (value,) in db.execute(query).fetchall() if value]


def _firms_sql(db: DuckDBPyConnection, selection: Selection) -> str:
    """A condition on literal IČOs, which DuckDB pushes down into the views."""
    if not selection.icos and not selection.group:
        return "true"
    icos = _column(db, "SELECT ico FROM chosen_firms")
    return f"ico = {literal(icos[0])}" if len(icos) == 1 else f"ico IN ({literals(['', *icos])})"


def _benchmarks_sql(db: DuckDBPyConnection, selection: Selection) -> str:
    """In the sector that is named, or else in each firm's group or division, if more than its section is known."""
    sectors = _column(db, "SELECT DISTINCT nace FROM chosen_firms")
    section = sectors[0] if len(sectors) == 1 and sectors[0].isalpha() else None
    if named := selection.sector or section:
        return f"(FROM sector_benchmarks WHERE nace = {literal(named)} AND {_firms_sql(db, selection)})"
    icos = _column(db, "SELECT ico FROM chosen_firms")
    if 0 < len(icos) <= _MOST_ASKED_SINGLY:
        return f"({' UNION ALL '.join(f'FROM benchmarks WHERE ico = {literal(ico)}' for ico in icos)})"
    return f"(FROM benchmarks WHERE {_firms_sql(db, selection)})"


def _ranks_sql(db: DuckDBPyConnection) -> str:
    """A rank among a sample's firms would mean nothing, and a benchmark file gives none."""
    ranks = "SELECT *, 'stored' AS basis FROM chosen_ranks"
    whole = db.execute("SELECT compared_nace, list(DISTINCT year) FROM chosen_panel WHERE basis = 'sector' GROUP BY 1")
    for nace, years in whole.fetchall():
        cells = f"nace = {literal(nace)} AND year IN {tuple(years)} AND size_class = 'all'"
        ranks += f" UNION ALL BY NAME {_RANKS_IN_WHOLE_SECTORS.format(cells=cells)}"
    return ranks


def _compare_in_sectors(db: DuckDBPyConnection, selection: Selection) -> None:
    _create(db, "chosen_firms", selection.firms_sql)
    firms, years = _firms_sql(db, selection), selection.years_sql
    sectors = _column(db, "SELECT DISTINCT nace FROM chosen_firms")
    levels = "[nace]" if selection.sector else "[nace, nace[:2]]"
    tried = _column(db, f"SELECT DISTINCT unnest({levels}) FROM chosen_firms")
    cells = f"nace IN ({literals(['', *tried])}) AND size_class = 'all' AND {years}"
    own_cells = f"nace IN ({literals(['', *sectors])}) AND size_class = 'all' AND {years}"
    _create(db, "chosen_stored_panel", f"SELECT * EXCLUDE (size_class) FROM sector_panel WHERE {cells}")
    _create(
        db,
        "chosen_ranks",
        f"SELECT ico, nace, year, indicator, percentile, rank FROM rankings WHERE {cells} AND {firms}",
    )
    _create(db, "chosen_benchmarks", f"FROM {_benchmarks_sql(db, selection)} WHERE {years}")
    limits = {"fewest_to_compare": THIN_BELOW, "fewest_to_rank": _FEWEST_TO_RANK}
    _create(
        db,
        "chosen_panel",
        _SECTOR_PANEL.format(fewest_percentiles=FEWEST_PERCENTILES, cells=cells, levels=levels, **limits),
    )
    values = _VALUES.format(firms=firms, years=years, percentiles="FROM chosen_benchmarks", ranks=_ranks_sql(db))
    _create(db, "chosen_values", values)
    db.execute(f"""
        CREATE OR REPLACE TEMP VIEW chosen_overall AS
        SELECT * EXCLUDE (size_class) FROM overall_rankings WHERE {own_cells} AND n >= {_FEWEST_TO_RANK};
        CREATE OR REPLACE TEMP VIEW chosen_zones AS SELECT * EXCLUDE (size_class) FROM zone_shares WHERE {own_cells}
    """)


def _compare_with_each_other(db: DuckDBPyConnection, selection: Selection, peer_group: str) -> None:
    _create(db, "chosen_firms", selection.firms_sql)
    benchmarks = _benchmarks_sql(db, selection)  # in their own sectors, for flat files
    db.execute(f"UPDATE chosen_firms SET nace = {literal(peer_group)}")
    firms, years = _firms_sql(db, selection), selection.years_sql

    def in_group(view: str) -> str:
        return f"SELECT * RENAME (peer_group AS nace) FROM {view} WHERE peer_group = {literal(peer_group)} AND {years}"

    _create(db, "chosen_stored_panel", in_group("peer_panel"))
    _create(
        db, "chosen_ranks", f"SELECT ico, nace, year, indicator, percentile, rank FROM ({in_group('peer_rankings')})"
    )
    _create(db, "chosen_panel", _PEER_PANEL)
    ranks = "SELECT *, 'peers' AS basis FROM chosen_ranks"
    _create(db, "chosen_values", _VALUES.format(firms=firms, years=years, percentiles=_PEER_PERCENTILES, ranks=ranks))
    db.execute(f"""
        CREATE OR REPLACE TEMP VIEW chosen_benchmarks AS FROM {benchmarks} WHERE {years};
        CREATE OR REPLACE TEMP VIEW chosen_overall AS {in_group("peer_overall_rankings")};
        CREATE OR REPLACE TEMP VIEW chosen_zones AS {in_group("peer_zone_shares")}
    """)


def create_chosen_tables(db: DuckDBPyConnection, selection: Selection, peer_group: str | None) -> None:
    if peer_group is None:
        _compare_in_sectors(db, selection)
    else:
        _compare_with_each_other(db, selection, peer_group)


def latest_year_compared(db: DuckDBPyConnection, selection: Selection) -> int | None:
    """Of all years, the last in which the firms have a sample, a whole sector or a benchmark file."""
    if not db.execute("SELECT 1 FROM sector_estimates UNION ALL SELECT 1 FROM reference_panels LIMIT 1").fetchall():
        return None
    query = f"SELECT max(year) FROM {_benchmarks_sql(db, selection)} WHERE basis <> 'stored' AND percentile NOTNULL"
    year: int | None = db.execute(query).fetchall()[0][0]
    return year


def references_sql(db: DuckDBPyConnection, selection: Selection, year: int) -> str:
    """Published figures that do not stand in `year`, each for its latest year, beside a firm's value or the median."""
    if selection.icos:
        values = _FIRMS_VALUES.format(firms=_firms_sql(db, selection), years=selection.years_sql)
    else:
        values = _SECTORS_MEDIANS
    return _REFERENCES.format(fewest_percentiles=FEWEST_PERCENTILES, values=values, year=year)
