"""Labels for the terminal's narrow columns."""

from pipelines.reports.language import Language
from warehouse.database import Record


def indicator_label(say: Language, indicator: Record, currency: str | None) -> str:
    """`currency` is that of all the amounts beside it, if they share one. An English name has its days in it."""
    label = say.label(indicator, currency)
    lacks_its_unit = indicator["unit"] == "days" and say.is_czech and label == say.of(indicator)
    return say("{} (days)", label) if lacks_its_unit else label
