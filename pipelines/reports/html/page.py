"""Rendering a page: one file that needs no network. Text from filings and users is escaped by the template engine."""

from functools import cache
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from pipelines.reports.language import Language


@cache
def templates(*packages: str) -> Environment:
    """Those of the reports, and of the packages that build on them."""
    loader = ChoiceLoader([PackageLoader(package) for package in (*packages, "pipelines.reports.html")])
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment


def write_page(template: str, path: Path, language: Language, **context: object) -> None:
    path.write_text(templates().get_template(template).render(_=language, **context), encoding="utf-8")
