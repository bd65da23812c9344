"""The test of the models against failures, in words and cells that the terminal and the sector's report share."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from models.backtest import BASELINES, FEWEST_FAILURES, VERDICT
from models.sql import literal
from pipelines.reports.language import UNKNOWN, Language
from warehouse.database import Record, records

_COUNTS_OF_FAILURES = ("failures_with_accounts", "failures_without_accounts", "undated_failures")


@dataclass(frozen=True)
class Backtest:
    """Of one sector and horizon."""

    rows: list[Record]  # of model_backtest, with each indicator's names; the highest AUC first
    say: Language

    @property
    def tested(self) -> list[Record]:
        return [row for row in self.rows if row["auc"] is not None]

    @property
    def is_thin(self) -> bool:
        return all(row["thin"] for row in self.tested)

    @property
    def failed_firms(self) -> int:
        """With accounts from within the horizon, whether or not those give any model a value."""
        return int(self.rows[0]["failures_with_accounts"]) if self.rows else 0

    def name(self, row: Record) -> str:
        if row["indicator"] == VERDICT:
            return self.say("Our verdict")
        return self.say("{} (baseline)", self.say.of(row)) if row["indicator"] in BASELINES else self.say.of(row)

    @property
    def caption(self) -> str:
        return self.say.counted(
            "Failures within {} year of the period's end",
            "Failures within {} years of the period's end",
            self.rows[0]["horizon"],
        )

    @property
    def headings(self) -> list[str]:
        say = self.say
        counts = [say("Firm-years"), say("Of them failed")]
        return [say("Model"), *counts, "AUC", say("95 % interval"), say("Caught"), say("False alarms")]

    def cells(self, row: Record) -> list[str]:
        say = self.say
        low, high = say.number(row["auc_low"], 2), say.number(row["auc_high"], 2)
        return [
            self.name(row),
            say.number(row["firm_years"]),
            say.number(row["failures"]),
            say.number(row["auc"], 2),
            UNKNOWN if row["auc_low"] is None else say("{} to {}", low, high),
            *(say.value(row[share], "percent") for share in ("caught", "false_alarms")),
        ]

    @property
    def how_to_read(self) -> str:
        return self.say(
            "AUC is the chance that a firm about to fail looked worse than one that survived: 0.5 is a coin's toss, 1 "
            "is perfect. Caught and false alarms are the shares of failures and of survivors in the model's distress "
            "zone; for our verdict, which is taken from the accounts alone, that is weak or critical."
        )

    @property
    def thin_note(self) -> str:
        return self.say("Thin: it rests on fewer than {} failed firms.", FEWEST_FAILURES)

    @property
    def why_no_figures(self) -> str:
        if self.rows and not any(self.rows[0][count] for count in _COUNTS_OF_FAILURES):
            return self.say("There are no figures, as none of these firms is known to have failed.")
        if not self.failed_firms:
            return self.say("There are no figures, as no failure has accounts to test.")
        return self.say(
            "There are no figures, as no model has a value both for a failure and for a firm known to have survived "
            "the horizon."
        )

    @property
    def limits(self) -> list[str]:
        say, counts = self.say, self.rows[0]
        undated = say("Failures left out as their day is not known: {}.", say.number(counts["undated_failures"]))
        return [
            say(
                "Failed firms with accounts to test: {}. With none: {}.",
                say.number(self.failed_firms),
                say.number(counts["failures_without_accounts"]),
            ),
            *([undated] if counts["undated_failures"] else []),
            say("Failing firms often stop filing, so the failures tested may not be typical."),
            say(
                "The insolvency register forgets a debtor five years after the case ends, so an older failure may "
                "pass for a survivor."
            ),
        ]


def backtest_of(db: DuckDBPyConnection, sector: str, horizon: int, say: Language) -> Backtest:
    query = f"""SELECT model_backtest.*, english, czech
        FROM model_backtest LEFT JOIN indicator_catalogue USING (indicator)
        WHERE nace = {literal(sector)} AND horizon = {horizon} ORDER BY auc DESC NULLS LAST, position"""
    return Backtest(records(db, query), say)
