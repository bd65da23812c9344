"""The workbook's tables."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.items import ITEMS
from models.messages.notes import Note
from models.sql import literals
from pipelines.reports.insolvency import checks_of, standing_name
from pipelines.reports.percentiles import beyond_a_file
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.sheet import Book, Heading, Number
from warehouse.database import Record, streamed

_ALL_INDICATORS_UP_TO = 2000  # firms' years; beyond that only the main ones, or the file would be unwieldy
_FINDINGS_UP_TO = 300  # firms


def _rows(subject: Subject, query: str) -> Iterator[Any]:
    return streamed(subject.db.execute(query))


def _records(subject: Subject, query: str) -> Iterator[Record]:
    """Streamed, so no other query may run until the last is read."""
    result = subject.db.execute(query)
    names = [column[0] for column in result.description]
    return (dict(zip(names, row, strict=True)) for row in streamed(result))


def _percentile(subject: Subject, row: Record) -> float | str | None:
    """A bound is text, such as `>90`, so that it cannot be taken for the percentile itself."""
    return subject.percentiles.in_figures(row) if beyond_a_file(row) else row["percentile"]


def _labels(subject: Subject, currency: str | None = None) -> dict[str, str]:
    return {name: subject.language.label(indicator, currency) for name, indicator in subject.indicators.items()}


def _unit(subject: Subject, indicator: str) -> str:
    return str(subject.indicators[indicator]["unit"])


def _firm(subject: Subject) -> list[Heading]:
    return [Heading("IČO", 11), Heading(subject.language("Firm"), 34)]


def _year(subject: Subject) -> Heading:
    return Heading(subject.language("Year"), 8, "whole")


def quartiles(book: Book, subject: Subject) -> None:
    say, labels = subject.language, _labels(subject, subject.panel_currency)
    quantiles = ("P10", say("Lower quartile"), say("Median"), say("Upper quartile"), "P90")
    headings = [Heading(say("Indicator"), 48), _year(subject), Heading("n", 7, "whole")]
    headings += map(Heading, (*quantiles, say("Mean"), say("Aggregate")))
    headings += [Heading(say("Median, 95 % from")), Heading(say("Median, 95 % to"))]
    headings += [Heading(say("Firms represented"), 13, "whole"), Heading(say("Basis"), 60)]
    statistics = ("p10", "p25", "median", "p75", "p90", "mean", "aggregate", "median_low", "median_high")
    query = """SELECT chosen_panel.* FROM chosen_panel JOIN indicator_catalogue USING (indicator)
        ORDER BY NOT headline, position, year"""
    rows = (
        [
            labels[row["indicator"]], row["year"], row["n"],
            *(Number(row[statistic], _unit(subject, row["indicator"])) for statistic in statistics),
            row["firms_represented"], subject.percentiles.rests_on(row),
        ]
        for row in subject.query(query)
    )  # fmt: skip
    if subject.kind != "firm" or subject.query("FROM chosen_panel LIMIT 1"):
        book.table(say("Quartiles"), headings, rows, frozen=2)


def references(book: Book, subject: Subject) -> None:
    say, labels = subject.language, _labels(subject)
    is_of_firms = subject.kind != "sector"
    headings = [*(_firm(subject) if is_of_firms else []), Heading(say("Indicator"), 46), _year(subject)]
    headings.append(Heading(say("Value") if is_of_firms else say("Median"), 14))
    headings += [
        Heading(text, 14) for text in (say("Published median"), say("Published mean"), say("Published aggregate"))
    ]
    headings += [Heading(say("Sector"), 28), Heading(say("Source"), 50)]
    rows = []
    for each in subject.references():
        unit = _unit(subject, each["indicator"])
        if is_of_firms:
            firm = [each["ico"], each["name"]]
            own = Number(
                each["value"], unit, not each["in_panel"], each["currency"] if subject.names_currencies else None
            )
        else:
            firm, own = [], Number(each["value"], unit, currency=subject.panel_currency)
        published = (
            Number(each[name], unit, currency=subject.panel_currency) for name in ("median", "mean", "aggregate")
        )
        origin = (subject.percentiles.published_for(each), each["source"])
        rows.append([*firm, labels[each["indicator"]], each["year"], own, *published, *origin])
    if rows:
        book.table(say("Published figures"), headings, rows)


def ranking(book: Book, subject: Subject) -> None:
    say, shown = subject.language, subject.headline
    headings = [*_firm(subject), _year(subject), Heading(say("Order"), 9, "whole"), Heading(say("Verdict"), 30)]
    headings += [Heading(say("Insolvency register"), 26), Heading(say("Checked on"), 13, "date")]
    place = (Heading(say("Percentile"), 11, "percentile"), Heading("n", 6, "whole"))
    for each in shown:
        headings += [Heading(say.label(each), 14), *place]
    headings.append(Heading(say("Currency"), 10))
    checks = checks_of(subject.db, (firm["ico"] for firm in subject.firms))
    headline = "headline_czech" if say.is_czech else "headline_english"
    query = f"""
        SELECT ico, name, year, score_order, headline, currency, indicator, value, in_panel, n,
            basis, percentile, percentile_low, percentile_high
        FROM chosen_values LEFT JOIN (SELECT ico, year, score_order FROM chosen_overall) USING (ico, year)
        LEFT JOIN (SELECT ico, year, {headline} AS headline FROM verdicts) USING (ico, year)
        WHERE indicator IN ({literals(["", *(each["indicator"] for each in shown)])})
        ORDER BY year DESC, score_order, ico"""

    def rows() -> Iterator[list[object]]:
        firm_year = itemgetter("ico", "name", "year", "score_order", "headline", "currency")
        for (*cells, currency), group in groupby(_records(subject, query), key=firm_year):
            found, named = {row["indicator"]: row for row in group}, currency if subject.names_currencies else None
            ico, check = cells[0], checks.get(cells[0], {})
            cells += [standing_name(check.get("status"), say) if ico.isdecimal() else None, check.get("checked")]
            for each in shown:
                row = found[each["indicator"]]
                cells += [
                    Number(row["value"], each["unit"], not row["in_panel"], named),
                    _percentile(subject, row),
                    None if row["percentile"] is None else row["n"],
                ]
            yield [*cells, currency]

    book.table(say("Ranking"), headings, rows(), frozen=3)


def indicators(book: Book, subject: Subject) -> None:
    say, labels = subject.language, _labels(subject)
    headings = [
        *_firm(subject), _year(subject), Heading(say("Indicator"), 46), Heading(say("Value"), 15),
        Heading(say("Zone"), 16), Heading(say("Percentile"), 11, "percentile"), Heading("n", 7, "whole"),
        Heading(say("Rank"), 9, "whole"), Heading(say("Median"), 15),
        Heading(say("Percentile, 95 % from"), 11, "whole"), Heading(say("Percentile, 95 % to"), 11, "whole"),
        Heading(say("Place"), 70), Heading(say("Note"), 70),
        Heading(say("Currency"), 10), Heading(say("Currency of the median"), 12),
    ]  # fmt: skip
    is_small = len(subject.firms) * len(subject.years) <= _ALL_INDICATORS_UP_TO
    query = f"""
        SELECT chosen_values.*
        FROM chosen_values JOIN indicator_catalogue USING (indicator) WHERE headline OR {is_small}
        ORDER BY name, ico, year DESC, NOT headline, position"""

    def rows() -> Iterator[list[object]]:
        for row in _records(subject, query):
            unit, currency, median = _unit(subject, row["indicator"]), row["currency"], row["median"]
            value = Number(row["value"], unit, not row["in_panel"], currency if subject.names_currencies else None)
            own = [row["ico"], row["name"], row["year"], labels[row["indicator"]], value, say.term(row["zone"])]
            place = [
                _percentile(subject, row),
                row["n"],
                row["rank"],
                Number(median, unit, currency=subject.panel_currency),
            ]
            sureness = [*(subject.percentiles.interval(row) or (None, None)), subject.percentiles.in_words(row)]
            currencies = [currency, None if median is None else PANEL_CURRENCY] if unit in MONEY_UNITS else []
            yield [*own, *place, *sureness, say.note(row["note_codes"]), *currencies]

    book.table(say("Indicators"), headings, rows(), frozen=2)


def statements(book: Book, subject: Subject) -> None:
    say, years = subject.language, subject.years
    headings = _firm(subject)
    headings += [Heading(say("Statement"), 18), Heading(say("Item"), 44), Heading(say("Thousands of"), 11)]
    headings += [Heading(str(year), 12, "amount") for year in years]
    headings += [Heading(f"{text} {year}", 10, "percent") for text in (say("Change"), say("Share")) for year in years]
    firms = f"ico IN ({literals(firm['ico'] for firm in subject.firms)})"
    query = f"""
        SELECT ico, name, h.statement, item, currency,
            year, h.value, relative_change, share, contains(h.note_codes, '{Note.SUSPECT_INPUT.code}')
        FROM (FROM horizontal_analysis WHERE {firms}) h JOIN chosen_firms USING (ico)
        JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        LEFT JOIN (FROM vertical_analysis WHERE {firms}) USING (ico, year, item) WHERE {subject.selection.years_sql}
        QUALIFY bool_or(h.value <> 0) OVER (PARTITION BY ico, item)
        ORDER BY name, ico, list_position([{literals(ITEMS)}], item), currency"""

    def rows() -> Iterator[list[object]]:
        for (ico, name, statement, item, currency), group in groupby(_rows(subject, query), key=lambda row: row[:5]):
            found = {row[5]: row[6:] for row in group}
            values, changes, shares, doubts = zip(*(found.get(year, (None,) * 4) for year in years), strict=True)
            amounts = (Number(value, "amount", bool(doubt)) for value, doubt in zip(values, doubts, strict=True))
            yield [ico, name, say.term(statement), say.item(item), currency, *amounts, *changes, *shares]

    book.table(say("Statements"), headings, rows(), frozen=2)


def models(book: Book, subject: Subject) -> None:
    say, labels = subject.language, _labels(subject)
    headings = [*_firm(subject), _year(subject), Heading(say("Model"), 38), Heading(say("Value"))]
    headings += [Heading(say("Zone"), 24), Heading(say("Note"), 70)]
    query = """
        SELECT ico, name, year, indicator, value, in_panel, zone, note_codes
        FROM chosen_values JOIN indicator_catalogue USING (indicator)
        WHERE "group" LIKE '%models' AND (value NOTNULL OR headline)
        ORDER BY name, ico, year DESC, NOT headline, position"""
    rows = (
        [ico, name, year, labels[model], Number(value, "score", not in_panel), say.term(zone), say.note(note)]
        for ico, name, year, model, value, in_panel, zone, note in _rows(subject, query)
    )
    book.table(say("Models"), headings, rows, frozen=2)


def findings(book: Book, subject: Subject) -> None:
    say = subject.language
    headings = [*_firm(subject), _year(subject), Heading(say("Kind"), 14), Heading(say("Finding"), 110)]
    kept = (each for each in subject.findings() if len(subject.firms) <= _FINDINGS_UP_TO or each["kind"] == "caveat")
    rows = ([each["ico"], each["name"], each["year"], say.term(each["kind"]), say.of(each)] for each in kept)
    book.table(say("Findings and caveats"), headings, rows, frozen=2)


def sources(book: Book, subject: Subject) -> None:
    say = subject.language
    headings = {
        "ico": Heading("IČO", 11),
        "file_name": Heading(say("File"), 32),
        "filing": Heading(say("Filing"), 22),
        "arrived": Heading(say("Date"), 13, "date"),
        "outcome": Heading(say("Outcome"), 16),
        "suspect_rows": Heading(say("Suspect rows"), 11, "whole"),
        "source_url": Heading(say("Address"), 60),
        "sha256": Heading("SHA-256", 20),
        "reason": Heading(say("Note"), 50),
    }
    documents = (each | {"outcome": say.term(each["outcome"])} for each in subject.documents())
    rows = ([document[column] for column in headings] for document in documents)
    book.table(say("Sources"), list(headings.values()), rows, frozen=2)
