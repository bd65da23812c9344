"""One warehouse: seeded random firms for what must always hold, and a firm for each way that findings can mislead."""

import re
from collections import Counter
from datetime import date
from random import Random

import pytest

from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from pipelines.demo.sector import made_up_ico
from pipelines.reports.selection import Selection
from tests.support.app import app_in, long_table
from tests.support.statements import row_of, simple_statements
from transform.findings.rules import THEMES

(
    EARNER, LOSS_MAKER, INSOLVENT, MIXED_LIQUIDITY, STAR, DORMANT, RESTATED, SLIVER, SHRINKING, FROM_NOTHING,
    BALANCE_ONLY, MISPRINTED, AT_THE_LIMITS, RECENT, SHORT_YEAR, STOCKPILING, SELLER, FLATTERED,
) = map(made_up_ico, range(1, 19))  # fmt: skip
THIS_YEAR = date.today().year
MODELS = ("in05", "altman_z_private", "taffler", "kralicek")
WORDS_OF_SIGNS = {
    "loss": ("a loss", "ztráta"),
    "repeated_loss": ("second year running", "druhý rok po sobě"),
    "falling_sales": ("sales down by over 20%", "pokles tržeb o více než 20\xa0%"),
    "low_liquidity": ("current ratio under 1", "běžná likvidita pod 1"),
    "high_debt": ("debt over 90% of assets", "zadluženost nad 90\xa0%"),
    "thin_interest_cover": ("interest cover under 1.5", "úrokové krytí pod 1,5"),
    "cash_outflow": ("negative operating cash flow", "záporného provozního cash flow"),
    "models_in_distress": ("scoring models", "podle modelů"),
}


def year(assets=1000, equity=500, sales=1500, profit=30, **others):
    """In thousands."""
    debt = assets - equity
    items = {
        "total_assets": assets, "current_assets": 0.6 * assets, "inventories": 0.1 * assets, "cash": 0.1 * assets,
        "equity": equity, "liabilities": debt, "current_liabilities": debt / 2, "sales": sales, "staff_costs": 200,
        "interest_expense": 0, "ebt": profit, "net_income": profit, "depreciation": 20,
    }  # fmt: skip
    return {item: round(1000 * amount) for item, amount in (items | others).items() if amount is not None}


def random_year(random):
    assets, profit = random.randint(500, 2000), random.randint(-150, 350)
    is_idle = random.random() < 0.1
    items = year(
        assets,
        equity=round(assets * random.uniform(-0.2, 0.95)),
        sales=0 if is_idle else random.randint(1500, 3000),
        profit=profit,
        staff_costs=0 if is_idle else 200,
        current_assets=round(assets * random.uniform(0.2, 0.9)),
        interest_expense=random.choice([0, 5, 300]),
        operating_cash_flow=random.randint(-200, 500),
        trade_receivables=random.randint(0, 600),
        profit_funds=0,
        retained_earnings=random.randint(-300, 300),
        result_in_equity=profit,
    )
    left_out = random.sample(sorted(items), random.choice([0, 0, 0, 1, 4]))
    return {item: amount for item, amount in items.items() if item not in left_out}


def random_firms():
    random = Random(15)
    return {
        f"9{n:07}": {y: random_year(random) for y in (2019, 2020, 2021) if random.random() < 0.9} for n in range(70)
    }


CASES = {
    EARNER: {2021: year(profit=105)},
    LOSS_MAKER: {2020: year(equity=900, sales=3000, profit=-200), 2021: year(700, 600, sales=2100, profit=-60)},
    INSOLVENT: {2021: year(equity=-300, profit=-40)},
    MIXED_LIQUIDITY: {2021: year(inventories=480, current_liabilities=200)},
    STAR: {
        2020: year(equity=700, sales=2000, profit=150),
        2021: year(1100, 850, sales=2600, profit=250, operating_cash_flow=400),
    },
    SLIVER: {2021: year(equity=20, profit=15)},
    SHRINKING: {2020: year(3000, 1500, sales=3000), 2021: year(sales=3000)},
    FROM_NOTHING: {2020: year(sales=10), 2021: year()},
    AT_THE_LIMITS: {
        2020: year(sales=3000),
        2021: year(equity=100, sales=2400, profit=30, interest_expense=60, current_liabilities=600),
    },
    STOCKPILING: {
        2020: year(equity=800, sales=3000, profit=200, asset_sales=170, assets_sold=20),
        2021: year(1400, 770, current_assets=1000, inventories=500, current_liabilities=100),
    },
    SELLER: {
        2020: year(fixed_assets=400, long_term_liabilities=250),
        2021: year(
            equity=530,
            fixed_assets=360,
            cash=140,
            current_assets=640,
            long_term_liabilities=220,
            asset_sales=70,
            assets_sold=20,
        ),
    },
    FLATTERED: {2021: year(equity=-100, sales=6000, profit=100)},
    RECENT: {THIS_YEAR - 4: year(), THIS_YEAR - 1: year()},
}
IDLE = {DORMANT: {2021: year(equity=999, sales=0, profit=400, staff_costs=0)}}


def filed(ico, year=2021, **changes):
    return print_statements(simple_statements(year, ico=ico, **changes))


def misprinted():
    statements = simple_statements(2021, ico=MISPRINTED)
    row_of(statements, Kind.LIABILITIES, "A.").amounts[Column.CURRENT] -= 777
    return print_statements(statements)


@pytest.fixture(scope="module")
def app(shared_app):
    shared_app.set(f'[peer_groups.pair]\nicos = ["{DORMANT}", "{EARNER}"]')
    shared_app.ingest(
        long_table(random_firms() | IDLE),
        long_table(CASES, nace=""),
        filed(RESTATED, 2020, scale=1, prior_scale=1),
        filed(RESTATED, 2021, scale=0.75, prior_scale=0.75),
        filed(BALANCE_ONLY, kinds=(Kind.ASSETS, Kind.LIABILITIES)),
        misprinted(),
        f"ico,year,months,sales,unit\n{SHORT_YEAR},2020,12,400,1000\n{SHORT_YEAR},2021,3,100,1000".encode(),
        nace=None,
    )
    return shared_app


@pytest.fixture(scope="module")
def verdicts(app):
    return {(each["ico"], each["year"]): each for each in app.records("FROM verdicts")}


@pytest.fixture(scope="module")
def findings(app):
    return app.records("FROM findings ORDER BY ico, year, position")


@pytest.fixture
def said(findings):
    def by_rule(ico, kind, year=2021):
        return {f["rule"]: f for f in findings if (f["ico"], f["year"], f["kind"]) == (ico, year, kind)}

    return by_rule


def signs_by_the_method(now, before, zones):
    nan = float("nan")  # which is neither above nor below any limit

    def ratio(top, bottom):
        return now.get(top, nan) / (now.get(bottom) or nan)

    result, prior_result = (each.get("net_income", each.get("result_in_equity", nan)) for each in (now, before))
    ebit = now.get("ebt", nan) + now.get("interest_expense", nan)
    holds = {
        "loss": result < 0,
        "repeated_loss": result < 0 and prior_result < 0,
        "falling_sales": now.get("sales", nan) < 0.8 * before.get("sales", nan),
        "low_liquidity": ratio("current_assets", "current_liabilities") < 1,
        "high_debt": ratio("liabilities", "total_assets") > 0.9,
        "thin_interest_cover": result > 0 and ebit / (now.get("interest_expense") or nan) < 1.5,
        "cash_outflow": now.get("operating_cash_flow", nan) < 0 and before.get("operating_cash_flow", nan) < 0,
        "models_in_distress": zones.count("distress") > len(zones) / 2,
    }
    return [sign for sign, is_there in holds.items() if is_there]


def verdict_by_the_method(now, signs):
    result = now.get("net_income", now.get("result_in_equity"))
    if None in (now.get("total_assets"), now.get("equity"), result):
        return "unknown"
    if now["equity"] < 0 and result < 0:
        return "critical"
    if now.get("sales") == 0 and now.get("staff_costs") == 0:
        return "not_trading"
    if now["equity"] < 0 or len(signs) >= 2:
        return "weak"
    return "watch" if signs else "sound"


def test_the_verdict_is_what_the_method_says(app, verdicts):
    query = f"SELECT ico, year, list(zone) FROM indicators WHERE indicator IN {MODELS} AND value NOTNULL GROUP BY ALL"
    zones = {(ico, year): found for ico, year, found in app.rows(query)}
    seen = Counter()
    for ico, years in random_firms().items():
        for year, now in years.items():
            signs = signs_by_the_method(now, years.get(year - 1, {}), zones.get((ico, year), []))
            found = verdicts[ico, year]
            expected = (verdict_by_the_method(now, signs), len(signs), " ".join(signs) or None)
            assert (found["verdict"], found["warning_signs"], found["signs"]) == expected, (ico, year)
            seen.update([found["verdict"], *signs])
    assert seen.keys() == {"unknown", "critical", "not_trading", "weak", "watch", "sound", *WORDS_OF_SIGNS}


def test_the_summary_is_short_and_opens_with_every_sign(verdicts):
    for found in verdicts.values():
        for at, language in enumerate(("english", "czech")):
            sentences = re.split(r"(?<=\.) ", found[language])
            assert 1 <= len(sentences) <= 5
            assert 2 <= len(found[f"headline_{language}"].split()) <= 4
            for sign in (found["signs"] or "").split():
                assert WORDS_OF_SIGNS[sign][at] in sentences[0], found


def test_a_theme_gives_one_finding_and_a_kind_five(findings):
    judged = [f for f in findings if f["kind"] != "caveat"]
    assert {f["theme"] for f in judged} == THEMES.keys()
    assert max(Counter((f["ico"], f["year"], f["theme"]) for f in judged).values()) == 1
    assert max(Counter((f["ico"], f["year"], f["kind"]) for f in judged).values()) == 5
    assert max(Counter((f["ico"], f["year"], f["position"]) for f in findings).values()) == 1


def test_no_sentence_has_a_gap_where_a_number_belongs(verdicts, findings):
    for each in (*verdicts.values(), *findings):
        for text in (each["english"], each["czech"]):
            assert re.fullmatch(r"[A-ZČÚ].*\.", text), text
            assert not re.search(r"  | [.,;:)]|\(\)|[{}|]|-\d|\b(nan|inf)\b|(?<!\d)\xa0(tis|thou)", text), text


def test_a_good_return_is_a_strength_with_no_sector(said):
    found = said(EARNER, "strength")["high_roe"]
    assert found["czech"].endswith("rentabilita vlastního kapitálu je 21,0\xa0%.")
    assert (found["indicator"], found["theme"], found["facts"]["roe"]) == ("roe", "profitability", "0.21")


def test_a_loss_and_falling_sales_come_before_any_strength(verdicts, findings):
    found = [f for f in findings if (f["ico"], f["year"]) == (LOSS_MAKER, 2021) and f["kind"] != "caveat"]
    assert [f["rule"] for f in found] == ["repeated_loss", "falling_sales", "low_debt", "liquid"]
    assert "Tržby klesly o 900\xa0tis.\xa0Kč na 2\xa0100\xa0tis.\xa0Kč." in verdicts[LOSS_MAKER, 2021]["czech"]


def test_negative_equity_is_said_plainly(verdicts, said):
    found = verdicts[INSOLVENT, 2021]
    assert found["verdict"] == "critical"
    assert "Liabilities of CZK 1,300 thousand exceed assets of CZK 1,000" in " ".join(found["english"].split())
    assert next(iter(said(INSOLVENT, "weakness").values()))["english"].startswith("The firm owes more than it owns")


def test_liquidity_is_not_a_strength_and_a_weakness_at_once(findings):
    found = [(f["kind"], f["indicator"]) for f in findings if (f["ico"], f["theme"]) == (MIXED_LIQUIDITY, "liquidity")]
    assert found == [("weakness", "quick_ratio")]


def test_a_firm_that_is_good_at_everything_gets_a_conclusion_and_its_five_weightiest_strengths(verdicts, said):
    assert verdicts[STAR, 2021]["headline_czech"] == "Finančně zdravá firma"
    assert list(said(STAR, "strength")) == ["high_roe", "low_debt", "cash_inflow", "liquid", "growing_sales"]


def test_a_dormant_firm_has_no_strength_and_no_place_in_an_order(app, verdicts, said):
    assert (verdicts[DORMANT, 2021]["verdict"], said(DORMANT, "strength")) == ("not_trading", {})
    assert app.value("SELECT count(*) FROM overall_rankings") > 0
    assert app.rows("FROM overall_rankings SEMI JOIN (FROM financials WHERE is_dormant) USING (ico, year)") == []
    assert app.rows("SELECT ico FROM peer_overall_rankings") == [(EARNER,)]


@pytest.mark.parametrize(
    ("ico", "theme"), [(SLIVER, "profitability"), (SHRINKING, "efficiency"), (FROM_NOTHING, "growth")]
)
def test_a_ratio_that_is_good_for_a_bad_reason_is_no_strength(said, ico, theme):
    assert theme not in {f["theme"] for f in said(ico, "strength").values()}


def test_liquidity_that_rose_by_unsold_inventories_is_no_strength(said):
    assert "liquid" in said(STOCKPILING, "strength", 2020)
    assert "liquid" not in said(STOCKPILING, "strength")


def test_a_sharp_rise_of_debt_and_an_earlier_one_off_gain_are_told(said):
    found = said(STOCKPILING, "weakness")
    assert "45.0% (20.0% the year before)" in found["rising_debt"]["english"]
    assert "rested on a gain of CZK\xa0150" in found["falling_profit"]["english"]


def test_a_gain_on_assets_sold_is_investing(app):
    found = app.indicators(SELLER, 2021)
    flows = [found[f"cash_flow_{each}"]["value"] / 1000 for each in ("operating", "investing", "financing")]
    assert flows == [30 + 20 - 50, 70, -30]


def test_safe_models_are_disowned_where_equity_is_negative(verdicts):
    assert verdicts[FLATTERED, 2021]["english"].endswith("the models are not to be trusted.")
    assert "not to be trusted" not in verdicts[STAR, 2021]["english"]


def test_a_restatement_is_told_in_both_years_and_is_no_fall(verdicts, said):
    amounts = "aktiva celkem (původně 1 000 tis. Kč, nově 750 tis. Kč) a tržby (původně 2 000 tis. Kč, nově 1 500"
    for found in (said(RESTATED, "caveat", 2020)["restatement"], said(RESTATED, "caveat")["prior_year_restatement"]):
        assert amounts in " ".join(found["czech"].split())
    assert verdicts[RESTATED, 2021]["signs"] is None


def test_a_verdict_says_when_it_rests_on_the_balance_sheet_alone(verdicts, said):
    found = verdicts[BALANCE_ONLY, 2021]
    assert (found["verdict"], "balance sheet alone" in found["english"]) == ("sound", True)
    assert "no_income_statement" in said(BALANCE_ONLY, "caveat")


def test_nothing_rests_on_a_suspect_amount(verdicts, said):
    found = verdicts[MISPRINTED, 2021]
    assert (found["verdict"], "equity is in doubt" in found["english"]) == ("unknown", True)
    assert "negative_equity" not in said(MISPRINTED, "weakness")
    assert "vlastní kapitál" in said(MISPRINTED, "caveat")["suspect_amounts"]["czech"]


def test_a_value_exactly_at_a_limit_is_no_sign(verdicts):
    assert verdicts[AT_THE_LIMITS, 2021]["signs"] is None


def test_a_short_period_is_a_caveat_and_no_fall_in_sales(verdicts, said):
    assert verdicts[SHORT_YEAR, 2021]["signs"] is None
    assert "3\xa0měsíce" in said(SHORT_YEAR, "caveat")["odd_period"]["czech"]


def test_only_the_latest_accounts_can_be_too_old(findings):
    old = {(f["ico"], f["year"]) for f in findings if f["rule"] == "old_accounts"}
    assert {each for each in old if each[0] in (STAR, RECENT)} == {(STAR, 2021)}


def test_a_named_sector_gives_complete_findings_to_its_firms_and_to_others(app, findings):
    """The class has the same firms as its group."""
    found = app.records(f"FROM ({Selection(nace='1624').findings_sql}) ORDER BY ico, year, position")
    assert [f["english"] for f in found] == [f["english"].replace("16.2)", "16.24)") for f in findings]
    assert any("16.24" in f["english"] for f in found)


@pytest.mark.slow
def test_the_limits_are_settings(tmp_path):
    strict = app_in(tmp_path)
    strict.set("[verdict]\nmost_debt = 0.45\nsigns_for_weak = 1")
    strict.load({EARNER: CASES[EARNER]})
    ((verdict, summary),) = strict.rows("SELECT verdict, english FROM verdicts")
    assert (verdict, "debt over 45% of assets" in summary) == ("weak", True)


@pytest.mark.slow
def test_each_other_limit_is_a_setting_too(tmp_path):
    app = app_in(tmp_path)
    app.ingest(
        long_table({AT_THE_LIMITS: CASES[AT_THE_LIMITS], RECENT: {THIS_YEAR - 4: year()}} | random_firms()),
        filed(RESTATED, 2020, scale=1, prior_scale=1),
        filed(RESTATED, 2021, scale=0.75, prior_scale=0.75),
    )

    def observed():
        signs = app.value(f"SELECT signs FROM verdicts WHERE ico = '{AT_THE_LIMITS}' AND year = 2021") or ""
        caveats = f"(ico, rule) IN (('{RECENT}', 'old_accounts'), ('{RESTATED}', 'restatement'))"
        return (
            set(signs.split()) - {"models_in_distress"},
            {rule for (rule,) in app.rows(f"SELECT rule FROM findings WHERE {caveats}")},
            app.value("SELECT count(*) FROM verdicts WHERE contains(signs, 'models_in_distress')"),
        )

    *by_default, in_distress = observed()
    assert by_default == [set(), {"old_accounts", "restatement"}]
    app.set(
        "[verdict]\nsales_fall = 0.19\nleast_current_ratio = 1.01\nleast_interest_cover = 1.51\n"
        "models_share = 0.1\nrestatement = 0.9\nstale_after_years = 10"
    )
    app.run("build")
    *as_set, more_in_distress = observed()
    assert as_set == [{"falling_sales", "low_liquidity", "thin_interest_cover"}, set()]
    assert more_in_distress > in_distress
