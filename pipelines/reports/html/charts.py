"""Charts as inline SVG. Lines differ in marker as well as colour, so they also work in grey."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from pipelines.reports import palette
from pipelines.reports.document import Chart, Series
from pipelines.reports.language import Language

_STYLE: Any = {
    "svg.fonttype": "none", "svg.hashsalt": "rozvaha", "text.parse_math": False, "font.size": 9,
    "axes.spines.top": False, "axes.spines.right": False, "axes.spines.left": False, "axes.edgecolor": "#999999",
    "axes.grid": True, "axes.grid.axis": "y", "grid.color": "#e8e8e8", "axes.axisbelow": True,
    "ytick.left": False, "xtick.color": "#444444", "ytick.color": "#444444",
}  # fmt: skip
_MARKERS = dict(zip("os^DvPX*", "●■▲◆▼✚✖★", strict=True))
_SYMBOLS = {"bars": "█", "dashes": "– –", "dots": "····"}

_ONE_AT_A_TIME = Lock()  # matplotlib's settings are global, and the app draws in threads
_MOST_LABELS = 7  # on the lower axis; more would touch
_BARS_WIDTH = 0.78  # of a category
_SMALLEST_LABELLED_SHARE = 0.09  # a lower bar has no room for its number


@dataclass(frozen=True)
class Key:
    symbol: str
    colour: str
    label: str


def _with_markers(chart: Chart) -> Iterator[tuple[Series, str]]:
    markers = cycle(_MARKERS)
    return ((series, next(markers) if series.shape == "line" else "") for series in chart.series)


def legend(charts: Sequence[Chart], say: Language) -> list[Key]:
    keys = [
        Key(_MARKERS.get(marker) or _SYMBOLS[series.shape], series.colour, series.label)
        for chart in charts
        for series, marker in _with_markers(chart)
        if series.label
    ]
    keys += [Key(_SYMBOLS["bars"], palette.PALE_BLUE, chart.band.label) for chart in charts if chart.band]
    if any(series.hollow for chart in charts for series in chart.series):
        keys.append(Key("○", palette.GREY, say("shown, but not compared")))
    return list(dict.fromkeys(keys))


def share_a_legend(charts: Sequence[Chart], say: Language) -> bool:
    keys = legend(charts, say)
    return len({(key.symbol, key.colour) for key in keys}) == len(keys)


def _draw_bars(axes: Axes, chart: Chart, say: Language) -> None:
    bars, at = [each for each in chart.series if each.shape == "bars"], np.arange(len(chart.categories))
    above, below = np.zeros(len(at)), np.zeros(len(at))
    for number, series in enumerate(bars):
        values = np.nan_to_num(np.array(series.values, float))
        if not chart.is_stacked:
            width = _BARS_WIDTH / len(bars)
            axes.bar(at + (number + 0.5) * width - _BARS_WIDTH / 2, values, width, color=series.colour)
            continue
        bottom = np.where(values < 0, below, above)
        axes.bar(at, values, _BARS_WIDTH, bottom=bottom, color=series.colour, edgecolor="white")
        ink = "white" if series.colour in (palette.BLUE, palette.VERMILION, palette.GREY, palette.GREEN) else "#222222"
        for x in at[np.abs(values) >= _SMALLEST_LABELLED_SHARE]:
            middle = bottom[x] + values[x] / 2
            axes.text(x, middle, say.number(100 * values[x]), ha="center", va="center", fontsize=7.5, color=ink)
        above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
    if bars:
        axes.axhline(0, color="#999999", linewidth=0.8)


def _draw_lines(axes: Axes, chart: Chart) -> None:
    at = np.arange(len(chart.categories))
    if chart.band:
        lows, highs = np.array(chart.band.lows, float), np.array(chart.band.highs, float)
        axes.fill_between(at, lows, highs, color=palette.PALE_BLUE, linewidth=0)
        axes.vlines(at, lows, highs, color=palette.PALE_BLUE, linewidth=4)
    for series, marker in _with_markers(chart):
        values, hollow = np.array(series.values, float), sorted(series.hollow)
        if series.shape == "line":
            axes.plot(at, values, color=series.colour, marker=marker, markersize=4.5, linewidth=1.6, zorder=3)
            axes.plot(hollow, values[hollow], marker, color=series.colour, markerfacecolor="white", zorder=4)
        elif series.shape == "dashes":
            axes.plot(at, values, color=series.colour, linestyle="--", marker="_", linewidth=1.2)
        elif series.shape == "dots":
            axes.plot([-0.5, *at, len(at) - 0.5], values[[0, *at, -1]], ":", color=series.colour, linewidth=1.4)


def _label_axes(axes: Axes, chart: Chart, say: Language) -> None:
    def tick(value: float, _: int) -> str:
        shown = round(100 * value if chart.is_percent else value, 6)
        decimals = next((places for places in range(3) if shown == round(shown, places)), 3)
        return say.number(shown, decimals) + (say.percent_sign if chart.is_percent else "")

    are_counts = all(isinstance(value, int) for series in chart.series for value in series.values)
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=are_counts))
    axes.yaxis.set_major_formatter(FuncFormatter(tick))
    count = len(chart.categories)
    labelled = range(count - 1, -1, -(1 + count // (_MOST_LABELS + 1)))  # counted back, so that the last has a label
    axes.set_xticks(labelled, [chart.categories[at] for at in labelled], fontsize=8)
    axes.set_xlim(-0.5, count - 0.5)


def _left_margin(chart: Chart, say: Language) -> float:
    """As a share of the width, with room for the longest number."""
    longest = max((len(say.number(value)) for each in chart.series for value in each.values), default=0)
    return max(0.18, 0.06 + 0.024 * longest)


def svg(chart: Chart, say: Language) -> Markup:
    text = io.StringIO()
    with _ONE_AT_A_TIME, matplotlib.rc_context(_STYLE):
        figure, left = Figure(figsize=(3.3, 1.95)), _left_margin(chart, say)
        axes = figure.add_axes((left, 0.19, 0.98 - left, 0.78))
        _draw_bars(axes, chart, say)
        _draw_lines(axes, chart)
        _label_axes(axes, chart, say)
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", transparent=True, metadata=metadata)
    # Of the opening tag only the view box is kept, so that the page sets the size. Matplotlib has escaped the text.
    _, view_box, drawing = re.split(r'<svg[^>]*?(viewBox="[^"]*")[^>]*>\s', text.getvalue(), maxsplit=1)
    return Markup(f'<svg {view_box} role="img" aria-label="{escape(chart.caption)}">{drawing}')
