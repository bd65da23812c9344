"""`news` as a plain table, for the command and for Python."""

from pipelines.jobs.search import Listing
from pipelines.jobs.upgrade import read_todays_views
from pipelines.progress import log
from pipelines.reports.language import Language
from pipelines.reports.news import COLUMNS, News, first_day, group_condition, kind_labels
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue


def news(settings: Settings, since: str | None, group: str | None, kinds: tuple[str, ...], language: str) -> Listing:
    say = Language(language)
    day, of_firms = first_day(since, say), "true"
    if group is not None:
        of_firms = group_condition(group, load_catalogue(settings.home).assumptions.peer_groups, say)
    chosen = News(day, kinds=kinds, of_firms=of_firms, say=say)
    with read_todays_views(settings) as db:
        counts, rows = chosen.counts(db), chosen.rows(db)
    labels = kind_labels(say)
    counted = "; ".join(f"{labels[kind]}: {say.number(count)}" for kind, count in counts.items())
    log.info(say("News since {}. {}.", say.day(day), counted) if rows else say("No news since {}.", say.day(day)))
    return Listing(COLUMNS, [list(row.values()) for row in rows])
