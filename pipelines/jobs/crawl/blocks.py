"""What a block by one of the ministry's sites means for later runs."""

from datetime import datetime, timedelta

from pipelines.reports.language import Language
from warehouse.ledger.crawl_state import CrawlState

_SECONDS_CLOSED = timedelta(days=1).total_seconds()  # the portal, after a block by the old site
_A_MINUTE = 60
_ENGLISH = Language()


def _minute(time: float, say: Language) -> str:
    moment = datetime.fromtimestamp(time)
    return f"{say.day(moment) if say.is_czech else moment.date()} {moment:%H:%M}"


def closes_the_portal(state: CrawlState, now: float) -> bool:
    """The old site's block closes the portal too. The portal refuses most clients anyway, which closes nothing."""
    return state.blocks().get("justice", 0) > now - _SECONDS_CLOSED


def describe_blocks(state: CrawlState, now: float, say: Language = _ENGLISH) -> dict[str, str]:
    """By source."""
    blocks = state.blocks()
    sites = {"justice": say("The business register"), "portal": say("The portal")}
    said = {
        source: say(
            "{} last blocked this client (HTTP 403, a block page or a CAPTCHA) at {}.", sites[source], _minute(at, say)
        )
        for source, at in blocks.items()
    }
    if closes_the_portal(state, now):
        opens = blocks["justice"] + _SECONDS_CLOSED + _A_MINUTE  # rounded up, as seconds are not shown
        said["justice"] += " " + say("--source portal is refused until {}.", _minute(opens, say))
    return said
