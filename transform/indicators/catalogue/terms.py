"""Parts that several formulas share."""

from models.indicator import Term

TERMS = (
    Term("revenues", "either(total_revenues, sales, 'sales stand in for total revenues')", "All revenues"),
    Term("financial_assets",
         "cash + either(short_term_investments, 0, 'cash stands alone, as short-term financial assets are unknown')",
         "Cash and short-term financial assets"),
    Term("write_downs", "either(depreciation, value_adjustments, 'all value adjustments stand in for depreciation')",
         "Depreciation, which the short form does not show apart"),
    Term("accumulated_earnings", "profit_funds + retained_earnings + result_in_equity",
         "Funds from profit, and the results of past years and of the period"),
    Term("operating_costs", "sales + other_operating_revenues - operating_result", "All operating costs"),
    Term("bank_loans", "long_term_bank_loans + short_term_bank_loans", "Bank loans"),
    Term("interest_bearing_debt",
         "bank_loans + either(long_term_bonds + short_term_bonds, 0, 'bonds are unknown and left out')",
         "Bank loans and bonds"),
    Term("short_term_debt",
         "either(short_term_bank_loans + short_term_assistance + short_term_bonds, 0,"
         " 'short-term loans are unknown, so they count as operating')",
         "Short-term loans, assistance and bonds"),
    Term("unpaid_capital", "either(subscribed_capital_receivable, 0, '')", "Subscribed capital not yet paid"),
    Term("disposal_gain", "either(asset_sales - assets_sold, 0, '')",
         "The gain on fixed assets sold, where the statement shows it"),
    Term("operating_assets", "total_assets - fixed_assets - cash - unpaid_capital", "Assets that operations tie up"),
    Term("operating_liabilities", "total_assets - equity - long_term_liabilities - short_term_debt",
         "Payables, provisions and accruals"),
    Term("paid_capital", "positive(equity) + interest_bearing_debt", "Capital that has a price"),
    Term("debt_rate", "interest_expense / interest_bearing_debt if interest_bearing_debt > 0 else 0",
         "The rate paid on debt"),
    Term("break_even_roa", "paid_capital / total_assets * debt_rate",
         "The return at which debt neither helps nor harms"),
    Term("safe_liquidity",
         "max(either(sector(current_ratio, 'aggregate'), 1.2,"
         " 'with no sector, or too few firms in it, 1.2 is taken as safe liquidity'), 1.2)",
         "The sector's current ratio, at least 1.2"),
    Term("kept_after_tax", "net_income / ebt if ebt != 0 else 1 - tax_rate", "The share of profit that tax leaves"),
    Term("loan_rate",
         "either(positive(interest_expense) / positive(bank_loans), default_interest_rate,"
         " 'the default interest rate is used')",
         "The rate paid on bank loans"),
    Term("lowest_result", "min(min(min(net_income, prior(net_income)), prior(net_income, 2)),"
         " min(prior(net_income, 3), prior(net_income, 4)))", "The worst result of five years"),
)  # fmt: skip
