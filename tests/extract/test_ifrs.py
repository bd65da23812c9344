import pytest

from extract.reader import read_document
from pipelines.demo.scanner import Scanner
from tests.support.archives import packed
from tests.support.ifrs import BALANCE, INCOME, ITEMS, changed, esef, ifrs_pdf, totals_first
from tests.support.statements import figures

UNLABELLED = [("", "", *row[2:]) if "current" in row[1] and "Total" in row[1] else row for row in BALANCE]


REPORTS = {
    "czech": lambda: ifrs_pdf(),
    "english": lambda: ifrs_pdf(english=True),
    "minus signs": lambda: ifrs_pdf(negative="−{}"),
    "costs as positive amounts": lambda: ifrs_pdf(negative="{}"),
    "subtotals without labels": lambda: ifrs_pdf(UNLABELLED),
    "totals above their parts": lambda: ifrs_pdf(totals_first(BALANCE)),
    "a note number a space from the amount": lambda: ifrs_pdf(negative="{}", note_at=415.3),
    "esef": esef,
    "zipped esef": lambda: packed({"a/META-INF/catalog.xml": b"<catalog/>", "a/reports/a.xhtml": esef()}),
}


def rows_of(reading):
    return [row for statement in reading.statements for row in statement.rows]


@pytest.mark.parametrize("report", REPORTS.values(), ids=list(REPORTS))
def test_a_report_lands_in_the_standard_items_and_every_row_is_verified(report):
    reading = read_document(report())
    for basis, scale in (("current", 1000), ("prior", 500)):
        assert figures(reading, basis).items() >= {item: scale * amount for item, amount in ITEMS.items()}.items()
    assert {row.status for row in rows_of(reading)} == {"verified"}
    assert {(str(s.header.period_end), s.header.framework) for s in reading.statements} == {("2021-12-31", "own_ifrs")}


@pytest.mark.slow
def test_a_scanned_report():
    assert figures(read_document(Scanner().scan(ifrs_pdf()))).items() >= {k: 1000 * v for k, v in ITEMS.items()}.items()


@pytest.mark.parametrize("make", [ifrs_pdf, esef])
def test_what_does_not_map_is_kept_with_its_label(make):
    (row,) = (row for row in rows_of(read_document(make())) if row.label == "Aktiva z práva k užívání")
    assert (row.item, row.amounts["current"]) == ("", 12_400)


def test_a_total_that_fails_puts_its_rows_in_doubt():
    reading = read_document(ifrs_pdf(changed(BALANCE, "Inventories", 900), changed(INCOME, "InterestExpense", 700)))
    doubted = {figure.item for each in reading.figure_sets for figure in each.figures if figure.suspect}
    assert {"inventories", "current_assets", "interest_expense", "ebt"} <= doubted
    assert not {"equity", "sales", "fixed_assets"} & doubted


def test_in_esef_a_wrong_amount_is_in_doubt_and_an_untagged_row_is_no_alarm():
    wrong = read_document(esef().replace(b">31&nbsp;000<", b">37&nbsp;000<", 1))
    assert {row.label for row in rows_of(wrong) if row.status == "suspect"} >= {"Zásoby", "Krátkodobá aktiva celkem"}
    partly = read_document(esef([row for row in BALANCE if row[2] != "OtherCurrentReceivables"]))
    assert not [row for row in rows_of(partly) if row.status == "suspect"]
    assert figures(partly)["inventories"] == 31_000_000


@pytest.mark.parametrize(
    "report", [ifrs_pdf(group=True), esef(title="Konsolidovaný výkaz o finanční pozici")], ids=["pdf", "esef"]
)
def test_group_accounts_are_known_as_such(report):
    assert {statement.header.framework for statement in read_document(report).statements} == {"group_ifrs"}


def test_a_page_without_tags_and_a_damaged_archive_say_why():
    assert "Print it to PDF" in read_document(b"<html><body>Rozvaha</body></html>").reason
    assert "damaged" in read_document(packed({"a": b"x"})[:40]).reason
