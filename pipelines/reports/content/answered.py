"""The parts of a firm's report that rest on the user's answers: Argenti's A-score and the SWOT."""

from collections.abc import Iterator

from models.answers import GROUPS, QUESTIONS, TOTAL_LIMIT, Answers, Question, Score
from pipelines.reports.document import (
    Cell,
    Column,
    Conclusion,
    Paragraph,
    Points,
    Row,
    Section,
    SideBySide,
    Table,
    Tone,
)
from pipelines.reports.language import UNKNOWN, Language


def _headline(score: Score, say: Language) -> str:
    if score.points is not None:
        return say("A-score: {} of {} points", score.points, score.out_of)
    return say.counted(
        "No A-score yet: {} question of {} is unanswered",
        "No A-score yet: {} questions of {} are unanswered",
        len(score.open_questions),
        len(QUESTIONS),
    )


def _against_the_limit(score: Score, say: Language) -> str:
    is_over = score.is_over(TOTAL_LIMIT)
    if is_over is None:
        return say("The remaining answers will decide whether the firm is over the limit of {} points.", TOTAL_LIMIT)
    if score.open_questions and is_over:
        return say("The answers so far already exceed the limit of {} points: the firm is at risk.", TOTAL_LIMIT)
    if score.open_questions:
        return say("Whatever the remaining answers, the total will not exceed the limit of {} points.", TOTAL_LIMIT)
    if is_over:
        return say("The total exceeds the limit of {} points: the firm is at risk.", TOTAL_LIMIT)
    return say("The total does not exceed the limit of {} points, over which a firm is at risk.", TOTAL_LIMIT)


def a_score_conclusion(answers: Answers, say: Language) -> Conclusion:
    score = answers.score()
    alarms = [
        say(group.alarm, sum(each.points for each in group.questions if answers.argenti.get(each.key)), group.limit)
        for group in GROUPS
        if group.limit is not None and answers.score(group.questions).is_over(group.limit)
    ]
    tone: Tone = "" if score.open_questions else "good"
    if score.is_over(TOTAL_LIMIT):
        tone = "bad"
    elif alarms:
        tone = "middling"
    return Conclusion(_headline(score, say), " ".join([_against_the_limit(score, say), *alarms]), tone)


def _points_cell(points: int | None, is_alarm: bool, say: Language) -> Cell:
    if points is None:
        return Cell(UNKNOWN, state="missing")
    return Cell(str(points), say("over the limit"), "bad") if is_alarm else Cell(str(points))


def _sum_row(label: str, score: Score, limit: int | None, say: Language) -> Row:
    if limit is not None:
        label = say("{} (limit {} points)", label, limit)
    points = _points_cell(score.points, limit is not None and bool(score.is_over(limit)), say)
    return Row([Cell(label), Cell(""), points, Cell(str(score.out_of))], "total")


def _question_row(question: Question, answers: Answers, say: Language) -> Row:
    words = {True: say("yes"), False: say("no"), None: say("unanswered")}
    answer = Cell(words[answers.argenti.get(question.key)])
    points = _points_cell(answers.score([question]).points, False, say)
    return Row([Cell(say(question.text)), answer, points, Cell(str(question.points))], indent=1)


def _rows(answers: Answers, say: Language) -> Iterator[Row]:
    for group in GROUPS:
        yield _sum_row(say(group.name), answers.score(group.questions), group.limit, say)
        yield from (_question_row(question, answers, say) for question in group.questions)
    yield _sum_row(say("A-score"), answers.score(), TOTAL_LIMIT, say)


def _a_score(answers: Answers, say: Language) -> Section:
    about = say("It rests on the answers of the report's author, not on the accounts. Fewer points are better.")
    columns = [
        Column(say("Question"), "label"),
        Column(say("Answer"), "text"),
        Column(say("Points scored")),
        Column(say("Points possible")),
    ]
    table = Table(say("The A-score, question by question"), columns, list(_rows(answers, say)))
    return Section(say("Argenti's A-score"), [Paragraph(about, "quiet"), a_score_conclusion(answers, say), table])


def _swot(answers: Answers, strengths: list[str], weaknesses: list[str], say: Language) -> Section:
    def quarter(heading: str, key: str, found: list[str], tone: Tone) -> Points:
        own = answers.swot.get(key, ())
        if key in ("strengths", "weaknesses"):
            own = [say("{} (the author's view)", point.removesuffix(".")) for point in own if point not in found]
        points = [*found, *own]
        return Points(heading, points, tone) if points else Points(heading, [say("None listed.")])

    about = say(
        "Strengths and weaknesses come from the accounts, unless marked otherwise. "
        "Opportunities and threats are the view of the report's author."
    )
    quarters = [
        quarter(say("Strengths"), "strengths", strengths, "good"),
        quarter(say("Weaknesses"), "weaknesses", weaknesses, "bad"),
        quarter(say("Opportunities"), "opportunities", [], "good"),
        quarter(say("Threats"), "threats", [], "bad"),
    ]
    return Section(say("SWOT analysis"), [Paragraph(about, "quiet"), SideBySide(quarters)])


def answered_sections(answers: Answers, strengths: list[str], weaknesses: list[str], say: Language) -> list[Section]:
    """Each only if the user has answered some of it. `strengths` and `weaknesses` are the findings' sentences."""
    sections = []
    if answers.argenti:
        sections.append(_a_score(answers, say))
    if answers.swot:
        sections.append(_swot(answers, strengths, weaknesses, say))
    return sections
