"""Funds, profit levels and ratios."""

from models.indicator import Indicator


def _activity(name: str, item: str, english: str, czech: str, is_owed: bool = False) -> tuple[Indicator, Indicator]:
    """Turnover and days. Paying late is neither plainly good nor bad."""
    return (
        Indicator(f"{name}_turnover", f"sales / {item}", f"{english} turnover", f"Obrat {czech}", "times",
                  "neither" if is_owed else "higher", headline=name == "asset"),
        Indicator(f"{name}_days", f"days * {item} / sales", f"{english} days", f"Doba obratu {czech}", "days",
                  "neither" if is_owed else "lower", headline=name in ("inventory", "receivables")),
    )  # fmt: skip


GROUPS = {
    "funds": (
        Indicator("net_working_capital", "current_assets - current_liabilities",
                  "Net working capital", "Čistý pracovní kapitál", "amount", headline=True),
        Indicator("net_monetary_assets", "net_working_capital - inventories",
                  "Net monetary assets", "Čistý peněžní majetek", "amount"),
        Indicator("net_cash", "financial_assets - current_liabilities", "Net cash", "Čisté pohotové prostředky",
                  "amount"),
        Indicator("ebitda", "ebit + write_downs", "EBITDA", "EBITDA", "amount"),
        Indicator("ebit", "ebt + interest_expense", "EBIT", "EBIT", "amount"),
        Indicator("profit_before_tax", "ebt", "Result before tax (EBT)", "Zisk před zdaněním (EBT)", "amount"),
        Indicator("eat", "net_income", "Result after tax (EAT)", "Zisk po zdanění (EAT)", "amount"),
        Indicator("gross_value_added", "value_added", "Value added", "Přidaná hodnota", "amount"),
        Indicator("cash_earnings",
                  "net_income + write_downs + either(change(provisions), 0, 'the change in provisions is unknown "
                  "and left out')",
                  "Cash earnings (CF)", "Potenciální cash flow", "amount"),
    ),
    "profitability": (
        Indicator("roa", "ebit / total_assets", "Return on assets", "Rentabilita aktiv (ROA)", "percent",
                  headline=True),
        Indicator("roe", "net_income / positive(equity)",
                  "Return on equity", "Rentabilita vlastního kapitálu (ROE)", "percent", headline=True),
        Indicator("roce", "ebit / positive(equity + long_term_liabilities)",
                  "Return on capital employed", "Rentabilita dlouhodobého kapitálu (ROCE)", "percent", headline=True),
        Indicator("roce_after_tax",
                  "(net_income + interest_expense * (1 - tax_rate)) / positive(equity + long_term_liabilities)",
                  "Return on capital employed, after tax", "Rentabilita dlouhodobého kapitálu po zdanění", "percent"),
        Indicator("ros", "net_income / sales", "Return on sales", "Rentabilita tržeb (ROS)", "percent",
                  headline=True),
        Indicator("ebit_margin", "ebit / sales", "EBIT margin", "Marže EBIT", "percent", headline=True),
        Indicator("net_roa", "net_income / total_assets", "Net return on assets", "Čistá rentabilita aktiv", "percent"),
        Indicator("ebitda_margin", "ebitda / sales", "EBITDA margin", "Marže EBITDA", "percent"),
    ),
    "liquidity": (
        Indicator("current_ratio", "current_assets / current_liabilities", "Current ratio", "Běžná likvidita",
                  zones="low < 1.5 <= advised <= 2.5 < high", headline=True),
        Indicator("quick_ratio", "(current_assets - inventories) / current_liabilities", "Quick ratio",
                  "Pohotová likvidita", zones="low < 1 <= advised <= 1.5 < high", headline=True),
        Indicator("cash_ratio", "financial_assets / current_liabilities", "Cash ratio", "Okamžitá likvidita",
                  zones="low < 0.2 <= advised <= 0.5 < high", headline=True),
    ),
    "activity": (
        *_activity("asset", "total_assets", "Asset", "aktiv"),
        *_activity("fixed_asset", "fixed_assets", "Fixed asset", "stálých aktiv"),
        *_activity("inventory", "inventories", "Inventory", "zásob"),
        *_activity("receivables", "receivables", "Receivables", "pohledávek"),
        *_activity("trade_receivables", "trade_receivables", "Trade receivables", "obchodních pohledávek"),
        *_activity("current_liabilities", "current_liabilities", "Current liabilities", "krátkodobých závazků", True),
        *_activity("trade_payables", "trade_payables", "Trade payables", "obchodních závazků", True),
        Indicator("cash_cycle", "days * (inventories + trade_receivables - trade_payables) / sales",
                  "Cash cycle", "Obratový cyklus peněz", "days", "lower"),
    ),
    "debt": (
        Indicator("debt_ratio", "liabilities / total_assets",
                  "Debt ratio", "Celková zadluženost", "percent", "lower", headline=True),
        Indicator("equity_ratio", "equity / total_assets",
                  "Equity ratio", "Koeficient samofinancování", "percent", headline=True),
        Indicator("debt_to_equity", "liabilities / positive(equity)", "Debt to equity", "Míra zadluženosti",
                  better="lower"),
        Indicator("leverage", "total_assets / positive(equity)", "Leverage", "Finanční páka", better="lower"),
        Indicator("interest_cover", "ebit / interest_expense", "Interest cover", "Úrokové krytí", headline=True),
        Indicator("interest_burden", "interest_expense / positive(ebit)",
                  "Interest burden", "Úrokové zatížení", "percent", "lower"),
        Indicator("fixed_asset_cover", "(equity + long_term_liabilities) / fixed_assets",
                  "Fixed assets covered by long-term capital", "Krytí stálých aktiv dlouhodobými zdroji"),
    ),
    "per share": (
        Indicator("earnings_per_share", "net_income / shares", "Earnings per share", "Zisk na akcii", "per share"),
        Indicator("book_value_per_share", "equity / shares", "Book value per share", "Účetní hodnota akcie",
                  "per share"),
        Indicator("price_earnings", "shares * share_price / positive(net_income)", "P/E", "Poměr P/E",
                  better="neither"),
        Indicator("earnings_yield", "net_income / (shares * share_price)", "Earnings yield", "Ziskový výnos",
                  "percent"),
        Indicator("dividend_yield", "dividends / (shares * share_price)", "Dividend yield", "Dividendový výnos",
                  "percent"),
    ),
}  # fmt: skip
