"""What `show` prints."""

from dataclasses import replace
from functools import partial

from duckdb import DuckDBPyConnection

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.items import ITEMS
from models.sql import literal
from pipelines.reports.language import Language
from pipelines.reports.percentiles import comparison_of
from pipelines.reports.selection import Selection
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.printing import UNKNOWN, amount, indicator_value, print_line, print_table, year_span
from warehouse.database import Record, records

_HEADLINE_ITEMS = (
    "total_assets", "fixed_assets", "current_assets", "inventories", "receivables", "cash", "equity", "liabilities",
    "long_term_liabilities", "current_liabilities", "sales", "depreciation", "interest_expense", "ebt", "net_income",
)  # fmt: skip
_YEARS_SHOWN = 5
_EXAMPLE = "roa"
_SIGNS = {"strength": "+", "weakness": "-", "caveat": "!"}


def _show_figures(db: DuckDBPyConnection, ico: str, years: list[int]) -> None:
    by_year = records(db, f"FROM financials WHERE ico = {literal(ico)} AND year IN {tuple(years)} ORDER BY year")
    rows = [
        ["Period ends", *(str(year["period_end"]) for year in by_year)],
        ["Size class", *(year["size_class"] or UNKNOWN for year in by_year)],
        ["Thousands of", *(year["currency"] for year in by_year)],
    ]
    for name in _HEADLINE_ITEMS:
        marks = ("!" if name in (year["suspect_items"] or "").split() else "" for year in by_year)
        cells = (mark + indicator_value(year[name], "amount") for mark, year in zip(marks, by_year, strict=True))
        rows.append([ITEMS[name].english.partition(",")[0], *cells])
    print_table(["", *map(str, years)], rows, numeric=range(1, len(years) + 1))
    has_suspects = any(year["suspect_items"] for year in by_year)
    print_line(f"  {UNKNOWN} unknown    ! suspect" if has_suspects else f"  {UNKNOWN} unknown", "dim")
    if from_prior := [year["year"] for year in by_year if "prior" in (year["assets_basis"], year["income_basis"])]:
        print_line(f"  {year_span(from_prior)}: from the prior column of the next year's filing.", "dim")
    restated = db.execute(
        f"SELECT DISTINCT year FROM restatements WHERE ico = {literal(ico)} AND year IN {tuple(years)}"
    )
    if restated_years := [year for (year,) in restated.fetchall()]:
        print_line(
            f"  {year_span(restated_years)}: the next filing prints other figures; see the view restatements.", "dim"
        )


def _value(value: float | None, unit: str, currency: str | None) -> str:
    text = indicator_value(value, unit)
    return f"{text} {currency}" if currency and value is not None else text


def _place_cells(subject: Subject, row: Record, unit: str, currency: str | None) -> dict[str, str]:
    """By their headings."""
    is_placed = row["percentile"] is not None
    return {
        "median": _value(row["median"], unit, currency),
        "percentile": subject.percentiles.in_figures(row),
        "n": amount(row["n"] if is_placed else None),
        "rank": f"{row['rank']} of {row['n']}" if row["rank"] else UNKNOWN,
    }


def _show_indicators(subject: Subject, latest: dict[str, Record], years: list[int]) -> None:
    by_indicator = subject.db.execute(f"""
        SELECT indicator, list((currency, value, note) ORDER BY year)
        FROM indicators JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        WHERE ico = {literal(subject.firms[0]["ico"])} AND year IN {tuple(years)} GROUP BY ALL
    """)
    series = dict(by_indicator.fetchall())
    notes: dict[str, int] = {}
    rows, comparisons = [], []
    for name, row in latest.items():
        english, unit = subject.indicators[name]["english"], subject.indicators[name]["unit"]
        names_currency = unit in MONEY_UNITS and any(currency != PANEL_CURRENCY for currency, *_ in series[name])
        cells = [
            (f"[{notes.setdefault(note, len(notes) + 1)}] " if note else "")
            + _value(value, unit, currency if names_currency else None)
            for currency, value, note in series[name]
        ]
        rows.append([f"{english}, thousands" if unit == "amount" else english, *cells])
        comparisons.append(_place_cells(subject, row, unit, PANEL_CURRENCY if names_currency else None))
    filled = [heading for heading in comparisons[0] if any(compared[heading] != UNKNOWN for compared in comparisons)]
    if (
        "rank" in filled
        and "n" in filled
        and all(compared["rank"] != UNKNOWN or compared["n"] == UNKNOWN for compared in comparisons)
    ):
        filled.remove("n")  # each rank says it
    for cells, compared, row in zip(rows, comparisons, latest.values(), strict=True):
        cells += [*(compared[heading] for heading in filled), row["zone"] or ""]
    headings = ["", *map(str, years), *filled, "zone"]
    print_table(headings, rows, numeric=range(1, len(headings) - 1))
    for note, number in notes.items():
        print_line(f"  [{number}] {note}", "dim")


def _show_comparison(subject: Subject, latest: dict[str, Record]) -> None:
    """One place in words for each comparison shows how to read the table."""
    examples: dict[object, Record] = {}
    for row in sorted(latest.values(), key=lambda row: row["indicator"] != _EXAMPLE):
        if row["percentile"] is not None:
            examples.setdefault(comparison_of(row), row)
    for row in examples.values():
        print_line(f"{subject.indicators[row['indicator']]['english']} is {subject.percentiles.in_words(row)}.")
    for sentence in subject.comparison_sentences:
        print_line(sentence)


def show_percentiles(db: DuckDBPyConnection, ico: str, year: int) -> None:
    """Only the sentences on where the firm stands."""
    subject = Subject(db, Selection(icos=(ico,), years=frozenset({year})), Language())
    _show_comparison(subject, {row["indicator"]: row for row in subject.query("FROM chosen_values")})


def _show_references(subject: Subject, selection: Selection) -> None:
    rows = []
    for each in subject.references(selection):
        indicator = subject.indicators[each["indicator"]]
        unit, names_currency = indicator["unit"], indicator["unit"] in MONEY_UNITS
        own = _value(each["value"], unit, each["currency"] if names_currency else None)
        published = subject.percentiles.published(
            each, partial(_value, unit=unit, currency=PANEL_CURRENCY if names_currency else None)
        )
        label = f"{indicator['english']}, thousands" if unit == "amount" else indicator["english"]
        rows.append([label, str(each["year"]), own, published, subject.percentiles.published_for(each), each["source"]])
    if rows:
        print_line()
        print_table(["Published figures", "year", "firm", "published", "for", "source"], rows, numeric=(1, 2))


def show_firm(db: DuckDBPyConnection, selection: Selection, everything: bool) -> None:
    selection.require_figures(db)
    ico, name, _ = db.execute(selection.firms_sql).fetchall()[0]
    query = f"SELECT year FROM financials WHERE ico = {literal(ico)} AND {selection.years_sql} ORDER BY year"
    years = [year for (year,) in db.execute(query).fetchall()][0 if selection.years else -_YEARS_SHOWN :]
    print_line(f"{name}, IČO {ico}" if name else f"IČO {ico}", "bold")
    _show_figures(db, ico, years)
    print_line()
    subject = Subject(db, replace(selection, years=frozenset(years[-1:])), Language())
    in_order = f"""SELECT chosen_values.* FROM chosen_values JOIN indicator_catalogue USING (indicator)
        WHERE headline OR {everything} ORDER BY position"""
    latest = {row["indicator"]: row for row in subject.query(in_order)}
    _show_indicators(subject, latest, years)
    print_line()
    _show_comparison(subject, latest)
    _show_references(subject, replace(selection, years=frozenset(years)))
    print_line()
    query = f"""SELECT kind, english FROM ({selection.findings_sql})
        WHERE ico = {literal(ico)} AND year = {years[-1]} ORDER BY kind DESC, position"""
    for kind, sentence in db.execute(query).fetchall():
        print_line(f"{_SIGNS[kind]} {sentence}")
