"""A firm's indicators by year, with their place in the sector and their zone in the last."""

from dataclasses import dataclass

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.sql import literal
from pipelines.reports.language import UNKNOWN
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.labels import indicator_label
from pipelines.reports.terminal.printing import fits, print_line, print_remark, print_table
from warehouse.database import Record

_NOTHING = (UNKNOWN, "")


@dataclass(frozen=True)
class _Row:
    label: str
    by_year: list[str]
    judged: dict[str, str]  # the last year's place and zone, by their headings


def _judged(subject: Subject, row: Record, unit: str, currency: str | None) -> dict[str, str]:
    say = subject.language
    return {
        say("Median"): say.value(row["median"], unit, currency),
        say("Percentile"): subject.percentiles.in_figures(row),
        "n": say.number(None if row["percentile"] is None else row["n"]),
        say("Rank"): say("{} of {}", row["rank"], row["n"]) if row["rank"] else UNKNOWN,
        say("Zone"): say.term(row["zone"]),
    }


def _filled_headings(rows: list[_Row], rank: str) -> list[str]:
    filled = [heading for heading in rows[0].judged if any(row.judged[heading] not in _NOTHING for row in rows)]
    ranks_say_n = all(row.judged[rank] != UNKNOWN or row.judged["n"] == UNKNOWN for row in rows)
    return [heading for heading in filled if not (heading == "n" and ranks_say_n)]


def _print(subject: Subject, rows: list[_Row], years: list[str], judged: list[str]) -> None:
    """`years` are the last of the rows' years."""
    say = subject.language
    headings = [say("Indicator"), *years, *judged]
    cells = [[row.label, *row.by_year[-len(years) :], *(row.judged[each] for each in judged)] for row in rows]
    print_table(headings, cells, numeric=[at for at, heading in enumerate(headings) if at and heading != say("Zone")])


def _print_to_fit(subject: Subject, rows: list[_Row], years: list[str]) -> None:
    """Where the terminal is too narrow for one table, the last year's place and zone get their own."""
    judged = _filled_headings(rows, subject.language("Rank"))
    whole = [[row.label, *row.by_year, *(row.judged[each] for each in judged)] for row in rows]
    if not judged or len(years) == 1 or fits([["", *years, *judged], *whole]):
        _print(subject, rows, years, judged)
        return
    _print(subject, rows, years, [])
    print_line()
    _print(
        subject, [row for row in rows if any(row.judged[each] not in _NOTHING for each in judged)], years[-1:], judged
    )


def show_indicators(subject: Subject, latest: dict[str, Record], years: list[int], even_unknown: bool) -> None:
    say = subject.language
    by_indicator = subject.db.execute(f"""
        SELECT indicator, list((currency, value, note_codes) ORDER BY year)
        FROM indicators JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        WHERE ico = {literal(subject.firms[0]["ico"])} AND year IN {tuple(years)} GROUP BY ALL
    """)
    series = dict(by_indicator.fetchall())
    notes: dict[str, int] = {}
    rows = []
    for name, row in latest.items():
        if not even_unknown and all(value is None for _, value, _ in series[name]):
            continue
        indicator = subject.indicators[name]
        unit = indicator["unit"]
        names_currency = unit in MONEY_UNITS and any(currency != PANEL_CURRENCY for currency, *_ in series[name])
        cells = [
            (f"[{notes.setdefault(note, len(notes) + 1)}] " if (note := say.note(note_codes)) else "")
            + say.value(value, unit, currency if names_currency else None)
            for currency, value, note_codes in series[name]
        ]
        label = indicator_label(say, indicator, None if names_currency else PANEL_CURRENCY)
        rows.append(_Row(label, cells, _judged(subject, row, unit, PANEL_CURRENCY if names_currency else None)))
    if rows:
        _print_to_fit(subject, rows, [str(year) for year in years])
    for note, number in notes.items():
        print_remark(note, lead=f"[{number}] ")
    if left_out := len(latest) - len(rows):
        print_remark(
            say.counted(
                "{} indicator is unknown and left out; `--all` says why.",
                "{} indicators are unknown and left out; `--all` says why.",
                left_out,
            )
        )
