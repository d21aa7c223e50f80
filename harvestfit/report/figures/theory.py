"""Where a steady harvest leads, with no good or bad years."""

from typing import Any

from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import dots, fan, segments
from harvestfit.plotting.scales import Scale, frame, from_zero
from harvestfit.plotting.style import BLUE, INK, ORANGE, RED
from harvestfit.report.figures.parts import Drawing, axis, drawn, label
from harvestfit.report.stock_report import StockReport, limits, table_of


def _by_yield(report: StockReport) -> tuple[list, list[float], Scale]:
    most = limits(report.summary.estimates.MSY)[1] * 1.0001
    rows = [row for row in report.summary.theory.by_yield if row.catch <= most]
    yields = [row.catch for row in rows]
    return rows, yields, from_zero(axis(report, "steady_catch"), yields)


def _middle_half(axes: Axes, x: list[float], table: Floats, colour: str, **look: Any) -> None:
    """Draw the median in its 50% interval. Here the 95% intervals would fill the plot."""
    fan(axes, x, table[[2, 2, 2, 3, 4, 4, 4]], colour, inner=False, **look)


def equilibrium(report: StockReport, axes: Axes) -> Drawing:
    rows, yields, across = _by_yield(report)
    reference, now = report.summary.theory.reference.catch, report.summary.status.B
    stable, tipping = (table_of(row[name] for row in rows) for name in ("stable", "tipping_point"))
    today = table_of([now])
    up = from_zero(axis(report, "biomass"), stable[4], today[4])
    frame(axes, report.language, from_zero(across.label, yields, reference), up)
    _middle_half(axes, yields, stable, BLUE, label=label(report, "stable"))
    _middle_half(axes, yields, tipping, RED, ls="--", label=label(report, "tipping_point"))
    segments(axes, (reference, today[2]), (reference, today[4]), INK, lw=1.3)
    dots(axes, [reference], today[3], INK, label=label(report, "now"))
    return drawn(size=report.estimate(now))


def recovery(report: StockReport, axes: Axes) -> Drawing:
    rows, yields, across = _by_yield(report)
    quota, effort = (table_of(row[f"recovery_{p}"] for row in rows) for p in ("quota", "effort"))
    up = from_zero(axis(report, "recovery"), 1.5 * quota[3, :-1], effort[4])
    frame(axes, report.language, across, up)
    _middle_half(axes, yields, effort, BLUE, label=label(report, "effort"))
    _middle_half(axes, yields, quota, ORANGE, ls="--", label=label(report, "quota"))
    return drawn()
