"""Which firms of a sector a crawl is for, and in which order."""

from extract.services.errors import RegisterError
from models.errors import StopCrawlError
from models.firm_filter import FirmFilter
from models.nace import CLASS_DIGITS, GROUP_DIGITS, format_nace
from models.register import Company
from models.size import STAFF_CATEGORIES
from pipelines.jobs.clients import ares_client
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.sector_list import list_sector
from pipelines.progress import counted, log
from pipelines.settings.environment import Settings
from warehouse.firm_list import FirmList
from warehouse.ledger import Ledger

# Most firms report no staff. They come after those that have some, and before those that have none.
_STAFF_IF_UNREPORTED = 0.5


def _least_staff(company: Company) -> float:
    if company.staff_category not in STAFF_CATEGORIES:
        return _STAFF_IF_UNREPORTED
    least, _most = STAFF_CATEGORIES[company.staff_category]
    return least


def _why_none(settings: Settings, wanted: FirmFilter) -> str:
    with FirmList(settings.home.firm_list) as listed:
        in_all = len(listed.find(FirmFilter(wanted.nace, wanted.edition)))
    activity = f"{format_nace(wanted.nace)} as the main activity in the edition of {wanted.edition}"
    if not in_all:
        return f"The statistical register has no firm with {activity}. Check the code, or try the other --nace-edition."
    filters = {
        "--region": wanted.regions or None,
        "--legal-form": wanted.legal_forms or None,
        "--min-staff": wanted.min_staff,
        "--max-staff": wanted.max_staff,
    }
    given = [option for option, value in filters.items() if value is not None]
    reason = (
        f"The statistical register has {counted(in_all, 'firm')} with {activity}, but none fits the filters. "
        f"Loosen or drop {' or '.join(given)}."
    )
    if wanted.min_staff is not None or wanted.max_staff is not None:
        reason += " Most firms report no staff, and a staff limit leaves them out."
    return reason


def sector_firms(settings: Settings, ledger: Ledger, request: CrawlRequest) -> list[Company]:
    """The largest first, as they carry most of a sector."""
    if not request.sector:
        return []
    firms = list_sector(settings, ledger, request.sector, request.res_file)
    if not firms:
        raise RegisterError(_why_none(settings, request.sector))
    return sorted(firms, key=lambda company: (-_least_staff(company), company.ico))


def _lacks_names(ledger: Ledger, edition: int) -> bool:
    """Nothing in ARES's answer shows that it is whole, so it is judged by the sectors of the firms that we know."""
    names = ledger.companies.sector_names(edition)
    depths = {GROUP_DIGITS} | {len(code) for code in names if code.isdecimal()}
    codes = {firm.nace_in(edition) or "" for firm in ledger.companies.all()}
    needed: set[str] = set()
    for code in codes:
        deepest = min(len(code), CLASS_DIGITS)
        needed.update(code[:depth] for depth in depths if depth <= deepest)
    return not names or not needed <= names.keys()


def name_the_sectors(settings: Settings, ledger: Ledger, edition: int) -> None:
    if _lacks_names(ledger, edition):
        try:
            ledger.companies.save_sector_names(edition, ares_client(settings, ledger).sector_names(edition))
        except (RegisterError, StopCrawlError) as error:
            log.warning(f"The sectors stay without names for now. {error}")
