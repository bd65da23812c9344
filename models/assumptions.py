"""What the user may set for the analysis, in `settings.toml`."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct
from msgspec.structs import asdict

from models.indicator import Direction, Unit

# A description ends the sentence "It must be ..." of an error message.
Rate = Annotated[float, Meta(gt=-1, lt=1, description="between -1 and 1, as rates are fractions: 0.19, not 19")]
Interest = Annotated[float, Meta(gt=0, lt=1, description="between 0 and 1, as rates are fractions: 0.05, not 5")]
Positive = Annotated[float, Meta(gt=0, lt=1e6, description="a number above zero and below a million")]
Weight = Annotated[float, Meta(gt=-1e6, lt=1e6, description="a number between minus and plus a million")]
Share = Annotated[float, Meta(ge=0, le=1, description="from 0 to 1, as shares are fractions: 0.2, not 20")]
SignCount = Annotated[int, Meta(ge=1, le=8, description="a whole number from 1 to 8")]
Year = Annotated[int, Meta(description="a year, such as 2021")]
Window = Annotated[int, Meta(ge=3, le=10, description="a whole number from 3 to 10")]
Currency = Annotated[str, Meta(pattern=r"^[A-Z]{3}\Z", description="a currency code in capitals, such as EUR")]
Formula = Annotated[str, Meta(max_length=1000, description="text in quotes, of at most 1,000 characters")]
Name = Annotated[
    str,
    Meta(
        pattern=r"^[a-z][a-z0-9]*(_[a-z0-9]+)*\Z",
        max_length=50,
        description="a name such as my_ratio_2: up to 50 small letters, digits and single underscores",
    ),
]

DEFAULT_WEIGHTS = dict.fromkeys(("roa", "debt_ratio", "current_ratio", "asset_turnover"), 1.0)  # of the overall order


class OwnIndicator(Struct, frozen=True, forbid_unknown_fields=True):
    """A new indicator; or, under an existing name, another formula or zones for it."""

    formula: Formula | None = None
    english: str | None = None
    czech: str | None = None
    unit: Unit | None = None
    better: Direction | None = None
    zones: str | None = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}


class PeerGroup(Struct, frozen=True, forbid_unknown_fields=True):
    """Firms that meet every condition given."""

    icos: tuple[str | int, ...] = ()
    nace: str | None = None
    regions: tuple[str, ...] = ()
    legal_forms: tuple[str | int, ...] = ()
    size_classes: tuple[Literal["micro", "small", "medium", "large"], ...] = ()


class VerdictLimits(Struct, frozen=True, forbid_unknown_fields=True):
    """Where a warning sign or a caveat begins."""

    sales_fall: Share = 0.2
    least_current_ratio: Positive = 1.0
    most_debt: Share = 0.9  # of assets
    least_interest_cover: Positive = 1.5
    models_share: Share = 0.5  # of the models that have a value, more than this are in distress
    signs_for_weak: SignCount = 2
    restatement: Share = 0.05  # of assets or sales
    stale_after_years: Annotated[float, Meta(gt=0, le=100, description="a number of years, up to 100")] = 2.0


class Assumptions(Struct, frozen=True, forbid_unknown_fields=True):
    nace_edition: Literal[2008, 2025] = 2008
    days: Literal[360, 365] = 360
    window: Window = 5  # years, for compound growth and risk-adjusted performance
    base_year: Year | None = None  # of horizontal analysis; by default each firm's first
    default_interest_rate: Interest = 0.05
    tax_rate: dict[Year, Rate] = {}
    risk_free_rate: dict[Year, Rate] = {}
    exchange_rates: dict[Currency, dict[Year, tuple[Positive, Positive]]] = {}
    minimum_business_premium: dict[str, Rate] = {}  # by NACE division, or "default"
    in95_weights: dict[str, tuple[Weight, Weight, Weight, Weight]] = {}  # likewise
    overall_weights: dict[Name, Positive] = {}
    verdict: VerdictLimits = VerdictLimits()
    indicators: dict[Name, OwnIndicator] = {}
    peer_groups: dict[str, PeerGroup] = {}
