"""The report on one firm: the conclusion first, then the analysis in the order of Czech practice."""

from models.answers import Answers
from models.assumptions import Assumptions
from pipelines.reports.content import closing
from pipelines.reports.content.answered import answered_sections
from pipelines.reports.content.firm import (
    development,
    du_pont,
    horizontal_vertical,
    opening,
    place,
    ratios,
    scores,
    statements,
)
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.document import Block
from pipelines.reports.subject import Subject


def contents(subject: Subject, answers: Answers | None, assumptions: Assumptions) -> tuple[str, list[Block | None]]:
    report = FirmReport(subject, assumptions)
    strengths, weaknesses = (report.findings(report.ico, kind) for kind in ("strength", "weakness"))
    return opening.subtitle(report), [
        *opening.first_page(report),
        development.sales_results_and_cash(report),
        place.in_the_sector(report),
        closing.published_figures(report),
        horizontal_vertical.horizontal(report),
        horizontal_vertical.vertical(report),
        ratios.by_group(report),
        du_pont.return_on_equity(report),
        scores.models(report),
        scores.value_added(report),
        *(answered_sections(answers, strengths, weaknesses, report.say) if answers else []),
        statements.restatements(report),
        statements.as_filed(report),
        closing.notes(report),
        closing.method(report, _definitions(report), place.for_the_method(report)),
        closing.sources(report, report.documents),
    ]


def _definitions(report: FirmReport) -> str:
    return report.say(
        "Balances are those at the period's end. EBIT is the result before tax plus interest expense. Short-term "
        "liabilities include short-term bank loans, and accruals are kept apart from receivables and liabilities."
    )
