"""Models that grade ratios: Kralicek, Grünwald and Tamari.

`steps(x, a, limit, b, ...)` is a up to the first limit, b over it, and so on. The settings can replace any table.
"""

from models.indicator import Indicator

_FIFTHS = "0, 20, 1, 40, 2, 60, 3, 80, 4"


def _grade(name: str, formula: str, english: str, czech: str) -> Indicator:
    return Indicator(f"kralicek_{name}", formula, f"Kralicek: {english}", f"Kralicek: {czech}", "score", "lower")


def _score(name: str, formula: str, english: str, czech: str) -> Indicator:
    return Indicator(
        f"grunwald_{name}", f"clamp({formula}, 0, 3)", f"Grünwald: {english}", f"Grünwald: {czech}", "score"
    )


def _points(name: str, formula: str, english: str, czech: str) -> Indicator:
    return Indicator(f"tamari_{name}", formula, f"Tamari: {english}", f"Tamari: {czech}", "score")


def _by_quartile(ratio: str) -> str:
    return f"steps({ratio}, 0, sector({ratio}, 'p25'), 3, sector({ratio}, 'median'), 6, sector({ratio}, 'p75'), 10)"


GROUPS = {
    "graded models": (
        Indicator("kralicek", "(kralicek_equity + kralicek_payback + kralicek_cash_flow + kralicek_roa) / 4",
                  "Kralicek's quick test", "Kralickův rychlý test", "score", "lower",
                  "safe < 2 <= grey <= 3 < distress", headline=True),
        Indicator("kralicek_points", "5 - kralicek", "Kralicek, in points", "Kralickův rychlý test v bodech",
                  "score", zones="distress < 2 <= grey <= 3 < safe"),
        Indicator("kralicek_sector",
                  f"(steps(percentile(equity_ratio), {_FIFTHS}) + steps(percentile(cash_earnings_to_sales), {_FIFTHS})"
                  f" + steps(percentile(roa), {_FIFTHS}) + (4 if liabilities <= financial_assets"
                  f" else 0 if cash_earnings <= 0 else steps(100 - percentile(debt_payback), {_FIFTHS}))) / 4",
                  "Kralicek, by sector percentiles", "Kralickův test podle percentilů odvětví", "score"),
        Indicator("grunwald", "(grunwald_roa + grunwald_roe + grunwald_liquidity + grunwald_inventory_cover"
                  " + grunwald_debt_cover + grunwald_interest_cover) / 6", "Grünwald's index",
                  "Grünwaldův index bonity",
                  "score", zones="ailing < 0.5 <= weak < 1 <= good < 2 <= strong"),
        Indicator("tamari", "tamari_equity + tamari_profit + tamari_liquidity + tamari_work_in_progress"
                  " + tamari_receivables + tamari_working_capital", "Tamari's index", "Tamariho index", "score",
                  zones="distress < 30 <= grey <= 60 < safe"),
    ),
    "grades": (
        Indicator("debt_payback", "(liabilities - financial_assets) / positive(cash_earnings)",
                  "Years to repay debt", "Doba splácení dluhu", "years", "lower"),
        Indicator("cash_earnings_to_sales", "cash_earnings / sales", "Cash earnings / sales", "CF / tržby", "percent"),
        _grade("equity", "steps(equity_ratio, 5, 0, 4, 0.1, 3, 0.2, 2, 0.3, 1)", "equity ratio",
               "kvóta vlastního kapitálu"),
        _grade("payback", "1 if liabilities <= financial_assets else 5 if cash_earnings <= 0 else 1 if debt_payback < 3"
               " else 2 if debt_payback < 5 else 3 if debt_payback < 12 else 4 if debt_payback <= 30 else 5",
               "years to repay debt", "doba splácení dluhu"),
        _grade("cash_flow", "steps(cash_earnings_to_sales, 5, 0, 4, 0.05, 3, 0.08, 2, 0.1, 1)",
               "cash earnings", "cash flow v tržbách"),
        _grade("roa", "steps(roa, 5, 0, 4, 0.08, 3, 0.12, 2, 0.15, 1)", "return on assets", "rentabilita aktiv"),
        _grade("stability", "(kralicek_equity + kralicek_payback) / 2", "stability", "finanční stabilita"),
        _grade("earnings", "(kralicek_cash_flow + kralicek_roa) / 2", "earnings", "výnosová situace"),
        _score("roa", "roa / loan_rate", "return on assets", "rentabilita aktiv"),
        _score("roe", "roe / (loan_rate * (1 - tax_rate)) if equity > 0 else 0", "return on equity",
               "rentabilita vlastního kapitálu"),
        _score("liquidity", "(financial_assets + short_term_receivables) / current_liabilities / 1.2",
               "liquidity", "provozní pohotová likvidita"),
        _score("inventory_cover",
               "3 * sign(net_working_capital) if inventories == 0 else net_working_capital / inventories / 0.7",
               "inventory cover", "krytí zásob pracovním kapitálem"),
        _score("debt_cover", "cash_earnings / (liabilities - provisions) / 0.3", "debt cover",
               "krytí dluhů peněžními toky"),
        _score("interest_cover", "3 * sign(ebit) if interest_expense == 0 else interest_cover / 2.5",
               "interest cover", "úrokové krytí"),
        Indicator("costs_to_work_in_progress", "operating_costs / work_in_progress",
                  "Operating costs / work in progress", "Provozní náklady / nedokončená výroba"),
        Indicator("costs_to_working_capital", "operating_costs / positive(net_working_capital)",
                  "Operating costs / working capital", "Provozní náklady / ČPK"),
        _points("equity", "steps(equity_to_debt, 0, 0.1, 5, 0.2, 10, 0.3, 15, 0.4, 20, 0.5, 25)", "equity",
                "vlastní kapitál"),
        _points("profit", "steps(net_roa, 0, sector(net_roa, 'median'), 5, sector(net_roa, 'p75'), 10)"
                " + (0 if net_income <= 0 else 15 if lowest_result > 0 else 0)", "profit", "zisk"),
        _points("liquidity", "steps(current_ratio, 0, 0.5, 5, 1.1, 10, 1.5, 15, 2, 20)", "liquidity", "likvidita"),
        _points("work_in_progress", f"10 if work_in_progress == 0 else {_by_quartile('costs_to_work_in_progress')}",
                "work in progress", "nedokončená výroba"),
        _points("receivables", f"10 if receivables == 0 else {_by_quartile('receivables_turnover')}", "receivables",
                "pohledávky"),
        _points("working_capital", f"0 if net_working_capital <= 0 else {_by_quartile('costs_to_working_capital')}",
                "working capital", "pracovní kapitál"),
    ),
}  # fmt: skip
