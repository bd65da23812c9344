"""Statements as flat records: the columns of `parse` and of the view `statement_rows`."""

from collections.abc import Iterator
from decimal import Decimal

from models.messages.message import messages_to_json
from models.messages.notes import Note
from models.messages.wording import IN_VIEWS
from models.statement import Column, Row, Statement


def _doubt_codes(row: Row) -> str | None:
    doubts = dict.fromkeys(row.doubts.values())
    messages = [Note.DECLARED.of(text=doubt) if isinstance(doubt, str) else doubt for doubt in doubts]
    return messages_to_json(messages) if messages else None


def printed_rows(statement: Statement) -> Iterator[dict[str, object]]:
    header = statement.header
    for row in statement.rows:
        yield {
            "page": row.page,
            "ico": header.ico,
            "period_end": header.period_end,
            "statement": statement.kind.value,
            "line": row.line or None,
            "item": row.item or None,
            "label": row.label,
            **{column.value: row.amounts.get(column) for column in Column},
            "unit": header.unit,
            "currency": header.currency,
            "status": row.status.value,
            "marking": row.marking or None,
            "form": statement.form or None,
            "framework": statement.framework or None,
            "heading": header.heading,
            "is_known": bool(row.key or row.item or row.parts),
            "doubt": IN_VIEWS.messages(row.doubts.values()) or None,
            "doubt_codes": _doubt_codes(row),
            "first_reading": "; ".join(f"{column}: {text}" for column, text in row.first_reading.items()) or None,
        }


def plain(value: object) -> str:
    """A value as machine-readable text: unknown is empty, and a whole amount has no decimals."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else str(value)
