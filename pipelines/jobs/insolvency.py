"""Checking firms in the insolvency register. Whatever goes wrong, a firm stays as its last good check left it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime

from extract.services.errors import RegisterError
from extract.services.insolvency import InsolvencyRegister, PrivatePersonError
from models.errors import BudgetSpentError, StopCrawlError
from models.firm_filter import is_private_person
from pipelines.jobs.clients import impatient_insolvency_client, insolvency_client
from pipelines.progress import counted, log, tracked
from pipelines.settings.environment import Settings
from warehouse.ledger import Ledger
from warehouse.ledger.crawl_state import Failure

STEP = "insolvency"  # among a firm's failures

_FAILURES_RUNNING_TO_GIVE_UP = 5  # it is then the register that fails, and its budget is better kept


@dataclass
class Checks:
    due: int = 0
    done: int = 0
    failures: list[Failure] = field(default_factory=list)
    stopped: str | None = None

    @property
    def in_words(self) -> str:
        if not self.due:
            return "Insolvency register: no firm was due for a check."
        said = f"Insolvency register: checked {self.done:,} of {counted(self.due, 'firm')} due."
        return f"{said} {self.stopped}" if self.stopped else said


def _may_be_asked_about(ledger: Ledger, ico: str) -> bool:
    """Not a foreign peer, nor a private person."""
    return ico.isdecimal() and not is_private_person(ledger.companies.get(ico).legal_form or "")


def _due(ledger: Ledger, icos: Iterable[str], today: date, after_days: int) -> list[str]:
    """The longest untried first, so that neither a spent budget nor a firm that always fails starves the others."""
    checks = ledger.insolvencies.all()
    fresh = {each.ico for each in checks if each.checked and (today - each.checked).days < after_days}
    failed = {each.ico for each in checks if each.failed}
    tried = {each.ico: each.failed or each.checked for each in checks}
    due = [ico for ico in icos if ico not in fresh and _may_be_asked_about(ledger, ico)]
    return sorted(due, key=lambda ico: (tried.get(ico) or date.min, ico in failed))


def _check(register: InsolvencyRegister, ledger: Ledger, icos: list[str]) -> Checks:
    checks, failures_running, clock = Checks(due=len(icos)), 0, register.service.clock
    for ico in tracked(icos, "Checking insolvencies", len(icos)):
        try:
            cases = register.cases(ico)
        except PrivatePersonError as error:
            log.warning(f"{ico} is not checked: {error}.")
        except BudgetSpentError as error:
            checks.stopped = str(error)
        except (RegisterError, StopCrawlError) as error:
            checks.failures.append(Failure(ico, STEP, str(error), clock.now()))
            ledger.crawl.save_failure(checks.failures[-1])
            ledger.insolvencies.save_failed_check(ico, datetime.fromtimestamp(clock.now()))
            failures_running += 1
            if isinstance(error, StopCrawlError):
                checks.stopped = "It refuses further requests for now, so no more were tried."
            elif failures_running == _FAILURES_RUNNING_TO_GIVE_UP:
                checks.stopped = f"{failures_running} checks failed running, so no more were tried."
        else:
            ledger.insolvencies.save_check(ico, cases, datetime.fromtimestamp(clock.now()))
            ledger.crawl.clear_failure(ico, STEP)
            checks.done, failures_running = checks.done + 1, 0
        if checks.stopped:
            break
    return checks


def check_firms(settings: Settings, ledger: Ledger, icos: Iterable[str]) -> Checks:
    """Those that are due."""
    due = _due(ledger, icos, date.fromtimestamp(settings.clock.now()), settings.insolvency_days)
    checks = _check(insolvency_client(settings, ledger), ledger, due)
    for failure in checks.failures:
        log.error(f"{failure.ico}: not checked for insolvency. {failure.message}")
    return checks


def check_for_a_report(settings: Settings, ledger: Ledger, ico: str) -> None:
    """Unless that was done today. The report neither waits nor fails for it."""
    due = _due(ledger, [ico], date.fromtimestamp(settings.clock.now()), after_days=1)
    checks = _check(impatient_insolvency_client(settings, ledger), ledger, due)
    if why := next((failure.message for failure in checks.failures), checks.stopped):
        log.warning(f"{ico}: not checked for insolvency. {why}")
