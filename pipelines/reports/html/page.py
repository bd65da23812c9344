"""Rendering a page: one file that needs no network. Text from filings and users is escaped by the template engine."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from pipelines.reports.language import Language


@cache
def _environment() -> Environment:
    loader = PackageLoader("pipelines.reports.html")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment


def write_page(template: str, path: Path, language: Language, **context: object) -> None:
    path.write_text(_environment().get_template(template).render(_=language, **context), encoding="utf-8")
