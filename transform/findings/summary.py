"""The verdict in words: a headline, and a summary of at most five sentences.

The summary gives amounts and leaves the ratios to the findings, so that a page with both says nothing twice.
In the latest year it also tells of the insolvency register, in words that the store holds ready.
"""

from transform.findings.templates import Phrase

HEADLINE = Phrase({
    "verdict = 'unknown'": "No verdict possible",
    "verdict = 'critical'": "In a critical state",
    "verdict = 'not_trading'": "Not trading",
    "verdict = 'weak'": "Financially weak",
    "verdict = 'watch'": "One to watch",
    "lacks_income_statement": "Sound balance sheet",
    "true": "Financially sound",
})  # fmt: skip

_REASON = Phrase({
    "verdict = 'unknown'": "No verdict can be given, because {gap:phrase}{and_signs:phrase}.",
    "accounts_verdict = 'critical'": "The firm is in the red and over-indebted on its books{and_signs:phrase}.",
    "verdict = 'critical'": "The verdict rests on the declared insolvency{and_signs:phrase}.",
    "verdict = 'not_trading'": "The firm is not trading, as it shows no sales and no staff costs{and_signs:phrase}.",
    "equity < 0": "The firm is over-indebted on its books, as its equity is negative{and_signs:phrase}.",
    "sign_repeated_loss AND warning_signs = 2": "The firm is weakened by {signs:phrase}.",
    "warning_signs > 1": "The accounts show several warning signs: {signs:phrase}.",
    "warning_signs = 1": "The accounts show one warning sign: {signs:phrase}.",
    "lacks_income_statement": "There is no warning sign, but this verdict rests on the balance sheet alone.",
    "suspect_items IS NOT NULL": "The amounts that can be trusted show no warning sign.",
    "true": "The accounts show no warning sign.",
})  # fmt: skip

_SALES = Phrase({
    "sales = 0 AND verdict <> 'not_trading'": "There were no sales.",
    "sales <> 0 AND sales_growth > 0": "Sales rose by {sales_change:money} to {sales:money}.",
    "sales <> 0 AND sales_growth < 0": "Sales fell by {sales_change:abs money} to {sales:money}.",
    "sales <> 0 AND sales_growth = 0": "Sales stayed at {sales:money}.",
    "sales <> 0 AND prior_sales = 0": "Sales were {sales:money}, after none the year before.",
    "sales <> 0": "Sales were {sales:money}.",
})  # fmt: skip

_RESULT = Phrase({
    "net_income > 0 AND prior_net_income > 0 AND result_change > 0":
        "Net profit rose by {result_change:money} to {net_income:money}.",
    "net_income > 0 AND result_change < 0": "Net profit fell by {result_change:abs money} to {net_income:money}.",
    "net_income > 0 AND result_change = 0": "Net profit stayed at {net_income:money}.",
    "net_income > 0": "Net profit was {net_income:money}{after_result:phrase}.",
    "net_income < 0 AND prior_net_income < 0 AND result_change < 0":
        "The loss deepened by {result_change:abs money} to {net_income:abs money}.",
    "net_income < 0 AND result_change > 0": "The loss narrowed by {result_change:money} to {net_income:abs money}.",
    "net_income < 0": "The period ended in a loss of {net_income:abs money}{after_result:phrase}.",
    "net_income = 0": "There was neither a profit nor a loss{after_result:phrase}.",
    "ebt >= 0 AND prior_ebt >= 0 AND is_comparable": "Profit before tax was {ebt:money and before}.",
    "ebt >= 0": "Profit before tax was {ebt:money}.",
    "ebt < 0": "The loss before tax was {ebt:abs money}.",
})  # fmt: skip

_FINANCING = Phrase({
    "equity < 0 AND liabilities > total_assets":
        "Liabilities of {liabilities:money} exceed assets of {total_assets:money}, "
        "and equity is negative ({equity:money}).",
    "equity < 0 AND total_assets IS NOT NULL":
        "Liabilities, with accruals, exceed assets of {total_assets:money} by {equity:abs money}.",
    "total_assets > 0 AND equity = total_assets": "Assets are {total_assets:money}, all financed by equity.",
    "total_assets > 0 AND equity >= 0 AND liabilities > 0":
        "Assets are {total_assets:money}, of which equity finances {equity:money} and liabilities {liabilities:money}.",
    "total_assets + equity IS NOT NULL": "Assets are {total_assets:money} and equity is {equity:money}.",
    "total_assets + liabilities IS NOT NULL": "Assets are {total_assets:money} and liabilities {liabilities:money}.",
    "total_assets IS NOT NULL": "Assets are {total_assets:money}.",
    "equity IS NOT NULL": "Equity is {equity:money}.",
})  # fmt: skip

_MODEL_NAMES = {
    "in05": "the IN05 index",
    "altman_z_private": "Altman's Z′",
    "taffler": "Taffler's model",
    "kralicek": "Kralicek's test",
}
_ZONES = ", ".join(f"{model}_zone" for model in _MODEL_NAMES)


def _all_in(zone: str) -> str:
    return " AND ".join(f"{model}_zone = '{zone}'" for model in _MODEL_NAMES)


def _models_in(zone: str) -> Phrase:
    return Phrase({f"{model}_zone = '{zone}'": name for model, name in _MODEL_NAMES.items()}, "all")


# The models say nothing of use about a firm with no business.
_MODELS = Phrase({
    f"NOT is_dormant AND {_all_in('safe')}": "All four scoring models put the firm in the safe zone{distrust:phrase}.",
    f"NOT is_dormant AND {_all_in('grey')}": "All four scoring models put the firm in the grey zone.",
    f"NOT is_dormant AND {_all_in('distress')}": "All four scoring models put the firm in the distress zone.",
    f"NOT is_dormant AND ('safe' IN ({_ZONES}) OR 'grey' IN ({_ZONES}) OR 'distress' IN ({_ZONES}))":
        "The firm is {zones:phrase}{distrust:phrase}.",
})  # fmt: skip

SUMMARY = (_REASON, _SALES, _RESULT, _FINANCING, _MODELS)

PHRASES = {
    "signs": Phrase({
        "sign_loss AND NOT sign_repeated_loss": "a loss",
        "sign_repeated_loss": "a loss for the second year running",
        "sign_falling_sales": "sales down by over {sales_fall:percent limit}",
        "sign_low_liquidity": "a current ratio under {least_current_ratio:limit}",
        "sign_high_debt": "debt over {most_debt:percent limit} of assets",
        "sign_thin_interest_cover": "interest cover under {least_interest_cover:limit}",
        "sign_cash_outflow": "two years of negative operating cash flow",
        "sign_models_in_distress": "a distress reading from the scoring models",
    }, "all"),
    "and_signs": Phrase({
        "warning_signs - sign_repeated_loss::INTEGER > 1": "; the warning signs are {signs:phrase}",
        "warning_signs > 0": "; {signs:phrase} is a warning sign",
    }),
    "gap": Phrase({
        "total_assets IS NOT NULL AND equity IS NULL AND net_income IS NULL AND suspect_items IS NULL":
            "equity and the net result are unknown",
        "true": "{gaps:phrase}",
    }),
    "gaps": Phrase({
        "list_contains(suspects, 'total_assets')": "total assets are in doubt",
        "total_assets IS NULL AND NOT list_contains(suspects, 'total_assets')": "total assets are unknown",
        "list_contains(suspects, 'equity')": "equity is in doubt",
        "equity IS NULL AND NOT list_contains(suspects, 'equity')": "equity is unknown",
        "list_contains(suspects, 'net_income')": "the net result is in doubt",
        "net_income IS NULL AND NOT list_contains(suspects, 'net_income')": "the net result is unknown",
    }, "all"),
    "after_result": Phrase({
        "prior_net_income > 0": ", after a profit of {prior_net_income:money} in the period before",
        "prior_net_income < 0": ", after a loss of {prior_net_income:abs money} in the period before",
    }),
    "distrust": Phrase({
        f"equity < 0 AND 'safe' IN ({_ZONES})": "; with negative equity, however, the models are not to be trusted",
    }),
    "zones": Phrase({
        f"'safe' IN ({_ZONES})": "in the safe zone by {safe:phrase}",
        f"'grey' IN ({_ZONES})": "in the grey zone by {grey:phrase}",
        f"'distress' IN ({_ZONES})": "in the distress zone by {distress:phrase}",
    }, "all with commas"),
    **{zone: _models_in(zone) for zone in ("safe", "grey", "distress")},
}  # fmt: skip
