"""How closely the fit follows each index."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import bars, dots, fan, segments
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import BLUE, GREY, INK, ORANGE
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, named_rows, years_of
from harvestfit.report.stock_report import StockReport, table_of


def _predicted(report: StockReport, name: str) -> Floats:
    return table_of(row.predicted for row in report.rows("index_fit", index=name))


def index_fit(report: StockReport, axes: Axes, number: int) -> Drawing:
    index, years = report.shown_indices[number], report.stock.years
    table, observed = _predicted(report, index.name), index.values[index.seen]
    seen = table[:, index.seen]
    up = from_zero(axis(report, "index", index=index.name), observed, seen[6], table[3])
    frame(axes, report.language, years_of(report), up)
    fan(axes, years, table, inner=False, label=label(report, "fitted"))
    dots(axes, years, index.values, INK, label=label(report, "observed"))
    inside = int(np.sum((observed >= seen[0]) & (observed <= seen[6])))
    return drawn(index=index.name, inside=inside, total=len(observed))


def residuals(report: StockReport, axes: Axes) -> Drawing | None:
    if not (shown := report.shown_indices):
        return None
    errors = np.array([np.log(index.values / _predicted(report, index.name)[3]) for index in shown])
    largest, room = float(np.nanmax(np.abs(errors))) or 1.0, max(150 / len(shown) - 12, 26)
    across, up = years_of(report), axis(report, "residual", factor=np.exp(largest))
    middles, height = named_rows(report, axes, across, [index.name for index in shown], room, up)
    segments(axes, (across.low, middles), (across.high, middles), GREY, lw=0.6)
    for zero, lengths in zip(middles, errors / largest * (room / 2 - 2), strict=True):
        for name, colour, side in ("above", BLUE, np.maximum), ("below", ORANGE, np.minimum):
            bars(
                axes, report.stock.years, side(lengths, 0), colour, zero, label=label(report, name)
            )
    return drawn(height, finding=report.finding("residuals"))
