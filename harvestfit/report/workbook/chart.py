"""The chart of the what-if sheet."""

from typing import Any

from harvestfit.plotting import style
from harvestfit.report.workbook.sheet import Sheet

_LINES = {
    "path": {"color": style.BLUE, "width": 2.5},
    "stable_level": {"color": style.GREEN, "width": 1.5, "dash_type": "dash"},
    "tipping_point": {"color": style.RED, "width": 1.5, "dash_type": "square_dot"},
}
_AXIS = {
    "name_font": {"bold": False},
    "min": 0,
    "num_format": "General",
    "major_gridlines": {"visible": True, "line": {"color": style.RULE}},
}


def path_chart(sheet: Sheet, lines: dict[str, range]) -> Any:
    """Return the path with the equilibria dashed.

    ``lines`` gives the rows of each: times in column A and the stock in B, under their headings.
    """
    chart = sheet.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    name = sheet.cells.name
    for line, rows in lines.items():
        times, stock = ([name, rows[0], column, rows[-1], column] for column in (0, 1))
        label = [name, rows[0] - 1, 1]
        chart.add_series(
            {"name": label, "categories": times, "values": stock, "line": _LINES[line]}
        )
    for column, set_axis in enumerate((chart.set_x_axis, chart.set_y_axis)):
        set_axis(_AXIS | {"name": [name, lines["path"][0] - 1, column]})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 490, "height": 420})
    return chart
