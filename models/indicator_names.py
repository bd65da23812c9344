"""Indicators as people call them: by name, by their Czech or English label, or by a usual abbreviation."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from models.errors import InvalidValueError
from models.indicator import Indicator
from models.text import fold

# Only names that mean one thing. "Likvidita" or "Z-skóre" may be any of several.
_OTHER_NAMES = {
    "roa": ("rentabilita aktiv", "rentabilita celkových aktiv", "rentabilita celkového kapitálu", "produkční síla",
            "EBIT / aktiva"),
    "roe": ("rentabilita vlastního kapitálu", "rentabilita VK"),
    "ebit_margin": ("EBIT marže", "EBIT / tržby"),
    "ebitda_margin": ("EBITDA marže", "EBITDA / tržby"),
    "current_ratio": ("L3", "likvidita L3", "likvidita 3. stupně", "likvidita III. stupně", "celková likvidita"),
    "quick_ratio": ("L2", "likvidita L2", "likvidita 2. stupně", "likvidita II. stupně", "acid test"),
    "cash_ratio": ("L1", "likvidita L1", "likvidita 1. stupně", "likvidita I. stupně", "peněžní likvidita",
                   "hotovostní likvidita"),
    "net_working_capital": ("ČPK", "NWC"),
    "asset_turnover": ("obrat celkových aktiv", "obratovost aktiv", "tržby / aktiva"),
    "debt_ratio": ("ukazatel věřitelského rizika", "cizí zdroje / aktiva"),
    "equity_ratio": ("podíl vlastního kapitálu", "kvóta vlastního kapitálu", "VK / A", "VK / aktiva"),
    "debt_to_equity": ("D/E", "zadluženost vlastního kapitálu"),
    "interest_cover": ("interest coverage",),
    "profit_before_tax": ("EBT", "výsledek před zdaněním", "zisk před zdaněním"),
    "earnings_per_share": ("EPS",),
    "cost_of_equity": ("re", "alternativní náklad vlastního kapitálu", "alternativní náklad na vlastní kapitál"),
    "riskless_return": ("rf",),
    # Earlier labels, which users' files may have.
    "eat": ("Výsledek po zdanění (EAT)",),
    "roce": ("Rentabilita dlouhodobého kapitálu",),
    "ros": ("Rentabilita tržeb",),
    "sales_growth": ("Růst tržeb",),
    "asset_growth": ("Růst aktiv",),
    "sales_cagr": ("Průměrný roční růst tržeb",),
    "asset_cagr": ("Průměrný roční růst aktiv",),
    "ebit_cagr": ("Průměrný roční růst EBIT",),
    "risk_adjusted_asset_growth": ("Růst aktiv po zohlednění rizika",),
    "risk_adjusted_sales_growth": ("Růst tržeb po zohlednění rizika",),
    "altman_z_private": ("Altmanovo Z′ (neobchodované firmy)",),
    "altman_z_non_manufacturing": ("Altmanovo Z″",),
    "altman_z_emerging": ("Altman pro rozvíjející se trhy",),
    "taffler_basic": ("Tafflerův model, základní",),
    "retained_to_assets": ("Zadržený zisk / aktiva",),
    "capped_interest_cover": ("Úrokové krytí, nejvýše ±9",),
    "kralicek_points": ("Kralicek, v bodech",),
    "kralicek_sector": ("Kralicek, podle percentilů odvětví",),
    "wacc": ("Průměrné náklady kapitálu",),
    **{
        f"dupont_{method}_{factor}": (f"Vliv {of} ({by})",)
        for factor, of in {"margin": "rentability tržeb", "turnover": "obratu aktiv",
                           "leverage": "finanční páky"}.items()
        for method, by in {"successive": "postupné změny", "logarithmic": "logaritmická metoda",
                           "functional": "funkcionální metoda"}.items()
    },
}  # fmt: skip

_TWO_NAMES = re.compile(r"(.+?) ?\((.+)\)|(.+?) [-–] (.+)")


def _key(text: str) -> str:
    """Primes stay, as they alone tell Altman's models apart."""
    primed = re.sub('[″"]', "''", re.sub("[′’´]", "'", text))
    return re.sub(r"[^\w'/]|_", "", fold(primed))


class IndicatorNames:
    def __init__(self, indicators: Iterable[Indicator]) -> None:
        self._by_name = {each.name: each for each in indicators}
        called = [(other, name) for name, others in _OTHER_NAMES.items() for other in others]
        for each in reversed(self._by_name.values()):  # so that a user's label does not take a built-in one's place
            called += [(each.czech, each.name), (each.english, each.name)]
        called += [(name, name) for name in self._by_name]
        self._by_key = {_key(text): self._by_name[name] for text, name in called if name in self._by_name}

    def _by_both_names(self, typed: str) -> Indicator | None:
        """Of `Rentabilita aktiv (ROA)`. An addition that is not understood may change the meaning."""
        if not (match := _TWO_NAMES.fullmatch(typed)):
            return None
        first, second = (self._by_key.get(_key(part)) for part in match.groups() if part)
        return first if first == second else None

    def find(self, typed: str) -> Indicator:
        if found := self._by_name.get(typed) or self._by_key.get(_key(typed)) or self._by_both_names(typed):
            return found
        nearest = [self._by_key[key] for key in get_close_matches(_key(typed), self._by_key, n=3)]
        guesses = " or ".join(f"{each.name} ({each.czech})" for each in dict.fromkeys(nearest))
        hint = f"Did you mean {guesses}? " if guesses else ""
        raise InvalidValueError(
            f"{typed!r} is an unknown indicator. {hint}Take a name from `rozvaha sql 'FROM indicator_catalogue'`, "
            "declare it in the settings, or delete the line"
        )
