"""The chart of the what-if sheet."""

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import NumericAxis
from openpyxl.chart.series import SeriesLabel, StrRef
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties
from openpyxl.worksheet.worksheet import Worksheet

from harvestfit.report import style
from harvestfit.report.workbook.sheet import Book, storable

_EMU_PER_POINT = 12700
_LINES = {
    "path": (style.BLUE, 2.5, "solid"),
    "stable_level": (style.GREEN, 1.5, "dash"),
    "tipping_point": (style.RED, 1.5, "sysDash"),
}


def _series(cells: Worksheet, name: str, rows: range) -> Series:
    """Draw the times in column A against column B, which has the line's name above it."""
    times, stock = (Reference(cells, column, rows[0], column, rows[-1]) for column in (1, 2))
    series = Series(stock, times)
    series.tx = SeriesLabel(StrRef(str(Reference(cells, 2, rows[0] - 1))))
    series.smooth, series.marker.symbol = False, "none"
    colour, points, dash = _LINES[name]
    series.graphicalProperties.line = LineProperties(
        w=round(points * _EMU_PER_POINT), solidFill=colour.removeprefix("#"), prstDash=dash
    )
    return series


def _label(axis: NumericAxis, title: str) -> None:
    axis.title = storable(title)
    axis.title.overlay = axis.delete = False
    axis.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=1000, b=False)
    axis.number_format, axis.scaling.min = "General", 0
    faint = LineProperties(solidFill=style.RULE.removeprefix("#"))
    axis.majorGridlines.spPr = GraphicalProperties(ln=faint)


def path_chart(book: Book, cells: Worksheet, lines: dict[str, range]) -> ScatterChart:
    """Return the path with the equilibria dashed. ``lines`` gives the rows of each."""
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series = [_series(cells, name, rows) for name, rows in lines.items()]
    _label(chart.x_axis, book.say("whatif.time"))
    _label(chart.y_axis, book.say("whatif.stock"))
    chart.x_axis.axPos = chart.legend.position = "b"
    chart.legend.overlay = chart.roundedCorners = False
    return chart
