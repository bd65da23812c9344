"""Whatever the user writes into the settings is refused with a reason, or builds and gives finite values."""

import math
import os
from contextlib import suppress
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.assumptions import Assumptions, OwnIndicator
from models.errors import InvalidValueError, RozvahaError
from pipelines.settings.environment import settings_from_environment
from pipelines.settings.settings_file import load_catalogue
from tests.support.app import app_in
from tests.support.mutation import hostile_text, mutated
from transform.analysis import check_assumptions
from transform.indicators.catalogue import Catalogue

SETTINGS = """window = 5
[tax_rate]
2021 = 0.19
[exchange_rates.EUR]
2021 = [24.9, 25.6]
[indicators.own]
formula = "prior(sales, 2) / positive(equity) if cash > 0 else either(roe, 1.5, 'note')"
zones = "low < 1 <= fine <= 2 < high"
[peer_groups.near]
icos = [26859203]
nace = "16.2"
"""
SHAPES = [
    "({} + {})", "({} - {})", "({} * {})", "({} / {})", "({} ** {})", "(-{})", "abs({})", "sign({})", "ln({})",
    "positive({})", "prior({})", "change({})", "min({}, {})", "max({}, {})", "clamp({}, {}, {})",
    "either({}, {}, 'it''s')", "steps({}, {}, {}, {})", "({} if {} > {} else {})", "({} if {} == {} or 1 < {} else 0)",
]  # fmt: skip
LEAVES = [
    "sales", "equity", "cash", "inventories", "roe", "tax_rate", "days", "in95_v1", "0", "-1", "0.5", "9e29", "1e-320",
    "(9e29 ** 10)", "(9e29 ** 99)", "(0 ** -1)", "True", "(9e29 ** 10 * 4e8)", "prior(tax_rate, 9)",
    "unknown('why')", "mean(sales)", "stdev(roe)",
    "sector(roe, 'median')", "sector(roe, 'aggregate')", "percentile(roe)",
]  # fmt: skip


def any_formula(random, depth=3):
    if not depth or random.random() < 0.2:
        return random.choice(LEAVES)
    shape = random.choice(SHAPES)
    return shape.format(*(any_formula(random, depth - 1) for _ in range(shape.count("{}"))))


def is_accepted(formula):
    try:
        check_assumptions(Catalogue(Assumptions(indicators={"own": OwnIndicator(formula)})))
    except InvalidValueError:
        return False
    return True


@given(st.randoms(use_true_random=True).map(any_formula).flatmap(mutated))
def test_a_damaged_formula_is_judged_without_a_crash(formula):
    assert is_accepted(formula) == is_accepted(f" {formula}\n")


@pytest.mark.slow
@settings(max_examples=max(1, settings().max_examples // 50))
@given(random=st.randoms(use_true_random=True))
def test_accepted_formulas_build_and_give_finite_values(tmp_path_factory, random):
    formulas = [formula for formula in (any_formula(random, 2) for _ in range(25)) if is_accepted(formula)]
    app = app_in(tmp_path_factory.mktemp("formulas"))
    app.set("\n".join(f'indicators.own{at}.formula = "{formula}"' for at, formula in enumerate(formulas)))
    app.load(
        {
            f"1000000{at}": {year: {"sales": size * year, "equity": size, "net_income": 1, "cash": 0} for year in years}
            for at, size in enumerate([0, -3, 1, 7, 10**14])
            for years in [range(2019, 2022)]
        }
    )
    assert app.value("SELECT count(DISTINCT indicator) FROM indicators WHERE indicator LIKE 'own%'") == len(formulas)
    for view in ("indicators", "sector_panel", "rankings"):
        rows = app.rows(f"FROM {view} WHERE indicator LIKE 'own%'")
        assert all(math.isfinite(cell) for row in rows for cell in row if isinstance(cell, float)), view


@given(toml=mutated(SETTINGS))
def test_settings_files(shared_app, toml):
    shared_app.set(toml)
    with suppress(RozvahaError):
        limits = [band.limit or 0 for each in load_catalogue(shared_app.home).indicators for band in each.bands]
        assert all(map(math.isfinite, limits))


@given(
    st.sampled_from(["HOME", "TIMEOUT", "WORKERS", "READ_SECONDS", "REQUESTS_PER_DAY", "JUSTICE_URL"]),
    (hostile_text | hostile_text.map("~{}".format)).filter(lambda typed: "\0" not in typed),
)
def test_the_environment(name, typed):
    with mock.patch.dict(os.environ, {f"ROZVAHA_{name}": typed}), suppress(InvalidValueError):
        found = settings_from_environment()
        assert 1 <= found.workers <= 1000
        assert 0 < found.timeout < 1e9
        assert 1 <= found.justice_limits.per_day <= 3000
