"""What compares years: growth, risk-adjusted performance, the derived cash flow, and Du Pont."""

from models.indicator import Indicator

_FACTORS = {
    "ros": ("margin", "return on sales", "rentability tržeb"),
    "asset_turnover": ("turnover", "asset turnover", "obratu aktiv"),
    "leverage": ("leverage", "leverage", "finanční páky"),
}


def _compound(name: str, of: str, english: str, czech: str) -> Indicator:
    formula = f"(positive({of}) / positive(earliest({of}))) ** (1 / (window - 1)) - 1"
    return Indicator(
        f"{name}_cagr", formula, f"Compound growth of {english}", f"Průměrné tempo růstu {czech}", "percent"
    )


def _risk_adjusted(of: str, english: str, czech: str) -> Indicator:
    formula = f"mean({of}) / (1 + stdev({of}))"
    return Indicator(
        f"risk_adjusted_{of}", formula, f"Risk-adjusted {english}", f"{czech} po zohlednění rizika", "percent"
    )


def _activity(name: str, derived: str, english: str, czech: str) -> tuple[Indicator, Indicator]:
    filed_first = f"either({name}_cash_flow, derived_{name}_cash_flow, 'derived from two balance sheets')"
    return (
        Indicator(f"cash_flow_{name}", filed_first, f"{english} cash flow", f"Peněžní tok z {czech} činnosti", "amount",
                  "higher" if name == "operating" else "neither"),
        Indicator(f"derived_{name}_cash_flow", derived, f"{english} cash flow, derived",
                  f"Odvozený peněžní tok z {czech} činnosti", "amount", "higher" if name == "operating" else "neither"),
    )  # fmt: skip


def _shares_of_the_change(factor: str) -> tuple[Indicator, ...]:
    name, english, czech = _FACTORS[factor]
    b, c = (other for other in _FACTORS if other != factor)
    order = list(_FACTORS)
    successive = (
        f"change({f})" if f == factor else f if order.index(f) < order.index(factor) else f"prior({f})" for f in order
    )
    methods = {
        "successive": (" * ".join(successive), "successive changes", "metoda postupných změn"),
        "logarithmic": (
            f"ln({factor} / prior({factor})) / ln(roe / prior(roe)) * roe_change"
            f" if min({b} / prior({b}), {c} / prior({c})) > 0 else unknown('an index is not positive')",
            "logarithms", "logaritmická metoda",
        ),
        # The textbook's form with relative changes, multiplied out so that a factor may start from zero.
        "functional": (
            f"change({factor}) * (prior({b}) * prior({c}) + (change({b}) * prior({c}) + prior({b}) * change({c})) / 2"
            f" + change({b}) * change({c}) / 3)",
            "functional method", "funkcionální metoda",
        ),
    }  # fmt: skip
    return tuple(
        Indicator(
            f"dupont_{method}_{name}",
            formula,
            f"Change in ROE from {english} ({by})",
            f"Vliv {czech} na ROE ({dle})",
            "percent",
        )
        for method, (formula, by, dle) in methods.items()
    )


GROUPS = {
    "growth": (
        Indicator("sales_growth", "change(sales) / abs(prior(sales))", "Sales growth", "Tempo růstu tržeb", "percent",
                  headline=True),
        Indicator("asset_growth", "change(total_assets) / abs(prior(total_assets))",
                  "Asset growth", "Tempo růstu aktiv", "percent", headline=True),
        _compound("sales", "sales", "sales", "tržeb"),
        _compound("asset", "total_assets", "assets", "aktiv"),
        _compound("ebit", "ebit", "EBIT", "EBIT"),
    ),
    "risk-adjusted": (
        _risk_adjusted("roa", "return on assets", "Rentabilita aktiv"),
        _risk_adjusted("ros", "return on sales", "Rentabilita tržeb"),
        _risk_adjusted("asset_growth", "asset growth", "Tempo růstu aktiv"),
        _risk_adjusted("sales_growth", "sales growth", "Tempo růstu tržeb"),
    ),
    "cash flow": (
        *_activity("operating",
                   "net_income + write_downs - disposal_gain - change(operating_assets)"
                   " + change(operating_liabilities)",
                   "Operating", "provozní"),
        *_activity("investing", "disposal_gain - change(fixed_assets) - write_downs", "Investing", "investiční"),
        *_activity("financing",
                   "change(equity - unpaid_capital + long_term_liabilities + short_term_debt) - net_income",
                   "Financing", "finanční"),
    ),
    "Du Pont": (
        Indicator("roe_change", "change(roe)", "Change in ROE", "Změna ROE", "percent"),
        *(share for factor in _FACTORS for share in _shares_of_the_change(factor)),
    ),
}  # fmt: skip
