"""What pyproject.toml declares is what the code needs."""

import ast
import sqlite3
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.app import PALLET_MAKERS, REPOSITORY

PYPROJECT = tomllib.loads((REPOSITORY / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
EXTRAS = PYPROJECT["project"]["optional-dependencies"]
FOR_USERS = [Requirement(line) for line in (*PYPROJECT["project"]["dependencies"], *EXTRAS["dask"])]


def imported_names():
    for path in (path for package in PACKAGES for path in (REPOSITORY / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_every_imported_library_is_declared_with_a_lower_bound():
    bounded = {
        canonicalize_name(each.name) for each in FOR_USERS if any(s.operator in (">=", "~=") for s in each.specifier)
    }
    providers = packages_distributions()
    libraries = set(imported_names()) - set(PACKAGES) - sys.stdlib_module_names
    assert [name for name in libraries if bounded.isdisjoint(map(canonicalize_name, providers[name]))] == []


def test_every_declared_library_is_pinned_within_its_range():
    lines = (REPOSITORY / ".ci" / "pinned-versions.txt").read_text(encoding="utf-8").splitlines()
    pins = (line.split("==") for line in lines if not line.startswith("#"))
    pinned = {canonicalize_name(name): version for name, version in pins}
    declared = [each for each in (*FOR_USERS, *map(Requirement, EXTRAS["dev"])) if each.name != "rozvaha"]
    assert [each.name for each in declared if canonicalize_name(each.name) not in pinned] == []
    assert [each.name for each in declared if pinned[canonicalize_name(each.name)] not in each.specifier] == []


def test_an_old_sqlite_is_refused_by_name(app, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    assert "SQLite 3.34.1, and Rozvaha needs 3.35 or later" in app.run("ingest", PALLET_MAKERS, status=1).stderr
    assert not app.home.ledger.exists()
