"""Settings from the environment."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from models.clock import Clock
from models.errors import InvalidValueError, RozvahaError
from warehouse.home import Home
from warehouse.ledger.budget import Limits

JUSTICE_LIMITS = Limits(per_minute=50, per_day=3000)
_LARGEST_NUMBER = 1_000_000  # timers overflow on far larger ones
_MOST_WORKERS = 256


@dataclass(frozen=True)
class Settings:
    home: Home
    justice_url: str = "https://or.justice.cz"
    ares_url: str = "https://ares.gov.cz/ekonomicke-subjekty-v-be/rest"
    portal_url: str = "https://verejnerejstriky.msp.gov.cz"
    res_url: str = "https://opendata.csu.gov.cz/soubory/od/od_org03/res_data.csv"
    cnb_url: str = "https://api.cnb.cz/cnbapi"
    contact: str | None = None
    timeout: float = 30
    workers: int = min(4, os.cpu_count() or 1)
    read_seconds: float = 900
    read_megabytes: float = 3000
    justice_limits: Limits = JUSTICE_LIMITS
    clock: Clock = field(default_factory=Clock)


def _text(name: str, default: str) -> str:
    return os.environ.get(f"ROZVAHA_{name}", "").strip() or default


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


def _lowered(name: str, limit: int | None) -> int:
    """The register's limits can be lowered, never raised."""
    return max(1, int(min(limit or 0, _number(name, limit or 0))))


def _home() -> Home:
    typed = _text("HOME", "rozvaha-data")
    try:
        return Home(Path(typed).expanduser().absolute())
    except RuntimeError as error:
        raise InvalidValueError(
            f"ROZVAHA_HOME is {typed!r}, which names no user's folder; give a full path."
        ) from error


def settings_from_environment() -> Settings:
    return Settings(
        home=_home(),
        justice_url=_text("JUSTICE_URL", Settings.justice_url),
        ares_url=_text("ARES_URL", Settings.ares_url),
        portal_url=_text("PORTAL_URL", Settings.portal_url),
        res_url=_text("RES_URL", Settings.res_url),
        cnb_url=_text("CNB_URL", Settings.cnb_url),
        contact=_text("CONTACT", "") or None,
        timeout=_number("TIMEOUT", Settings.timeout),
        workers=max(1, int(min(_MOST_WORKERS, _number("WORKERS", Settings.workers)))),
        read_seconds=_number("READ_SECONDS", Settings.read_seconds),
        read_megabytes=_number("READ_MEGABYTES", Settings.read_megabytes),
        justice_limits=Limits(
            _lowered("REQUESTS_PER_MINUTE", JUSTICE_LIMITS.per_minute),
            _lowered("REQUESTS_PER_DAY", JUSTICE_LIMITS.per_day),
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
