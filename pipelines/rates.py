"""Fetching the exchange rates that statements in other currencies need, once."""

from datetime import date, timedelta

from duckdb import DuckDBPyConnection

from extract.register.errors import RegisterError
from extract.register.national_bank import rates_of_year
from models.errors import BudgetSpentError, StopCrawlError
from pipelines.crawl.clients import national_bank_service
from pipelines.progress import say
from pipelines.settings import Settings
from warehouse.ledger import Ledger

_NEEDED = """SELECT year, max(least(period_end, make_date(year, 12, 31))) FROM (
    SELECT unnest(generate_series(year(period_start), year(period_end))) AS year, period_end
    FROM store.figures WHERE currency <> 'CZK'
) GROUP BY year ORDER BY year"""


def fetch_rates(db: DuckDBPyConnection, settings: Settings, ledger: Ledger) -> None:
    for year, last_day in db.execute(_NEEDED).fetchall():
        if ledger.rates.last_day_in(year) > min(last_day, date.today()) - timedelta(days=7):
            continue
        service = national_bank_service(settings, ledger)
        try:
            ledger.rates.save(rates_of_year(service, year))
        except BudgetSpentError:
            return
        except (RegisterError, StopCrawlError):
            service.budget.pause(3600)  # so that work offline does not wait for it at every build
            say("The national bank's rates cannot be had now, so the shipped yearly table is used.")
            return
