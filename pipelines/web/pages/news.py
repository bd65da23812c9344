"""What has changed, by the day on which we learned of it."""

from functools import partial
from math import ceil

from fastapi import APIRouter, Response

from pipelines.reports.news import News, first_day, group_condition, kind_labels
from pipelines.settings.settings_file import load_catalogue
from pipelines.web.visit import Visiting, address

router = APIRouter()

_ON_A_PAGE = 100


@router.get("/news")
def news(visit: Visiting) -> Response:
    say, group, page = visit.say, visit.asked("group"), visit.asked_number("page") or 1
    since, labels = first_day(visit.asked("since"), say), kind_labels(say)
    kind = visit.asked("kind") if visit.asked("kind") in labels else ""
    groups = load_catalogue(visit.home).assumptions.peer_groups
    of_firms = group_condition(group, groups, say) if group else "true"
    chosen = News(since, kinds=(kind,) if kind else (), of_firms=of_firms, say=say)
    with visit.warehouse() as db:
        counts, rows = chosen.counts(db), chosen.rows(db, _ON_A_PAGE, (page - 1) * _ON_A_PAGE)
    asked = {"since": since, "group": group, "kind": kind}
    return visit.page(
        "news.html", say("News"), asked=asked, groups=groups, labels=labels, counts=counts, rows=rows,
        page=page, pages=ceil(sum(counts.values()) / _ON_A_PAGE), address_with=partial(address, "/news", **asked),
    )  # fmt: skip
