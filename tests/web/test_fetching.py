"""A benchmark against the stand-in register, and how the server starts and ends."""

import signal
import socket
import tarfile

import psutil
import pytest

from tests.support.app import REPOSITORY, app_in
from tests.support.register import FaultyRegister, firm, stall
from tests.web.serving import fits, follow, outcome, press, served, text_of, wait_until

pytestmark = pytest.mark.slow

FIRMS = [firm(number) for number in (1, 2)]
ICO = FIRMS[0].ico
FORBIDDING = "User-agent: *\nDisallow: /ias/\n"


@pytest.fixture(scope="module")
def register():
    """Its robots.txt forbids the filings, as the real one does."""
    with FaultyRegister(FIRMS) as running:
        running.robots = FORBIDDING
        yield running


@pytest.fixture(scope="module")
def server(shared_app, register):
    with served(shared_app, "--ignore-robots", register=register) as running:
        yield running


def test_a_benchmark_shows_its_progress_can_be_stopped_and_goes_on(visit, server, register):
    register.fail("download", stall, after=1)  # the firm's own filing comes, and the sample's hangs
    page = visit(f"/add?ico={ICO}")
    page.get_by_label("Firms in the sample").fill("2")
    press(page, "Start")
    page.get_by_text("Sampling 16.2").wait_for()
    wait_until(lambda: not register.faults[-1].times)
    assert fits(page)

    meanwhile = visit(f"/firms/{ICO}/2021/sales")
    assert ("A job is running" in text_of(meanwhile, "body"), "Zkušební 1" in text_of(meanwhile, "header")) == (
        True,
        True,
    )
    assert server.post("/add/benchmark", data={"ico": ICO}).status_code == 409

    press(page, "Stop")
    assert outcome(page) == "Stopped; what was done is kept"
    assert [words for words in ("Traceback", "Ctrl-C", ".html") if words in text_of(page)] == []
    assert server.get(f"/firms/{FIRMS[1].ico}").status_code == 404
    press(page, "Go on")
    assert outcome(page) == "Done"
    assert server.get(f"/firms/{FIRMS[1].ico}/2021/sales").ok
    follow(page, "Open the firm's report")
    assert page.inner_text("h1") == FIRMS[0].name


def test_only_the_operators_flag_overrides_robots(visit, register, tmp_path):
    register.log.clear()
    with served(app_in(tmp_path), "--lang", "cs", register=register) as obeying:
        asked = {"ico": ICO, "ignore-robots": "1", "ignore_robots": "1"}
        page = visit(obeying.post("/add/benchmark?ignore-robots=1", data=asked).url, at=obeying)
        assert outcome(page) == "Ne vše se podařilo"
        assert "robots.txt rejstříku zakazuje" in text_of(page, ".conclusion")
        assert (bool(register.requests("robots.txt")), register.requests("/ias/")) == (True, [])
        follow(page, "Načíst vlastní soubory")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_ending_the_server_stops_its_job_and_leaves_nothing_behind(app, name):
    with FaultyRegister(FIRMS) as register, served(app, register=register) as ending:
        register.fail("robots.txt", stall, times=9)
        ending.post("/add/benchmark", data={"ico": ICO})
        wait_until(register.requests)
        jobs = psutil.Process(ending.process.pid).children()
        ending.process.send_signal(getattr(signal, name))
        assert ending.process.wait() == 0
        assert [job.is_running() for job in jobs] == [False]
        assert list(ending.temporary.iterdir()) == []
    with app.home.writing():
        pass


def test_a_port_in_use_is_named(app):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        said = app.run("serve", "--port", port, "--no-browser", status=1).stderr
    assert f"Port {port} cannot be used" in said


def test_a_folder_of_the_first_format_is_shown_and_can_be_changed(visit, app):
    with tarfile.open(REPOSITORY / "tests/warehouse/format_1.tar.xz") as archive:
        for member in (member for member in archive if member.isfile()):
            app.file(member.name, archive.extractfile(member).read())
    before = app.home.warehouse.read_bytes()
    with served(app) as old:
        page = visit(f"/firms/{ICO}/2021/sales", at=old)
        assert "123,456" in page.inner_text("h1")
        assert [path for path in ("/", "/screen", "/add", f"/firms/{ICO}", "/review") if not page.goto(path).ok] == []
        assert app.home.warehouse.read_bytes() == before
        press(page, "Undo")
        assert outcome(page) == "Done"
        page.goto(f"/firms/{ICO}/2021/sales")
        assert "22,000,000" in page.inner_text("h1")


def test_the_demos_folder_says_what_it_is_and_takes_no_real_data(visit, shared_app):
    shared_app.home.mark_as_demo()
    try:
        page = visit("/add")
        assert ("every firm and figure is made up" in text_of(page, "body"), page.locator("form").count()) == (True, 0)
    finally:
        (shared_app.home.folder / "MADE-UP-DATA.txt").unlink()
