"""Economic value added, with the cost of equity from the Ministry of Industry's build-up model (INFA)."""

from models.indicator import Indicator


def _rate(name: str, formula: str, english: str, czech: str) -> Indicator:
    return Indicator(name, formula, english, czech, "percent", "lower")


_BILLIONS = "paid_capital * closing_rate / 1e9"

GROUPS = {
    "value": (
        Indicator("eva_equity", "(roe - cost_of_equity) * equity", "EVA, equity form", "EVA equity", "amount"),
        Indicator("eva_entity", "ebit * (1 - tax_rate) - wacc * paid_capital", "EVA, entity form", "EVA entity",
                  "amount"),
        _rate("wacc", "(cost_of_equity * equity + debt_rate * (1 - tax_rate) * interest_bearing_debt) / paid_capital",
              "Weighted average cost of capital", "Vážené průměrné náklady kapitálu (WACC)"),
        _rate("cost_of_equity",
              "clamp((unlevered_cost * paid_capital - kept_after_tax * debt_rate * interest_bearing_debt)"
              " / equity, unlevered_cost, unlevered_cost + 0.1)", "Cost of equity", "Náklady vlastního kapitálu"),
        _rate("unlevered_cost", "riskless_return + size_premium + business_premium + stability_premium",
              "Cost of capital without debt", "Náklady kapitálu nezadluženého podniku"),
        Indicator("riskless_return", "risk_free_rate", "Risk-free rate", "Bezriziková sazba", "percent", "neither"),
        _rate("size_premium", f"0.05 if {_BILLIONS} <= 0.1 else max(3 - {_BILLIONS}, 0) ** 2 / 168.2",
              "Size premium", "Přirážka za velikost"),
        _rate("business_premium",
              "0.1 if roa < 0 else minimum_business_premium if roa > break_even_roa or break_even_roa == 0"
              " else ((break_even_roa - roa) / break_even_roa) ** 2 * 0.1", "Business risk premium",
              "Přirážka za podnikatelské riziko"),
        _rate("stability_premium", "clamp((safe_liquidity - current_ratio) / (safe_liquidity - 1), 0, 1) ** 2 * 0.1",
              "Financial stability premium", "Přirážka za finanční stabilitu"),
        _rate("structure_premium", "cost_of_equity - unlevered_cost",
              "Financial structure premium", "Přirážka za finanční strukturu"),
    ),
}  # fmt: skip
