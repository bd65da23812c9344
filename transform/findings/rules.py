"""The rules that give findings: short sentences, each with its numbers. None is a forecast.

Conditions are SQL over the columns of facts.sql and derived_facts.sql; templates.py explains the placeholders. The
Czech is in models/messages/cs/findings.po. The thresholds are our own.
"""

from typing import Literal, NamedTuple

from transform.findings.templates import Phrase

QUARTER = 25  # in percentile points
MOST_OF_A_KIND = 5  # strengths, and weaknesses
_LEAST_TREND = 0.1  # of the first year's value; a smaller change in three years is no trend
# A table may give only the result before tax, with which this is no warning sign, but still a weakness.
_THIN_COVER = "(net_income IS NULL AND ebt > 0 AND interest_cover < least_interest_cover)"


class Rule(NamedTuple):
    name: str
    kind: Literal["strength", "weakness", "caveat"]
    weight: int  # for a lender or an owner, from 0 to 100
    indicator: str | None  # the sentence is followed by the firm's place in its sector by this one
    condition: str
    sentence: str


def _trend(indicator: str, direction: Literal["<", ">"]) -> str:
    """Three years, each above (>) or below (<) the one before."""
    now, middle, first = indicator, f"{indicator}_1", f"{indicator}_2"
    return (
        f"has_three_years AND {now} {direction} {middle} AND {middle} {direction} {first}"
        f" AND abs({now} - {first}) > greatest({_LEAST_TREND} * abs({first}), 0.01)"
    )


def _best(indicator: str) -> str:
    return f"list_contains(best, '{indicator}')"


def _worst(indicator: str) -> str:
    return f"list_contains(worst, '{indicator}')"


# In each theme, the first rule that fits gives the finding. A firm that is not trading gets no strength.
THEMES = {
    "profitability": (
        Rule("repeated_loss", "weakness", 95, "ros", "sign_repeated_loss",
             "The firm is losing money again{loss_size:phrase}."),
        Rule("loss", "weakness", 90, "ros", "sign_loss", "The firm is losing money{loss_size:phrase}."),
        Rule("loss_before_tax", "weakness", 88, "roa", "net_income IS NULL AND ebt < 0 AND roa IS NOT NULL",
             "The firm loses money before tax: return on assets is {roa:percent and before}."),
        Rule("operating_loss", "weakness", 70, None, "has_business AND net_income > 0 AND operating_result < 0",
             "The profit does not come from operations, which lost {operating_result:abs money}."),
        Rule("one_off_profit", "weakness", 65, None, "net_income > 0 AND ebt > 0 AND gain_on_assets_sold > ebt",
             "Without a gain of {gain_on_assets_sold:money} on fixed assets sold, there would be a loss before tax."),
        Rule("high_roe", "strength", 80, "roe", "is_profit_earned AND roe BETWEEN 0.12 AND 1 AND equity_ratio >= 0.2",
             "The owners' capital earns well: return on equity is {roe:percent and before}."),
        Rule("high_roa", "strength", 78, "roa", "is_profit_earned AND roa >= 0.1",
             "The assets earn well: return on assets is {roa:percent and before}."),
        Rule("high_net_roa", "strength", 78, None,
             "roa IS NULL AND is_profit_earned AND months = 12 AND result_to_assets >= 0.1",
             "The assets earn well: net profit is {result_to_assets:percent} of them."),
        Rule("falling_profit", "weakness", 60, None, "profit_growth < -0.3 AND prior_net_income > 0.01 * total_assets",
             "Net profit is {profit_growth:abs percent} lower than the year before{after_a_sale:phrase}."),
        Rule("falling_roa", "weakness", 58, "roa", "prior_roa >= 0.05 AND roa < prior_roa / 2",
             "Profitability has dropped sharply: return on assets is {roa:percent and before}."),
        Rule("top_quarter", "strength", 70, "roa", f"is_profit_earned AND roa > 0 AND {_best('roa')}",
             "Return on assets of {roa:percent} is in the sector's best quarter ({peers:worded})."),
        Rule("bottom_quarter", "weakness", 50, "roa", f"has_business AND roa < 0.1 AND {_worst('roa')}",
             "Return on assets of {roa:percent} is in the sector's worst quarter ({peers:worded})."),
        Rule("low_roa", "weakness", 50, "roa", "has_business AND roa BETWEEN 0 AND 0.02",
             "The firm barely earns: return on assets is {roa:percent and before}."),
        Rule("worsening", "weakness", 45, "roa", _trend("roa", "<"),
             "Return on assets has fallen each year since {first_year}: "
             "{roa_2:percent}, {roa_1:percent}, {roa:percent}."),
        Rule("improving", "strength", 60, "roa", f"is_profit_earned AND {_trend('roa', '>')}",
             "Return on assets has risen each year since {first_year}: "
             "{roa_2:percent}, {roa_1:percent}, {roa:percent}."),
        Rule("volatile", "weakness", 35, "roa",
             "has_three_years AND (roa - roa_1) * (roa_1 - roa_2) < 0"
             " AND least(abs(roa - roa_1), abs(roa_1 - roa_2)) > 0.05",
             "Return on assets is volatile: in three years it has swung between {lowest_roa:percent} and "
             "{highest_roa:percent}."),
        Rule("fair_roe", "strength", 50, "roe",
             "is_profit_earned AND roe BETWEEN 0.08 AND 0.12 AND equity_ratio >= 0.2",
             "The firm earns a fair return on equity of {roe:percent and before}."),
    ),
    "debt": (
        Rule("negative_equity", "weakness", 100, None, "equity < 0 AND debt_ratio > 1",
             "The firm owes more than it owns: its debt ratio is {debt_ratio:percent and before}."),
        Rule("negative_equity", "weakness", 100, None, "equity < 0 OR (equity = 0 AND total_assets > 0)",
             "Nothing is left of the owners' capital to protect creditors: equity is {equity:money}."),
        Rule("heavily_indebted", "weakness", 85, "debt_ratio", "sign_high_debt",
             "The firm is heavily indebted: its debt ratio is {debt_ratio:percent and before}."),
        Rule("heavily_indebted", "weakness", 76, "debt_ratio", f"debt_ratio > 0.75 AND {_THIN_COVER}",
             "The firm is heavily indebted: its debt ratio is {debt_ratio:percent and before}, and EBIT is only "
             "{interest_cover:ratio} times the interest expense."),
        Rule("thin_interest_cover", "weakness", 75, "interest_cover", f"sign_thin_interest_cover OR {_THIN_COVER}",
             "Earnings leave little room for interest: EBIT is {interest_cover:ratio} times the interest expense."),
        Rule("heavily_indebted", "weakness", 68, "debt_ratio", "debt_ratio > 0.75",
             "The firm is heavily indebted: its debt ratio is {debt_ratio:percent and before}."),
        Rule("rising_debt", "weakness", 62, "debt_ratio", "debt_ratio > 0.4 AND debt_ratio - prior_debt_ratio > 0.15",
             "Debt has risen sharply: the debt ratio is {debt_ratio:percent and before}."),
        Rule("low_debt", "strength", 75, "debt_ratio",
             "has_business AND debt_ratio BETWEEN 0 AND 0.4 AND coalesce(equity_ratio >= 0.5, true)",
             "The firm owes little: its debt ratio is {debt_ratio:percent and before}."),
        Rule("worsening", "weakness", 48, "debt_ratio", f"debt_ratio > 0.5 AND {_trend('debt_ratio', '>')}",
             "The debt ratio has risen each year since {first_year}: "
             "{debt_ratio_2:percent}, {debt_ratio_1:percent}, {debt_ratio:percent}."),
        Rule("bottom_quarter", "weakness", 46, "debt_ratio", f"debt_ratio > 0.4 AND {_worst('debt_ratio')}",
             "Debt ratio of {debt_ratio:percent} is in the sector's worst quarter ({peers:worded})."),
        Rule("top_quarter", "strength", 58, "debt_ratio",
             f"has_business AND debt_ratio >= 0 AND coalesce(equity_ratio >= 0.2, true) AND {_best('debt_ratio')}",
             "Debt ratio of {debt_ratio:percent} is in the sector's best quarter ({peers:worded})."),
        Rule("improving", "strength", 55, "debt_ratio",
             f"has_business AND debt_ratio >= 0 AND {_trend('debt_ratio', '<')}",
             "The debt ratio has fallen each year since {first_year}: "
             "{debt_ratio_2:percent}, {debt_ratio_1:percent}, {debt_ratio:percent}."),
        Rule("interest_covered", "strength", 52, "interest_cover",
             "is_profit_earned AND interest_cover >= 5 AND interest_expense > 0.002 * total_assets",
             "Earnings cover interest with ease: EBIT is {interest_cover:ratio} times the interest expense."),
    ),
    "liquidity": (
        Rule("below_range", "weakness", 82, "current_ratio", "current_ratio < 1 AND current_liabilities > 0",
             "Current assets do not cover short-term liabilities: the current ratio is "
             "{current_ratio:ratio and before}."),
        Rule("below_range", "weakness", 47, "current_ratio",
             "current_liabilities > 0 AND current_ratio < 0.95 * advised_current_ratio"
             " AND (sign_low_liquidity OR coalesce(quick_ratio < advised_quick_ratio, true))",
             "Liquidity is tight: the current ratio is {current_ratio:ratio and before}, and at least "
             "{advised_current_ratio:limit} is advised."),
        Rule("below_range", "weakness", 40, "quick_ratio",
             "quick_ratio < 0.8 * advised_quick_ratio AND current_liabilities > 0",
             "Liquidity depends on selling inventories: the quick ratio is {quick_ratio:ratio}, and at least "
             "{advised_quick_ratio:limit} is advised."),
        Rule("liquid", "strength", 65, "current_ratio",
             "has_business AND is_liquidity_real AND NOT sign_low_liquidity AND current_ratio >= advised_current_ratio",
             "Current assets cover short-term liabilities with room to spare: the current ratio is "
             "{current_ratio:ratio and before}."),
        Rule("bottom_quarter", "weakness", 38, "current_ratio",
             f"current_ratio < advised_current_ratio AND {_worst('current_ratio')}",
             "Current ratio of {current_ratio:ratio} is in the sector's worst quarter ({peers:worded})."),
        Rule("top_quarter", "strength", 48, "current_ratio",
             f"has_business AND is_liquidity_real AND NOT sign_low_liquidity AND {_best('current_ratio')}",
             "Current ratio of {current_ratio:ratio} is in the sector's best quarter ({peers:worded})."),
    ),
    "growth": (
        Rule("falling_sales", "weakness", 80, None, "sign_falling_sales AND sales = 0",
             "Sales have stopped, from {prior_sales:money} the year before."),
        Rule("falling_sales", "weakness", 80, "sales_growth", "sign_falling_sales",
             "Sales are {sales_growth:abs percent} lower than the year before{after_growth:phrase}."),
        Rule("falling_sales", "weakness", 55, "sales_growth", "sales_growth < -0.05",
             "Sales are {sales_growth:abs percent} lower than the year before{after_growth:phrase}."),
        Rule("growing_sales", "strength", 62, "sales_growth", "is_growth_real AND sales_growth >= 0.1",
             "Sales are {sales_growth:percent} higher than the year before{after_growth:phrase}."),
        Rule("top_quarter", "strength", 45, "sales_growth",
             f"is_growth_real AND sales_growth > 0 AND {_best('sales_growth')}",
             "Sales growth of {sales_growth:percent} is in the sector's best quarter ({peers:worded})."),
        Rule("bottom_quarter", "weakness", 36, "sales_growth", f"sales_growth < 0.1 AND {_worst('sales_growth')}",
             "The change in sales of {sales_growth:percent} is in the sector's worst quarter ({peers:worded})."),
    ),
    "cash": (
        Rule("cash_outflow", "weakness", 78, "cash_flow_operating", "sign_cash_outflow",
             "Operating cash flow was negative ({cash_flow_operating:money}), as it was the year before "
             "({earlier_cash_flow:money}){if_derived:phrase}."),
        Rule("cash_outflow", "weakness", 52, "cash_flow_operating",
             "has_business AND cash_flow_operating < -0.02 * abs(total_assets)",
             "Operating cash flow was negative ({cash_flow_operating:money}){if_derived:phrase}."),
        Rule("profit_without_cash", "weakness", 44, "cash_flow_operating",
             "has_business AND net_income > 0.05 * abs(total_assets)"
             " AND cash_flow_operating BETWEEN 0 AND net_income / 4",
             "Little of the profit became cash: operations brought in only {cash_flow_operating:money}"
             "{if_derived:phrase}."),
        Rule("cash_inflow", "strength", 68, "cash_flow_operating",
             "is_profit_earned AND is_cash_earned"
             " AND cash_flow_operating >= greatest(net_income, 0.05 * abs(total_assets))",
             "The profit is backed by cash: operations brought in {cash_flow_operating:money}{if_derived:phrase}."),
    ),
    "efficiency": (
        Rule("slow_collection", "weakness", 42, "trade_receivables_days",
             "has_business AND trade_receivables_days > 90",
             "Customers pay slowly: trade receivables are collected in {trade_receivables_days:days and before}."),
        Rule("slow_inventories", "weakness", 39, "inventory_days",
             "has_business"
             " AND (inventory_days > 120 OR (inventory_days > 60 AND inventory_days > 1.5 * prior_inventory_days))",
             "Inventories tie up money: they turn over in {inventory_days:days and before}."),
        Rule("top_quarter", "strength", 40, "asset_turnover", f"is_turnover_real AND {_best('asset_turnover')}",
             "Asset turnover of {asset_turnover:ratio} is in the sector's best quarter ({peers:worded})."),
        Rule("high_turnover", "strength", 38, "asset_turnover", "is_turnover_real AND asset_turnover >= 2",
             "The assets work hard: sales are {asset_turnover:ratio} times assets."),
        Rule("bottom_quarter", "weakness", 30, "asset_turnover",
             f"has_business AND asset_turnover < 2 AND {_worst('asset_turnover')}",
             "Asset turnover of {asset_turnover:ratio} is in the sector's worst quarter ({peers:worded})."),
        Rule("worsening", "weakness", 28, "asset_turnover",
             f"has_business AND asset_turnover < 2 AND {_trend('asset_turnover', '<')}",
             "Asset turnover has fallen each year since {first_year}: "
             "{asset_turnover_2:ratio}, {asset_turnover_1:ratio}, {asset_turnover:ratio}."),
        Rule("improving", "strength", 35, "asset_turnover", f"is_turnover_real AND {_trend('asset_turnover', '>')}",
             "Asset turnover has risen each year since {first_year}: "
             "{asset_turnover_2:ratio}, {asset_turnover_1:ratio}, {asset_turnover:ratio}."),
    ),
}  # fmt: skip

# Each that fits is given.
CAVEATS = (
    Rule("suspect_amounts", "caveat", 9, None, "suspect_items IS NOT NULL",
         "These amounts are in doubt, and no finding rests on them: {suspect_items:worded}{and_more:phrase}."),
    Rule("restatement", "caveat", 8, None, "coalesce(restated_balance, restated_income) IS NOT NULL",
         "The next filing restates the figures of {year} that are used here: {restated:phrase}."),
    Rule("prior_year_restatement", "caveat", 7, None,
         "coalesce(restated_prior_balance, restated_prior_income) IS NOT NULL",
         "This filing restates {prior_year}, and changes are measured from the new figures: {restated_prior:phrase}."),
    Rule("old_accounts", "caveat", 6, None,
         "is_latest AND period_end + to_months(round(12 * stale_after_years)::INTEGER) < current_date",
         "The latest accounts at hand are for {year}, so the firm may stand differently today."),
    Rule("no_income_statement", "caveat", 5, None, "lacks_income_statement",
         "There is no profit and loss statement for {year}, so sales and most ratios are unknown."),
    Rule("odd_period", "caveat", 4, None, "months <> 12",
         "The period has {months:months}, so its sales and result do not compare with a year's."),
    Rule("odd_period", "caveat", 4, None, "months IS NULL",
         "The period's length is unknown, so its sales and result do not compare with a year's."),
    Rule("odd_prior_period", "caveat", 3, None, "months = 12 AND prior_months <> 12",
         "The period before had {prior_months:months}, so sales and the result do not compare with it."),
    Rule("negative_cash", "caveat", 2, None, "cash < 0",
         "Cash is negative ({cash:money}), probably an overdraft, which distorts liquidity and understates debt."),
)  # fmt: skip


def _restated(balance: str, income: str) -> Phrase:
    return Phrase({f"{column} IS NOT NULL": f"{{{column}:restated}}" for column in (balance, income)}, "all")


PHRASES = {
    "loss_size": Phrase({
        "result_to_sales > -0.001": ": the loss is slight, under 0.1% of sales",
        "result_to_sales >= -1": ": the loss is {result_to_sales:abs percent} of sales",
        "result_to_sales < -1": ": the loss is larger than its sales",
        "result_to_assets > -0.001": ": the loss is slight, under 0.1% of assets",
        "result_to_assets < 0": ": the loss is {result_to_assets:abs percent} of assets",
        "true": ": the loss is {net_income:abs money}",
    }),
    "after_growth": Phrase({
        "earlier_sales_growth <= -0.05": ", when they had fallen by {earlier_sales_growth:abs percent}",
        "earlier_sales_growth BETWEEN 0.05 AND 3": ", when they had risen by {earlier_sales_growth:percent}",
    }),
    "after_a_sale": Phrase({
        "prior_gain_on_assets_sold > greatest(prior_ebt, prior_net_income) / 2":
            ", when it rested on a gain of {prior_gain_on_assets_sold:money} on fixed assets sold",
    }),
    "if_derived": Phrase({"is_cash_flow_derived": "; this is derived from the balance sheets"}),
    "and_more": Phrase({"has_more_suspects": "; and others"}),
    "restated": _restated("restated_balance", "restated_income"),
    "restated_prior": _restated("restated_prior_balance", "restated_prior_income"),
}  # fmt: skip

# What follows a finding that is not itself about the place.
PLACE = Phrase({
    "kind = 'strength' AND list_contains(best, indicator)":
        " By this measure the firm is in the sector's best quarter ({peers:worded}).",
    "kind = 'weakness' AND list_contains(worst, indicator)":
        " By this measure the firm is in the sector's worst quarter ({peers:worded}).",
    "list_contains(best, indicator)": " Even so, the firm is in the sector's best quarter by it ({peers:worded}).",
    "list_contains(worst, indicator)": " Even so, the firm is in the sector's worst quarter by it ({peers:worded}).",
})  # fmt: skip

# Whom a firm is compared with; over the columns of places.sql.
PEERS = Phrase({
    "basis = 'sector'": "of {n} trading firms in CZ-NACE {sector}",
    "basis = 'sample'": "by a sample of {n} firms in CZ-NACE {sector}",
    "basis = 'reference'": "in CZ-NACE {sector}, by {source}",
    "basis = 'stored'": "rank {rank} of {n} in CZ-NACE {sector}",
})  # fmt: skip
