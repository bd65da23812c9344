"""What `show` prints."""

from dataclasses import replace
from functools import partial

from duckdb import DuckDBPyConnection

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.sql import literal
from pipelines.reports.language import UNKNOWN, Language
from pipelines.reports.percentiles import comparison_of
from pipelines.reports.selection import Selection
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.indicator_table import show_indicators
from pipelines.reports.terminal.labels import indicator_label
from pipelines.reports.terminal.printing import print_line, print_paragraph, print_remark, print_table, year_span
from pipelines.reports.terminal.verdict import show_findings, show_key_figures, show_verdict, show_without_figures
from warehouse.database import Record, records

_HEADLINE_ITEMS = (
    "total_assets", "fixed_assets", "current_assets", "inventories", "receivables", "cash", "equity", "liabilities",
    "long_term_liabilities", "current_liabilities", "sales", "depreciation", "interest_expense", "ebt", "net_income",
)  # fmt: skip
_YEARS_SHOWN = 5
_EXAMPLE = "roa"


def _figure(say: Language, figures: Record, item: str) -> str:
    mark = "!" if item in (figures["suspect_items"] or "").split() else ""
    return mark + say.value(figures[item], "amount")


def _show_figures(say: Language, by_year: list[Record]) -> None:
    currencies = [year["currency"] for year in by_year]
    rows = []
    ends = [year["period_end"] for year in by_year]
    if any((end.month, end.day) != (12, 31) for end in ends):
        rows.append([say("Period ends"), *(say.day(end) if say.is_czech else str(end) for end in ends)])
    has_one_currency = len(set(currencies)) == 1
    if not has_one_currency:
        rows.append([say("Currency"), *map(say.currency, currencies)])
    rows += [
        [say.item_name(item), *(_figure(say, year, item) for year in by_year)]
        for item in _HEADLINE_ITEMS
        if any(year[item] is not None for year in by_year)
    ]
    unit = say.thousands_of(currencies[0]) if has_one_currency else say("thousands")
    headings = [f"{say('Statements')} ({unit})", *(str(year["year"]) for year in by_year)]
    print_table(headings, rows, numeric=range(1, len(headings)))
    cells = [cell for row in rows for cell in row[1:]]
    meanings = {UNKNOWN: say("unknown"), "!": say.term("suspect")}
    if used := [f"{mark} {meaning}" for mark, meaning in meanings.items() if any(mark in cell for cell in cells)]:
        print_remark("    ".join(used))


def _show_remarks_on_figures(db: DuckDBPyConnection, say: Language, by_year: list[Record]) -> None:
    if from_prior := [year["year"] for year in by_year if "prior" in (year["assets_basis"], year["income_basis"])]:
        print_remark(say("{}: from the prior column of the next year's filing.", year_span(from_prior)))
    shown = f"ico = {literal(by_year[0]['ico'])} AND year IN {tuple(year['year'] for year in by_year)}"
    if restated := [year for (year,) in db.execute(f"SELECT DISTINCT year FROM restatements WHERE {shown}").fetchall()]:
        print_remark(say("{}: the next filing prints other figures; see the view restatements.", year_span(restated)))


def _show_comparison(subject: Subject, latest: dict[str, Record]) -> None:
    """One place in words for each comparison shows how to read the table."""
    say = subject.language
    examples: dict[object, Record] = {}
    for row in sorted(latest.values(), key=lambda row: row["indicator"] != _EXAMPLE):
        if row["percentile"] is not None:
            examples.setdefault(comparison_of(row), row)
    for row in examples.values():
        name = say.of(subject.indicators[row["indicator"]])
        print_paragraph(say("{} is {}.", name, subject.percentiles.in_words(row)))
    for sentence in subject.comparison_sentences:
        print_paragraph(sentence)


def show_percentiles(db: DuckDBPyConnection, ico: str, year: int) -> None:
    """Only the sentences on where the firm stands."""
    subject = Subject(db, Selection(icos=(ico,), years=frozenset({year})), Language())
    _show_comparison(subject, {row["indicator"]: row for row in subject.query("FROM chosen_values")})


def _show_references(subject: Subject, selection: Selection) -> None:
    say, percentiles, rows = subject.language, subject.percentiles, []
    for each in subject.references(selection):
        if each["value"] is None:
            continue
        indicator = subject.indicators[each["indicator"]]
        unit, label = indicator["unit"], indicator_label(say, indicator, None)
        own = say.value(each["value"], unit, each["currency"])
        currency = PANEL_CURRENCY if unit in MONEY_UNITS else None
        published = percentiles.published(each, partial(say.value, unit=unit, currency=currency))
        rows.append([label, str(each["year"]), own, published, percentiles.published_for(each), each["source"]])
    if rows:
        print_line()
        headings = [say("Published figures"), say("Year"), say("Firm"), say("Published"), say("Sector"), say("Source")]
        print_table(headings, rows, numeric=(1, 2))


def show_firm(db: DuckDBPyConnection, selection: Selection, everything: bool, say: Language) -> None:
    if not selection.with_figures(db):
        show_without_figures(db, selection.icos[0], say)
        selection.require_figures(db)
    ico, name, _ = db.execute(selection.firms_sql).fetchall()[0]
    query = f"FROM financials WHERE ico = {literal(ico)} AND {selection.years_sql} ORDER BY year"
    by_year = records(db, query)[0 if selection.years else -_YEARS_SHOWN :]
    years = [year["year"] for year in by_year]
    subject = Subject(db, replace(selection, years=frozenset(years[-1:])), say)
    in_order = f"""SELECT chosen_values.* FROM chosen_values JOIN indicator_catalogue USING (indicator)
        WHERE headline OR {everything} ORDER BY position"""
    latest = {row["indicator"]: row for row in subject.query(in_order)}

    print_paragraph(f"{name}, IČO {ico}" if name else f"IČO {ico}", "bold")
    size = by_year[-1]["size_class"] and say("size class {}", say.term(by_year[-1]["size_class"]))
    if about := ", ".join(filter(None, (subject.sector, size))):
        print_paragraph(about, "dim")
    print_line()
    show_verdict(db, ico, years[-1], say)
    show_key_figures(subject, by_year[-1], latest)
    show_findings(subject)
    print_line()
    _show_figures(say, by_year)
    _show_remarks_on_figures(db, say, by_year)
    print_line()
    show_indicators(subject, latest, years, everything)
    print_line()
    _show_comparison(subject, latest)
    _show_references(subject, replace(selection, years=frozenset(years)))
