"""Risk against the harvest: how likely, how soon, and why."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import level, upright
from harvestfit.plotting.scales import Scale, frame, from_zero, of_chance
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label
from harvestfit.report.stock_report import StockReport, limits, spread_out, table_of


def _levels(report: StockReport, policy: str, rows: list) -> tuple[list[float], Scale]:
    levels = [row.level for row in rows]
    top = from_zero("", levels).high
    return levels, Scale(axis(report, policy), -0.03 * top, top)


def _by_harvest(report: StockReport, axes: Axes, policy: str) -> Drawing:
    first = report.rows("risk", policy=policy, horizon=report.horizons[0])
    levels, across = _levels(report, policy, first)
    frame(axes, report.language, across, of_chance(axis(report, "chance")))
    for horizon, colour in zip(spread_out(report.horizons, 3), (BLUE, ORANGE, INK), strict=False):
        rows = report.rows("risk", policy=policy, horizon=horizon)
        name, line = (
            label(report, "within", horizon=report.years(horizon)),
            "-" if rows[1:] else "o",
        )
        axes.plot(levels, [row.p_collapse for row in rows], line, color=colour, label=name)
        axes.plot(levels, [row.p_extinct for row in rows], "--", color=colour, lw=1.2)
    level(axes, report.summary.thresholds.tolerance, label(report, "tolerance"), RED, ":")
    ends = {"low": first[0].p_collapse, "high": first[-1].p_collapse}
    return drawn(least=levels[0], most=levels[-1], **ends)


def risk_quota(report: StockReport, axes: Axes) -> Drawing:
    drawing = _by_harvest(report, axes, "quota")
    if report.summary.advice:
        upright(axes, report.summary.advice.catch, label(report, "advice"), GREEN, "-.")
    return drawing


def risk_effort(report: StockReport, axes: Axes) -> Drawing:
    drawing = _by_harvest(report, axes, "effort")
    upright(axes, limits(report.summary.estimates.Fmsy)[1], label(report, "fmsy"), GREEN, "-.")
    return drawing


def times(report: StockReport, axes: Axes) -> Drawing | None:
    """When the chance of collapse, or of a collapsed stock's rebuilding, reaches three levels."""
    event = "rebuilding" if report.collapsed else "collapse"
    rows = report.rows("times", policy="quota")
    table = table_of(row[event] for row in rows)
    lines = {0.25: 2, 0.5: 3, 0.75: 4} if report.collapsed else {0.05: 1, 0.25: 2, 0.5: 3}
    years = table[list(lines.values())]
    if not (np.isfinite(years) & (years > 0)).any():
        return None
    levels, across = _levels(report, "quota", rows)
    frame(axes, report.language, across, from_zero(axis(report, "years_until"), years))
    for share, line, colour in zip(lines, years, (SKY, BLUE, INK), strict=True):
        if np.isfinite(line).any():
            name = label(report, "reached", share=share)
            axes.plot(levels, line, ".-", color=colour, label=name, clip_on=False)
    return drawn(heading=report.say(f"figures.times.{event}"))


def risk_sources(report: StockReport, axes: Axes) -> Drawing:
    rows = report.rows("risk_sources", horizon=report.horizons[0])
    levels, across = _levels(report, "quota", rows)
    frame(axes, report.language, across, of_chance(axis(report, report.harm)))
    looks = (
        ("best_estimates", GREY, ":"),
        ("parameters", ORANGE, "-"),
        ("process_error", BLUE, "--"),
    )
    for source, colour, dashes in looks:
        shares, line = [row[report.harm][source] for row in rows], dashes if rows[1:] else "o"
        axes.plot(levels, shares, line, color=colour, label=label(report, source))
    return drawn()
