"""The scenarios against each other, and against their pool."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import evenly_spaced
from harvestfit.plotting.marks import band, dots, kobe_background, level
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import GREY, INK, SERIES, SKY, WHITE
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, reach, shortened, years_of
from harvestfit.report.stock_report import StockReport, table_of
from harvestfit.report.wording import limits

_MOST_NAMED = 8
_DOTS = 400


def _looks(report: StockReport) -> list[tuple[Any, dict[str, Any]]]:
    """Give each fitted scenario a colour: its own, or in a large grid that of its first level."""
    rows = [row for row in report.summary.scenarios if row.estimates is not None]
    names = [row.name for row in rows]
    if len(names) > _MOST_NAMED:
        names = [next(iter(row.levels.values()), row.name) for row in rows]
    if len(distinct := list(dict.fromkeys(names))) > _MOST_NAMED:
        return [(row, {"color": SKY, "label": label(report, "scenarios")}) for row in rows]
    colours = dict(zip(distinct, (*SERIES[:-1], GREY, SKY), strict=False))
    return [
        (r, {"color": colours[n], "label": shortened(n)}) for r, n in zip(rows, names, strict=True)
    ]


def scenarios(report: StockReport, axes: Axes) -> Drawing | None:
    if not (looks := _looks(report)):
        return None
    years, table = report.stored.years, report.stored.trajectory["B_Bmsy"]
    paths = np.array([row.B_Bmsy for row, _ in looks], dtype=float)
    frame(
        axes,
        report.language,
        years_of(report),
        from_zero(axis(report, "b_bmsy"), table[4], paths, 1.1),
    )
    level(axes, 1)
    for path, (_, look) in zip(paths, looks, strict=True):
        axes.plot(years, path, lw=0.9, **look)
    band(axes, years, table[2], table[4], GREY)
    axes.plot(years, table[3], color=INK, lw=2, label=label(report, "pool"))
    return drawn()


def kobe_scenarios(report: StockReport, axes: Axes) -> Drawing | None:
    if not (looks := _looks(report)):
        return None
    names = "B_Bmsy", "F_Fmsy"
    medians = np.array([[limits(row.estimates[name])[1] for row, _ in looks] for name in names])
    pooled = [table_of([report.summary.estimates[name]]) for name in names]
    right, top = (from_zero("", reach(t), m).high for t, m in zip(pooled, medians, strict=True))
    kobe_background(axes, report.language, right, top)
    size, rate = (report.stored.draws(name) for name in names)
    chosen = evenly_spaced(len(size), _DOTS)
    dots(axes, size[chosen], rate[chosen], GREY, 3.5, alpha=0.6)
    for (x, y), (_, look) in zip(medians.T, looks, strict=True):
        axes.plot(x, y, "o", markersize=6, mec=WHITE, mew=0.6, **look)
    middle = pooled[0][3], pooled[1][3]
    axes.plot(
        *middle, "P", color=INK, markersize=9, mec=WHITE, mew=0.6, label=label(report, "pool")
    )
    return drawn(size=report.ratio(middle[0][0]), pressure=report.ratio(middle[1][0]))
