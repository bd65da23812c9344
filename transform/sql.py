"""Running the SQL that stands beside a module, and storing its results as they are declared."""

from collections.abc import Mapping
from pathlib import Path
from string import Template

from duckdb import DuckDBPyConnection

from models.messages.message import Message
from models.messages.notes import Note
from models.messages.wording import IN_VIEWS
from models.sql import literal
from models.tables.table import Table, column_list


def sql_beside(module_file: str, name: str, **values: object) -> str:
    """The text of a .sql file in the module's folder, with each `$placeholder` filled in."""
    return Template(Path(module_file).with_name(name).read_text(encoding="utf-8")).substitute(values)


def create_view(db: DuckDBPyConnection, table: Table, query: str) -> None:
    """The client runs a view, so the query may use only what DuckDB 1.0 has: CASE, for one, and not if()."""
    db.execute(f"CREATE OR REPLACE VIEW {table} AS SELECT {column_list(table.columns)} FROM ({query}\n)")


def replace_rows(db: DuckDBPyConnection, table: Table, query: str, where: str = "true") -> None:
    """The query's rows take the place of those that meet the condition."""
    db.execute(f"""
        CREATE TABLE IF NOT EXISTS {table.definition};
        DELETE FROM {table} WHERE {where};
        INSERT INTO {table} SELECT {column_list(table.columns)} FROM ({query}\n)""")


def replace_firms_rows(db: DuckDBPyConnection, table: Table, source: str, parts: str) -> None:
    """For the NACE groups in the SQL list `parts`. Sorted, so that a look at one firm skips most of the table."""
    query = f"""SELECT s.*, section, part FROM {source} s JOIN (SELECT ico, section, part FROM work_firms) USING (ico)
        ORDER BY section, ico, year"""
    replace_rows(db, table, query, where=f"part IN ({parts})")


def message_sql(note: Note, **columns: str) -> str:
    """The note as JSON, with its values taken from columns."""
    if not columns:
        return literal(note.of().to_json())
    values = ", ".join(f"{literal(name)}, {column}" for name, column in columns.items())
    return f"json_object('code', {literal(note.code)}, 'values', json_object({values}))::VARCHAR"


def note_columns_sql(notes: Mapping[str, Message]) -> str:
    """The columns `note` and `note_codes`, from each note by the condition on which it is said."""
    english = ", ".join(f"CASE WHEN {when} THEN {literal(IN_VIEWS.message(note))} END" for when, note in notes.items())
    codes = ", ".join(f"CASE WHEN {when} THEN {literal(note.to_json())} END" for when, note in notes.items())
    return f"""nullif(concat_ws('; ', {english}), '') AS note,
        '[' || nullif(concat_ws(',', {codes}), '') || ']' AS note_codes"""
