"""What `correct` says: the old and the new value of whatever changed."""

from decimal import Decimal

from models.items import ITEMS, UNSCALED_ITEMS
from models.printed import plain
from pipelines.jobs.corrections.apply import Effect
from pipelines.progress import log
from pipelines.reports.terminal.printing import print_line
from warehouse.database import Record


def _number(value: Decimal | float | None, if_none: str) -> str:
    return if_none if value is None else f"{Decimal(plain(value)):,f}".replace(",", " ")


def _figure(figures: Record, item: str) -> str:
    figure = _number(figures.get(item), "unknown")
    if figures.get(item) is not None and item not in UNSCALED_ITEMS:
        figure += f" {figures['currency']}"
    suspect_items = (figures.get("suspect_items") or "").split()
    return f"{figure} (suspect)" if item in suspect_items else figure


def show_effect(ico: str, year: int, name: str, effect: Effect) -> None:
    if cell := effect.cell:
        old, new = _number(cell.old, "empty"), _number(cell.new, "empty")
        print_line(f"{ico} {year} {cell.name} in {cell.file_name}: {old} → {new}")
    figures = {item: (_figure(effect.before, item), _figure(effect.after, item)) for item in ITEMS}
    for item, (old, new) in figures.items():
        if old != new or item == name:
            print_line(f"{ico} {year} {item}: {old} → {new}")
    if all(old == new for old, new in figures.values()):
        warning = f"This has no effect on the figures that stand for {year}."
        if cell and cell.old != cell.new:
            warning += " No item rests on this cell, or another document or a correction of the item goes before it."
        log.warning(warning)
