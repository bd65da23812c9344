"""Every SQL and Python block of docs/recipes.md, on the example that the page tells the reader to ingest."""

import re

import pytest

from tests.support.app import PALLET_MAKERS, REPOSITORY

PAGE = (REPOSITORY / "docs" / "recipes.md").read_text(encoding="utf-8")


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```$", re.DOTALL | re.MULTILINE)
    line_of = {match: PAGE.count("\n", 0, match.start()) + 1 for match in pattern.finditer(PAGE)}
    return [pytest.param(match[1], id=f"line {line}") for match, line in line_of.items()]


@pytest.fixture(scope="module")
def built(shared_app):
    shared_app.ingest(PALLET_MAKERS.read_bytes(), nace=None)
    return shared_app


@pytest.fixture
def example(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


def test_no_recipe_escapes_under_another_fence():
    assert set(re.findall(r"^```(.*)$", PAGE, re.MULTILINE)[::2]) == {"sh", "sql", "python"}


@pytest.mark.parametrize("query", blocks("sql"))
def test_a_query_gives_rows(example, query):
    assert example.run_json("sql", query)


@pytest.mark.usefixtures("example")
@pytest.mark.parametrize("code", blocks("python"))
def test_a_script_leaves_a_table_with_values(code):
    names = {}
    exec(code, names)
    assert names["table"].notna().any(axis=None)
