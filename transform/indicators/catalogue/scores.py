"""Scoring models that weigh ratios. A model's components are the indicators that its formula names."""

from models.indicator import Indicator


def _model(
    name: str, formula: str, english: str, czech: str, low: float, high: float, headline: bool = False
) -> Indicator:
    return Indicator(
        name, formula, english, czech, "score", zones=f"distress < {low} <= grey <= {high} < safe", headline=headline
    )


_Z_DOUBLE_PRIME = "6.56 * working_capital_to_assets + 3.26 * retained_to_assets + 6.72 * roa + 1.05 * equity_to_debt"
_TAFFLER = "0.53 * ebt_to_current_liabilities + 0.13 * current_assets_to_debt + 0.18 * current_liabilities_to_assets"
_IN = (
    "0.13 * assets_to_debt + 0.04 * capped_interest_cover + {} * roa + 0.21 * revenues_to_assets + 0.09 * current_ratio"
)

GROUPS = {
    "models": (
        _model("altman_z", "1.2 * working_capital_to_assets + 1.4 * retained_to_assets + 3.3 * roa"
               " + 0.6 * market_value_to_debt + 1.0 * asset_turnover", "Altman Z", "Altmanovo Z-skóre", 1.81, 2.99),
        _model("altman_z_private", "0.717 * working_capital_to_assets + 0.847 * retained_to_assets + 3.107 * roa"
               " + 0.42 * equity_to_debt + 0.998 * asset_turnover",
               "Altman Z′ (private firms)", "Altmanovo Z′-skóre", 1.23, 2.9, headline=True),
        _model("altman_z_non_manufacturing", _Z_DOUBLE_PRIME, "Altman Z″", "Altmanovo Z″-skóre", 1.1, 2.6),
        _model("altman_z_emerging", f"3.25 + {_Z_DOUBLE_PRIME}",
               "Altman, emerging markets", "Altmanův model pro rozvíjející se trhy", 4.15, 5.85),
        _model("taffler", f"{_TAFFLER} + 0.16 * asset_turnover", "Taffler", "Tafflerův model", 0.2, 0.3, headline=True),
        Indicator("taffler_basic", f"{_TAFFLER} + 0.16 * no_credit_interval", "Taffler, basic",
                  "Základní Tafflerův model",
                  "score", zones="distress < 0 <= safe"),
        _model("in95",
               "in95_v1 * assets_to_debt + 0.11 * capped_interest_cover + in95_v3 * roa + in95_v4 * revenues_to_assets"
               " + 0.1 * current_ratio - in95_v6 * either(overdue_to_revenues, 0,"
               " 'an upper bound, as overdue liabilities are unknown')", "IN95 index", "Index IN95", 1, 2),
        Indicator("in99", "-0.017 * assets_to_debt + 4.573 * roa + 0.481 * revenues_to_assets + 0.015 * current_ratio",
                  "IN99 index", "Index IN99", "score",
                  zones="destroys value < 0.684 <= rather destroys value < 1.089 <= undecided < 1.42"
                  " <= rather creates value <= 2.07 < creates value"),
        _model("in01", _IN.format(3.92), "IN01 index", "Index IN01", 0.75, 1.77),
        Indicator("in05", _IN.format(3.97), "IN05 index", "Index IN05", "score",
                  zones="distress <= 0.9 < grey <= 1.6 < safe", headline=True),
        Indicator("index_bonity", "1.5 * cash_earnings_to_debt + 0.08 * assets_to_debt + 10 * ebt_to_assets"
                  " + 5 * ebt_to_revenues + 0.3 * inventories_to_revenues + 0.1 * revenues_to_assets",
                  "Index bonity", "Index bonity", "score",
                  zones="extremely bad < -2 <= very bad < -1 <= bad < 0 <= some problems < 1 <= good < 2"
                  " <= very good < 3 <= extremely good"),
    ),
    "model components": (
        Indicator("working_capital_to_assets", "net_working_capital / total_assets", "Working capital / assets",
                  "ČPK / aktiva"),
        Indicator("retained_to_assets", "accumulated_earnings / total_assets",
                  "Retained earnings / assets", "Nerozdělený zisk / aktiva"),
        Indicator("market_value_to_debt", "shares * share_price / liabilities",
                  "Market value / liabilities", "Tržní hodnota / cizí zdroje"),
        Indicator("equity_to_debt", "equity / liabilities", "Equity / liabilities", "Vlastní kapitál / cizí zdroje"),
        Indicator("ebt_to_current_liabilities", "ebt / current_liabilities",
                  "EBT / current liabilities", "EBT / krátkodobé závazky"),
        Indicator("current_assets_to_debt", "current_assets / liabilities",
                  "Current assets / liabilities", "Oběžná aktiva / cizí zdroje"),
        Indicator("current_liabilities_to_assets", "current_liabilities / total_assets",
                  "Current liabilities / assets", "Krátkodobé závazky / aktiva", better="lower"),
        Indicator("no_credit_interval", "net_cash / operating_costs",
                  "Net cash / operating costs", "Čisté pohotové prostředky / provozní náklady"),
        Indicator("assets_to_debt", "total_assets / liabilities", "Assets / liabilities", "Aktiva / cizí zdroje"),
        Indicator("capped_interest_cover",
                  "9 * sign(ebit) if interest_expense == 0 else clamp(ebit / interest_expense, -9, 9)",
                  "Interest cover, within ±9", "Úrokové krytí omezené na ±9"),
        Indicator("revenues_to_assets", "revenues / total_assets", "Revenues / assets", "Výnosy / aktiva"),
        Indicator("overdue_to_revenues", "overdue_liabilities / revenues",
                  "Overdue liabilities / revenues", "Závazky po splatnosti / výnosy", better="lower"),
        Indicator("cash_earnings_to_debt", "cash_earnings / liabilities", "Cash earnings / liabilities",
                  "CF / cizí zdroje"),
        Indicator("ebt_to_assets", "ebt / total_assets", "EBT / assets", "EBT / aktiva"),
        Indicator("ebt_to_revenues", "ebt / revenues", "EBT / revenues", "EBT / výnosy"),
        Indicator("inventories_to_revenues", "inventories / revenues", "Inventories / revenues", "Zásoby / výnosy",
                  better="lower"),
    ),
}  # fmt: skip
