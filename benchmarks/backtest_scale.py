"""What the test of the models against failures adds to a build.

    python -m benchmarks.backtest_scale [FIRMS]

Only the test's own steps run, on generated tables that hold just what those read: five years a firm, with a random
value of every model. The sectors are those of `build_scale`. All firms are checked, and one in twenty fails.
"""

import sys
import time

import duckdb

from benchmarks.build_scale import DIVISIONS
from models.nace import sections_by_division
from models.tables.firms import SOURCES
from transform.backtest.outcomes import choose_tested_sectors, choose_tested_years, gather_outcomes
from transform.backtest.results import backtest_models
from transform.indicators.catalogue import Catalogue
from transform.indicators.declarations import store_declarations
from warehouse.store import create_store

_ANALYSIS = """
CREATE TABLE firms AS
SELECT printf('%08d', firm) AS ico, {divisions}[1 + (hash(firm) % len({divisions}))::INTEGER] AS division,
    concat(division[2:], 1 + hash(firm, 'group') % 4, 1 + hash(firm, 'class') % 3) AS code
FROM range({firms}) r(firm);
CREATE TABLE work_firms AS SELECT ico, code[:3] AS part FROM firms;
CREATE TABLE analysis.input_checksums AS SELECT DISTINCT part, 0 AS checksum FROM work_firms;
CREATE TABLE analysis.members AS SELECT ico, unnest([division[1], code[:2], code[:3], code]) AS nace FROM firms;
CREATE TABLE analysis.financials AS
SELECT ico, year, true AS stands, make_date(year, 12, 31) AS period_end FROM firms, range(2020, 2025) r(year);
CREATE TABLE analysis.year_facts AS
SELECT ico, year, ['sound', 'watch', 'weak'][1 + (hash(ico, year) % 3)::INTEGER] AS accounts_verdict
FROM analysis.financials;
CREATE TABLE analysis.indicator_rows AS
SELECT ico, year, stands, position, hash(ico, year, position) / 1e19 AS value, (1 + value)::TINYINT AS zone_number,
    1.0 AS panel_rate
FROM analysis.financials, analysis.catalogue WHERE "group" LIKE '%models' OR indicator IN ('roa', 'debt_ratio')
"""

_OUTCOMES = """
INSERT INTO store.insolvency_checks (ico, checked) SELECT ico, DATE '2028-06-30' FROM firms;
INSERT INTO store.insolvencies (ico, declared, was_declared)
SELECT ico, DATE '2021-01-01' + (hash(ico, 'day') % 1825)::INTEGER, true FROM firms WHERE hash(ico) % 20 = 0
"""

_CASES = {
    "no outcomes": "SELECT 1",
    "every firm checked": _OUTCOMES,
    "checked again": "UPDATE store.insolvency_checks SET checked = checked + 30",
    "a new filing in the largest section": "UPDATE analysis.input_checksums SET checksum = 1 WHERE part = '461'",
}


def main() -> None:
    db, sections = duckdb.connect(), sections_by_division(2008)
    create_store(db)
    db.execute(f"CREATE SCHEMA analysis; CREATE TABLE {SOURCES.definition}")
    store_declarations(db, Catalogue())
    divisions = [f"{sections[f'{division:02}']}{division:02}" for division in DIVISIONS]
    db.execute(_ANALYSIS.format(divisions=divisions, firms=int(sys.argv[1]) if sys.argv[1:] else 100_000))
    for case, change in _CASES.items():
        db.execute(change)
        started, used = time.monotonic(), time.process_time()
        if gather_outcomes(db):
            choose_tested_years(db)
            if choose_tested_sectors(db):
                backtest_models(db)
        took = f"{time.monotonic() - started:.2f} s, {time.process_time() - used:.2f} s of processor time"
        ((aucs, most),) = db.execute("SELECT count(auc), max(firm_years) FROM analysis.model_backtest").fetchall()
        print(f"{case}: {took}, for {aucs:,} AUCs of up to {most or 0:,} firm-years")


if __name__ == "__main__":
    main()
