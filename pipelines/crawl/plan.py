"""Which firms of a sector a crawl is for, and in which order."""

from extract.register.errors import RegisterError
from models.errors import StopCrawlError
from models.nace import format_nace
from models.register import Company
from models.size import STAFF_CATEGORIES
from pipelines.crawl.clients import ares_client
from pipelines.crawl.request import CrawlRequest
from pipelines.crawl.sector_list import list_sector
from pipelines.progress import say
from pipelines.settings import Settings
from warehouse.ledger import Ledger


def _size(company: Company) -> float:
    """Most firms report no staff. They come after those that have some, and before those that have none."""
    return STAFF_CATEGORIES.get(company.staff_category or "", (0.5, 0))[0]


def sector_firms(settings: Settings, ledger: Ledger, request: CrawlRequest) -> list[Company]:
    """The largest first, as they carry most of a sector."""
    if not request.sector:
        return []
    firms = list_sector(settings, ledger, request.sector, request.res_file)
    if not firms:
        raise RegisterError(
            f"The statistical register has no firm with {format_nace(request.sector.nace)} as its main activity in the "
            f"edition of {request.sector.edition} that fits the filters. "
            "Check the code, or try the other --nace-edition."
        )
    return sorted(firms, key=lambda company: (-_size(company), company.ico))


def name_the_sectors(settings: Settings, ledger: Ledger, edition: int) -> None:
    if not ledger.companies.sector_names(edition):
        try:
            ledger.companies.save_sector_names(edition, ares_client(settings, ledger).sector_names(edition))
        except (RegisterError, StopCrawlError) as error:
            say(f"The sectors stay without names for now. {error}")
