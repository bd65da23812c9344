"""The rules that give findings: short sentences, each with its numbers. None is a forecast."""

from dataclasses import dataclass
from typing import Literal

QUARTER = 25  # in percentile points

# The thresholds are our own.
_SWING_IN_ROA = 0.05  # up one year and down another; less is an ordinary year's movement
_HEAVY_DEBT = 0.75  # three crowns owed for each one owned
LEAST_TREND = 0.1  # of the first year's value; a smaller change in three years is no trend
MATERIAL_RESTATEMENT = LEAST_TREND / 2  # of a main item; two such in a row could make a trend


@dataclass(frozen=True)
class Rule:
    name: str
    kind: Literal["strength", "weakness", "caveat"]
    subject: str  # a relation of subjects.sql or shared_subjects.sql
    condition: str
    # Placeholders are the subject's columns. `:number` is in the indicator's unit, and `:worded` has a column for each
    # language. The Czech is in models/messages/cs/findings.po.
    sentence: str


# Whom a firm is compared with, by the comparison's basis.
PEERS = {
    "sector": "of {n} trading firms in CZ-NACE {sector}",
    "sample": "by a sample of {n} firms in CZ-NACE {sector}",
    "reference": "in CZ-NACE {sector}, by {source}",
    "stored": "rank {rank} of {n} in CZ-NACE {sector}",
}

# Findings on the firm as a whole come before those on single ratios.
RULES = (
    Rule(
        "volatile",
        "weakness",
        "swings",
        f"rise > {_SWING_IN_ROA} AND fall < -{_SWING_IN_ROA}",
        "{name:worded} is volatile: it has swung between {lowest:number} and {highest:number} in four years.",
    ),
    Rule(
        "models_disagree",
        "caveat",
        "models",
        "is_safe_by_any AND is_in_distress_by_any",
        "The models disagree: safe by {safe:worded}; in distress by {distress:worded}.",
    ),
    Rule(
        "in_distress",
        "weakness",
        "models",
        "is_in_distress_by_any AND NOT is_safe_by_any",
        "In the distress zone by {distress:worded}.",
    ),
    Rule(
        "heavily_indebted",
        "weakness",
        "analysis.headline_values",
        f"indicator = 'debt_ratio' AND value > {_HEAVY_DEBT}",
        "Heavily indebted: liabilities are {value:number} of assets.",
    ),
    Rule(
        "negative_equity",
        "weakness",
        "figures",
        "equity <= 0",
        "Equity is {equity:thousands} thousand {currency}, so ratios over equity have no meaning.",
    ),
    Rule(
        "negative_cash",
        "caveat",
        "figures",
        "cash < 0",
        "Cash is {cash:thousands} thousand {currency}: an overdraft is shown as negative cash, so liquidity is not "
        "compared.",
    ),
    Rule(
        "suspect_amounts",
        "caveat",
        "figures",
        "suspect_items IS NOT NULL",
        "Some amounts are in doubt and are not compared: {suspect_items}.",
    ),
    Rule(
        "no_income_statement",
        "caveat",
        "figures",
        "income_basis IS NULL AND sales IS NULL",
        "There is no profit and loss statement for {year}, so most ratios are unknown.",
    ),
    Rule(
        "odd_period",
        "caveat",
        "figures",
        "months <> 12",
        "The period has {months} months, so its flows are not compared.",
    ),
    Rule(
        "odd_period",
        "caveat",
        "figures",
        "months IS NULL",
        "The period's length is unknown, so its flows are not compared.",
    ),
    Rule(
        "below_range",
        "weakness",
        "advised_ranges",
        "zone = 'low'",
        "{name:worded} is {value:number}, below the advised {low:number} to {high:number}.",
    ),
    Rule(
        "above_range",
        "caveat",
        "advised_ranges",
        "zone = 'high'",
        "{name:worded} is {value:number}, above the advised {low:number} to {high:number}: safe, but money may lie "
        "idle.",
    ),
    Rule(
        "top_quarter",
        "strength",
        "percentiles_in_sectors",
        f"better_than >= {100 - QUARTER}",
        "{name:worded} of {value:number} is in the sector's best quarter ({peers:worded}).",
    ),
    Rule(
        "bottom_quarter",
        "weakness",
        "percentiles_in_sectors",
        f"better_than <= {QUARTER}",
        "{name:worded} of {value:number} is in the sector's worst quarter ({peers:worded}).",
    ),
    Rule(
        "improving",
        "strength",
        "trends",
        "is_better",
        "{name:worded} has improved each year since {first_year}: {first:number}, {middle:number}, {value:number}.",
    ),
    Rule(
        "worsening",
        "weakness",
        "trends",
        "NOT is_better",
        "{name:worded} has worsened each year since {first_year}: {first:number}, {middle:number}, {value:number}.",
    ),
)
