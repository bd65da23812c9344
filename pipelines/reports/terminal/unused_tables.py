"""A warning about figures from the user's tables that were read, but cannot be joined with their year."""

from duckdb import DuckDBPyConnection

from pipelines.progress import log

_YEARS_NAMED = 10

_UNUSED = """
SELECT DISTINCT file_name, sets.ico, sets.year, standing.currency, standing.period_end
FROM figure_sets sets
ANTI JOIN figure_sources USING (set_key)
JOIN financials standing USING (ico, year)
JOIN documents USING (document_key)
WHERE basis = 'table'
ORDER BY ALL
"""


def warn_of_unused_tables(db: DuckDBPyConnection) -> None:
    unused = db.execute(_UNUSED).fetchall()
    for file_name, ico, year, currency, period_end in unused[:_YEARS_NAMED]:
        log.warning(
            f"{file_name}: figures of {ico} for {year} are not used, as they are of another period, currency or "
            f"framework than the accounts that stand for that year ({currency}, to {period_end})."
        )
    if len(unused) > _YEARS_NAMED:
        log.warning(
            f"The same holds for {len(unused) - _YEARS_NAMED:,} more. The view figure_sources has those in use."
        )
