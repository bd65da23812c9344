import pytest

from models.currency import find_currency

NAMED = {
    "CZK": ["v celých tisících Kč", "tis.Kč", "TCZK", "v korunách českých", "in Czech crowns", "Kč"],
    "EUR": ["Měna: EUR", "v eurech", "€m", "TEUR", "EUR'000", "in thousands of euros", "eur"],
    "USD": ["in US dollars", "v tisících amerických dolarů", "$000", "US$ million"],
    "PLN": ["v tis. PLN", "v polských zlotých", "tys. zł", "in Polish zloty"],
    "CHF": ["CHF", "ve švýcarských francích", "v tisících švýcarských franků", "in Swiss francs"],
    "SEK": ["SEK", "MSEK", "ve švédských korunách", "in Swedish kronor", "(SEK)", "SEK million"],
    "CAD": ["in Canadian dollars", "C$", "Currency: CAD"],
    "GBP": ["£'000", "v librách", "in pounds sterling"],
    "TRY": ["in thousands of TRY", "v tureckých lirách"],
    None: ["", "v tisících", "ALL AMOUNTS IN THOUSANDS", "TOP Liberec s.r.o.", "Korunní 5", "Europe", "Frank Bold"],
}


@pytest.mark.parametrize(("text", "code"), [(text, code) for code, texts in NAMED.items() for text in texts])
def test_a_currency_is_found_by_code_symbol_or_name(text, code):
    assert find_currency(text) == code
