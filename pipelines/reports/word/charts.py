"""A chart as Word's own, which the user can restyle and whose data they can edit.

XlsxWriter's chart XML does not serve: it leaves out what Excel 2007 took for granted, and the schema's defaults for
those switches are deleted axes and smoothed lines. So each is spelled out here.
"""

from collections.abc import Iterable, Sequence
from itertools import cycle

from docx.oxml.ns import nsdecls

from pipelines.reports import palette
from pipelines.reports.document import Chart, Series
from pipelines.reports.language import Language
from pipelines.reports.word.chart_data import ChartData, DataColumn, reference
from pipelines.reports.word.markup import escaped
from pipelines.reports.word.package import locale_of

_EMUS_A_TWIP = 635
_MARKERS = ("circle", "square", "triangle", "diamond")
# Widths are in EMUs.
_LINES = {"line": (22225, "solid"), "curve": (22225, "solid"), "dashes": (15875, "dash"), "dots": (19050, "sysDot")}
_NO_LINE = "<a:ln><a:noFill/></a:ln>"
_WHITE = "#ffffff"
_CATEGORY_AXIS, _VALUE_AXIS = 1001, 1002


def _set(**values: object) -> str:
    """Elements that hold one value each, in the order given."""
    return "".join(f'<c:{name} val="{value}"/>' for name, value in values.items())


_AXES = _set(axId=_CATEGORY_AXIS) + _set(axId=_VALUE_AXIS)


def _fill(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:].upper()}"/></a:solidFill>' if colour else "<a:noFill/>"


def _line(colour: str, width: int = 9525, dashes: str = "solid") -> str:
    return f'<a:ln w="{width}">{_fill(colour)}<a:prstDash val="{dashes}"/></a:ln>'


def _look(*parts: str) -> str:
    return f"<c:spPr>{''.join(parts)}</c:spPr>"


def _marker(symbol: str, colour: str, size: int = 5) -> str:
    return f"<c:marker>{_set(symbol=symbol, size=size)}{_look(_fill(colour), _line(colour))}</c:marker>"


def _points(values: Sequence[str | None]) -> str:
    known = (
        f'<c:pt idx="{at}"><c:v>{escaped(text)}</c:v></c:pt>' for at, text in enumerate(values) if text is not None
    )
    return _set(ptCount=len(values)) + "".join(known)


def _texts(cells: str, texts: Sequence[str]) -> str:
    return f"<c:strRef><c:f>{cells}</c:f><c:strCache>{_points(texts)}</c:strCache></c:strRef>"


def _lone_positions(values: Sequence[float | None]) -> list[int]:
    known = {position for position, value in enumerate(values) if value is not None}
    return sorted(position for position in known if not known & {position - 1, position + 1})


class _Plot:
    """Bars must be added before lines: a legend counts its entries in that order."""

    def __init__(self, categories: Sequence[str]) -> None:
        self._categories = categories
        self.bars = self.lines = ""
        self.in_legend: list[bool] = []

    def _series(self, column: DataColumn, in_legend: bool, look: str, ending: str = "") -> str:
        order, last_row = len(self.in_legend), len(self._categories) + 1
        self.in_legend.append(in_legend)
        values = _points([None if value is None else f"{value:.15g}" for value in column.values])
        return (
            f"<c:ser>{_set(idx=order, order=order)}"
            f"<c:tx>{_texts(reference(column.position, 1, 1), [column.heading])}</c:tx>{look}"
            f"<c:cat>{_texts(reference(0, 2, last_row), self._categories)}</c:cat>"
            f"<c:val><c:numRef><c:f>{reference(column.position, 2, last_row)}</c:f>"
            f"<c:numCache><c:formatCode>General</c:formatCode>{values}</c:numCache></c:numRef></c:val>{ending}</c:ser>"
        )

    def add_bars(self, column: DataColumn, colour: str | None, in_legend: bool, hollow: Iterable[int] = ()) -> None:
        look = _look(_fill(colour), _NO_LINE) + _set(invertIfNegative=0)
        for position in sorted(hollow):
            outline = _look(_fill(_WHITE), _line(colour or _WHITE))
            look += f"<c:dPt>{_set(idx=position, invertIfNegative=0, bubble3D=0)}{outline}</c:dPt>"
        self.bars += self._series(column, in_legend, look)

    def add_line(self, column: DataColumn, series: Series, symbol: str) -> None:
        colour = series.colour
        stroke = _look(_line(colour, *_LINES[series.shape]))
        if series.shape == "line":
            look = stroke + _marker(symbol, colour)
            markers = dict.fromkeys(sorted(series.hollow), _marker("circle", colour, size=7))
        else:  # a value without neighbours has no line to show it
            look = f"{stroke}<c:marker>{_set(symbol='none')}</c:marker>"
            markers = dict.fromkeys(_lone_positions(column.values), _marker("dash", colour, size=9))
        for position, marker in markers.items():
            look += f"<c:dPt>{_set(idx=position)}{marker}{_set(bubble3D=0)}{stroke}</c:dPt>"
        self.lines += self._series(column, bool(series.label), look, _set(smooth=0))

    def add_hollows(self, column: DataColumn) -> None:
        """White dots over the markers, since LibreOffice ignores a single marker's own fill."""
        self.lines += self._series(column, False, _look(_NO_LINE) + _marker("circle", _WHITE, size=3), _set(smooth=0))


def _plot(chart: Chart, data: ChartData) -> tuple[str, list[bool]]:
    """A band is bars without gaps, since an area would sink to zero where a year is unknown."""
    plot = _Plot(chart.categories)
    drawn = list(zip(data.series, chart.series, strict=True))
    bars = [(column, series) for column, series in drawn if series.shape == "bars"]
    lines = [(column, series) for column, series in drawn if series.shape != "bars"]
    for column, series in bars:
        plot.add_bars(column, series.colour, bool(series.label), series.hollow)
    if chart.band and bars:  # the bars are taken, so the band shows as its edges
        lines += [(edge, Series(edge.heading, edge.values, palette.SKY, "dots")) for edge in data.band_edges]
    elif chart.band:
        gap, above_zero, below_zero = data.band_bars
        plot.add_bars(gap, None, in_legend=False)
        plot.add_bars(above_zero, palette.PALE_BLUE, bool(chart.band.label))
        plot.add_bars(below_zero, palette.PALE_BLUE, in_legend=False)
    symbols = cycle(_MARKERS)
    for column, series in lines:
        plot.add_line(column, series, next(symbols) if series.shape == "line" else "")
    for column in data.hollows:
        plot.add_hollows(column)

    xml = ""
    if plot.bars:
        is_stacked = chart.is_stacked or not bars
        kind = _set(barDir="col", grouping="stacked" if is_stacked else "clustered", varyColors=0)
        spacing = _set(gapWidth=50 if bars else 0, overlap=100 if is_stacked else 0)
        xml += f"<c:barChart>{kind}{plot.bars}{spacing}{_AXES}</c:barChart>"
    if plot.lines:
        xml += (
            f"<c:lineChart>{_set(grouping='standard', varyColors=0)}{plot.lines}{_set(marker=1)}{_AXES}</c:lineChart>"
        )
    return xml, plot.in_legend


def _number_format(chart: Chart, data: ChartData, language: Language) -> str:
    """With enough decimals for the ticks to differ, wherever Word puts them."""
    values = [value for column in (*data.series, *data.band_edges) for value in column.values if value is not None]
    low, high = min(values, default=0), max(values, default=0)
    if not chart.is_percent:
        return "#,##0" if max(high, -low) >= 1000 else "General"
    spread = high - low or abs(high) or 1
    digits = "#,##0" if spread >= 0.08 else "0.0" if spread >= 0.008 else "0.00"
    return digits + ("\\ %" if language.is_czech else "%")


def _ends_at_one(chart: Chart) -> bool:
    """Shares of a whole, or curves that rise to it. Word would go on to 120 %."""
    by_category = zip(*(series.values for series in chart.series), strict=True)
    heights = ([max(value or 0, 0) for value in values] for values in by_category)
    tallest = max((sum(each) if chart.is_stacked else max(each) for each in heights), default=0)
    has_curves = any(series.shape == "curve" for series in chart.series)
    return chart.is_percent and (chart.is_stacked or has_curves) and round(tallest, 2) == 1


def _axes(number_format: str, ends_at_one: bool, labelled_every: int | None) -> str:
    skip = _set(tickLblSkip=labelled_every) if labelled_every else ""
    value_scaling = f"<c:scaling>{_set(orientation='minMax')}{_set(max=1) if ends_at_one else ''}</c:scaling>"
    scaling = f"<c:scaling>{_set(orientation='minMax')}</c:scaling>"
    no_ticks = _set(majorTickMark="none", minorTickMark="none")
    return (
        f"<c:catAx>{_set(axId=_CATEGORY_AXIS)}{scaling}{_set(delete=0, axPos='b')}{no_ticks}{_set(tickLblPos='low')}"
        f"{_look(_line('#999999'))}{_set(crossAx=_VALUE_AXIS, crosses='autoZero', auto=0)}"
        f"{skip}{_set(noMultiLvlLbl=1)}</c:catAx>"
        f"<c:valAx>{_set(axId=_VALUE_AXIS)}{value_scaling}{_set(delete=0, axPos='l')}"
        f"<c:majorGridlines>{_look(_line('#e8e8e8'))}</c:majorGridlines>"
        f'<c:numFmt formatCode="{number_format}" sourceLinked="0"/>{no_ticks}{_set(tickLblPos="nextTo")}'
        f"{_look(_NO_LINE)}{_set(crossAx=_CATEGORY_AXIS, crosses='autoZero', crossBetween='between')}</c:valAx>"
    )


def _legend(in_legend: Sequence[bool]) -> str:
    if not any(in_legend):
        return ""
    left_out = (position for position, is_in in enumerate(in_legend) if not is_in)
    entries = "".join(f"<c:legendEntry>{_set(idx=position, delete=1)}</c:legendEntry>" for position in left_out)
    return f"<c:legend>{_set(legendPos='b')}{entries}{_set(overlay=0)}</c:legend>"


def chart_xml(chart: Chart, data: ChartData, language: Language) -> str:
    plot, in_legend = _plot(chart, data)
    axes = _axes(_number_format(chart, data, language), _ends_at_one(chart), chart.labelled_every)
    font = f'<a:defRPr sz="800">{_fill("#444444")}<a:latin typeface="Calibri"/></a:defRPr>'
    return (
        f"<c:chartSpace {nsdecls('c', 'a', 'r')}>{_set(date1904=0, lang=locale_of(language), roundedCorners=0)}"
        f"<c:chart>{_set(autoTitleDeleted=1)}<c:plotArea><c:layout/>{plot}"
        f"{axes}{_look(_fill(None), _NO_LINE)}</c:plotArea>"
        f"{_legend(in_legend)}{_set(plotVisOnly=1, dispBlanksAs='gap')}</c:chart>{_look(_fill(_WHITE), _NO_LINE)}"
        f"<c:txPr><a:bodyPr/><a:lstStyle/><a:p><a:pPr>{font}</a:pPr></a:p></c:txPr>"
        f'<c:externalData r:id="rId1">{_set(autoUpdate=0)}</c:externalData></c:chartSpace>'
    )


def drawing_run(chart: Chart, relationship: str, number: int, width: int, height: int) -> str:
    """The chart's place in the text, with a description for those who cannot see it."""
    labels = ", ".join(series.label for series in chart.series if series.label)
    span = " – ".join(dict.fromkeys((chart.categories[0], chart.categories[-1])))
    description = escaped("; ".join(filter(None, (chart.caption, labels, span))))
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent cx="{width * _EMUS_A_TWIP}" cy="{height * _EMUS_A_TWIP}"/>'
        f'<wp:effectExtent l="0" t="0" r="0" b="0"/>'
        f'<wp:docPr id="{number}" name="Chart {number}" descr="{description}"/>'
        '<wp:cNvGraphicFramePr/><a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
        f'<c:chart r:id="{relationship}"/></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>'
    )
