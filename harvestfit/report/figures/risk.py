"""Risk against the harvest: how likely, how soon, and why."""

import numpy as np

from harvestfit.report.case import Case, Row, spread_out, table_of
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, upright_intervals
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale, from_zero, of_chance
from harvestfit.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from harvestfit.risk.projection import sampling_error

_MOST_QUOTAS = 20


def _levels(case: Case, policy: str, rows: list[Row]) -> tuple[list[float], Scale]:
    levels = [row["level"] for row in rows]
    top = from_zero("", levels).high
    return levels, Scale(axis(case, policy), -0.03 * top, top)


def draw_chances(case: Case, plot: Plot, x: list[float], shares: list[float], pen: Pen) -> None:
    """Draw simulated chances, in a band of two Monte Carlo errors either side."""
    draws = case.summary["thresholds"]["effective_draws"]
    margin = 2 * np.array([sampling_error(share, draws) for share in shares])
    plot.band(x, shares - margin, shares + margin, pen.colour)
    plot.line(x, shares, pen)
    if len(x) == 1:
        plot.dots(x, shares, pen.colour)


def by_harvest(case: Case, policy: str) -> Chart:
    first = case.rows("risk", policy=policy, horizon=case.horizons[0])
    levels, across = _levels(case, policy, first)
    plot = Plot(case.language, across, of_chance(axis(case, "chance")))
    for horizon, colour in zip(spread_out(case.horizons, 3), (BLUE, ORANGE, INK), strict=False):
        rows = case.rows("risk", policy=policy, horizon=horizon)
        name = label(case, "within", horizon=case.years(horizon))
        draw_chances(case, plot, levels, [row["p_collapse"] for row in rows], Pen(colour, name))
        extinct = [row["p_extinct"] for row in rows]
        draw_chances(case, plot, levels, extinct, Pen(colour, "", "--", 1.2))
    plot.level(case.summary["thresholds"]["tolerance"], label(case, "tolerance"), RED, ":")
    if policy == "effort":
        plot.upright(case.summary["estimates"]["Fmsy"]["q50"], label(case, "fmsy"), GREEN, "-.")
    elif "advice" in case.options:
        plot.upright(case.options["advice"]["level"], label(case, "advice"), GREEN, "-.")
    ends = {"low": first[0]["p_collapse"], "high": first[-1]["p_collapse"]}
    return chart(case, f"risk_{policy}", plot, least=levels[0], most=levels[-1], **ends)


def times(case: Case) -> Chart:
    rows = spread_out(case.rows("times", policy="quota"), _MOST_QUOTAS)
    (levels, across), longest = _levels(case, "quota", rows), case.horizons[-1]
    up = Scale(axis(case, "years_until"), -0.03 * longest, 1.04 * longest)
    plot = Plot(case.language, across, up)
    for side, (event, colour) in enumerate(
        (("rebuilding", BLUE), ("collapse", ORANGE), ("extinction", INK)), start=-1
    ):
        x = np.array(levels) + 0.012 * side * across.high
        table = table_of(row[event] for row in rows)
        table[:, np.isinf(table[3])] = np.nan
        upright_intervals(plot, x, table, Pen(colour, label(case, event)))
    return chart(case, "times", plot)


def sources(case: Case) -> Chart:
    harm = case.harm
    rows = case.rows("risk_sources", horizon=case.horizons[0])
    levels, across = _levels(case, "quota", rows)
    plot = Plot(case.language, across, of_chance(axis(case, harm)))
    for source, colour, dashes in (
        ("best_estimates", GREY, ":"),
        ("parameters", ORANGE, "-"),
        ("process_error", BLUE, "--"),
    ):
        pen = Pen(colour, label(case, source), dashes)
        draw_chances(case, plot, levels, [row[harm][source] for row in rows], pen)
    return chart(case, "risk_sources", plot)
