"""Every indicator, declared once. To add a ratio, add it here."""

from dataclasses import dataclass, replace
from functools import cached_property

from models.indicator import Indicator, Term

TERMS = (
    Term("ebit", "ebt + interest_expense", "Earnings before interest and tax"),
    Term("revenues", "either(total_revenues, sales, 'sales stand in for total revenues')", "All revenues"),
    Term(
        "financial_assets",
        "cash + either(short_term_investments, 0, 'cash stands alone, as short-term financial assets are unknown')",
        "Cash and short-term financial assets",
    ),
    Term(
        "capped_interest_cover",
        "9 * sign(ebit) if interest_expense == 0 else clamp(ebit / interest_expense, -9, 9)",
        "Interest cover, held within ±9",
    ),
)


def _group(name: str, *indicators: Indicator) -> tuple[Indicator, ...]:
    return tuple(replace(indicator, group=name) for indicator in indicators)


INDICATORS = (
    *_group(
        "funds",
        Indicator(
            "net_working_capital",
            "current_assets - current_liabilities",
            "Net working capital",
            "Čistý pracovní kapitál",
            "amount",
        ),
    ),
    *_group(
        "profitability",
        Indicator("roa", "ebit / total_assets", "Return on assets", "Rentabilita aktiv", "percent"),
        Indicator(
            "roe", "net_income / positive(equity)", "Return on equity", "Rentabilita vlastního kapitálu", "percent"
        ),
        Indicator(
            "roce",
            "ebit / positive(equity + long_term_liabilities)",
            "Return on capital employed",
            "Rentabilita dlouhodobého kapitálu",
            "percent",
        ),
        Indicator("ros", "net_income / sales", "Return on sales", "Rentabilita tržeb", "percent"),
        Indicator("ebit_margin", "ebit / sales", "EBIT margin", "Marže EBIT", "percent"),
    ),
    *_group(
        "liquidity",
        Indicator(
            "current_ratio",
            "current_assets / current_liabilities",
            "Current ratio",
            "Běžná likvidita",
            zones="low < 1.5 <= advised <= 2.5 < high",
        ),
        Indicator(
            "quick_ratio",
            "(current_assets - inventories) / current_liabilities",
            "Quick ratio",
            "Pohotová likvidita",
            zones="low < 1 <= advised <= 1.5 < high",
        ),
        Indicator(
            "cash_ratio",
            "financial_assets / current_liabilities",
            "Cash ratio",
            "Okamžitá likvidita",
            zones="low < 0.2 <= advised <= 0.5 < high",
        ),
    ),
    *_group("activity", Indicator("asset_turnover", "sales / total_assets", "Asset turnover", "Obrat aktiv")),
    *_group(
        "debt",
        Indicator("debt_ratio", "liabilities / total_assets", "Debt ratio", "Celková zadluženost", "percent", "lower"),
        Indicator("equity_ratio", "equity / total_assets", "Equity ratio", "Podíl vlastního kapitálu", "percent"),
        Indicator("interest_cover", "ebit / interest_expense", "Interest cover", "Úrokové krytí"),
    ),
    *_group(
        "growth",
        Indicator(
            "sales_growth", "(sales - prior(sales)) / abs(prior(sales))", "Sales growth", "Růst tržeb", "percent"
        ),
        Indicator(
            "asset_growth",
            "(total_assets - prior(total_assets)) / abs(prior(total_assets))",
            "Asset growth",
            "Růst aktiv",
            "percent",
        ),
    ),
    *_group(
        "models",
        Indicator(
            "in05",
            "0.13 * total_assets / liabilities + 0.04 * capped_interest_cover + 3.97 * roa"
            " + 0.21 * revenues / total_assets + 0.09 * current_ratio",
            "IN05 index",
            "Index IN05",
            "score",
            zones="distress <= 0.9 < grey <= 1.6 < safe",
        ),
    ),
)


@dataclass(frozen=True)
class Catalogue:
    indicators: tuple[Indicator, ...] = INDICATORS
    terms: tuple[Term, ...] = TERMS

    @cached_property
    def by_name(self) -> dict[str, Indicator | Term]:
        declared: tuple[Indicator | Term, ...] = (*self.terms, *self.indicators)
        return {each.name: each for each in declared}
