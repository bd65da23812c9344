import ast
import io
import re
from collections import Counter
from string import Formatter

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from models.answers import GROUPS, QUESTIONS, SWOT_PROMPTS
from models.forms import FORMS
from models.messages.message import message_from_json, messages_from_json, messages_to_json
from models.messages.notes import Note
from models.messages.wording import IN_VIEWS, Wording, catalogue_text
from models.size import SIZE_CLASSES
from models.statement import Column, Kind, Outcome, Status
from pipelines.reports.language import Language
from tests.support.app import REPOSITORY
from transform.findings import news
from transform.findings.sentences import texts
from transform.indicators.catalogue import Catalogue
from warehouse import attribution

CZECH = {message.id: message.string for message in read_po(io.BytesIO(catalogue_text("cs")), locale="cs") if message.id}

WITHOUT_WORDS = {Note.DECLARED.value, Note.PART.value}
FROM_THE_READERS = {
    "Gross less correction",
    "Assets against liabilities",
    "The result in both statements",
    "Equity in both statements",
    "Subtotal",
    "The document names no IČO. Ingest it again with --ico.",
    "No balance sheet or profit and loss statement was found.",
    "No balance sheet or profit and loss statement was found (it seems to hold only the notes).",
    "all finance costs stand in for interest",
}


def labels_in_reports():
    for path in (REPOSITORY / "pipelines").rglob("*.html"):
        yield from (label for _, label, _, _ in extract_from_file("jinja2.ext:babel_extract", path, {"_": None}))
    in_models = (REPOSITORY / "models" / name for name in ("firm_filter.py", "messages/insolvency.py"))
    for path in (*(REPOSITORY / "pipelines").rglob("*.py"), *in_models):
        for call in (node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call)):
            name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
            texts = [each.value for each in call.args[:2] if isinstance(each, ast.Constant)]
            if name in ("say", "language", "self") and call.args and isinstance(call.args[0], ast.Constant):
                yield texts[0]
            elif name == "counted" and len(texts) == 2:
                yield tuple(texts)


def notes_in_formulas():
    for declared in Catalogue().by_name.values():
        for node in ast.walk(ast.parse(declared.formula)):
            if isinstance(node, ast.Call) and node.func.id in ("either", "unknown") and node.args[-1].value:
                yield node.args[-1].value


def terms():
    outcomes = (value for name, value in vars(attribution).items() if re.fullmatch("WRONG_ICO|NO_.*|SET_ASIDE", name))
    zones = (band.name for indicator in Catalogue().indicators for band in indicator.bands)
    kinds = ("strength", "weakness", "caveat")
    return {*Outcome, *outcomes, *zones, *kinds, *SIZE_CLASSES, *Column, *filter(None, Kind), *Status}


def test_the_czech_has_every_text_and_no_other():
    in_use = {
        *(note.value for note in Note),
        *texts(),
        *news.texts(),
        *(formula.note for form in FORMS.values() for formula in form.items.values() if formula.note),
        *notes_in_formulas(),
        *(term.english for term in Catalogue().terms),
        *labels_in_reports(),
        *terms(),
        *(text for group in GROUPS for text in (group.name, group.alarm) if text),
        *(question.text for question in QUESTIONS),
        *SWOT_PROMPTS.values(),
        *FROM_THE_READERS,
    }
    assert in_use - WITHOUT_WORDS - CZECH.keys() == set()
    assert CZECH.keys() - in_use == set()


def test_the_czech_keeps_every_placeholder():
    def placeholders(text):
        return sorted((name, style) for _, name, style, _ in Formatter().parse(text) if name is not None)

    for english, czech in CZECH.items():
        is_counted = isinstance(english, tuple)
        assert not is_counted or len(czech) == 3, english
        for form in czech if is_counted else [czech]:
            assert form, english
            assert placeholders(form) == placeholders(english[1] if is_counted else english), english


def test_each_text_is_translated_once():
    parts = (REPOSITORY / "models/messages/cs").iterdir()
    found = Counter(message.id for part in parts for message in read_po(io.BytesIO(part.read_bytes())) if message.id)
    assert [text for text, count in found.items() if count > 1] == []


@pytest.mark.parametrize(
    ("wording", "expected"),
    [
        (IN_VIEWS, "unknown: ebt, cash of the year before (no balance sheet)"),
        (Language("en"), "unknown: result before tax, cash of the year before (no balance sheet)"),
        (
            Language("cs"),
            "chybí za předchozí rok: výsledek hospodaření před zdaněním, peněžní prostředky (chybí rozvaha)",
        ),
    ],
)
def test_one_code_is_put_into_each_language(wording, expected):
    stored = Note.UNKNOWN_YEAR_BEFORE.of(items="ebt, cash", reason=Note.NO_BALANCE_SHEET.of()).to_json()
    assert wording.message(message_from_json(stored)) == expected


def test_what_the_user_wrote_stays_as_it_is():
    reason = "no balance sheet; see {cash} and my_notes"
    stored = messages_to_json([Note.CORRECTED.of(item="cash", reason=reason), Note.DECLARED.of(text="my {own} note")])
    worded = Wording("cs", labels_items=True).messages(messages_from_json(stored))
    assert worded == f"opraveno (peněžní prostředky): {reason}; my {{own}} note"
