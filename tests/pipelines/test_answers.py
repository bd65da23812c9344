import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.answers import GROUPS, QUESTIONS, TOTAL_LIMIT, Answers
from pipelines.jobs.answers import load_answers
from pipelines.reports.content.answered import a_score_conclusion, answered_sections
from pipelines.reports.language import Language
from tests.support.app import REPOSITORY
from tests.support.statements import ICO as LOADED_FIRM

ICO = "00514152"
KEYS = [question.key for question in QUESTIONS]


def saved(app, text, encoding="utf-8"):
    return app.file(f"data/answers/{ICO}.toml", text.encode(encoding))


def yes_only_to(*keys):
    return Answers({key: key in keys for key in KEYS})


def test_the_points_are_argentis():
    assert [Answers().score(group.questions).out_of for group in GROUPS] == [43, 45, 12]
    documented = re.findall(r"`(\w+)` (\d+)", (REPOSITORY / "docs/answers.md").read_text(encoding="utf-8"))
    assert documented == [(question.key, str(question.points)) for question in QUESTIONS]


@pytest.mark.parametrize(
    ("language", "question"), [("en", "Is the board passive?"), ("cs", "Je představenstvo pasivní?")]
)
def test_the_blank_file_asks_everything_and_answers_nothing(app, language, question):
    assert load_answers(app.home, ICO) is None
    path = app.home.answers_file(ICO)
    assert str(path) in app.run("answers", "514152", "--lang", language).stdout
    text = path.read_text(encoding="utf-8")
    assert f'# {question}\npassive_board = ""' in text
    assert [key for group in GROUPS for key in tomllib.loads(text)[group.key]] == KEYS
    assert load_answers(app.home, ICO) == Answers()
    assert answered_sections(Answers(), ["Found."], [], Language(language)) == []


def test_a_filled_file_is_scored_and_left_as_it_is(app):
    app.run("answers", ICO)
    blank = app.home.answers_file(ICO).read_text(encoding="utf-8")
    filled = blank.replace('chief = ""', "chief = ano").replace('overtrading = ""', 'overtrading = "yes"')
    filled = filled.replace('""', '"ne"').replace("threats = '''\n", "threats = '''\n- Dřevo „zdraží“\nprice = high")
    path = saved(app, filled)
    said = app.run("answers", ICO).stdout
    assert "A-score: 23 of 100 points. The total does not exceed" in said
    assert "SWOT: 2 points" in said
    assert load_answers(app.home, ICO).swot == {"threats": ["Dřevo „zdraží“", "price = high"]}
    assert path.read_text(encoding="utf-8") == filled


def test_open_questions_are_listed_and_give_no_total(app):
    saved(app, "\n".join(f"{key} = false" for key in KEYS if key not in ("overtrading", "big_project")))
    said = app.run("answers", ICO, "--lang", "cs").stdout
    assert "chybějí 2 odpovědi ze 17" in said
    assert re.findall(r"^  (\w+):", said, re.MULTILINE) == ["overtrading", "big_project"]
    (section,) = answered_sections(load_answers(app.home, ICO), [], [], Language("en"))
    assert [row.cells[2].text for row in section.blocks[-1].rows if row.style == "total"] == ["0", "–", "0", "–"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1250", "utf-16"])
def test_answers_are_read_as_people_type_and_save_them(app, encoding):
    typed = ["true", "„Ano“", '"YES"', '""ano', "'a' # surely", "False", "“ne”", "ne", '" no "', "", '""']
    lines = [f"{key} = {value}" for key, value in zip(KEYS, typed, strict=False)]
    saved(app, "\r\n".join([*lines, "[swot]", 'threats = ["Šíření kůrovce", ""]']), encoding)
    expected = dict(zip(KEYS, [True] * 5 + [False] * 4, strict=False))
    assert load_answers(app.home, ICO) == Answers(expected, {"threats": ["Šíření kůrovce"]})


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[defects]\npasive_bord = true", "pasive_bord is unknown (the nearest is passive_board)"),
        ("[defekts]\npassive_board = true", "the nearest is defects"),
        ("autocratic_chief = 4", 'autocratic_chief is "4". It must be "yes" or "no"'),
        ('autocratic_chief = "spíše ano"', 'autocratic_chief is "spíše ano"'),
        ("\n[swot]\nthreats = [„Ceny dřeva“]", "Line 3 (threats = [„Ceny dřeva“]) cannot be read"),
        ("overtrading = ano\novertrading = ne\n", "Line 2 (overtrading = ne) repeats"),
        ("overtrading = ano\n[mistakes]\novertrading = ne", "overtrading stands twice"),
        ("threats = '''\nCeny", "not closed"),
        ("threats = '''\nCeny\n\n# More\nstrengths = '''\n\n'''", "not closed"),
        ("threats = [1]", "threats must be text"),
    ],
)
def test_a_fault_is_named(app, text, fault):
    path = saved(app, text)
    said = app.run("answers", ICO, status=1).stderr
    assert fault in said
    assert str(path) in said


@pytest.mark.parametrize(
    ("keys", "tone", "alarms"),
    [
        (("autocratic_chief", "passive_board", "overtrading"), "good", []),  # 10, 15 and 25: each at its limit
        (("autocratic_chief", "no_budgets"), "middling", ["defects"]),
        (("autocratic_chief", "passive_board", "overtrading", "terminal_signs"), "bad", []),
        (("overtrading", "big_project"), "bad", ["mistakes"]),
    ],
)
def test_a_limit_must_be_exceeded(keys, tone, alarms):
    conclusion = a_score_conclusion(yes_only_to(*keys), Language("en"))
    assert (conclusion.tone, re.findall(r"The (\w+) of management", conclusion.text)) == (tone, alarms)


@given(st.sets(st.sampled_from(KEYS)), st.sets(st.sampled_from(KEYS), min_size=1))
def test_what_is_said_of_a_part_holds_for_the_whole(yes, left_open):
    whole = yes_only_to(*yes)
    part = Answers({key: answer for key, answer in whole.argenti.items() if key not in left_open}).score()
    assert part.points is None
    assert part.is_over(TOTAL_LIMIT) in (None, whole.score().points > TOTAL_LIMIT)


def test_the_swot_sets_the_findings_beside_what_the_user_wrote():
    answers = Answers(swot={"strengths": ["A known brand."], "threats": ["Timber prices"]})
    (section,) = answered_sections(answers, ["Sales grew."], ["A loss."], Language("en"))
    assert [(each.heading, each.points) for each in section.blocks[-1].lists] == [
        ("Strengths", ["Sales grew.", "A known brand (the author's view)"]),
        ("Weaknesses", ["A loss."]),
        ("Opportunities", ["None listed."]),
        ("Threats", ["Timber prices"]),
    ]


@pytest.mark.slow
def test_the_report_shows_each_part_once_it_is_answered_and_with_no_build(loaded):
    def parts_shown(answers):
        loaded.file(f"data/answers/{LOADED_FIRM}.toml", answers.encode())
        loaded.run("export", "--ico", LOADED_FIRM, "-o", loaded.folder / "report.html")
        report = (loaded.folder / "report.html").read_text(encoding="utf-8")
        return [part for part in ("Is the board passive?", "SWOT analysis", "Timber prices") if part in report]

    assert parts_shown('overtrading = ""') == []
    assert parts_shown("overtrading = ne") == ["Is the board passive?"]
    assert parts_shown('threats = "Timber prices"') == ["SWOT analysis", "Timber prices"]
