"""The facts of each firm's year that the rules look at, stored with its warning signs and its verdict."""

from collections.abc import Iterable

from duckdb import DuckDBPyConnection
from msgspec.structs import asdict

from models.assumptions import VerdictLimits
from models.items import ITEMS
from models.messages.notes import Note
from models.sql import literal, literals
from models.tables.firms import CATALOGUE, COMPARATIVES, FINANCIALS, RESTATEMENTS, ZONES
from models.tables.store import INSOLVENCY_CHECKS
from transform.findings.verdicts import INSOLVENT, MODELS, SIGNS, VERDICTS
from transform.own_tables import INDICATOR_NOTES, INDICATOR_ROWS, YEAR_FACTS
from transform.sql import sql_beside
from transform.steps import step

# Each is also there as prior_..., as the same filing prints the year before.
_AMOUNTS = (
    *("total_assets", "current_assets", "inventories", "long_term_receivables", "trade_receivables", "cash"),
    *("equity", "liabilities", "current_liabilities", "sales", "staff_costs", "asset_sales", "assets_sold"),
    *("operating_result", "interest_expense", "ebt", "net_income", "operating_cash_flow"),
)
_RATIOS = ("current_ratio", "quick_ratio", "debt_ratio", "equity_ratio", "interest_cover", "cash_flow_operating")
# These mean something only over a period of twelve months, and are NULL for another.
_YEARLY_RATIOS = ("sales_growth", "roe", "roa", "asset_turnover", "trade_receivables_days", "inventory_days")
# Each is also there as ..._1 and ..._2, for one and two years before.
_SERIES = ("roa", "debt_ratio", "asset_turnover")
_ITEMS_IN_SERIES = ("total_assets", "liabilities", "sales", "ebt")
_MOST_ITEMS_NAMED = 5


def _trusted(item: str) -> str:
    return f"if(list_contains(suspects, '{item}'), NULL, {item})"


def item_labels_sql() -> str:
    def in_a_sentence(label: str) -> str:
        return literal(label[0].lower() + label[1:])

    return ", ".join(
        f"('{item.name}', {number}, {in_a_sentence(item.english)}, {in_a_sentence(item.czech)}, {item.is_flow})"
        for number, item in enumerate(ITEMS.values())
    )


def _ratios() -> str:
    return ", ".join([
        *(f"any_value(value) FILTER (indicator = '{name}') AS {name}" for name in _RATIOS),
        *(f"any_value(value) FILTER (indicator = '{name}' AND in_panel) AS {name}" for name in _YEARLY_RATIOS),
        *(f"any_value(zone) FILTER (indicator = '{name}') AS {name}_zone" for name in MODELS),
    ])  # fmt: skip


def _first_that_fits(verdicts: Iterable[tuple[str, str]], limits: dict[str, str]) -> str:
    return f"CASE {' '.join(f'WHEN {when.format(**limits)} THEN {literal(name)}' for name, when in verdicts)} END"


def limits_sql(limits: VerdictLimits) -> dict[str, str]:
    return {name: f"{limit!r}::DOUBLE" for name, limit in asdict(limits).items()}


@step(
    reads=[
        FINANCIALS,
        COMPARATIVES,
        INDICATOR_ROWS,
        INDICATOR_NOTES,
        CATALOGUE,
        ZONES,
        RESTATEMENTS,
        INSOLVENCY_CHECKS,
    ],
    writes=[YEAR_FACTS],
)
def store_verdicts(db: DuckDBPyConnection, limits: VerdictLimits, parts: str) -> None:
    """For the NACE groups in the SQL list `parts`, in place of their old rows."""
    names = literals([*_RATIOS, *_YEARLY_RATIOS, *MODELS])
    positions = db.execute(f"SELECT position FROM analysis.catalogue WHERE indicator IN ({names})").fetchall()
    set_to = limits_sql(limits)
    query = sql_beside(
        __file__,
        "facts.sql",
        parts=parts,
        labels=item_labels_sql(),
        amounts=", ".join(f"{_trusted(item)} AS {item}" for item in _AMOUNTS),
        prior_amounts=", ".join(f"{_trusted(item)} AS prior_{item}" for item in _AMOUNTS),
        positions=", ".join(str(position) for (position,) in positions),
        suspect_input=Note.SUSPECT_INPUT.code,
        ratios=_ratios(),
        models=literals(MODELS),
        most_items_named=_MOST_ITEMS_NAMED,
        restatement=set_to["restatement"],
        restatable=literals(
            name for name, item in ITEMS.items() if item.statement in ("assets", "liabilities", "income")
        ),
        in_trends=literals(_ITEMS_IN_SERIES),
        series=", ".join(
            f"any_value({name}) OVER year_before AS {name}_1, any_value({name}) OVER two_years_before AS {name}_2"
            for name in _SERIES
        ),
        signs=", ".join(f"coalesce({sign.condition.format(**set_to)}, false) AS sign_{sign.code}" for sign in SIGNS),
        sign_count=" + ".join(f"sign_{sign.code}::INTEGER" for sign in SIGNS),
        sign_codes=", ".join(f"if(sign_{sign.code}, '{sign.code}', NULL)" for sign in SIGNS),
        verdict=_first_that_fits(VERDICTS, set_to),
        accounts_verdict=_first_that_fits(((name, when) for name, when in VERDICTS if when != INSOLVENT), set_to),
    )
    # Sorted, so that a look at one firm skips most of the table.
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE scratch_facts AS {query};
        CREATE TABLE IF NOT EXISTS analysis.year_facts AS FROM scratch_facts LIMIT 0;
        DELETE FROM analysis.year_facts WHERE part IN ({parts});
        INSERT INTO analysis.year_facts FROM scratch_facts ORDER BY ico, year""")
