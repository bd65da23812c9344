"""Which of a user's SQL statements may run.

Attaching read-only is not enough: DuckDB keeps an attached file's path open to the session even with file access
off, so a query could detach the warehouse and then attach it for writing, or copy over it.
"""

import re

from duckdb import DuckDBPyConnection, InvalidInputException, StatementType

# While the warehouse stays attached, these can change only temporary objects. PIVOT is a MULTI.
_HARMLESS = {"SELECT", "CREATE", "MULTI", "PRAGMA", "CALL", "SET", "VARIABLE_SET"}
_EXPLAIN = re.compile(r"\s*EXPLAIN\s+(?:ANALY[SZ]E\s+)?(.*)", re.IGNORECASE | re.DOTALL)


def check_only_reads(db: DuckDBPyConnection, query: str) -> None:
    for statement in db.extract_statements(query):
        if statement.type == StatementType.EXPLAIN and (explained := _EXPLAIN.fullmatch(statement.query)):
            check_only_reads(db, explained[1])  # EXPLAIN ANALYZE runs what it explains
        elif statement.type.name not in _HARMLESS:
            raise InvalidInputException(f"{statement.type.name} statements are not run.")
