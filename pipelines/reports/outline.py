"""The standard items laid out as the statutory forms are, with markings and indents."""

from dataclasses import dataclass

from models.forms import FORMS, Form, Line
from models.items import ITEMS

_TODAYS_FORMS = [FORMS[name] for name in ("assets_2016", "liabilities_2018", "income_2016", "cash_flow")]
# Items that the bridge takes as one line, less the accruals printed inside it or plus those printed elsewhere.
_ALMOST_ONE_LINE = {"current_assets", "receivables", "accrued_assets", "liabilities", "accrued_liabilities"}
_TOTALS = {"sales", "value_added", "net_cash_flow", "operating_cash_flow", "investing_cash_flow", "financing_cash_flow"}


@dataclass(frozen=True)
class Place:
    marking: str = ""
    indent: int = 0
    is_total: bool = False


def place_of_line(form: Form, line: Line) -> Place:
    above = [key for key in form.ancestors(line.key) if key != "total"]
    in_the_balance_sheet = "total" in form.by_key
    return Place(line.marking, len(above), bool(line.result_of) or (in_the_balance_sheet and not above))


def _place_of_item(item: str) -> Place:
    for form in _TODAYS_FORMS:
        terms = form.items[item].terms if item in form.items else ()
        if len(terms) == 1 or (terms and item in _ALMOST_ONE_LINE):
            place = place_of_line(form, form.by_key[terms[0].key])
            return Place(place.marking, place.indent, place.is_total or item in _TOTALS)
    return Place(is_total=item in _TOTALS)


PLACES = {item: _place_of_item(item) for item in ITEMS}
