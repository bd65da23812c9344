"""The file of a user's answers about a firm: writing the blank one, and reading it as people fill it in."""

import re
import tomllib
from collections.abc import Iterator
from difflib import get_close_matches

from extract.files.sniff import decode_text
from models.answers import GROUPS, QUESTIONS, SWOT_PROMPTS, Answers
from models.errors import RozvahaError
from models.text import fold
from pipelines.reports.language import Language
from warehouse.home import Home

_SWOT = "swot"
_HEADINGS = (*(group.key for group in GROUPS), _SWOT)
_KEYS = (*(question.key for question in QUESTIONS), *SWOT_PROMPTS)
_MEANINGS = dict.fromkeys(("yes", "y", "true", "ano", "a"), True) | dict.fromkeys(("no", "n", "false", "ne"), False)

_QUOTES = "\"'„“”‚‘’´`"
# A long text matches first, so that its lines stay as they are.
_LONG_TEXT_OR_ONE_WORD = re.compile(
    r"'''.*?'''|\"\"\".*?\"\"\"|^[ \t]*#[^\n]*"
    rf"|^[ \t]*(?P<key>\w+)[ \t\xa0]*=(?![ \t]*(?:'''|\"\"\"))"
    rf"[{_QUOTES} \t\xa0]*(?P<word>\w*)[{_QUOTES} \t\xa0]*(?:#[^\n]*)?$",
    re.DOTALL | re.MULTILINE,
)
_BULLET = re.compile(r"^[-–•*](\s+|$)")


def _blank_lines(ico: str, say: Language) -> Iterator[str]:
    yield "# " + say("Your answers about the firm {}, for its report. Fill in either part, or both.", ico)
    yield "# " + say("To check them, run `rozvaha answers {}`.", ico)
    yield "\n# " + say('Argenti\'s A-score: write "yes" or "no". What you leave empty is unknown, and not a no.')
    for group in GROUPS:
        yield f"\n[{group.key}]  # {say(group.name)}"
        for question in group.questions:
            yield f'\n# {say(question.text)}\n{question.key} = ""'
    yield f"\n[{_SWOT}]  # " + say("SWOT: write one point a line, between the lines with three apostrophes.")
    for key, prompt in SWOT_PROMPTS.items():
        yield f"\n# {say(prompt)}\n{key} = '''\n\n'''"


def write_blank_answers(home: Home, ico: str, say: Language) -> bool:
    """False if the firm has its file already, which then stays as it is."""
    path = home.answers_file(ico)
    text = "\n".join(_blank_lines(ico, say)) + "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        return False
    return True


def _with_plain_quotes(text: str) -> str:
    """People type a yes bare, or in the quotes that their editor makes, and TOML takes neither."""
    return _LONG_TEXT_OR_ONE_WORD.sub(
        lambda found: f'{found["key"]} = "{found["word"]}"' if found["key"] else found[0], text
    )


def _parsed(text: str) -> dict[str, object]:
    try:
        return tomllib.loads(_with_plain_quotes(text))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        if not place or text.count("'''") % 2:
            raise RozvahaError("A text or a list is not closed: its last ''' or ] is missing") from error
        line = text.split("\n")[int(place[1]) - 1].strip()
        if "overwrite" in str(error) or "twice" in str(error):
            raise RozvahaError(f"Line {place[1]} ({line}) repeats an earlier key or heading") from error
        raise RozvahaError(
            f'Line {place[1]} ({line}) cannot be read. Write an answer as key = "yes", in plain quotes, '
            "and the points of the SWOT between two lines with '''"
        ) from error


def _unknown(what: str, typed: str, known: tuple[str, ...]) -> RozvahaError:
    (nearest,) = get_close_matches(typed.lower(), known, n=1, cutoff=0)
    return RozvahaError(f"The {what} {typed} is unknown (the nearest is {nearest})")


def _entries(written: dict[str, object]) -> Iterator[tuple[str, object]]:
    """No key has two meanings, so it counts under any heading, or under none."""
    for name, value in written.items():
        if name in _KEYS or not isinstance(value, dict):
            yield name, value
        elif name in _HEADINGS:
            yield from value.items()
        else:
            raise _unknown("heading", name, _HEADINGS)


def _yes_or_no(key: str, value: object) -> bool | None:
    word = fold(str(value))
    if word and word not in _MEANINGS:
        raise RozvahaError(f'{key} is "{value}". It must be "yes" or "no" ("ano" or "ne"), or "" if you do not know')
    return _MEANINGS.get(word)


def _points(key: str, value: object) -> list[str]:
    lines = value.splitlines() if isinstance(value, str) else value
    if not isinstance(lines, list) or not all(isinstance(line, str) for line in lines):
        raise RozvahaError(f"{key} must be text, one point a line, between two lines with '''")
    points = (_BULLET.sub("", " ".join(line.split())) for line in lines)
    return list(dict.fromkeys(filter(None, points)))


def _answers(written: dict[str, object]) -> Answers:
    argenti: dict[str, bool] = {}
    swot: dict[str, list[str]] = {}
    seen = set()
    for key, value in _entries(written):
        if key not in _KEYS:
            raise _unknown("key", key, _KEYS)
        if key in seen:
            raise RozvahaError(f"The key {key} stands twice")
        seen.add(key)
        if key in SWOT_PROMPTS:
            if points := _points(key, value):
                swot[key] = points
        elif (answer := _yes_or_no(key, value)) is not None:
            argenti[key] = answer
    return Answers(argenti, swot)


def load_answers(home: Home, ico: str) -> Answers | None:
    """None if the firm has no file."""
    path = home.answers_file(ico)
    if not path.exists():
        return None
    try:
        return _answers(_parsed(re.sub(r"\r\n?", "\n", decode_text(path.read_bytes()))))
    except (OSError, ValueError, RecursionError, RozvahaError) as error:
        raise RozvahaError(
            f"{path}: {str(error).rstrip('.')}. Mend the file; docs/answers.md has an example."
        ) from error
