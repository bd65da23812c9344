"""What the reports say, read from their description and so for every format."""

import re
from collections import Counter

import pytest

from models.statement import Column, Kind
from pipelines.demo.printer import print_statements
from pipelines.reports.content import report_on
from pipelines.reports.document import Charts, Conclusion, Diagram, NumberedList, Paragraph, Section, Table
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from pipelines.reports.subject import Subject
from tests.support.app import long_table
from tests.support.register import pdf
from tests.support.statements import ICO, row_of, simple_statements
from warehouse.database import read_warehouse

TRADER, DEBTOR, MICRO, DORMANT, FREAK = "00000101", "00000102", "00000103", "00000104", "00000105"


def accounts(**changes):
    thousands = {
        "total_assets": 1000, "fixed_assets": 400, "current_assets": 600, "inventories": 300, "receivables": 250,
        "trade_receivables": 200, "short_term_investments": 0, "cash": 50, "accrued_assets": 0, "equity": 500,
        "liabilities": 500, "provisions": 0, "long_term_liabilities": 100, "current_liabilities": 400,
        "trade_payables": 100, "accrued_liabilities": 0, "sales": 1800, "staff_costs": 300, "interest_expense": 20,
        "ebt": 100, "net_income": 80,
    } | changes  # fmt: skip
    return {item: 1000 * amount for item, amount in thousands.items()}


@pytest.fixture(scope="module")
def built(shared_app):
    firms = {f"{n:08}": {2020: accounts(), 2021: accounts(sales=1980, ebt=100 + 10 * n)} for n in range(1, 12)}
    firms[TRADER] = {
        2020: accounts(),
        2021: accounts(
            total_assets=1200, current_assets=800, inventories=500, current_liabilities=600, liabilities=700
        ),
    }
    firms[DEBTOR] = {2021: accounts(equity=-250, liabilities=1250, current_liabilities=1150, ebt=-200, net_income=-200)}
    firms[MICRO] = {2021: {"total_assets": 9000, "equity": 3000, "liabilities": 6000}, "nace": ""}
    firms[DORMANT] = {2021: accounts(sales=0, staff_costs=0, ebt=900, current_liabilities=1, liabilities=1)}
    firms[FREAK] = {2021: accounts(current_liabilities=1, liabilities=1, sales=9000, ebt=-1, net_income=-1)}
    restating = simple_statements(prior_scale=2)
    row_of(restating, Kind.INCOME, "J.").amounts[Column.CURRENT] = 200
    shared_app.ingest(long_table(firms), pdf(ICO, 2020), print_statements(restating), nace=None)
    return shared_app


def report(app, *icos, nace=None, language="en"):
    with read_warehouse(app.home) as db:
        return report_on(Subject(db, Selection(nace, icos), Language(language)))


@pytest.fixture(scope="module")
def reports(built):
    firms = {ico: report(built, ico) for ico in (TRADER, DEBTOR, MICRO, ICO)}
    return firms | {"czech": report(built, TRADER, language="cs"), "sector": report(built, nace="162")}


def every(kind, within):
    for block in within.blocks:
        if isinstance(block, kind):
            yield block
        if isinstance(block, Section):
            yield from every(kind, block)


def headings(document):
    return [each.heading for each in every(Section, document)]


def prose(document):
    return " ".join(each.text for each in every((Paragraph, Conclusion), document)).replace("\xa0", " ")


def table(document, caption):
    return next(each for each in every(Table, document) if each.caption.startswith(caption))


def texts(table):
    return [[cell.text.replace("\xa0", " ") for cell in row.cells] for row in table.rows]


def test_a_report_opens_with_its_conclusion(reports):
    assert all(isinstance(document.blocks[0], Conclusion) for document in reports.values())
    assert [reports[ico].blocks[0].tone for ico in (TRADER, DEBTOR, MICRO)] == ["good", "bad", ""]


@pytest.mark.parametrize(
    ("firm", "said"),
    [
        (TRADER, "Of the assets, the largest change in 2021 was a rise in “Inventories”, by CZK 200 thousand."),
        (TRADER, "the largest source of finance is “Current liabilities”, with 50.0% of the total"),
        (TRADER, "Each CZK 100 of assets earned CZK 10.00 before interest and tax."),
        (TRADER, "but only if inventories were sold. Cash covers 8% of short-term liabilities."),
        (TRADER, "Inventories equal 100 days of sales."),
        (TRADER, "Trade receivables exceed trade payables by 20 days of sales."),
        (TRADER, "Creditors finance 58% of the assets. Interest takes 16.7% of EBIT."),
        (DEBTOR, "Each CZK 100 of assets lost CZK 18.00 before interest and tax."),
        (DEBTOR, "would pay only 52% of the short-term liabilities"),
        (DEBTOR, "would pay only 80% of the liabilities. Equity and long-term liabilities do not cover"),
        ("czech", "Doba obratu zásob činí 100 dní."),
        ("czech", "V aktivech v roce 2021 nejvíce vzrostla položka „Zásoby“ (o 200 tis. Kč)."),
        ("sector", "The median firm's sales rose by 10.0%."),
        ("sector", "In the 12 firms known in both years, return on assets rose by a median of 5.5 p.p."),
    ],
)  # fmt: skip
def test_sentences_say_what_the_figures_show(reports, firm, said):
    assert said in prose(reports[firm])


def test_no_sentence_rests_on_a_suspect_amount(reports):
    assert "before interest and tax" not in prose(reports[ICO])
    assert "Creditors finance" in prose(reports[ICO])


def test_nothing_is_empty_or_said_twice(reports):
    for document in reports.values():
        assert all(section.blocks for section in every(Section, document))
        assert all(chart.series for block in every(Charts, document) for chart in block.charts)
        for each in every(Table, document):
            assert {len(row.cells) for row in each.rows} == {len(each.columns)}, each.caption
        sentences = Counter(re.split(r"\. (?!Kč)", prose(document)))
        assert [sentence for sentence, count in sentences.items() if count > 1] == []


def test_every_note_is_referred_to(reports):
    for document in reports.values():
        if notes := next((each for each in every(NumberedList, document) if each.of == "notes"), None):
            cells = (cell for each in every(Table, document) for row in each.rows for cell in row.cells)
            marks = {number for cell in cells for number in cell.footnotes}
            assert marks == set(range(1, len(notes.entries) + 1)) or document is reports["sector"]


def test_a_micro_firm_gets_only_the_sections_that_it_can_fill(reports):
    assert headings(reports[MICRO]) == [
        "Vertical analysis",
        "Ratios",
        "Debt",
        "Statements",
        "Method",
        "Sources",
    ]
    assert "Du Pont" not in headings(reports[DEBTOR])


def test_ratios_stand_beside_their_advised_range_and_the_median(reports):
    assert texts(table(reports[TRADER], "Ratios of liquidity"))[0] == [
        "Current ratio",
        "1.50",
        "1.33",
        "1.50 to 2.50",
        "1.50",
    ]


def test_du_pont_multiplies_out(reports):
    (diagram,) = every(Diagram, reports[TRADER])
    assert diagram.tree.value.text == "16.0%"
    assert [(each.value.text, [leaf.value.text for leaf in each.branches]) for each in diagram.tree.branches] == [
        ("4.4%", ["80", "1,800"]),
        ("1.50", ["1,800", "1,200"]),
        ("2.40", ["1,200", "500"]),
    ]


def test_a_filing_is_shown_line_by_line_with_markings_and_indents(reports):
    rows = {row.cells[0].text: row for row in table(reports[ICO], "Assets (").rows}
    assert [(rows[marking].indent, rows[marking].style) for marking in ("B.", "B.II.", "B.II.2.")] == [
        (0, "total"),
        (1, ""),
        (2, ""),
    ]
    interest = next(row for row in table(reports[ICO], "Profit and loss statement (").rows if row.cells[0].text == "J.")
    assert [(cell.state, cell.source.number) for cell in interest.cells[-2:]] in (
        [("", 1), ("doubtful", 2)],
        [("", 2), ("doubtful", 1)],
    )


def test_a_restatement_is_shown_filed_beside_restated(built, reports):
    ((filed, restated),) = built.rows("SELECT filed, restated FROM restatements WHERE item = 'total_assets'")
    first = texts(table(reports[ICO], "The year 2020 as the next filing restates it"))[0]
    assert first[2:] == [
        *(f"{amount / 1000:,.0f}" for amount in (filed, restated, restated - filed)),
        f"{restated / filed - 1:.1%}",
    ]


def test_neither_a_dormant_nor_a_losing_firm_leads_the_sector(built, reports):
    in_the_sector = "FROM overall_rankings WHERE nace = '162' AND year = 2021 AND size_class = 'all'"
    assert built.value(f"SELECT ico {in_the_sector} AND score_order = 1") == FREAK
    leaders = [row.cells[0].small_print for row in table(reports["sector"], "Leaders").rows]
    assert leaders == [f"{n:08}" for n in range(11, 6, -1)]
