import os
import shutil
import socket

import pytest
from hypothesis import settings as hypothesis_settings

from pipelines.progress import log_to_standard_error
from tests.support.app import PALLET_MAKERS, app_in
from tests.support.catalogue import few_of_the_indicators
from tests.support.register import xml
from tests.support.statements import ICO
from transform.indicators import catalogue

BUILT_IN = catalogue._BUILT_IN

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
hypothesis_settings.load_profile("seeded")
log_to_standard_error()


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch, tmp_path):
    """No test can reach a real register, in this process or in one that it starts."""
    resolve = socket.getaddrinfo

    def guarded(host, *args, **kwargs):
        assert host in ("127.0.0.1", "localhost", "::1", None), f"a test tried to reach {host}"
        return resolve(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    for name in [name for name in os.environ if name.startswith(("ROZVAHA_", "PREFECT_"))]:
        monkeypatch.delenv(name)
    for service in ("JUSTICE", "PORTAL", "ARES", "RES", "CNB", "ISIR"):
        monkeypatch.setenv(f"ROZVAHA_{service}_URL", "http://127.0.0.1:9")
    monkeypatch.setenv("ROZVAHA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def app(tmp_path):
    return app_in(tmp_path)


@pytest.fixture(scope="session")
def built_pallets(tmp_path_factory):
    built = app_in(tmp_path_factory.mktemp("pallets"))
    built.ingest(PALLET_MAKERS.read_bytes(), nace=None)
    return built


@pytest.fixture
def pallets(app, built_pallets):
    return app.start_from(built_pallets)


@pytest.fixture(scope="module")
def built_statement(tmp_path_factory):
    built = app_in(tmp_path_factory.mktemp("statement"))
    built.ingest(xml(2021), ico=ICO)
    return built


@pytest.fixture
def loaded(app, built_statement):
    """With one firm's statements for 2021, in a folder that the test may change."""
    return app.start_from(built_statement)


@pytest.fixture(scope="module")
def few_indicators():
    """Halves the cost of each build, for a whole module about fetching, loading or choosing figures.

    Not together with `pallets`, whose build other modules share.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "_BUILT_IN", few_of_the_indicators())
        yield


@pytest.fixture
def all_indicators(monkeypatch):
    """For the one test of such a module that needs them."""
    monkeypatch.setattr(catalogue, "_BUILT_IN", BUILT_IN)


@pytest.fixture(scope="module")
def shared_app(tmp_path_factory):
    """For a module whose tests all look at one warehouse."""
    return app_in(tmp_path_factory.mktemp("shared"))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        pytest.skip("no Chromium is installed")
    # No name resolves, so the browser's own services reach nothing either.
    only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[only_loopback])
