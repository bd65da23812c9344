"""Charts as inline SVG. Lines differ in marker as well as colour, so they also work in grey.

They are written directly, as a plotting library took longer over a firm's charts than all the rest of its page.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle, groupby

from markupsafe import Markup

from pipelines.reports import palette
from pipelines.reports.document import Band, Chart, Series
from pipelines.reports.html.axes import HEIGHT, WIDTH, Axes, element
from pipelines.reports.language import Language

# Each symbol of the legend, with its outline around a point.
_MARKERS = {
    "●": "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0",
    "■": "m-2.3-2.3h4.6v4.6h-4.6z",
    "▲": "m0-3l2.8 5h-5.6z",
    "◆": "m0-3.2l3.2 3.2l-3.2 3.2l-3.2-3.2z",
    "▼": "m0 3l2.8-5h-5.6z",
    "✚": "m-3 0h6m-3-3v6",
    "✖": "m-2.5-2.5l5 5m0-5l-5 5",
    "✱": "m-3 0h6m-4.5-2.6l3 5.2m0-5.2l-3 5.2",
}
_SYMBOLS = {"bars": "█", "curve": "——", "dashes": "– –", "dots": "····"}
_DASHES = {"line": "none", "curve": "none", "dashes": "4 2", "dots": "1.4 2.3"}
_DARK = (palette.BLUE, palette.VERMILION, palette.GREY, palette.GREEN)

_BARS_WIDTH = 0.78  # of a category
_SMALLEST_LABELLED_SHARE = 0.09  # a lower bar has no room for its number


@dataclass(frozen=True)
class Key:
    symbol: str
    colour: str
    label: str


@dataclass(frozen=True)
class _Bar:
    left: float  # in categories
    width: float
    start: float
    value: float
    colour: str


def _with_symbols(chart: Chart) -> Iterator[tuple[Series, str]]:
    markers = cycle(_MARKERS)
    return ((series, _SYMBOLS.get(series.shape) or next(markers)) for series in chart.series)


def legend(charts: Sequence[Chart], say: Language) -> list[Key]:
    keys = [Key(symbol, each.colour, each.label) for chart in charts for each, symbol in _with_symbols(chart)]
    keys += [Key(_SYMBOLS["bars"], palette.PALE_BLUE, chart.band.label) for chart in charts if chart.band]
    if any(series.hollow for chart in charts for series in chart.series):
        keys.append(Key("○", palette.GREY, say("shown, but not compared")))
    return [key for key in dict.fromkeys(keys) if key.label]


def share_a_legend(charts: Sequence[Chart], say: Language) -> bool:
    keys = legend(charts, say)
    return len({(key.symbol, key.colour) for key in keys}) == len(keys)


def _bars(chart: Chart) -> Iterator[_Bar]:
    series = [each for each in chart.series if each.shape == "bars"]
    for at in range(len(chart.categories)):
        left, ends = at - _BARS_WIDTH / 2, {True: 0.0, False: 0.0}  # of the stacks above and below zero
        for number, each in enumerate(series):
            if (value := each.values[at]) is None:
                continue
            if chart.is_stacked:
                yield _Bar(left, _BARS_WIDTH, ends[value > 0], value, each.colour)
                ends[value > 0] += value
            else:
                width = _BARS_WIDTH / len(series)
                yield _Bar(left + number * width, width, 0, value, each.colour)


def _draw_bar(axes: Axes, bar: _Bar, is_labelled: bool) -> Iterator[Markup]:
    top, bottom = sorted((axes.y(bar.start), axes.y(bar.start + bar.value)))
    left, right = axes.x(bar.left), axes.x(bar.left + bar.width)
    yield element("rect", x=left, y=top, width=right - left, height=bottom - top, fill=bar.colour)
    if is_labelled and abs(bar.value) >= _SMALLEST_LABELLED_SHARE:
        text, ink = axes.say.number(100 * bar.value), "white" if bar.colour in _DARK else "#222222"
        yield element("text", text, x=(left + right) / 2, y=(top + bottom) / 2, fill=ink, font_size=7.5)


def _stretches(values: Sequence[float | None]) -> Iterator[list[tuple[int, float]]]:
    """A line breaks where a value is unknown."""
    for _, points in groupby(enumerate(values), lambda point: point[1] is None):
        if known := [(at, value) for at, value in points if value is not None]:
            yield known


def _draw_band(axes: Axes, band: Band) -> Iterator[Markup]:
    for lows in _stretches(band.lows):
        highs = [(at, high) for at, _ in reversed(lows) if (high := band.highs[at]) is not None]
        yield element(
            "path", d=axes.path(lows + highs), fill=palette.PALE_BLUE, stroke=palette.PALE_BLUE, stroke_width=2
        )


def _draw_line(axes: Axes, series: Series, symbol: str) -> Iterator[Markup]:
    path = partial(element, "path", stroke=series.colour, stroke_width=1.5)
    for points in _stretches(series.values):
        reach = 0.5 if series.shape == "dots" else 0.15 if len(points) == 1 and series.shape == "dashes" else 0
        (first, first_value), (last, last_value) = points[0], points[-1]
        line = axes.path([(first - reach, first_value), *points, (last + reach, last_value)])
        yield path(d=line, fill="none", stroke_dasharray=_DASHES[series.shape])
        for at, value in points if series.shape == "line" else ():
            fill = "white" if at in series.hollow else series.colour
            yield path(d=axes.path([(at, value)]) + _MARKERS[symbol], fill=fill)


def _extent(chart: Chart, bars: Sequence[_Bar]) -> list[float]:
    lines: list[Iterable[float | None]] = [each.values for each in chart.series if each.shape != "bars"]
    lines += [chart.band.lows, chart.band.highs] if chart.band else []
    lines += [(bar.start, bar.start + bar.value) for bar in bars]
    return [value for values in lines for value in values if value is not None]


def svg(chart: Chart, say: Language) -> Markup:
    bars = list(_bars(chart))
    axes = Axes(chart, _extent(chart, bars), say)
    drawn = [*(_draw_band(axes, chart.band) if chart.band else ()), *axes.draw()]
    drawn += [part for bar in bars for part in _draw_bar(axes, bar, chart.is_stacked)]
    for series, symbol in reversed(list(_with_symbols(chart))):  # the firms lie above the median and the limits
        drawn += _draw_line(axes, series, symbol) if series.shape != "bars" else ()
    return element("svg", Markup().join(drawn), viewBox=f"0 0 {WIDTH} {HEIGHT}", role="img", aria_label=chart.caption)
