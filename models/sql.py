"""SQL text helpers shared by the packages that speak to DuckDB."""

from collections.abc import Iterable


def literal(text: str) -> str:
    return "'" + text.replace("'", "''").replace("\0", "") + "'"


def literals(texts: Iterable[str]) -> str:
    return ", ".join(map(literal, texts))
