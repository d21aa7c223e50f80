"""The stock: how large it has been, how hard it is fished, and where it is going."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import (
    WIDEST_KOBE,
    dots,
    fan,
    kobe_background,
    level,
    segments,
    upright,
)
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, RED, WHITE
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, reach, years_of
from harvestfit.report.stock_report import StockReport, limits, table_of
from harvestfit.risk.equilibrium import production_shares

_PAST_YEARS = 80
_REMNANT = 0.05
"""Under this B/Bmsy, an axis that reached Bmsy would flatten the stock's path."""


def biomass(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    table, bmsy = report.stored.trajectory["B"], limits(report.summary.estimates.Bmsy)[1]
    up = from_zero(axis(report, "biomass"), reach(table), bmsy)
    frame(axes, report.language, years_of(report), up)
    fan(axes, report.stored.years, table, label=label(report, "median"))
    level(axes, bmsy, label(report, "bmsy"), GREEN)
    return drawn(first=table[3, 0], last=table[3, -1])


def pressure(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    table = report.stored.trajectory["F_Fmsy"]
    frame(
        axes,
        report.language,
        years_of(report),
        from_zero(axis(report, "f_fmsy"), reach(table), 1.1),
    )
    fan(axes, report.stored.years, table, label=label(report, "median"))
    level(axes, 1, label(report, "fmsy"), GREEN)
    return drawn(last=report.ratio(table[3, -1]))


def outlook(report: StockReport, axes: Axes) -> Drawing:
    """The past, then the future under the rule, as multiples of Bmsy."""
    fans = {name: table_of(row.B_Bmsy for row in o.fan) for name, o in report.options.items()}
    ahead, future = [row.year for row in report.options["rule"].fan], fans["rule"]
    past_years = [*report.stored.years, ahead[0]][-_PAST_YEARS:]
    past = np.column_stack([report.stored.trajectory["B_Bmsy"], future[:, 0]])[:, -_PAST_YEARS:]
    highest = max(reach(past), reach(future), fans["closure"][3].max())
    up = from_zero(axis(report, "b_bmsy"), highest, 0 if 0 < highest < _REMNANT else 1.1)
    frame(axes, report.language, years_of(report, past_years + ahead), up)
    if report.stock.has_table:
        fan(axes, past_years, past, GREY)
    fan(axes, ahead, future, label=label(report, "rule"))
    for name, colour, dashes in ("closure", INK, ":"), ("last_catch", ORANGE, "--"):
        if name in fans:
            axes.plot(ahead, fans[name][3], dashes, color=colour, label=label(report, name))
    limit = report.summary.thresholds.limit
    for size, name, colour, dashes in (1, "bmsy", GREEN, "--"), (limit, "limit", RED, "-."):
        if 0 < size < up.high:
            level(axes, size, label(report, name), colour, dashes)
    return drawn(now=report.ratio(future[3, 0]), then=report.ratio(future[3, -1]), until=ahead[-1])


def kobe(report: StockReport, axes: Axes) -> Drawing | None:
    """The path through the years of data, and on to the advice year, of which the brief speaks."""
    if not report.stock.has_table:
        return None
    size, rate = (report.stored.trajectory[name] for name in ("B_Bmsy", "F_Fmsy"))
    x, y, years = size[:, -1], rate[:, -1], report.stored.years
    now = limits(report.summary.status.B_Bmsy)[1]
    advised = [row.F_Fmsy for row in report.rows("catch_options", name="advice")]
    right = max(1.15 * max(size[3].max(), now), min(1.1 * x[6], WIDEST_KOBE))
    kobe_background(
        axes, report.language, right, 1.1 * from_zero("", rate[3], reach(rate[:, -1:])).high
    )
    axes.plot(size[3], rate[3], ".-", color=INK, lw=0.8, markersize=3)
    dots(axes, size[3, :1], rate[3, :1], GREY, 7, label=str(years[0]))
    segments(axes, ([x[0], x[3]], [y[3], y[0]]), ([x[6], x[3]], [y[3], y[6]]), BLUE, lw=1.3)
    dots(axes, x[3:4], y[3:4], BLUE, 9, label=str(years[-1]))
    if advised and advised[0] is not None:
        axes.plot([x[3], now], [y[3], advised[0]], ":", color=INK, lw=1)
        look: Any = {"color": INK, "mfc": WHITE, "mew": 1.4, "markersize": 6}
        axes.plot([now], advised, "D", label=label(report, "advised_year"), **look)
    elif not report.unfit:
        upright(axes, now, label(report, "start_of_year"), INK, ":")
    return drawn(size=report.ratio(x[3]), pressure=report.ratio(y[3]))


def production(report: StockReport, axes: Axes) -> Drawing:
    msy, depletion = report.summary.estimates.MSY, np.linspace(0, 1, 51)
    sizes = depletion / report.peak
    growth = table_of([msy]) * production_shares(report.stored.start.dynamics, depletion)
    past, now = report.stored.trajectory["B_Bmsy"][3], limits(report.summary.status.B_Bmsy)[1]
    up = from_zero(axis(report, "growth"), reach(growth), report.stock.catch)
    frame(axes, report.language, from_zero(axis(report, "b_bmsy"), sizes, past, now), up)
    fan(axes, sizes, growth, label=label(report, "growth"))
    if report.stock.has_table:
        dots(axes, past, report.stock.catch, ORANGE, label=label(report, "catch"))
    upright(axes, now, label(report, "now"), INK)
    return drawn(msy=report.estimate(msy))
