"""What each report says, section by section. A section that would be empty is None, and is left out."""

from datetime import date

from models.answers import Answers
from models.assumptions import Assumptions
from pipelines.reports.content import firm, many
from pipelines.reports.document import Document
from pipelines.reports.subject import Subject


def report_on(subject: Subject, answers: Answers | None = None, assumptions: Assumptions | None = None) -> Document:
    """`answers` are the user's own, about one firm."""
    say, assumptions = subject.language, assumptions or Assumptions()
    if subject.kind == "firm":
        subtitle, blocks = firm.contents(subject, answers, assumptions)
    else:
        subtitle, blocks = many.contents(subject, assumptions)
    footer = say("Made with Rozvaha on {}.", say.day(date.today()))
    return Document(subject.title, subtitle, [block for block in blocks if block is not None], footer)
