"""What `show` prints."""

from duckdb import DuckDBPyConnection

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.items import ITEMS
from models.nace import format_nace
from models.sql import literal
from pipelines.reports.selection import Selection
from pipelines.reports.terminal.printing import UNKNOWN, amount, indicator_value, print_line, print_table, year_span
from warehouse.database import records

_HEADLINE_ITEMS = (
    "total_assets", "fixed_assets", "current_assets", "inventories", "receivables", "cash", "equity", "liabilities",
    "long_term_liabilities", "current_liabilities", "sales", "depreciation", "interest_expense", "ebt", "net_income",
)  # fmt: skip
_YEARS_SHOWN = 5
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


def _show_indicators(db: DuckDBPyConnection, ico: str, sector: str | None, years: list[int], everything: bool) -> None:
    in_sector = f"nace = {literal(sector or '')} AND year = {years[-1]} AND size_class = 'all'"
    indicators = db.execute(f"""
        SELECT english, shown_unit,
            list((currency, i.value, zone, note) ORDER BY i.year), median, percentile, rank, p.n
        FROM indicators i JOIN indicator_catalogue USING (indicator)
        JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        LEFT JOIN (FROM sector_panel WHERE {in_sector}) p USING (indicator)
        LEFT JOIN (SELECT indicator, percentile, rank FROM rankings WHERE {in_sector} AND ico = {literal(ico)})
            USING (indicator)
        WHERE ico = {literal(ico)} AND i.year IN {tuple(years)} AND (headline OR {everything})
        GROUP BY ALL ORDER BY any_value(position)
    """).fetchall()
    notes: dict[str, int] = {}
    rows = []
    for english, unit, values, median, percentile, rank, n in indicators:
        names_currency = unit in MONEY_UNITS and any(currency != PANEL_CURRENCY for currency, *_ in values)
        cells = [
            (f"[{notes.setdefault(note, len(notes) + 1)}] " if note else "")
            + _value(value, unit, currency if names_currency else None)
            for currency, value, _, note in values
        ]
        middle = _value(median, unit, PANEL_CURRENCY if names_currency else None)
        place = [middle, amount(percentile), f"{rank} of {n}" if rank else UNKNOWN]
        rows.append([f"{english}, thousands" if unit == "amount" else english, *cells, *place, values[-1][2] or ""])
    headings = ["", *map(str, years), "median", "pctl", "rank", "zone"]
    print_table(headings, rows, numeric=range(1, len(headings) - 1))
    compared = f"in sector {format_nace(sector)}" if sector else "need a sector; `ingest --nace` gives one"
    print_line(f"  Median, percentile and rank: {years[-1]}, {compared}.", "dim")
    for note, number in notes.items():
        print_line(f"  [{number}] {note}", "dim")


def show_firm(db: DuckDBPyConnection, selection: Selection, everything: bool) -> None:
    selection.require_figures(db)
    ico, name, sector = db.execute(selection.firms_sql).fetchall()[0]
    query = f"SELECT year FROM financials WHERE ico = {literal(ico)} AND {selection.years_sql} ORDER BY year"
    years = [year for (year,) in db.execute(query).fetchall()][0 if selection.years else -_YEARS_SHOWN :]
    print_line(f"{name}, IČO {ico}" if name else f"IČO {ico}", "bold")
    _show_figures(db, ico, years)
    print_line()
    _show_indicators(db, ico, sector, years, everything)
    print_line()
    query = f"""SELECT kind, english FROM ({selection.findings_sql})
        WHERE ico = {literal(ico)} AND year = {years[-1]} ORDER BY kind DESC, position"""
    for kind, sentence in db.execute(query).fetchall():
        print_line(f"{_SIGNS[kind]} {sentence}")
