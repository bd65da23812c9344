"""Where a report must explain a figure, or hold one back."""

import pytest

from pipelines.demo.printer import print_statements
from pipelines.jobs.export import write_export
from pipelines.reports.document import Points
from pipelines.reports.selection import Selection
from tests.reports.test_report_content import accounts, every, headings, prose, report, table, texts
from tests.support.app import long_table
from tests.support.statements import ICO, simple_statements

NO_PLANT, OVERDRAWN, PARTIAL = "00000101", "00000102", "00000103"


@pytest.fixture(scope="module")
def built(shared_app):
    flows = {"operating_cash_flow": -50, "investing_cash_flow": -100, "financing_cash_flow": 150, "dividends": 30}
    partial = {item: amount for item, amount in accounts().items() if item not in ("net_income", "equity")}
    firms = {
        NO_PLANT: {2020: accounts(ebt=200), 2021: accounts(fixed_assets=0.5, **flows)},
        OVERDRAWN: {2021: accounts(cash=-50)},
        PARTIAL: {2021: partial},
    }
    filed = [simple_statements(2018, scale=2, prior_scale=2)]
    filed += [simple_statements(year, prior_scale=1) for year in (2019, 2021)]
    shared_app.ingest(long_table(firms), *map(print_statements, filed), nace=None)
    return shared_app


@pytest.fixture(scope="module")
def reports(built):
    return {ico: report(built, ico) for ico in (NO_PLANT, PARTIAL, ICO)}


@pytest.mark.slow
def test_a_ratio_over_next_to_nothing_has_no_value(reports):
    rows = {row.cells[0].text: row.cells for row in table(reports[NO_PLANT], "Turnover").rows}
    earlier, latest = rows["Fixed asset turnover"][1:3]
    assert (earlier.text, latest.text, "negligible" in latest.note) == ("4.50", "–", True)
    assert "golden rule" not in prose(reports[NO_PLANT])


def test_negative_operating_cash_flow_and_dividends_are_said(reports):
    assert "operating cash flow was negative" in prose(reports[NO_PLANT])
    assert "after dividends of CZK 30 thousand" in prose(reports[NO_PLANT])


def test_the_models_say_what_moved_them_and_whose_a_limit_is(reports):
    assert "“Taffler” worsened in 2021 from 0.78 to 0.65, chiefly through “EBT /" in prose(reports[NO_PLANT])
    legends = {row.cells[0].small_print for row in table(reports[ICO], "The main models").rows}
    assert "safe under 2; grey 2 to 3; distress over 3" in legends
    assert "distress up to 0.9; grey over 0.9, up to 1.6; safe over 1.6" in legends


def test_a_report_from_a_table_speaks_only_of_what_it_has(reports):
    document = reports[PARTIAL]
    assert "Sales and results" in headings(document)
    assert ["Result before tax", "100"] in texts(table(document, "Key figures"))
    assert "no value in any year for: Return on equity" in prose(document)
    assert all(row[1] != "–" for row in texts(table(document, "Ratios of profitability")))
    assert not any(words in prose(document) for words in ("own filing", "slash", "A percentile is"))


def test_an_earlier_restatement_has_its_numbers_and_marks_compound_growth(reports):
    (caveats,) = (each for each in every(Points, reports[ICO]) if each.heading == "Caveats")
    assert "“Sales” from CZK 4,000 thousand to CZK 2,000 thousand" in " ".join(caveats.points[-1].split())
    assert table(reports[ICO], "Average growth").columns[-1].heading == "2017–2021"
    assert "“Compound growth of assets” runs across the restatement of 2018" in prose(reports[ICO])


def test_peers_are_told_what_their_order_rests_on(built, tmp_path):
    write_export(built.home, Selection(icos=(NO_PLANT, OVERDRAWN)), tmp_path / "peers.html")
    page = (tmp_path / "peers.html").read_text()
    box = page.split('class="conclusion')[1].split("</div>")[0]
    assert "have all of: Asset turnover, Debt ratio, Return on assets." in box
    assert "“Current ratio” is left out for all" in box
    assert f"{OVERDRAWN}: cash is negative" in box
    assert "<h2>Sources</h2>" in page
