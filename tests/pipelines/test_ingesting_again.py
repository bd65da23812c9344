import pytest

from models.register import Company
from models.statement import ReadOptions
from pipelines.jobs.ingest import ingest
from tests.support.app import long_table
from tests.support.register import FaultyRegister, filing, firm, pdf, xml
from tests.support.statements import ICO

pytestmark = pytest.mark.usefixtures("few_indicators")

OTHER = "00514152"
TWO_FIRMS = long_table({ICO: {2021: {"sales": 5}}, OTHER: {2021: {"sales": 7}}})
# With --year-end 3, both rows fall into 2020 and the table is refused.
BARE = b"ico;year;item;value\n514152;2020/21;sales;3\n514152;2020-12-31;sales;2"
SALES = "SELECT year, sales, currency FROM financials ORDER BY year"


def held(app):
    return app.rows("FROM financials ORDER BY ALL"), app.rows("SELECT ico, outcome FROM documents ORDER BY ALL")


def firms(app):
    return {ico for (ico,) in app.rows("SELECT ico FROM financials")}


@pytest.mark.slow
@pytest.mark.parametrize(("content", "ico"), [(pdf(ICO, 2021), OTHER), (TWO_FIRMS, "VW")], ids=["pdf", "table"])
def test_a_refused_ico_leaves_the_earlier_load(app, content, ico):
    app.ingest(content)
    before = held(app)
    (found,) = app.ingest(content, ico=ico)
    assert (found.outcome, "before stays" in found.reason, held(app)) == ("wrong_ico", True, before)


@pytest.mark.slow
@pytest.mark.parametrize("ico", [None, ICO])
def test_a_refused_ico_does_not_stick(app, ico):
    content = pdf(ICO, 2021)
    app.ingest(content, ico=OTHER)
    (found,) = app.ingest(content, ico=ico)
    assert (found.outcome, held(app)[1]) == ("read", [(ICO, "read")])


@pytest.mark.slow
def test_a_mixed_folder_under_one_ico_keeps_the_other_firm(app):
    contents = pdf(ICO, 2021), pdf(OTHER, 2021)
    app.ingest(*contents)
    assert [found.outcome for found in app.ingest(*contents, xml(2022), ico=ICO)] == ["read", "wrong_ico", "read"]
    assert firms(app) == {ICO, OTHER}
    assert [found.ico for found in app.ingest(*contents, xml(2022))] == [ICO, OTHER, ICO]


@pytest.mark.slow
def test_one_firm_of_a_table_neither_unloads_nor_shuts_out_the_others(app):
    app.ingest(TWO_FIRMS, ico=ICO)
    assert firms(app) == {ICO}
    app.ingest(TWO_FIRMS)
    before = held(app)
    (found,) = app.ingest(TWO_FIRMS, ico=ICO)
    assert (found.reason, firms(app), held(app)) == ("Its other firms stay loaded.", {ICO, OTHER}, before)
    assert app.value("SELECT count(*) FROM statement_rows") == 2


@pytest.mark.slow
def test_an_option_changes_alone_and_only_if_the_file_is_taken(app):
    app.ingest(BARE, unit=1000, year_end=6)
    app.ingest(BARE, currency="EUR")
    assert app.ingest(BARE, year_end=3)[0].outcome == "unreadable"
    assert app.ingest(BARE, ico=ICO, unit=1)[0].outcome == "wrong_ico"
    app.run("build", "--reparse")
    assert app.rows(SALES) == [(2020, 2000, "EUR"), (2021, 3000, "EUR")]


def test_options_that_would_cost_rows_are_refused(app):
    table = BARE + b"\n514152;2018;sales;1"
    app.ingest(table, unit=1, year_end=6, publish=False)
    (found,) = app.ingest(table, year_end=3, publish=False)
    assert (found.outcome, "stays as it was" in found.reason) == ("unreadable", True)


@pytest.mark.slow
def test_the_options_of_a_refused_first_ingest_do_not_stick(app):
    assert app.ingest(BARE, unit=1, year_end=3, currency="USD")[0].outcome == "unreadable"
    assert app.ingest(BARE, ico=ICO, unit=1, year_end=6, currency="EUR")[0].outcome == "wrong_ico"
    app.ingest(BARE, unit=1000, year_end=6)
    assert app.rows(SALES) == [(2020, 2000, "CZK"), (2021, 3000, "CZK")]


@pytest.mark.slow
@pytest.mark.parametrize("is_ingested_first", [True, False])
def test_a_file_misfiled_in_the_register_still_loads_for_the_firm_it_names(app, is_ingested_first):
    content, filer = pdf(OTHER, 2021), firm(1, ())
    filer.filings.append(filing(2021, {"a.pdf": content}))
    with FaultyRegister([filer]) as register:
        steps = [lambda: app.crawl(register), lambda: app.ingest(content)]
        for step in reversed(steps) if is_ingested_first else steps:
            step()
    assert (firms(app), set(held(app)[1])) == ({OTHER}, {(OTHER, "read"), (ICO, "wrong_ico")})


def test_one_name_is_not_given_to_several_firms(app, capsys):
    def named(*contents, ico=""):
        paths = [app.file(f"in/{at}", content) for at, content in enumerate(contents)]
        with app.workspace() as workspace:
            ingest(workspace, paths, ReadOptions(), Company(ico, "Jedna"))
            names = [workspace.ledger.companies.get(each).name for each in (ICO, OTHER)]
        return names, "--name was not applied" in capsys.readouterr().err

    assert named(pdf(ICO, 2021), pdf(OTHER, 2021)) == ([None, None], True)
    assert named(TWO_FIRMS) == ([f"Firma {ICO}", f"Firma {OTHER}"], True)
    assert named(TWO_FIRMS, ico=ICO) == (["Jedna", f"Firma {OTHER}"], False)


@pytest.mark.parametrize("edition", [2008, 2025])
def test_a_sector_that_replaces_another_is_told(app, capsys, edition):
    def told(content, nace):
        with app.workspace() as workspace:
            ingest(workspace, [app.file("in", content)], ReadOptions(), Company("", nace=nace))
        return capsys.readouterr().err

    app.set(f"nace_edition = {edition}")
    first, second = sorted([ICO, OTHER])
    assert f"of 2 firms: {first} (was 16.24), {second} (was 16.24)" in told(TWO_FIRMS, "2511")
    assert told(pdf(ICO, 2021), "25") == ""
    assert f"of 1 firm: {ICO} (was 25.11)" in told(pdf(ICO, 2021), "162")
