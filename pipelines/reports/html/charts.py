"""Charts as inline SVG. Series differ in marker or position as well as colour, so they also work in grey."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from models.indicator import POINTS
from pipelines.reports import palette
from pipelines.reports.language import Language
from warehouse.database import Record

_STYLE: Any = {
    "svg.fonttype": "none", "svg.hashsalt": "rozvaha", "text.parse_math": False, "font.size": 9,
    "axes.spines.top": False, "axes.spines.right": False, "axes.spines.left": False, "axes.edgecolor": "#999999",
    "axes.grid": True, "axes.grid.axis": "y", "grid.color": "#e8e8e8", "axes.axisbelow": True,
    "ytick.left": False, "xtick.color": "#444444", "ytick.color": "#444444",
}  # fmt: skip
MARKERS = dict(zip("os^DvPX*", "●■▲◆▼✚✖★", strict=True))

_MOST_YEAR_LABELS = 7  # more would touch
_FAR_OUT = 3  # interquartile ranges beyond a quartile, as Tukey has it
_FEWEST_BARS, _MOST_BARS = 6, 30
_BARS_A_ROOT = 1.5  # of the number of values
_SMALLEST_LABELLED_SHARE = 0.09  # a lower bar has no room for its number

Series = Mapping[int, float | None]  # by year
ByYear = Mapping[int, Record]


@dataclass
class Chart:
    title: str
    svg: Markup = Markup()  # noqa: RUF009


@contextmanager
def _axes(chart: Chart) -> Iterator[Axes]:
    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(3.3, 1.95))
        yield figure.add_axes((0.19, 0.2, 0.78, 0.77))
        text = io.StringIO()
        figure.savefig(
            text, format="svg", transparent=True, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    # Of the opening tag only the view box is kept, so that the page sets the size. Matplotlib has escaped the text.
    _, view_box, drawing = re.split(r'<svg[^>]*?(viewBox="[^"]*")[^>]*>\s', text.getvalue(), maxsplit=1)
    chart.svg = Markup(f'<svg {view_box} role="img" aria-label="{escape(chart.title)}">{drawing}')


def _ticks(language: Language, unit: str) -> FuncFormatter:
    def label(value: float, _: int) -> str:
        shown = round({"percent": 100 * value, POINTS: 100 * value, "amount": value / 1000}.get(unit, value), 6)
        decimals = next((places for places in range(3) if shown == round(shown, places)), 3)
        sign = {"percent": language.percent_sign, POINTS: language.points_sign}.get(unit, "")
        return language.number(shown, decimals) + sign

    return FuncFormatter(label)


def _year_axis(axes: Axes, years: Sequence[int], counts: Mapping[int, int]) -> None:
    step = 1 + len(years) // (_MOST_YEAR_LABELS + 1)
    shown = sorted(years[::-step])  # counted back, so that the latest is labelled
    axes.set_xticks(shown, [f"{year}\nn={counts[year]}" if year in counts else str(year) for year in shown], fontsize=8)
    axes.set_xlim(years[0] - 0.5, years[-1] + 0.5)


def over_time(
    language: Language,
    indicator: Record,
    years: Sequence[int],
    panel: ByYear,
    firms: Sequence[ByYear],
    limits: Sequence[float],
) -> Chart:
    """The middle half of the firms compared, their median, the advised range, and a line for each of `firms`."""
    chart = Chart(language.label(indicator))
    with _axes(chart) as axes:
        low, median, high = (
            np.array([panel[year][quartile] if year in panel else None for year in years], float)
            for quartile in ("p25", "median", "p75")
        )
        if panel:
            axes.fill_between(years, low, high, color=palette.PALE_BLUE, linewidth=0)
            axes.vlines(years, low, high, color=palette.PALE_BLUE, linewidth=4)
            axes.plot(years, median, color=palette.GREY, linestyle="--", marker="_", linewidth=1.2)
        for limit in limits:
            axes.axhline(limit, color=palette.ORANGE, linestyle=":", linewidth=1.4)
        for series, colour, marker in zip(firms, cycle(palette.SERIES), cycle(MARKERS), strict=False):
            known = {year: row for year, row in series.items() if row["value"] is not None}
            values = [known[year]["value"] if year in known else np.nan for year in years]
            axes.plot(years, values, color=colour, marker=marker, markersize=4.5, linewidth=1.6)
            if doubtful := {year: row["value"] for year, row in known.items() if not row["in_panel"]}:
                axes.plot(list(doubtful), list(doubtful.values()), marker, color=colour, markerfacecolor="white")
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(_ticks(language, indicator["unit"]))
        _year_axis(axes, years, {year: each["n"] for year, each in panel.items() if each["n"]})
    return chart


def distribution(language: Language, indicator: Record, values: Sequence[float]) -> Chart:
    """Far-out values are counted in the outermost bars, or one of them would flatten all the rest."""
    chart = Chart(f"{language.of(indicator)}, n = {language.number(len(values))}")
    p25, median, p75 = np.percentile(values, [25, 50, 75])
    inside = np.clip(values, p25 - _FAR_OUT * (p75 - p25), p75 + _FAR_OUT * (p75 - p25))
    bars = min(_MOST_BARS, max(_FEWEST_BARS, round(_BARS_A_ROOT * len(values) ** 0.5)))
    with _axes(chart) as axes:
        axes.hist(inside, bins=bars, color=palette.SKY, edgecolor="white")
        axes.axvline(median, color="#222222", linestyle="--", linewidth=1.2)
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter(_ticks(language, indicator["unit"]))
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    return chart


def shares(
    language: Language, title: str, years: Sequence[int], parts: Sequence[tuple[str, Series]], counts: Mapping[int, int]
) -> Chart:
    """Stacked by year, each part a colour and its shares. Negative ones hang below the axis."""
    chart = Chart(title)
    with _axes(chart) as axes:
        above, below = np.zeros(len(years)), np.zeros(len(years))
        for colour, series in parts:
            values = np.array([series.get(year) or 0 for year in years])
            bars = axes.bar(
                years, values, bottom=np.where(values < 0, below, above), color=colour, edgecolor="white", width=0.75
            )
            labels = [
                language.number(100 * value) if abs(value) >= _SMALLEST_LABELLED_SHARE else "" for value in values
            ]
            is_dark = colour in (palette.BLUE, palette.VERMILION, palette.GREY, palette.GREEN)
            axes.bar_label(bars, labels, label_type="center", fontsize=7.5, color="white" if is_dark else "#222222")
            above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
        axes.yaxis.set_major_formatter(_ticks(language, "percent"))
        _year_axis(axes, years, counts)
    return chart
