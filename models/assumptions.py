"""What the user may set for the analysis, in `settings.toml`."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from models.indicator import Direction, Unit

Rate = Annotated[float, Meta(gt=-1, lt=1)]  # a fraction: 0.19, not 19
Positive = Annotated[float, Meta(gt=0, lt=1e6)]
Weight = Annotated[float, Meta(gt=-1e6, lt=1e6)]
Name = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9]*(_[a-z0-9]+)*\Z", max_length=50)]


class OwnIndicator(Struct, frozen=True, forbid_unknown_fields=True):
    """A new indicator; or, under an existing name, another formula or zones for it."""

    formula: Annotated[str, Meta(max_length=1000)] | None = None
    english: str | None = None
    czech: str | None = None
    unit: Unit | None = None
    better: Direction | None = None
    zones: str | None = None


class PeerGroup(Struct, frozen=True, forbid_unknown_fields=True):
    """Firms that meet every condition given."""

    icos: tuple[str | int, ...] = ()
    nace: str | None = None
    regions: tuple[str, ...] = ()
    legal_forms: tuple[str | int, ...] = ()
    size_classes: tuple[Literal["micro", "small", "medium", "large"], ...] = ()


class Assumptions(Struct, frozen=True, forbid_unknown_fields=True):
    nace_edition: Literal[2008, 2025] = 2008
    days: Literal[360, 365] = 360
    window: Annotated[int, Meta(ge=3, le=10)] = 5  # years, for compound growth and risk-adjusted performance
    base_year: int | None = None  # of horizontal analysis; by default each firm's first
    default_interest_rate: Annotated[float, Meta(gt=0, lt=1)] = 0.05
    tax_rate: dict[int, Rate] = {}
    risk_free_rate: dict[int, Rate] = {}
    exchange_rates: dict[Annotated[str, Meta(pattern=r"^[A-Z]{3}\Z")], dict[int, tuple[Positive, Positive]]] = {}
    minimum_business_premium: dict[str, Rate] = {}  # by NACE division, or "default"
    in95_weights: dict[str, tuple[Weight, Weight, Weight, Weight]] = {}  # likewise
    overall_weights: dict[Name, Positive] = {}
    indicators: dict[Name, OwnIndicator] = {}
    peer_groups: dict[str, PeerGroup] = {}
