"""`rozvaha serve` as a user starts it, and what its tests do in a browser."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
import requests

from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from tests.support.app import REPOSITORY
from tests.support.statements import row_of, simple_statements

PATIENCE_IN_SECONDS = 90
PHONE = {"width": 375, "height": 700}


@dataclass
class Served:
    process: subprocess.Popen
    url: str
    temporary: Path
    errors: Path

    @property
    def port(self):
        return int(self.url.rpartition(":")[2])

    def ask(self, method, path, **more):
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, self.url + path, timeout=PATIENCE_IN_SECONDS, **more)

    def get(self, path, **more):
        return self.ask("GET", path, **more)

    def post(self, path, **more):
        """As one of its own pages does."""
        return self.ask("POST", path, headers={"Origin": self.url}, **more)

    def open_files_in(self, folder):
        return [each.path for each in psutil.Process(self.process.pid).open_files() if str(folder) in each.path]


@contextmanager
def served(app, *options, register=None):
    """Module fixtures start before `only_loopback` does, so this sets every service's address itself."""
    temporary, errors = app.folder / "temporary", app.folder / "errors.txt"
    temporary.mkdir(exist_ok=True)
    nowhere = {
        f"{service}_url": "http://127.0.0.1:9" for service in ("justice", "portal", "ares", "res", "cnb", "isir")
    }
    ours = nowhere | (register.addresses if register else {}) | {"home": str(app.home.folder), "workers": "1"}
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ROZVAHA_")}
    environment |= {f"ROZVAHA_{name.upper()}": value for name, value in ours.items()}
    environment |= {"PYTHONPATH": str(REPOSITORY), "TMPDIR": str(temporary), "no_proxy": "*"}
    command = [sys.executable, "-m", "pipelines", "serve", "--port", "0", "--no-browser", *options]
    with (
        errors.open("w") as written,
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=written, text=True) as process,
    ):
        try:
            announced = re.search(r"http://[\d.]+:\d+", process.stdout.readline())
            assert announced, errors.read_text()
            yield Served(process, announced[0], temporary, errors)
        finally:
            process.terminate()
    assert "Traceback" not in errors.read_text()


def wait_until(has_happened):
    deadline = time.monotonic() + PATIENCE_IN_SECONDS
    while not has_happened():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def misprinted(ico, name):
    """Services are printed as 130 in place of 180, so the sum above them fails."""
    statements = simple_statements(2021, ico=ico)
    row_of(statements, Kind.INCOME, "A.3.").amounts[Column.CURRENT] = 130
    return print_statements(statements, firm=name)


def text_of(page, selector="main"):
    return " ".join(page.inner_text(selector).split())


def follow(page, name, role="link", within=None):
    with page.expect_navigation():
        (within or page).get_by_role(role, name=name).first.click()


def press(page, name, within=None):
    follow(page, name, "button", within)


def outcome(page):
    """The page of a running job turns into this by itself."""
    return page.inner_text(".conclusion strong").strip()


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")


def tab_to(page, selector):
    for _ in range(200):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
            return
    raise AssertionError(f"The keyboard does not reach {selector}")


def enter(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")
