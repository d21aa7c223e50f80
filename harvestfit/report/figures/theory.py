"""Where a steady harvest leads, with no good or bad years."""

from matplotlib.axes import Axes

from harvestfit.plotting.marks import dots, fan, segments
from harvestfit.plotting.scales import Scale, frame, from_zero
from harvestfit.plotting.style import INK, ORANGE, RED
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, reach
from harvestfit.report.stock_report import StockReport, limits, table_of


def _by_yield(report: StockReport) -> tuple[list, list[float], Scale]:
    most = limits(report.summary.estimates.MSY)[1] * 1.0001
    rows = [row for row in report.summary.theory.by_yield if row.catch <= most]
    yields = [row.catch for row in rows]
    return rows, yields, from_zero(axis(report, "steady_catch"), yields)


def equilibrium(report: StockReport, axes: Axes) -> Drawing:
    rows, yields, across = _by_yield(report)
    reference, now = report.summary.theory.reference.catch, report.summary.status.B
    stable, tipping = (table_of(row[name] for row in rows) for name in ("stable", "tipping_point"))
    today = table_of([now])
    up = from_zero(axis(report, "biomass"), reach(stable), today[4])
    frame(axes, report.language, from_zero(across.label, yields, reference), up)
    fan(axes, yields, stable, inner=False, label=label(report, "stable"))
    fan(axes, yields, tipping, RED, inner=False, ls="--", label=label(report, "tipping_point"))
    segments(axes, (reference, today[0]), (reference, today[6]), INK, lw=1.3)
    dots(axes, [reference], today[3], INK, label=label(report, "now"))
    return drawn(catch=reference, size=report.estimate(now))


def recovery(report: StockReport, axes: Axes) -> Drawing:
    rows, yields, across = _by_yield(report)
    quota, effort = (table_of(row[f"recovery_{p}"] for row in rows) for p in ("quota", "effort"))
    up = from_zero(axis(report, "recovery"), 1.3 * reach(quota[:, :-1]), reach(effort))
    frame(axes, report.language, across, up)
    fan(axes, yields, effort, inner=False, label=label(report, "effort"))
    fan(axes, yields, quota, ORANGE, inner=False, ls="--", label=label(report, "quota"))
    return drawn(time=report.estimate(rows[0].recovery_effort))
