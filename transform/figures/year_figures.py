"""The figures that stand for a year, and those that it is compared with: each item from its first source."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS

_ROUNDING_UNITS = 2  # by which two printings of one amount may differ
_KEY = "ico, year, framework, is_comparative"

# Statements filed apart were not checked against each other when they were read. If their common amount differs,
# one of them is stale or wrong, and nothing says which.
_DISAGREEMENTS = f"""
CREATE OR REPLACE TEMP TABLE disagreements AS
WITH filed AS (
    SELECT s.*, unit, given, total_assets, total_equity_and_liabilities, result_in_equity, net_income
    FROM sources s JOIN figures USING (set_id) WHERE s.basis <> 'table' AND NOT is_comparative
), apart AS (
    SELECT side, other, {_ROUNDING_UNITS} * greatest(side.unit, other.unit) AS tolerance
    FROM filed side JOIN filed other USING (ico, year, framework)
    WHERE side.statement = 'liabilities' AND (side.document_id, side.basis) <> (other.document_id, other.basis)
), unbalanced AS (
    FROM apart WHERE abs(side.total_equity_and_liabilities - other.total_assets) > tolerance
), two_results AS (
    FROM apart WHERE abs(side.result_in_equity - other.net_income) > tolerance
)
SELECT *, 'assets and liabilities come from different filings, and their totals differ' AS note FROM (
    SELECT side.set_id, unnest(side.given) AS item FROM unbalanced
    UNION ALL SELECT other.set_id, unnest(other.given) FROM unbalanced
)
UNION ALL
SELECT *, 'the balance sheet and the profit and loss statement come from different filings, and their results differ'
FROM (
    SELECT side.set_id, unnest(['result_in_equity', 'equity']) FROM two_results
    UNION ALL SELECT other.set_id, unnest(other.given) FROM two_results
)
"""

# A correction of the year before also goes before the prior column that repeats that year.
_CORRECTED = f"""
CREATE OR REPLACE TEMP TABLE corrected AS
SELECT {_KEY}, name AS item, value, name || ' was corrected: ' || reason AS note
FROM (
    SELECT c.* REPLACE (year + years_on AS year), years_on = 1 AS is_comparative, currency
    FROM store.corrections c JOIN years USING (ico, year), (VALUES (0), (1)) offsets(years_on)
    WHERE sha256 IS NULL AND stands
) JOIN years USING (ico, year, currency)
WHERE stands
"""

_REMARKS = f"""
CREATE OR REPLACE TEMP TABLE remarks AS
WITH on_sets AS (
    SELECT set_id, item, true AS is_suspect, NULL AS note
    FROM (SELECT set_id, unnest(suspect) AS item FROM figures) ANTI JOIN confirmed USING (set_id, item)
    UNION ALL BY NAME SELECT set_id, unnest(notes, recursive := true), false AS is_suspect FROM figures
    UNION ALL BY NAME SELECT *, true AS is_suspect FROM doubts
    UNION ALL BY NAME SELECT *, true AS is_suspect FROM disagreements
), offered AS (
    SELECT s.*, given FROM sources s JOIN figures USING (set_id)
), on_sources AS (
    SELECT {_KEY}, precedence, item, is_suspect, note FROM offered JOIN on_sets USING (set_id)
    WHERE list_contains(given, item)
    UNION ALL
    SELECT s.ico, s.year, s.framework, is_comparative, precedence, item, false,
        'compared with the year before as this filing restates it'
    FROM sources s JOIN differences d ON d.later_set_id = s.set_id WHERE precedence = 0 AND kind = 'restatement'
), on_figures AS (
    SELECT * EXCLUDE (precedence) FROM on_sources r ANTI JOIN corrected USING ({_KEY}, item)
    WHERE NOT EXISTS (
        FROM offered o
        WHERE (o.ico, o.year, o.framework, o.is_comparative) = (r.ico, r.year, r.framework, r.is_comparative)
            AND o.precedence < r.precedence AND list_contains(o.given, r.item)
    )
    UNION ALL SELECT {_KEY}, item, false, note FROM corrected
)
SELECT {_KEY}, list(DISTINCT item ORDER BY item) FILTER (is_suspect) AS suspects,
    list({{'item': item, 'note': note}} ORDER BY item, note) FILTER (note IS NOT NULL) AS item_notes
FROM on_figures GROUP BY ALL
"""

_FIRST_OFFERED = ", ".join(f"arg_min({item}, precedence) AS {item}" for item in ITEMS)
_BASES = ", ".join(
    f"arg_min(s.basis, precedence) FILTER (s.statement = '{name}' AND s.basis <> 'table') AS {name}_basis"
    for name in STATEMENTS
)
_WITH_CORRECTIONS = ", ".join(f"coalesce(amounts['{item}'], {item}) AS {item}" for item in ITEMS)

_FIGURES = f"""
CREATE OR REPLACE TEMP TABLE year_figures AS
WITH offered AS (
    SELECT s.ico, s.year, s.framework, is_comparative, {_FIRST_OFFERED}, {_BASES},
        bool_or(s.basis = 'table') AS has_table,
        arg_min(f.period_end, precedence) AS source_period_end, arg_min(f.months, precedence) AS source_months,
        min(precedence) = 0 AS has_prior_column
    FROM sources s JOIN figures f USING (set_id) GROUP BY ALL
), with_corrections AS (
    SELECT * EXCLUDE (amounts) REPLACE ({_WITH_CORRECTIONS})
    FROM offered LEFT JOIN (SELECT {_KEY}, map(list(item), list(value)) AS amounts FROM corrected GROUP BY ALL)
        USING ({_KEY})
)
-- Small firms often file no profit and loss statement, yet their balance sheet shows the result.
SELECT * REPLACE (
    coalesce(net_income, result_in_equity) AS net_income,
    if(net_income IS NULL AND list_contains(suspects, 'result_in_equity'),
        list_sort(list_append(suspects, 'net_income')), coalesce(suspects, [])) AS suspects,
    coalesce(item_notes, []) AS item_notes
)
FROM with_corrections LEFT JOIN remarks USING ({_KEY})
"""

_STANDING = """
CREATE OR REPLACE TEMP TABLE standing AS
SELECT * EXCLUDE (is_comparative, source_period_end, source_months, has_prior_column)
FROM years JOIN year_figures USING (ico, year, framework) WHERE NOT is_comparative
"""


def choose_standing(db: DuckDBPyConnection) -> None:
    """Leaves the temporary tables `year_figures`, and `standing` with a row for each firm, year and framework."""
    for step in (_DISAGREEMENTS, _CORRECTED, _REMARKS, _FIGURES, _STANDING):
        db.execute(step)
