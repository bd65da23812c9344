"""The register clients, each paying from its budget in the ledger."""

from dataclasses import replace

from extract.register.ares import Ares
from extract.register.justice import Justice
from extract.register.service import Service
from pipelines.settings import Settings
from warehouse.ledger import Ledger
from warehouse.ledger.budget import Limits, RequestBudget


def justice_budget(settings: Settings, ledger: Ledger) -> RequestBudget:
    return RequestBudget(ledger.db, "The business register", settings.justice_limits, settings.clock)


def _service(settings: Settings, url: str, budget: RequestBudget) -> Service:
    return Service(budget.service, url, budget, settings.contact, settings.timeout, settings.clock)


def justice_client(settings: Settings, ledger: Ledger) -> Justice:
    return Justice(_service(settings, settings.justice_url, justice_budget(settings, ledger)))


def ares_client(settings: Settings, ledger: Ledger) -> Ares:
    return Ares(
        _service(settings, settings.ares_url, RequestBudget(ledger.db, "ARES", settings.ares_limits, settings.clock))
    )


def national_bank_service(settings: Settings, ledger: Ledger) -> Service:
    """One short try: the shipped table is there to fall back on."""
    budget = RequestBudget(ledger.db, "The national bank", Limits(per_minute=60), settings.clock)
    return replace(_service(settings, settings.cnb_url, budget), attempts=1, timeout=min(10, settings.timeout))
