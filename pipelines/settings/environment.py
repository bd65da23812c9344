"""Settings from the environment."""

import os
import sys
from dataclasses import dataclass, field
from pathlib import Path

from models.clock import Clock
from models.errors import InvalidValueError, RozvahaError
from warehouse.home import Home
from warehouse.ledger.budget import Limits

# The register's own limits, which can be lowered and never raised.
_REQUESTS_PER_MINUTE = 50
_REQUESTS_PER_DAY = 3000
JUSTICE_LIMITS = Limits(_REQUESTS_PER_MINUTE, _REQUESTS_PER_DAY)

_LARGEST_NUMBER = 1_000_000  # timers overflow on far larger ones
_MOST_WORKERS = 256  # more is a slip of the hand, and would only exhaust the memory
_MOST_WORKERS_BY_DEFAULT = 4  # each may take gigabytes on a scan, and a laptop has other work


@dataclass(frozen=True)
class Settings:
    home: Home
    justice_url: str = "https://or.justice.cz"
    ares_url: str = "https://ares.gov.cz/ekonomicke-subjekty-v-be/rest"
    portal_url: str = "https://verejnerejstriky.msp.gov.cz"
    res_url: str = "https://opendata.csu.gov.cz/soubory/od/od_org03/res_data.csv"
    cnb_url: str = "https://api.cnb.cz/cnbapi"
    isir_url: str = "https://isir.justice.cz:8443/isir_cuzk_ws/IsirWsCuzkService"
    insolvency_days: int = 7  # after which a firm is checked again
    contact: str | None = None
    timeout: float = 30
    workers: int = min(_MOST_WORKERS_BY_DEFAULT, os.cpu_count() or 1)
    read_seconds: float = 900
    read_megabytes: float = 3000
    justice_limits: Limits = JUSTICE_LIMITS
    clock: Clock = field(default_factory=Clock)


def _text(name: str, default: str) -> str:
    typed = os.environ.get(f"ROZVAHA_{name}", "").strip()
    if sys.platform == "win32":
        typed = typed.strip('"')  # the Command Prompt keeps the quotes of `set NAME="value"` in the value
    return typed or default


def _number(name: str, default: float) -> float:
    typed = _text(name, str(default))
    try:
        if 0 < (number := float(typed)) <= _LARGEST_NUMBER:
            return number
    except ValueError:
        pass
    raise InvalidValueError(
        f"ROZVAHA_{name} is {typed!r}; set it to a number above zero and up to {_LARGEST_NUMBER}, or unset it."
    )


def _count(name: str, default: int, at_most: int) -> int:
    whole = int(_number(name, default))
    return max(1, min(whole, at_most))


def _path(name: str, default: str) -> Path:
    typed = _text(name, default)
    try:
        return Path(typed).expanduser()
    except RuntimeError as error:
        raise InvalidValueError(
            f"ROZVAHA_{name} is {typed!r}, which names no user's folder; give a full path."
        ) from error


def named_settings_file() -> Path | None:
    return _path("SETTINGS", "") if _text("SETTINGS", "") else None


def language_variable() -> str:
    return _text("LANG", "")


def settings_from_environment() -> Settings:
    return Settings(
        home=Home(_path("HOME", "rozvaha-data").absolute()),
        justice_url=_text("JUSTICE_URL", Settings.justice_url),
        ares_url=_text("ARES_URL", Settings.ares_url),
        portal_url=_text("PORTAL_URL", Settings.portal_url),
        res_url=_text("RES_URL", Settings.res_url),
        cnb_url=_text("CNB_URL", Settings.cnb_url),
        isir_url=_text("ISIR_URL", Settings.isir_url),
        insolvency_days=_count("INSOLVENCY_DAYS", Settings.insolvency_days, at_most=_LARGEST_NUMBER),
        contact=_text("CONTACT", "") or None,
        timeout=_number("TIMEOUT", Settings.timeout),
        workers=_count("WORKERS", Settings.workers, at_most=_MOST_WORKERS),
        read_seconds=_number("READ_SECONDS", Settings.read_seconds),
        read_megabytes=_number("READ_MEGABYTES", Settings.read_megabytes),
        justice_limits=Limits(
            per_minute=_count("REQUESTS_PER_MINUTE", _REQUESTS_PER_MINUTE, at_most=_REQUESTS_PER_MINUTE),
            per_day=_count("REQUESTS_PER_DAY", _REQUESTS_PER_DAY, at_most=_REQUESTS_PER_DAY),
        ),
    )


def settings_for_real_data() -> Settings:
    """Made-up firms must never enter a real sector's panel, nor the next demo erase real ones."""
    settings = settings_from_environment()
    if settings.home.is_demo:
        raise RozvahaError(f"{settings.home.folder} holds the demo's made-up data. Set ROZVAHA_HOME to another folder.")
    return settings


def turn_off_prefect_telemetry() -> None:
    """Unless the operator has asked for it. Prefect reads this when it is imported."""
    os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
    os.environ.setdefault("PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY", "false")
    os.environ.setdefault("DO_NOT_TRACK", "1")
