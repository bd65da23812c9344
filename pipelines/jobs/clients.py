"""The register clients, each paying from its budget in the ledger."""

from dataclasses import replace

from extract.services.ares import Ares
from extract.services.http.client import Service
from extract.services.insolvency import InsolvencyRegister
from extract.services.justice import Justice
from extract.services.portal import Portal
from models.register import SourceName
from pipelines.settings.environment import JUSTICE_LIMITS, Settings
from warehouse.ledger import Ledger
from warehouse.ledger.budget import Limits, RequestBudget

Register = Justice | Portal

_ARES_LIMITS = Limits(per_minute=500)  # its published limit
_STATISTICAL_REGISTER_LIMITS = Limits(per_minute=30)  # one file, asked for again only where it broke off
_NATIONAL_BANK_LIMITS = Limits(per_minute=60)  # one request gives a year of rates
_MOST_SECONDS_IN_A_HURRY = 10  # where a build or a report waits


def justice_budget(settings: Settings, ledger: Ledger) -> RequestBudget:
    limits = settings.justice_limits
    lowered_by = "ROZVAHA_REQUESTS_PER_DAY" if limits.per_day != JUSTICE_LIMITS.per_day else None
    return RequestBudget(ledger.db, "The business register", limits, settings.clock, lowered_by)


def insolvency_budget(settings: Settings, ledger: Ledger) -> RequestBudget:
    """The same limits, counted apart."""
    return replace(justice_budget(settings, ledger), service="The insolvency register")


def _service(settings: Settings, url: str, budget: RequestBudget) -> Service:
    return Service(budget.service, url, budget, settings.contact, settings.timeout, settings.clock)


def _in_a_hurry(service: Service) -> Service:
    return replace(service, attempts=1, timeout=min(_MOST_SECONDS_IN_A_HURRY, service.timeout))


def register_client(settings: Settings, ledger: Ledger, source: SourceName) -> Register:
    """Both sites are the ministry's, and pay from one budget."""
    budget = justice_budget(settings, ledger)
    if source == "portal":
        return Portal(replace(_service(settings, settings.portal_url, budget), name="The portal"))
    return Justice(_service(settings, settings.justice_url, budget))


def statistical_service(settings: Settings, ledger: Ledger) -> Service:
    budget = RequestBudget(ledger.db, "The statistical register", _STATISTICAL_REGISTER_LIMITS, settings.clock)
    return _service(settings, settings.res_url, budget)


def ares_client(settings: Settings, ledger: Ledger) -> Ares:
    budget = RequestBudget(ledger.db, "ARES", _ARES_LIMITS, settings.clock)
    return Ares(_service(settings, settings.ares_url, budget))


def national_bank_service(settings: Settings, ledger: Ledger) -> Service:
    """One short try: the shipped table is there to fall back on."""
    budget = RequestBudget(ledger.db, "The national bank", _NATIONAL_BANK_LIMITS, settings.clock)
    return _in_a_hurry(_service(settings, settings.cnb_url, budget))


def insolvency_client(settings: Settings, ledger: Ledger) -> InsolvencyRegister:
    return InsolvencyRegister(_service(settings, settings.isir_url, insolvency_budget(settings, ledger)))


def impatient_insolvency_client(settings: Settings, ledger: Ledger) -> InsolvencyRegister:
    """One short try, which sits out no pause."""
    budget = replace(insolvency_budget(settings, ledger), longest_wait=_MOST_SECONDS_IN_A_HURRY)
    return InsolvencyRegister(_in_a_hurry(_service(settings, settings.isir_url, budget)))
