"""Running SQL that a user wrote."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from models.errors import InvalidValueError, RozvahaError
from models.tables.views import VIEWS
from warehouse.database import read_warehouse
from warehouse.home import Home
from warehouse.queries import check_only_reads


@contextmanager
def user_query(home: Home, query: str, parameters: object = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """The result, to be fetched inside the block. The query can change nothing, and reach no other file."""
    if not query.strip("; \r\n"):
        raise InvalidValueError('The query is empty. Try: rozvaha sql "FROM companies"')
    with read_warehouse(home, sandboxed=True) as db:
        try:
            check_only_reads(db, query)
            if not db.extract_statements(query):
                raise InvalidValueError("The query holds only comments.")
            yield db.execute(query, parameters)
        except duckdb.Error as error:
            views = ", ".join(view.name for view in VIEWS)
            raise RozvahaError(f"{error}\nThe warehouse is read-only here, and its views are: {views}.") from error
