"""What the app refuses, on a real server and with no browser."""

import hashlib
import http.client
from contextlib import closing

import psutil
import pytest
from bs4 import BeautifulSoup

from extract.files.limits import MEMBERS, UPLOAD_SIZE
from models.statement import Kind
from pipelines.demo.printer import print_statements
from pipelines.demo.sector import made_up_ico
from tests.support.register import xml
from tests.support.statements import ICO, row_of, simple_statements
from tests.web.serving import served, wait_until

MARKUP = '<blink id="x">'
XML = xml(2021)
XHTML = b'<html xmlns="http://www.w3.org/1999/xhtml"><body><p>Notes</p></body></html>'
CHANGES = ("/add/files", f"/add/files/{'a' * 64}", "/add/benchmark", "/review/correct", "/review/undo", "/runs/x/stop")
IN_A_TABLE = made_up_ico(2)


pytestmark = pytest.mark.usefixtures("few_indicators")


@pytest.fixture(scope="module")
def server(shared_app):
    statements = simple_statements(2021)
    row_of(statements, Kind.INCOME, "A.3.").label += f" {MARKUP}"
    name = MARKUP.replace('"', '""')
    table = f'ico,name,nace,year,item,value,unit\n{IN_A_TABLE},"{name}",1624,2021,sales,5,1\n'
    with served(shared_app) as running:
        shared_app.ingest(print_statements(statements), table.encode(), XML, XHTML)
        yield running


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


@pytest.mark.parametrize("host", ["firms.example", "localhost.example:80", "127.0.0.1.example", "localhost:1@x", ""])
def test_a_foreign_host_is_refused(server, host):
    for path in ("/names", "/static/app.js"):
        assert server.get(path, headers={"Host": host}).status_code == 403


def test_localhost_is_its_own(server):
    host = f"localhost:{server.port}"
    assert server.ask("POST", "/runs/x/stop", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 404


@pytest.mark.parametrize("origin", ["https://firms.example", "null", None, "http://127.0.0.1:9", "http://127.0.0.1"])
def test_a_change_from_elsewhere_is_refused(server, origin):
    assert {server.ask("POST", path, headers={"Origin": origin}).status_code for path in CHANGES} == {403}


def test_a_link_changes_nothing(server):
    assert {server.get(path).status_code for path in CHANGES} == {405}


def test_pages_may_load_nothing_from_outside_and_nobody_may_frame_them(server):
    policy = server.get("/names").headers["Content-Security-Policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "form-action 'self'", "frame-ancestors 'none'"} <= set(policy)


@pytest.mark.parametrize(
    "path",
    ["/", "/screen", f"/firms/{ICO}/2021/income:A.3.", f"/?q={MARKUP}", f"/firms/{MARKUP}"],
)
def test_markup_in_a_name_a_label_or_an_address_stays_text(server, path):
    page = BeautifulSoup(server.get(path).text, "html.parser")
    assert MARKUP in page.body.get_text()
    assert not page.select("blink, #x")


@pytest.mark.parametrize("original", [XML, XHTML], ids=["XML", "XHTML"])
def test_archived_markup_is_saved_and_never_shown(server, original):
    answer = server.get(f"/files/{hashlib.sha256(original).hexdigest()}")
    assert answer.content == original
    assert answer.headers["Content-Disposition"].startswith("attachment")
    assert answer.headers["Content-Type"] == "application/octet-stream"
    assert answer.headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    ("header", "refusal"),
    [({"Content-Length": UPLOAD_SIZE.most + 1}, "limit of 500 MB"), ({"Transfer-Encoding": "chunked"}, "its size")],
)
def test_an_upload_is_refused_by_its_size_before_it_is_read(server, header, refusal):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.putrequest("POST", "/add/files")
        for name, value in (header | {"Origin": server.url, "Content-Type": "multipart/form-data; boundary=b"}).items():
            connection.putheader(name, value)
        connection.endheaders()
        answer = connection.getresponse()
        assert (answer.status, refusal in answer.read().decode()) == (400, True)


@pytest.mark.slow
def test_too_many_files_and_too_long_a_text_are_refused(server):
    many = server.post("/add/files", files=[("files", ("a.pdf", b""))] * (MEMBERS.most + 1))
    long = server.post("/add/files", files={"files": ("a.pdf", b"x")}, data={"name": "x" * 200_000})
    assert (many.status_code, long.status_code) == (400, 400)


def test_odd_file_names_stay_inside_the_folder_for_uploads(server):
    long = f"Konsolidovaná {'ž' * 300} 2021.pdf"
    names = [
        "../../up.pdf",
        "C:\\Účty\\výkaz.pdf",
        "_",
        "a.pdf",
        "a.pdf",
        "..",
        ".hidden.pdf",
        "--ico=1",
        "a:b?.pdf",
        long,
    ]
    run = server.post("/add/files", files=[("files", (name, b"x")) for name in names], allow_redirects=False)
    *stored, cut = (path.name for path in sorted(server.temporary.glob("*/files/*/*")))
    server.post(f"{run.headers['Location']}/stop")
    assert stored == ["up.pdf", "výkaz.pdf", "_", "a.pdf", "a.pdf", "file", "hidden.pdf", "--ico=1", "a_b_.pdf"]
    assert cut.startswith("Konsolidovaná")
    assert cut.endswith("2021.pdf")
    wait_until(lambda: 'id="progress"' not in server.get(run.headers["Location"]).text)
    assert "Traceback" not in server.get(run.headers["Location"]).text
