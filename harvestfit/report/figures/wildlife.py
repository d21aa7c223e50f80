"""A counted population over time, in animals."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import dots, fan, level
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, reach, years_of
from harvestfit.report.stock_report import StockReport, table_of

_YEARS_AHEAD = 5


def animals(report: StockReport, axes: Axes) -> Drawing | None:
    """The counts and the fitted size, then the next years under the advised bag."""
    if report.summary.wildlife is None:
        return None
    stock, advised = report.stock, report.options.get("advice")
    rows = (advised or report.options["closure"]).fan[: 1 + _YEARS_AHEAD * bool(advised)]
    ahead, future = [row.year for row in rows], table_of(row.B for row in rows)
    before = [*report.stored.years, ahead[0]]
    past = np.column_stack([report.stored.trajectory["B"], future[:, 0]])
    counts, target = stock.counted_sizes, stock.settings.wildlife.target or 0
    up = from_zero(axis(report, "biomass"), reach(past), reach(future), counts, target)
    frame(axes, report.language, years_of(report, before + ahead), up)
    if stock.has_table:
        fan(axes, before, past, GREY, inner=False, label=label(report, "fitted"))
        dots(axes, stock.years, counts, INK, label=report.say("wildlife.figure.counted"))
    if advised:
        fan(axes, ahead, future, BLUE, inner=False, label=report.say("wildlife.figure.advised"))
    if target:
        level(axes, target, report.say("wildlife.figure.target"), GREEN)
    return drawn()
