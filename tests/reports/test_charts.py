import re
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipelines.reports.document import Band, Chart, Series
from pipelines.reports.html.axes import OVERHANG, round_steps
from pipelines.reports.html.charts import svg
from pipelines.reports.language import Language

YEARS = ["2020", "2021", "2022", "2023"]


class Drawn:
    """Reads a chart as a person does: a height against the numbers on its axis."""

    def __init__(self, *series, **more):
        self.root = fromstring(svg(Chart("A <b>chart</b>", YEARS, series, **more), Language()))
        numbers = [each for each in self.root.iter("text") if each.get("text-anchor") == "end"]
        self.marks = [
            (float(each.get("y")), float(re.sub("[,%]", "", each.text).replace("−", "-"))) for each in numbers
        ]

    def value_at(self, y):
        (low_y, low), (high_y, high) = self.marks[0], self.marks[-1]
        return pytest.approx(low + (high - low) * (float(y) - low_y) / (high_y - low_y), abs=(high - low) / 400)

    def bars(self):
        edges = [(float(bar.get("y")), float(bar.get("height"))) for bar in self.root.iter("rect")]
        return [(self.value_at(top + height), self.value_at(top)) for top, height in edges]

    def lines(self):
        paths = [each.get("d") for each in self.root.iter("path") if each.get("fill") == "none"]
        return [[self.value_at(y) for _, y in dict.fromkeys(re.findall(r"([\d.]+) ([\d.]+)", d))] for d in paths]


def test_bars_reach_their_values_and_an_unknown_one_has_none():
    assert Drawn(Series("", [1200.0, None, -300.0, 45.0], "blue", "bars")).bars() == [(0, 1200), (-300, 0), (0, 45)]


def test_negative_shares_stack_below_zero():
    shares = [Series("", [share, None, None, None], "blue", "bars") for share in (0.9, -0.5, 0.6)]
    assert Drawn(*shares, is_percent=True, is_stacked=True).bars() == [(0, 90), (-50, 0), (90, 150)]


def test_a_line_breaks_where_a_value_is_unknown():
    assert Drawn(Series("", [0.011, 0.012, None, 0.018], "blue"), is_percent=True).lines() == [[1.1, 1.2], [1.8]]


def test_the_axis_covers_the_band_and_text_stays_text():
    drawn = Drawn(Series("", [2.0] * 4, "blue"), band=Band("", [-7.0, None, 1.0, 1.0], [3.0, None, 40.0, 3.0]))
    assert drawn.marks[0][1] <= -7
    assert drawn.marks[-1][1] >= 40
    assert drawn.root.get("aria-label") == "A <b>chart</b>"


@given(st.lists(st.floats(-1e12, 1e12).map(lambda value: round(value, 6)), min_size=1, max_size=2))
def test_the_steps_are_few_and_cover_the_values(values):
    steps = round_steps(min(values), max(values))
    slack = (steps[1] - steps[0]) * OVERHANG * 1.01
    assert 2 <= len(steps) <= 7
    assert steps[0] - slack <= min(values) <= max(values) <= steps[-1] + slack
