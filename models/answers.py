"""What a user knows of a firm and its accounts do not show: the points of Argenti's A-score, and a SWOT's lists."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Question:
    key: str
    points: int  # for a yes; there are no part scores
    text: str


@dataclass(frozen=True)
class Group:
    key: str
    name: str
    limit: int | None  # more points are an alarm
    questions: Sequence[Question]
    alarm: str = ""


GROUPS = (
    Group(
        "defects",
        "Defects of management",
        10,
        (
            Question("autocratic_chief", 8, "Is the chief executive an autocrat, who decides alone?"),
            Question("chief_chairs_board", 4, "Does the chief executive also chair the board?"),
            Question("passive_board", 2, "Is the board passive?"),
            Question("unbalanced_board", 2, "Are the board's skills one-sided?"),
            Question("weak_finance_director", 2, "Is the finance director weak?"),
            Question("thin_management", 1, "Is the firm short of able managers below the top?"),
            Question("no_budgets", 3, "Does the firm lack budgets, or checks against them?"),
            Question("no_cash_flow_plans", 3, "Does the firm lack up-to-date cash flow plans?"),
            Question("no_costing", 3, "Does the firm lack costing of its products or services?"),
            Question("no_response_to_change", 15, "Does the firm fail to respond to changes in markets or technology?"),
        ),
        "The defects of management ({} points) are over the limit of {}: "
        "the firm is run in a way that invites serious mistakes.",
    ),
    Group(
        "mistakes",
        "Mistakes of management",
        15,
        (
            Question("too_much_debt", 15, "Has the firm so much debt that one setback could bring it down?"),
            Question("overtrading", 15, "Is the firm growing faster than it can finance?"),
            Question("big_project", 15, "Has the firm a project so big that it would not survive its failure?"),
        ),
        "The mistakes of management ({} points) are over the limit of {}: "
        "the firm is taking risks that it may not bear.",
    ),
    Group(
        "symptoms",
        "Symptoms of failure",
        None,
        (
            Question("worsening_figures", 4, "Are the financial figures getting worse?"),
            Question("creative_accounting", 4, "Are the accounts made to look better than things are?"),
            Question("other_signs", 3, "Are there other signs of decline, such as falling quality or staff leaving?"),
            Question(
                "terminal_signs", 1, "Are there signs of the end, such as creditors' suits or managers resigning?"
            ),
        ),
    ),
)
QUESTIONS = tuple(question for group in GROUPS for question in group.questions)
TOTAL_LIMIT = 25  # a firm with more points is at risk

SWOT_PROMPTS = {
    "strengths": "Strengths that the accounts do not show. The report adds those that they do.",
    "weaknesses": "Weaknesses that the accounts do not show. The report adds those that they do.",
    "opportunities": "What outside the firm could help it?",
    "threats": "What outside the firm could harm it?",
}


@dataclass(frozen=True)
class Score:
    """Of some questions. An open one may yet be a yes, so until all are answered only bounds are known."""

    at_least: int
    at_most: int
    out_of: int
    open_questions: Sequence[Question]

    @property
    def points(self) -> int | None:
        return None if self.open_questions else self.at_least

    def is_over(self, limit: int) -> bool | None:
        """None while the open questions could decide it either way."""
        if self.at_least > limit:
            return True
        return False if self.at_most <= limit else None


@dataclass(frozen=True)
class Answers:
    argenti: Mapping[str, bool] = field(default_factory=dict)  # by a question's key; an open one is not here
    swot: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by a key of SWOT_PROMPTS; no list is empty

    def score(self, questions: Sequence[Question] = QUESTIONS) -> Score:
        still_open = [question for question in questions if question.key not in self.argenti]
        certain = sum(question.points for question in questions if self.argenti.get(question.key))
        possible = sum(question.points for question in still_open)
        return Score(certain, certain + possible, sum(question.points for question in questions), still_open)
