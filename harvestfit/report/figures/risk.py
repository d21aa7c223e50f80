"""The last two steps of the working: the distribution of MSY, and risk against the quota."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats, or_infinite
from harvestfit.plotting.marks import area, dots, segments, upright
from harvestfit.plotting.scales import Scale, frame, from_zero, of_chance
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import limits

_BINS = 60
_BAR_ROOM = 0.14


def _outline(draws: Floats, across: Scale) -> tuple[Floats, Floats]:
    """Return the outline of a histogram of the draws, as shares of them all."""
    counts, edges = np.histogram(draws, _BINS, (across.low, across.high))
    return edges.repeat(2), np.pad((counts / len(draws)).repeat(2), 1)


def _simple_estimates(report: StockReport) -> list[tuple[str, str, tuple[float, float, float]]]:
    """Return the name, colour and range of each simple fit's MSY that is in the unit of catch."""
    curve, driven = report.summary.curve, report.summary.catch_driven
    if curve is None or driven is None:
        return []

    def profile(fit: Any) -> tuple[float, float, float]:
        low, high = fit.MSY.interval
        return low or 0.0, or_infinite(fit.MSY.value), or_infinite(high)

    rows = [
        ("least_squares", INK, profile(curve.least_squares)),
        ("mcmc", PURPLE, limits(curve.mcmc.MSY)),
        ("catch_driven", ORANGE, profile(driven)),
    ]
    return [row for row in rows[2 * curve.in_index_units :] if np.isfinite(row[2][1])]


def msy(report: StockReport, axes: Axes) -> Drawing | None:
    whole, simple = report.stored.draws("MSY"), _simple_estimates(report)
    low, middle, high = limits(report.summary.estimates.MSY)
    if low == high:
        return None
    own = report.fit.estimates()["MSY"] if report.fit and report.summary.model.error else whole
    shown = [min(1.2 * best, 5 * high) for *_, (_, best, _) in simple]
    across = from_zero(axis(report, "msy"), np.quantile(own, 0.999), min(high, 3 * middle), shown)
    floor = -_BAR_ROOM * (len(simple) + 0.4) if simple else 0
    frame(axes, report.language, across, Scale(axis(report, "plausibility"), floor, 1.03, "blank"))
    x, shares = _outline(own, across)
    main = "state_space" if report.stock.has_table else "stated"
    area(axes, x, shares / shares.max(), SKY, label=label(report, main))
    if own is not whole:
        wider = _outline(whole, across)[1] / shares.max()
        axes.plot(x, wider, color=BLUE, lw=1.1, label=label(report, "wider"))
    for row, (name, colour, (low, best, high)) in enumerate(simple, start=1):
        y = -_BAR_ROOM * row
        segments(axes, (low, y), (min(high, across.high), y), colour, lw=1.2)
        dots(axes, [best], [y], colour, label=label(report, name))
    bars = report.say("figures.msy.bars") if simple else ""
    return drawn(msy=report.amount(middle), bars=bars)


def risk_quota(report: StockReport, axes: Axes) -> Drawing:
    near = report.horizon
    first = report.rows("risk", policy="quota", horizon=near)
    levels = [row.level for row in first]
    top = from_zero("", levels).high
    across = Scale(axis(report, "quota"), -0.03 * top, top)
    frame(axes, report.language, across, of_chance(axis(report, "chance")))
    looks = (ORANGE, "-"), (INK, "--"), (GREY, ":")
    for (risk, years), (colour, dashes) in zip(report.risk_columns, looks, strict=False):
        chances = [row[risk] for row in report.rows("risk", policy="quota", horizon=years)]
        name = label(report, risk, span=report.years(years))
        axes.plot(levels, chances, dashes, marker=".", color=colour, label=name)
    if (advice := report.summary.advice) and advice.catch is not None:
        upright(axes, advice.catch, label(report, "advice"), GREEN, "-.")
    ends = {"low": first[0].p_extinct, "high": first[-1].p_extinct}
    spawners = " " + report.say("report.footnote.spawners") if report.unfit else ""
    span = report.years(near)
    return drawn(least=levels[0], most=levels[-1], span=span, spawners=spawners, **ends)
