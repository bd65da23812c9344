"""The reports on many firms: a sector, or a group of peers."""

from models.assumptions import Assumptions
from pipelines.reports.content import closing
from pipelines.reports.content.many import backtest, opening, quartiles, ranking, side_by_side
from pipelines.reports.content.many.report import Comparison
from pipelines.reports.document import Block
from pipelines.reports.subject import Subject


def contents(subject: Subject, assumptions: Assumptions) -> tuple[str, list[Block | None]]:
    report, say = Comparison(subject, assumptions), subject.language
    is_sector, first, last = subject.kind == "sector", subject.years[0], subject.years[-1]
    blocks: list[Block | None] = [opening.conclusion(report)]
    if subject.is_few:
        blocks += [ranking.few_firms(report), opening.basis(report), *side_by_side.sections(report)]
    else:
        blocks += [opening.key_figures(report), *ranking.leaders(report), opening.basis(report)]
        blocks += [quartiles.over_time(report), quartiles.distributions(report), quartiles.zone_shares(report)]
    blocks += [
        quartiles.in_the_leading_year(report) if is_sector or not subject.is_few else None,
        backtest.against_failures(report),
        closing.published_figures(report),
        None if subject.is_few else ranking.all_firms(report),
        closing.notes(report),
        closing.method(report, "" if report.is_a_few_peers else report.how_firms_are_ordered, *report.how_to_compare),
        closing.sources(report, subject.documents()) if report.is_a_few_peers else None,
    ]
    what = say("Sector benchmark") if is_sector else say("Firms compared: {}", len(subject.firms))
    return f"{what} · {first}–{last}" if first < last else f"{what} · {last}", blocks
