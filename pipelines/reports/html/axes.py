"""A chart's scales, grid and labels."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor, log10

from markupsafe import Markup

from pipelines.reports.document import Chart
from pipelines.reports.language import Language

WIDTH, HEIGHT = 238, 134
OVERHANG = 0.02  # of a step: rounded shares that add up to 100.1 % must not stretch the axis to 150 %
_TOP, _BOTTOM, _RIGHT = 6, 114, 234
_DIGIT_WIDTH, _GAP = 5.4, 4
_MOST_STEPS = 5  # between the lines of the grid
_MOST_LABELS = 7  # on the lower axis; more would touch


def element(name: str, content: str = "", **attributes: str | float) -> Markup:
    """Text is escaped."""
    written = Markup().join(
        Markup(' {}="{}"').format(key.replace("_", "-"), value if isinstance(value, str) else round(value, 1))
        for key, value in attributes.items()
    )
    return Markup("<{0}{1}>{2}</{0}>").format(name, written, content)


def round_steps(low: float, high: float, least_step: float = 0) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, from `low` or under to `high` or over."""
    if high - low <= 1e-9 * abs(high):
        low, high = min(low, 0), max(high, 0) or (0 if low else 1)
    power = 10.0 ** floor(log10((high - low) / _MOST_STEPS))
    step = max(least_step, next(each * power for each in (1, 2, 5, 10) if each * power * _MOST_STEPS >= high - low))
    first = floor(low / step + OVERHANG)
    return [count * step for count in range(first, max(first + 1, ceil(high / step - OVERHANG)) + 1)]


class Axes:
    def __init__(self, chart: Chart, extent: Sequence[float], say: Language) -> None:
        self.chart, self.say = chart, say
        are_counts = all(isinstance(value, int) for series in chart.series for value in series.values)
        self.ticks = round_steps(min(extent, default=0), max(extent, default=0), 1 if are_counts else 0)
        self.labels = [self._label(tick) for tick in self.ticks]
        self.left = _GAP + _DIGIT_WIDTH * max(5, *map(len, self.labels))
        self.right = _RIGHT - (2 * _GAP if chart.labelled_every else 0)  # a scale's last label overhangs its end

    def _label(self, tick: float) -> str:
        scale, sign = (100, self.say.percent_sign) if self.chart.is_percent else (1, "")
        step = scale * (self.ticks[1] - self.ticks[0])
        return self.say.number(scale * tick, max(0, -floor(round(log10(step), 6)))) + sign

    def x(self, category: float) -> float:
        return self.left + (self.right - self.left) * (category + 0.5) / len(self.chart.categories)

    def y(self, value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def path(self, points: Iterable[tuple[float, float]]) -> str:
        return "M" + "L".join(f"{self.x(at):.1f} {self.y(value):.1f}" for at, value in points)

    def draw(self) -> Iterator[Markup]:
        count = len(self.chart.categories)
        for tick, label in zip(self.ticks, self.labels, strict=True):
            line = self.path([(-0.5, tick), (count - 0.5, tick)])
            yield element("path", d=line, stroke="#e3e3e3" if tick else "#999999", stroke_width=0.8)
            yield element("text", label, x=self.left - _GAP, y=self.y(tick), text_anchor="end", font_size=8.5)
        every = self.chart.labelled_every or 1 + count // (_MOST_LABELS + 1)
        for at in range(count - 1, -1, -every):  # counted back, so that the last has one
            yield element("text", self.chart.categories[at], x=self.x(at), y=_BOTTOM + 11, font_size=8)
