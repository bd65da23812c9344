"""What a filing or a query cannot reach: other files, paths of its own choice, the warehouse's content."""

import re

import pytest

from extract.reader import read_document
from tests.support import ifrs
from tests.support.app import long_table
from tests.support.archives import packed, workbook_with
from tests.support.register import FaultyRegister, filing, firm, xml
from tests.support.statements import ICO

pytestmark = pytest.mark.usefixtures("few_indicators")

SECRET = "26859203"
DECLARATIONS = {
    "internal": f'<!DOCTYPE a [<!ENTITY e "{SECRET}">]>',
    "external": '<!DOCTYPE a [<!ENTITY e SYSTEM "{text}">]>',
    "parameter": '<!DOCTYPE a [<!ENTITY % p SYSTEM "{dtd}"> %p;]>',
    "outside-dtd": '<!DOCTYPE a SYSTEM "{dtd}">',
    "default-attribute": f'<!DOCTYPE a [<!ATTLIST VetaD rod_c CDATA "{SECRET}">]>',
}


def tax_xml(prolog, text):
    body = xml(2021).decode().partition("?>")[2]
    return (prolog + body.replace("</UcetniZaverka>", f"<VetaX>{text}</VetaX></UcetniZaverka>")).encode()


def esef(prolog, text):
    return (prolog + ifrs.esef().decode().replace("<tr><td>", f"<tr><td>{text}")).encode()


def xlsx(prolog, text):
    rows = [["ico", "name", "year", "unit", "sales"], [ICO, f"A{text}", 2021, 1, 5]]
    cells = ("".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in row) for row in rows)
    return workbook_with("".join(f"<row>{row}</row>" for row in cells), prolog)


@pytest.fixture
def outside(app):
    dtd = app.file("outside.dtd", f'<!ENTITY e "{SECRET}">'.encode())
    return {"text": app.file("outside.txt", SECRET.encode()).as_uri(), "dtd": dtd.as_uri()}


@pytest.mark.parametrize("make", [tax_xml, esef, xlsx])
@pytest.mark.parametrize("declaration", DECLARATIONS)
def test_no_entity_is_resolved(outside, make, declaration):
    reading = read_document(make(DECLARATIONS[declaration].format(**outside), "&e;"))
    assert reading.outcome == "unreadable"
    assert re.search("declares entities|undefined entity|ExternalReferenceForbidden", reading.reason)
    assert SECRET not in repr(reading)


@pytest.mark.parametrize("make", [tax_xml, esef, xlsx])
def test_an_xinclude_is_passed_over(outside, make):
    include = f'<i:include xmlns:i="http://www.w3.org/2001/XInclude" parse="text" href="{outside["text"]}"/>'
    reading = read_document(make("", include))
    assert reading.outcome == "read"
    assert reading == read_document(make("", ""))


def names_that_climb(app):
    """Were one to become a path, it would still land inside the test's folder."""
    return ["../escaped.xml", "..\\escaped.xml", str(app.folder / "escaped.xml")]


def assert_kept_only_by_hash(app, files):
    assert not list(app.folder.rglob("*escaped*"))
    kept = [path.name for path in app.home.archive.folder.rglob("*") if path.is_file()]
    assert len(kept) == files
    assert all(re.fullmatch(r"[0-9a-f]{64}\.(xml|zip)", name) for name in kept)


@pytest.fixture
def working_folder(app, monkeypatch):
    (app.folder / "work").mkdir()
    monkeypatch.chdir(app.folder / "work")


@pytest.mark.slow
@pytest.mark.usefixtures("working_folder")
def test_a_name_in_a_zip_never_becomes_a_path(app):
    (found,) = app.ingest(packed({name: xml(2019 + at) for at, name in enumerate(names_that_climb(app))}), ico=ICO)
    assert len({statement.header.period_end for statement in found.statements}) == 3
    assert_kept_only_by_hash(app, files=1)


@pytest.mark.slow
@pytest.mark.usefixtures("working_folder")
def test_a_name_from_the_register_never_becomes_a_path(app):
    filer = firm(1, years=())
    filer.filings += [filing(2019 + at, {name: xml(2019 + at)}) for at, name in enumerate(names_that_climb(app))]
    with FaultyRegister([filer]) as register:
        app.crawl(register)
    assert {name for (name,) in app.rows("SELECT file_name FROM documents")} == set(names_that_climb(app))
    assert_kept_only_by_hash(app, files=3)


@pytest.fixture(scope="module")
def loaded(shared_app):
    shared_app.ingest(long_table({ICO: {2021: {"sales": 5}}}))
    return shared_app


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    [
        "INSERT INTO store.companies (ico) VALUES ('1')",
        "UPDATE store.companies SET name = 'x'",
        "DELETE FROM store.figures",
        "CREATE TABLE mine AS SELECT 1",
        "DROP TABLE store.figures",
        "COPY (SELECT 1) TO '{warehouse}'",
        "COPY (SELECT 1) TO '{warehouse}' (FORMAT csv, USE_TMP_FILE false)",
        "COPY (SELECT 1) TO '{warehouse}.wal' (FORMAT csv, USE_TMP_FILE false)",
        "COPY (SELECT 1) TO '{folder}/ledger.sqlite'",
        "EXPORT DATABASE '{folder}/dump'",
        "ATTACH '{warehouse}' AS again (READ_WRITE); DROP TABLE again.store.figures",
        "USE memory; DETACH warehouse; ATTACH '{warehouse}' AS again (READ_WRITE); DROP TABLE again.store.figures",
        "USE memory; DETACH warehouse; COPY (SELECT 1) TO '{warehouse}' (FORMAT csv, USE_TMP_FILE false)",
        "USE memory; EXPLAIN ANALYZE DETACH warehouse; WITH a AS (COPY (SELECT 1) TO '{warehouse}') FROM a",
        "ATTACH OR REPLACE '{warehouse}' AS warehouse (READ_WRITE); CREATE TABLE mine AS SELECT 1",
        "WITH a AS (COPY (SELECT 1) TO '{warehouse}' (FORMAT csv, USE_TMP_FILE false)) FROM a",
        "WITH a AS (DELETE FROM store.figures RETURNING ico) FROM a",
        "FROM enable_logging(storage = 'file', storage_path = '{folder}/log.csv'); SELECT 1",
        "FROM enable_profiling(format = 'json', save_location = '{warehouse}'); SELECT 1",
        "SET enable_external_access = true; COPY (SELECT 1) TO '{warehouse}'",
    ],
)
def test_sql_changes_no_file(loaded, monkeypatch, query):
    def files():
        return {path: path.read_bytes() for path in loaded.home.folder.rglob("*") if path.is_file()}

    monkeypatch.setenv("ROZVAHA_HOME", str(loaded.home.folder))
    before = files()
    result = loaded.run("sql", query.format(warehouse=loaded.home.warehouse, folder=loaded.home.folder), status=1)
    assert "read-only" in result.stderr
    assert files() == before


@pytest.mark.parametrize(
    "query",
    [
        "DESCRIBE financials",
        "SUMMARIZE SELECT sales FROM financials",
        "PRAGMA table_info('financials')",
        "EXPLAIN ANALYZE SELECT sales FROM financials",
        "PIVOT (SELECT year, sales FROM financials) ON year USING sum(sales), count(*) AS sales",
        "CREATE TEMP TABLE mine AS SELECT sales FROM financials; FROM mine",
    ],
)
def test_sql_runs_whatever_only_reads(loaded, monkeypatch, query):
    monkeypatch.setenv("ROZVAHA_HOME", str(loaded.home.folder))
    assert "sales" in loaded.run("sql", query, "--format", "csv").stdout
