"""Which figure stands for a year: the user's correction, the filing's current column, a table, the prior column."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS, Item

_CORRECTED = """(
    SELECT ico, year, list(name) AS items, map(list(name), list(value)) AS amounts,
        list({'item': name, 'note': name || ' was corrected: ' || reason}) AS notes
    FROM store.corrections WHERE sha256 IS NULL GROUP BY ALL
)"""


def _value(item: Item) -> str:
    corrected, typed = f"c.amounts['{item.name}']", f"t.{item.name}"
    if not item.statement:
        return f"coalesce({corrected}, {typed})"
    filed = f"s_{item.statement}.{item.name}"
    offers = [corrected, f"if(s_{item.statement}.basis = 'current', {filed}, NULL)", typed, filed]
    if item.name == "net_income":
        # Small firms often file no profit and loss statement, yet their balance sheet shows the result.
        offers += ["s_liabilities.result_in_equity", "t.result_in_equity"]
    return f"coalesce({', '.join(offers)})"


def _without(items: str, others: str) -> str:
    return f"list_filter({items}, lambda item: NOT list_contains(coalesce({others}, []), item))"


def _disagreement(one: str, first: str, other: str, second: str) -> str:
    """Statements filed apart were not checked against each other when they were read."""
    a, b = f"s_{one}", f"s_{other}"
    return f"""if({a}.basis = {b}.basis AND {a}.document_id <> {b}.document_id
        AND abs({a}.{first} - {b}.{second}) > 2 * greatest({a}.unit, {b}.unit), ['{first}', '{second}'], [])"""


def _suspects() -> str:
    filed_now = ", ".join(f"if(s_{name}.basis = 'current', s_{name}.given, [])" for name in STATEMENTS)
    result_in_doubt = "list_contains(list_concat(s_liabilities.suspect, t.suspect), 'result_in_equity')"
    lists = [
        *(_without(f"s_{name}.suspect", f"if(s_{name}.basis = 'prior', t.given, [])") for name in STATEMENTS),
        _without("t.suspect", f"flatten([{filed_now}])"),
        f"if(coalesce(s_income.net_income, t.net_income) IS NULL AND {result_in_doubt}, ['net_income'], [])",
        _disagreement("assets", "total_assets", "liabilities", "total_equity_and_liabilities"),
        _disagreement("liabilities", "result_in_equity", "income", "net_income"),
    ]
    return _without(f"list_sort(list_distinct(flatten([{', '.join(lists)}])))", "c.items")


def choose_standing(db: DuckDBPyConnection) -> None:
    """Leaves the temporary table `standing`, with a row for each firm, year and framework."""
    joins = (
        f"""LEFT JOIN (
            SELECT f.* REPLACE (list_concat(f.suspect, d.items) AS suspect, list_concat(f.notes, d.notes) AS notes)
            FROM sources s JOIN figures f USING (set_id) LEFT JOIN doubts d USING (set_id)
            WHERE s.statement = '{name}'
        ) s_{name} ON s_{name}.ico = y.ico AND s_{name}.year = y.year AND s_{name}.framework = y.framework"""
        for name in STATEMENTS
    )
    db.execute(f"""
    CREATE OR REPLACE TEMP TABLE standing AS
    SELECT y.*, {", ".join(f"{_value(item)} AS {item.name}" for item in ITEMS.values())},
        {", ".join(f"s_{name}.basis AS {name}_basis" for name in STATEMENTS)},
        t.ico IS NOT NULL AS has_table, {_suspects()} AS suspects,
        flatten([c.notes, t.notes, {", ".join(f"s_{name}.notes" for name in STATEMENTS)}]) AS item_notes
    FROM years y {" ".join(joins)}
    LEFT JOIN tables t ON t.ico = y.ico AND t.year = y.year AND t.framework = y.framework AND t.currency = y.currency
    LEFT JOIN {_CORRECTED} c ON c.ico = y.ico AND c.year = y.year AND y.stands
    """)
