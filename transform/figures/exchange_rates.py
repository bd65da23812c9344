"""Exchange rates for periods not in crowns: the user's, else the national bank's, else the shipped table."""

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.resources import read_table


def build_rates(db: DuckDBPyConnection, assumptions: Assumptions) -> None:
    shipped = read_table("data/exchange_rates.tsv")
    rates = {(int(r["year"]), r["currency"]): (float(r["closing"]), float(r["mean"]), False) for r in shipped}
    rates |= {(y, code): (*own, True) for code, years in assumptions.exchange_rates.items() for y, own in years.items()}
    yearly = ", ".join(f"({y}, '{code}', {a}::DOUBLE, {b}::DOUBLE, {own})" for (y, code), (a, b, own) in rates.items())
    db.execute(f"""
    CREATE OR REPLACE TEMP TABLE rates AS
    WITH periods AS (
        SELECT DISTINCT currency, year, period_start, period_end FROM years WHERE currency <> 'CZK'
    ), daily AS (
        SELECT p.*, arg_max(rate, day) AS closing, avg(rate) AS mean
        FROM periods p
        JOIN (SELECT *, lag(day) OVER (PARTITION BY currency ORDER BY day) AS day_before FROM store.rates) r
            ON r.currency = p.currency AND day BETWEEN period_start AND period_end
        GROUP BY ALL
        -- The bank sets no rate on weekends and holidays.
        HAVING max(day) > period_end - 7 AND min(day) < period_start + 7
            AND max(day - greatest(day_before, period_start)) < 7
    )
    SELECT p.*, coalesce(d.closing, s.closing) AS closing, coalesce(d.mean, s.mean) AS mean,
        CASE WHEN d.closing IS NOT NULL THEN 'national bank' WHEN is_own THEN 'settings'
            WHEN s.closing IS NOT NULL THEN 'shipped table' END AS source
    FROM periods p
    LEFT JOIN (VALUES {yearly}) s(year, currency, closing, mean, is_own) ON s.year = p.year AND s.currency = p.currency
    LEFT JOIN daily d ON (d.currency, d.period_start, d.period_end) = (p.currency, p.period_start, p.period_end)
        AND is_own IS NOT true
    """)
