"""The public functions. Each hands its arguments to a child interpreter, which runs the command or the query."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from rozvaha._arguments import Repeated, command_line, path_text, path_texts, texts, years_text
from rozvaha._child_process import call_in_child

if TYPE_CHECKING:
    from pandas import DataFrame

FilePath: TypeAlias = str | PathLike[str]
Icos: TypeAlias = str | int | Iterable[str | int]
Sector: TypeAlias = str | float
Years: TypeAlias = str | int | Iterable[int]


def parse(
    *paths: FilePath | Iterable[FilePath],
    unit: int | None = None,
    currency: str | None = None,
    year_end: int | None = None,
    period_end: str | date | None = None,
    decimal: Literal["comma", "point"] | None = None,
) -> DataFrame:
    """Read files or folders and return their printed rows, as `rozvaha parse` does. Nothing is stored.

    Amounts are as printed, so multiply by the column `unit`. The options say what a file does not: its `unit`
    (1, 1000 or 1000000), its `currency`, the month in which the firm's years end, the period's last day, and a
    table's decimal mark.

    Raises `Error` if a file gives no statement or is read only in part; the error's `rows` holds the rest.
    """
    words = command_line(
        "parse", path_texts(paths), format="json",
        unit=unit, currency=currency, year_end=year_end, period_end=period_end, decimal=decimal,
    )  # fmt: skip
    return call_in_child(None, "run_parse", words)


def open(folder: FilePath | None = None) -> DataFolder:
    """A data folder: by default `ROZVAHA_HOME`, or else `./rozvaha-data`.

    The folder is made by the first `ingest` or `crawl`. No file is held open, so there is nothing to close.
    """
    return DataFolder(call_in_child(path_text(folder), "data_folder"))


@dataclass(frozen=True)
class DataFolder:
    """The data in one folder, from `rozvaha.open`. Each call sees the latest build.

    `ico` is one IČO or several, as text or numbers. `nace` is a sector, such as "16.2", "162" or "C".
    `years` is 2021, "2017-2021", "2017,2019" or several numbers.
    """

    path: Path

    def ingest(
        self,
        *paths: FilePath | Iterable[FilePath],
        ico: str | int | None = None,
        name: str | None = None,
        nace: Sector | None = None,
        unit: int | None = None,
        currency: str | None = None,
        year_end: int | None = None,
        period_end: str | date | None = None,
        decimal: Literal["comma", "point"] | None = None,
    ) -> None:
        """Store the statements and tables in files or folders, and build the analysis, as `rozvaha ingest` does.

        `ico`, `name` and `nace` say whose files they are. The other options are those of `parse`.
        Raises `Error` if a file fails; the others are kept.
        """
        self._run(
            "ingest", path_texts(paths), ico=ico, name=name, nace=nace,
            unit=unit, currency=currency, year_end=year_end, period_end=period_end, decimal=decimal,
        )  # fmt: skip

    def crawl(
        self,
        ico: Icos | None = None,
        *,
        nace: Sector | None = None,
        years: Years | None = None,
        sample: int | None = None,
        order: Literal["sample", "largest"] | None = None,
        nace_edition: Literal[2008, 2025] | None = None,
        region: str | Iterable[str] | None = None,
        legal_form: str | Iterable[str] | None = None,
        min_staff: int | None = None,
        max_staff: int | None = None,
        from_file: FilePath | None = None,
        res_file: FilePath | None = None,
        every_other_year: bool = False,
        source: Literal["justice", "portal"] | None = None,
        insolvency: bool = False,
        ignore_robots: bool = False,
        dask: str | None = None,
        dry_run: bool = False,
    ) -> None:
        """Fetch the statements of firms or of a sector, and build the analysis, as `rozvaha crawl` does.

        The options are the command's. The register's robots.txt forbids crawling, so the call stops and explains,
        unless you take that decision with `ignore_robots=True`. A whole sector takes days, and `sample=300` of its
        firms about half an hour: `dry_run=True` says how long.
        Raises `Error` if a step fails. What was fetched is kept, and the same call goes on from there.
        """
        self._run(
            "crawl", [] if ico is None else texts(ico), nace=nace, years=years_text(years), nace_edition=nace_edition,
            region=Repeated(region), legal_form=Repeated(legal_form), min_staff=min_staff, max_staff=max_staff,
            from_file=path_text(from_file), res_file=path_text(res_file), every_other_year=every_other_year,
            source=source, ignore_robots=ignore_robots, dask=dask, dry_run=dry_run, sample=sample, order=order,
            insolvency=insolvency,
        )  # fmt: skip

    def export(
        self,
        path: FilePath,
        *,
        ico: Icos | None = None,
        nace: Sector | None = None,
        group: str | None = None,
        years: Years | None = None,
        lang: Literal["en", "cs"] | None = None,
        shape: Literal["long", "wide", "benchmark"] | None = None,
        publisher: str | None = None,
        czech_excel: bool = False,
    ) -> None:
        """Write a report, a workbook or a table for firms, a sector or a peer group, as `rozvaha export` does.

        The ending of `path` decides which: .html, .docx, .xlsx, .csv or .parquet. `shape="benchmark"` writes a sector's
        percentiles with no firm in them, for others to ingest.
        """
        self._run(
            "export", output=path_text(path), ico=Repeated(ico), nace=nace, group=group, years=years_text(years),
            lang=lang, shape=shape, publisher=publisher, czech_excel=czech_excel,
        )  # fmt: skip

    def find(self, text: str | int, *, online: bool = False, limit: int | None = None) -> DataFrame:
        """Firms by a part of the name or by IČO, best matches first, as `rozvaha find` gives them.

        `online=True` asks ARES too. `limit` is 20 unless you give it.
        """
        return call_in_child(self.path, "run_find", command_line("find", texts(text), online=online, limit=limit))

    def screen(
        self,
        where: str = "",
        *,
        nace: Sector | None = None,
        year: int | None = None,
        sort: str | None = None,
        limit: int | None = None,
    ) -> DataFrame:
        """Firms that meet a condition such as "roa > 0.1 and debt_ratio < 0.5", as `rozvaha screen` gives them.

        Amounts are in crowns. `sort="-roa"` puts the highest first. Unknown meets no condition; how many firms that
        left out, and which year was taken, is written to standard error.
        """
        words = command_line("screen", where=where, nace=nace, year=year, sort=sort, limit=limit)
        return call_in_child(self.path, "run_screen", words)

    def news(
        self,
        since: str | date | None = None,
        *,
        group: str | None = None,
        kind: str | Iterable[str] | None = None,
        lang: Literal["en", "cs"] | None = None,
    ) -> DataFrame:
        """What was learned on the day `since` or later, as `rozvaha news` gives it: by default, in the last week.

        `group` is a peer group of the settings. `kind` is one or several, such as "verdict" or "insolvency_declared".
        """
        words = command_line("news", since=since, group=group, kind=Repeated(kind), lang=lang)
        return call_in_child(self.path, "run_news", words)

    def backtest(self, nace: Sector | None = None, *, horizon: Literal[1, 2, 3] = 1) -> DataFrame:
        """How well each model foresaw failures within `horizon` years, as `rozvaha backtest` gives it.

        One row per model, the highest AUC first. The test's limits are written to standard error.
        Raises `Error` if no firm is known to have failed or survived.
        """
        return call_in_child(self.path, "run_backtest", command_line("backtest", nace=nace, horizon=horizon))

    def financials(
        self, ico: Icos | None = None, *, nace: Sector | None = None, years: Years | None = None
    ) -> DataFrame:
        """One row per firm and year, with a column for each item, in whole currency units. Unknown is NaN."""
        return self._view("financials", ico, nace, years)

    def indicators(
        self, ico: Icos | None = None, *, nace: Sector | None = None, years: Years | None = None
    ) -> DataFrame:
        """One row per firm, year and indicator. Ratios are fractions, and `note` says why a value is missing."""
        return self._view("indicators", ico, nace, years)

    def sector_panel(self, nace: Sector | None = None, *, years: Years | None = None) -> DataFrame:
        """Quartiles and means: one row per sector, year, size class and indicator. The class `all` has every firm."""
        return self._view("sector_panel", None, nace, years)

    def rankings(self, ico: Icos | None = None, *, nace: Sector | None = None, years: Years | None = None) -> DataFrame:
        """Ranks and percentiles: one row per firm, sector, year, size class and indicator.

        A firm is ranked at every level of its sector, such as C, 16, 16.2 and 16.24; `nace` chooses one.
        """
        return self._view("rankings", ico, nace, years)

    def benchmarks(
        self, ico: Icos | None = None, *, nace: Sector | None = None, years: Years | None = None
    ) -> DataFrame:
        """The comparison that stands: one row per firm, year and indicator, with its percentile and interval.

        `basis` says whom it is with. `nace` chooses the sector's firms, whichever level each is compared at.
        """
        return self._view("benchmarks", ico, nace, years)

    def verdicts(self, ico: Icos | None = None, *, nace: Sector | None = None, years: Years | None = None) -> DataFrame:
        """How each firm is doing: one row per firm and year, with the verdict, its warning signs and a summary."""
        return self._view("verdicts", ico, nace, years)

    def sql(self, query: str, parameters: Iterable[object] | Mapping[str, object] | None = None) -> DataFrame:
        """Query the views, as `rozvaha sql` does: the query can change nothing, and reach no other file.

        `parameters` is a list for `?` marks, or a dictionary for `$name` marks. They are compared as they are,
        so give an IČO as eight characters and a sector without its dot.
        """
        if isinstance(parameters, Mapping):
            parameters = dict(parameters)
        elif isinstance(parameters, Iterable) and not isinstance(parameters, str):
            parameters = list(parameters)
        return call_in_child(self.path, "run_query", query, parameters)

    def _run(self, command: str, arguments: Iterable[str] = (), /, **options: object) -> None:
        call_in_child(self.path, "run_command", command_line(command, arguments, **options))

    def _view(self, view: str, ico: Icos | None, nace: Sector | None, years: Years | None) -> DataFrame:
        icos = None if ico is None else texts(ico)
        sector = None if nace is None else str(nace)
        return call_in_child(self.path, "read_view", view, icos, sector, years_text(years))
