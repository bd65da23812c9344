"""Exchange rates for periods not in crowns: the national bank's where we have them, else the shipped table."""

from duckdb import DuckDBPyConnection

from models.resources import read_table


def build_rates(db: DuckDBPyConnection) -> None:
    shipped = ", ".join(
        f"({row['year']}, '{row['currency']}', {row['closing']}::DOUBLE, {row['mean']}::DOUBLE)"
        for row in read_table("data/exchange_rates.tsv")
    )
    db.execute(f"""
    CREATE OR REPLACE TEMP TABLE rates AS
    WITH periods AS (
        SELECT DISTINCT currency, year, period_start, period_end FROM years WHERE currency <> 'CZK'
    ), daily AS (
        SELECT p.*, arg_max(rate, day) AS closing, avg(rate) AS mean
        FROM periods p JOIN store.rates r ON r.currency = p.currency AND day BETWEEN period_start AND period_end
        GROUP BY ALL
        -- The bank sets no rate on weekends and holidays.
        HAVING max(day) > period_end - 7 AND min(day) < period_start + 7
    )
    SELECT p.*, coalesce(d.closing, s.closing) AS closing, coalesce(d.mean, s.mean) AS mean,
        CASE WHEN d.closing IS NOT NULL THEN 'national bank' WHEN s.closing IS NOT NULL THEN 'shipped table' END
            AS source
    FROM periods p LEFT JOIN daily d USING (currency, year, period_start, period_end)
    LEFT JOIN (VALUES {shipped}) s(year, currency, closing, mean) ON s.year = p.year AND s.currency = p.currency
    """)
