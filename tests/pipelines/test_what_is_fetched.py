"""Only the firm's own full-year accounts keep a year's other filings from being fetched."""

from dataclasses import replace
from datetime import date

import pytest

from models.statement import Kind
from pipelines.demo.layout import Layout
from pipelines.demo.printer import print_statements
from pipelines.demo.register_html import MadeUpFirm
from pipelines.demo.sector import made_up_ico
from pipelines.jobs.crawl.request import CrawlRequest
from tests.support.app import long_table
from tests.support.register import SERVER_ERROR, FaultyRegister, filing, firm, pdf, xml
from tests.support.statements import ICO, simple_statements
from warehouse.ledger import Ledger

pytestmark = pytest.mark.usefixtures("few_indicators")

REPORT = "výroční zpráva"
BALANCE = [Kind.ASSETS, Kind.LIABILITIES]
BLANK = print_statements(simple_statements(scale=0, prior_scale=0, ico=None), Layout(zero="0", zero_rows=True))


def accounts(year=2021, name="a.xml", label=None, kind="účetní závěrka", note="", received=None, **changes):
    return filing(label or year, {name: xml(year, **changes)}, kind, note, received)


def ending(day, label=None, **changes):
    return accounts(day.year, label=label, period_end=day, **changes)


def with_no_start(day, **changes):
    return filing(day.year, {"a.pdf": pdf(None, day.year, period_end=day, **changes)})


def march(year, **changes):
    return ending(date(year, 3, 31), **changes)


def report(year=2021):
    return accounts(year, kind=REPORT, scale=2)


# Each firm's filings, oldest first, and those that --years 2021 must fetch, counted from 1.
ONE_YEAR = {
    "calendar year": ([accounts(2020), report(), accounts(), accounts(2022)], {3}),
    "no profit and loss": ([accounts(kinds=BALANCE), accounts(2022)], {1}),
    "a label names its last day": ([accounts(2020), accounts(2022, note="k 31.12.2022")], set()),
    "has stopped filing": ([accounts(2020)], set()),
    "seven months": ([report(), ending(date(2021, 7, 31), period_start=date(2021, 1, 1))], {1, 2}),
    "31 July": ([report(), with_no_start(date(2021, 7, 31))], {1, 2}),
    "31 March": ([report(), with_no_start(date(2021, 3, 31)), accounts(2022)], {1, 2}),
    "opening": ([report(), accounts(kinds=[Kind.INCOME]), with_no_start(date(2021, 1, 1), kinds=BALANCE)], {1, 2, 3}),
    "blank": ([report(), filing(2021, {"a.pdf": BLANK})], {1, 2}),
    "next year's": ([report(), accounts(2022, label=2021)], {1, 2}),
    "the group's by name": ([report(), filing(2021, {"konsol.pdf": pdf(None, 2021, scale=9)})], {1, 2}),
    "the group's by label": ([report(), accounts(note="konsol.", scale=9)], {1}),
    "one side refiled": (
        [accounts(), accounts(kinds=[Kind.LIABILITIES, Kind.INCOME]), accounts(kinds=[Kind.ASSETS], scale=3)],
        {1, 2, 3},
    ),
    "sides apart": ([report(), accounts(kinds=[Kind.LIABILITIES, Kind.INCOME]), accounts(kinds=[Kind.ASSETS])], {2, 3}),
    "translation": ([accounts(), accounts(note="anglická verze", scale=5)], {1}),
    "March, alone": ([march(2022)], {1}),
    "March, by its end": ([march(2020), march(2021, kind=REPORT), march(2021), march(2022), march(2023)], {3, 4}),
    "March, by its start": ([march(2021, label=2020), march(2022, label=2021), march(2023, label=2022)], {2}),
    "March, no start": ([with_no_start(date(2021, 3, 31)), with_no_start(date(2022, 3, 31))], {1, 2}),
    "March, split": ([march(2022, kinds=BALANCE), march(2022, kinds=[Kind.INCOME])], {1, 2}),
    "March, filed early": ([filing(2021, {}), march(2022, received=date(2022, 9, 1))], {2}),
    "September, by its start": ([ending(date(year, 9, 30), year - 1) for year in (2020, 2021, 2022)], {2, 3}),
}


def firms_of(cases):
    return {
        name: MadeUpFirm(made_up_ico(number), f"Firma {number} s.r.o.", filings=filings)
        for number, (name, (filings, _)) in enumerate(cases.items(), start=1)
    }


def fetched(app, made_up):
    with Ledger(app.home.ledger) as ledger:
        serials = range(1, len(made_up.filings) + 1)
        numbers = {serial: made_up.filing_number(serial).replace("\xa0", " ") for serial in serials}
        return {serial for serial, number in numbers.items() if ledger.crawl.downloads(made_up.ico, number)}


def crawled(app, cases, **options):
    firms = firms_of(cases)
    with FaultyRegister(list(firms.values())) as register:
        assert not app.crawl(register, CrawlRequest(tuple(register.firms), **options)).failures
    return firms


@pytest.fixture(scope="module")
def one_year(shared_app):
    return crawled(shared_app, ONE_YEAR, years=(2021,))


@pytest.mark.slow
@pytest.mark.parametrize("case", ONE_YEAR)
def test_the_filings_fetched_for_one_year(shared_app, one_year, case):
    assert fetched(shared_app, one_year[case]) == ONE_YEAR[case][1]


def test_the_groups_accounts_do_not_stand_and_the_document_says_why(shared_app, one_year):
    ico = one_year["the group's by name"].ico
    assert shared_app.value(f"SELECT sales FROM financials WHERE ico = '{ico}' AND year = 2021") == 4_000_000
    assert "the file's name" in shared_app.value("SELECT reason FROM documents WHERE file_name = 'konsol.pdf'")


def test_a_filing_counts_for_the_year_that_it_holds(shared_app, one_year):
    ico = one_year["March, split"].ico
    assert shared_app.rows(f"SELECT year FROM store.filing_years WHERE ico = '{ico}'") == [(2021,)]


@pytest.mark.slow
def test_every_other_year_goes_by_what_the_files_hold(app):
    july = [with_no_start(date(year, 7, 31)) for year in (2020, 2021)]
    cases = {
        "March": ([march(year) for year in range(2019, 2023)], {2, 4}),
        "an interim's prior column": ([accounts(2020), july[1]], {1, 2}),
    }
    firms = crawled(app, cases, every_other_year=True)
    assert {name: fetched(app, each) for name, each in firms.items()} == {name: c[1] for name, c in cases.items()}


@pytest.mark.slow
def test_all_years(app):
    cases = {
        "July twice": ([report(2020), report(), *(with_no_start(date(y, 7, 31)) for y in (2020, 2021))], {1, 2, 3, 4}),
        "March": ([march(2021, kind=REPORT), march(2022, kind=REPORT), march(2021), march(2022)], {3, 4}),
    }
    firms = crawled(app, cases)
    assert {name: fetched(app, each) for name, each in firms.items()} == {name: c[1] for name, c in cases.items()}


@pytest.mark.slow
def test_a_label_that_the_court_corrects_changes_whose_the_accounts_are(app):
    filer = replace(firm(1, ()), filings=[filing(2021, {"a.pdf": pdf(ICO, 2021)})])
    with FaultyRegister([filer]) as register:
        app.crawl(register)
        assert app.value("SELECT count(*) FROM financials") == 2
        filer.filings[0].note = "konsolidovaná"
        app.crawl(register)
    assert app.value("SELECT count(*) FROM financials") == 0


@pytest.mark.slow
@pytest.mark.parametrize("is_ingested_first", [True, False])
def test_a_table_that_is_also_filed_gives_each_firms_rows_once(app, is_ingested_first):
    other = made_up_ico(2)
    table = long_table({ICO: {2021: {"sales": 5}}, other: {2021: {"sales": 7}}})
    with FaultyRegister([replace(firm(1, ()), filings=[filing(2021, {"t.csv": table})])]) as register:
        steps = [lambda: app.ingest(table), lambda: app.crawl(register)]
        for step in steps if is_ingested_first else reversed(steps):
            step()
    assert app.rows("SELECT ico, current FROM statement_rows ORDER BY current") == [(ICO, 5), (other, 7)]
    assert app.rows("SELECT ico, sales FROM financials ORDER BY sales") == [(ICO, 5), (other, 7)]


@pytest.mark.slow
def test_nothing_of_a_sole_trader_is_stored(app, capsys):
    def trader(number, **facts):
        filings = [accounts(name="Živnostník rozvaha.xml", note="Živnostník")]
        return MadeUpFirm(made_up_ico(number), "Jan Živnostník", legal_form="101", filings=filings, **facts)

    traders = [trader(2), trader(3, dissolved=True), trader(4)]
    with FaultyRegister([firm(1, dissolved=True), *traders]) as register:
        register.fail(f"-res/{traders[2].ico}", SERVER_ERROR, times=99)
        app.crawl(register)
    said = capsys.readouterr().err
    stored = b"".join(path.read_bytes() for path in app.home.folder.rglob("*") if path.is_file())
    assert ("Živnostník".encode() in stored, "Živnostník" in said) == (False, False)
    assert all(f"{each.ico} is skipped" in said for each in traders)
    assert app.rows("SELECT ico, name FROM companies") == [(ICO, "Zkušební 1 s.r.o.")]
