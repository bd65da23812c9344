"""The schema `analysis`, as far as it tests the scoring models against failures."""

from models.tables.columns import ICO, INDICATOR, NACE
from models.tables.table import Column, Table

FIRM_OUTCOMES = Table(
    "analysis.firm_outcomes",
    "One row per firm that is known to have failed or survived, from the insolvency register and your tables",
    (
        ICO,
        Column("has_failed", "BOOLEAN", "True also where the day is not known"),
        Column("failed", "DATE", "The earliest day that either source gives; NULL for a survivor, or if not known"),
        Column("checked", "DATE", "For a survivor, the last day it was checked, or ingested as one"),
    ),
)

_CELL = (
    NACE.which_is("A CZ-NACE sector at any level, or all for every firm in the warehouse"),
    INDICATOR.which_is("A scoring model; roa or debt_ratio as a baseline; or verdict"),
    Column("horizon", "INTEGER", "1, 2 or 3 years after the period's end"),
)
_CAUGHT = Column("caught", "DOUBLE", "The share of failures in the distress zone; NULL if it has no such zone")
_FALSE_ALARMS = Column("false_alarms", "DOUBLE", "The share of survivors there")

MODEL_BACKTEST = Table(
    "analysis.model_backtest",
    "One row per sector, model and horizon: how well it foresaw failures. No figures without a failure and a survivor",
    (
        *_CELL,
        Column("firm_years", "BIGINT", "Those with a value and a known outcome"),
        Column("failures", "BIGINT", "How many of them were followed by a failure within the horizon"),
        Column("auc", "DOUBLE", "The chance that a failure looked worse than a survivor, with ties as halves"),
        Column("auc_low", "DOUBLE", "Its 95 % interval, by resampling firms; NULL with one failed or surviving firm"),
        Column("auc_high", "DOUBLE", "The interval's upper end"),
        _CAUGHT,
        _FALSE_ALARMS,
        Column("failed_firms", "BIGINT", "How many firms those failures are; over a longer horizon one has several"),
        Column("thin", "BOOLEAN", "True under ten failed firms"),
        Column("failures_with_accounts", "BIGINT", "The sector's failed firms with accounts from within the horizon"),
        Column("failures_without_accounts", "BIGINT", "Those with none, or only from a filing after the failure"),
        Column("undated_failures", "BIGINT", "Firms left out because the day of their failure is not known"),
    ),
)

MODEL_ROC = Table(
    "analysis.model_roc",
    "One row per point of a ROC curve, for each row of model_backtest that has an AUC and is not thin",
    (
        *_CELL,
        _FALSE_ALARMS.which_is("The share of survivors beyond a cut-off, from 0 to 1 in steps of 0.02"),
        _CAUGHT.which_is("The share of failures beyond it, linear among tied values"),
    ),
)
