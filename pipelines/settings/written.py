"""`settings.toml` as it is written, before any of it is checked."""

import tomllib
from pathlib import Path
from typing import Any, Literal

from extract.files.sniff import decode_text
from models.errors import RozvahaError
from pipelines.settings.environment import named_settings_file
from warehouse.home import Home

LanguageCode = Literal["en", "cs"]


def settings_path(home: Home) -> Path:
    return named_settings_file() or home.settings_file


def written_settings(home: Home) -> dict[str, Any]:
    """The data folder need not have the file, but one that is named must exist."""
    if not named_settings_file() and not home.settings_file.exists():
        return {}
    return tomllib.loads(decode_text(settings_path(home).read_bytes()))


def mistake_in(home: Home, fault: str) -> RozvahaError:
    return RozvahaError(f"{settings_path(home)}: {fault.rstrip('.')}. Mend the file; docs/settings.md has an example.")
