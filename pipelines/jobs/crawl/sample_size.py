"""In words: how large a stored sample is, and what it is about."""

from collections import Counter
from itertools import groupby

from models.firm_filter import FirmFilter
from models.sampling import counted_years
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.reports.language import Language
from warehouse.ledger import Ledger


def _visits_by_span(visits: Counter[int], say: Language) -> list[str]:
    """Years that follow each other with as many visits are told together, the latest first."""
    spans = []
    for count, run in groupby(range(max(visits), min(visits) - 1, -1), key=visits.__getitem__):
        years = list(run)
        if count:
            span = f"{years[-1]}-{years[0]}" if len(years) > 1 else str(years[0])
            spans.append(say("{} for {}", say.number(count), span))
    return spans


def describe_sample(ledger: Ledger, sector: FirmFilter, edition_of_panels: int, say: Language) -> str:
    firms = ledger.samples.firms(sector)
    visits = Counter(year for years in counted_years(firms).values() for year in years)
    visited = ", ".join(_visits_by_span(visits, say)) if visits else say("none yet")
    listed = say.counted("{} firm listed", "{} firms listed", len(firms))
    said = say("Sample of {}: {}; visited {}.", sector.in_words(say), listed, visited)
    if sector.edition != edition_of_panels:
        return f"{said} " + say(
            "It gives no estimate, as it is in CZ-NACE {} and the settings are not.", sector.edition
        )
    if not sector.is_whole_sector:
        return f"{said} " + say("Its estimates are about such firms only.")
    return said


def describe_crawled_sample(
    ledger: Ledger, request: CrawlRequest, edition_of_panels: int, is_whole: bool
) -> str | None:
    """`is_whole` says that every listed firm has been tried."""
    say = Language(request.language)
    if not request.sector:
        return None
    if request.order == "largest" and not is_whole:
        return say("The largest firms are no sample: this crawl adds to no estimate until it has tried every firm.")
    if not ledger.samples.firms(request.sector):
        return None  # it was stopped before it had a list
    return describe_sample(ledger, request.sector, edition_of_panels, say)
