"""Made-up firms whose risk of failing rises with their losses and debt."""

from math import exp
from random import Random

from pipelines.demo.sector import made_up_ico


def accounts(roa, debt=0.5, turnover=1.5):
    """Standard items that give the main models a value."""
    assets, ebit = 1_000_000, round(1_000_000 * roa)
    liabilities, net_income = round(assets * debt), ebit - 10_000
    return {
        "total_assets": assets, "current_assets": 600_000, "cash": 50_000, "inventories": 200_000,
        "equity": assets - liabilities, "liabilities": liabilities, "current_liabilities": liabilities // 2,
        "profit_funds": 0, "retained_earnings": assets - liabilities - net_income - 100_000, "provisions": 0,
        "result_in_equity": net_income, "sales": round(assets * turnover), "staff_costs": 200_000,
        "depreciation": 40_000, "interest_expense": 10_000, "ebt": net_income, "net_income": net_income,
    }  # fmt: skip


def failure_table(days):
    return "\n".join(["ico,failed", *(f"{ico},{day or ''}" for ico, day in days.items())]).encode()


def risky_sector(size, seed=1):
    """Each firm's accounts, and its day of failure or None. Every other firm is of 16.1, the rest of 16.2."""
    random, firms, days = Random(seed), {}, {}
    for number in range(1, size + 1):
        ico, health = made_up_ico(number), random.gauss(0, 1)
        firms[ico], days[ico] = {"nace": "1624" if number % 2 else "1610"}, None
        for year in range(2017, 2021):
            roa, debt = round(0.05 * health + random.gauss(0.04, 0.05), 2), random.uniform(0.5, 0.9) - 0.15 * health
            firms[ico][year] = accounts(roa, max(round(debt, 2), 0.05), round(random.uniform(0.5, 2.5), 1))
            if random.random() < 1 / (1 + exp(4.5 + 10 * roa - 3 * debt)):
                days[ico] = f"{year + 1}-06-15"
                break
    return firms, days
