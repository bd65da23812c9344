"""The warning signs and the verdict. Conditions are SQL over facts.sql, and `{name}` is a limit of the settings."""

from typing import NamedTuple


class Sign(NamedTuple):
    code: str  # the facts have it as the column sign_<code>
    condition: str


MODELS = ("in05", "altman_z_private", "taffler", "kralicek")

SIGNS = (
    Sign("loss", "net_income < 0"),
    Sign("repeated_loss", "net_income < 0 AND prior_net_income < 0"),
    Sign("falling_sales", "sales_growth < -{sales_fall}"),
    Sign("low_liquidity", "current_ratio < {least_current_ratio}"),
    Sign("high_debt", "debt_ratio > {most_debt}"),
    Sign("thin_interest_cover", "net_income > 0 AND interest_expense > 0 AND interest_cover < {least_interest_cover}"),
    Sign("cash_outflow", "cash_flow_operating < 0 AND earlier_cash_flow < 0"),
    Sign("models_in_distress", "models_in_distress > {models_share} * models_known"),
)

INSOLVENT = "is_insolvent"  # the one ground that is not in the accounts

# The first that fits. A further ground for a verdict is a further row, with its sentence in summary.py.
VERDICTS = (
    ("unknown", "total_assets IS NULL OR equity IS NULL OR net_income IS NULL"),
    ("critical", INSOLVENT),
    ("critical", "equity < 0 AND net_income < 0"),
    ("not_trading", "is_dormant"),
    ("weak", "equity < 0 OR warning_signs >= {signs_for_weak}"),
    ("watch", "warning_signs > 0"),
    ("sound", "true"),
)
