"""The language of whatever takes `--lang`, where the option is not given."""

from typing import get_args

from models.errors import InvalidValueError
from pipelines.progress import log
from pipelines.settings.environment import language_variable
from pipelines.settings.faults import faults_in
from pipelines.settings.written import LanguageCode, mistake_in, settings_path, written_settings
from warehouse.home import Home

_DEFAULT = "en"


def _from_the_file(home: Home) -> str | None:
    try:
        language = written_settings(home).get("language")
    except (OSError, ValueError, RecursionError):
        # Looking at the warehouse needs nothing else from the file, and a command that does says what is wrong.
        log.warning(f"{settings_path(home)} cannot be read, so the language is English.")
        return _DEFAULT
    if language is None:
        return None
    if fault := next(faults_in(language, LanguageCode, ("language",)), None):
        raise mistake_in(home, fault)
    return str(language)


def chosen_language(home: Home) -> str | None:
    """ROZVAHA_LANG goes before the key `language` in the settings."""
    if not (typed := language_variable()):
        return _from_the_file(home)
    codes = get_args(LanguageCode)
    if typed.lower() not in codes:
        raise InvalidValueError(f"ROZVAHA_LANG is {typed!r}; set it to {' or '.join(codes)}, or unset it.")
    return typed.lower()


def default_language(home: Home) -> str:
    return chosen_language(home) or _DEFAULT
