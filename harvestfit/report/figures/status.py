"""The stock: how large it has been, how hard it is fished, and where it is going."""

import numpy as np

from harvestfit.report.case import Case, limits, table_of
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, reach, years_of
from harvestfit.report.kobe import kobe_plot
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import from_zero, over_years
from harvestfit.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from harvestfit.risk.equilibrium import production_shares

_PAST_YEARS = 80
_REMNANT = 0.05
"""Under this B/Bmsy, an axis that reached Bmsy would flatten the stock's path."""


def biomass(case: Case) -> Chart | None:
    if not case.stock.has_table:
        return None
    table, bmsy = case.fit.trajectory["B"], limits(case.summary["estimates"]["Bmsy"])[1]
    plot = Plot(case.language, years_of(case), from_zero(axis(case, "biomass"), reach(table), bmsy))
    plot.fan(case.fit.years, table, Pen(BLUE, label(case, "median")))
    plot.level(bmsy, label(case, "bmsy"), GREEN)
    return chart(case, "biomass", plot, first=table[3, 0], last=table[3, -1])


def outlook(case: Case) -> Chart:
    """The past, then the future under the main option, as multiples of Bmsy."""
    option, closure = case.main_option, case.options["closure"]
    ahead = [row["year"] for row in option["fan"]]
    future = table_of(row["B_Bmsy"] for row in option["fan"])
    past_years = [*case.fit.years, ahead[0]][-_PAST_YEARS:]
    past = np.column_stack([case.fit.trajectory["B_Bmsy"], future[:, 0]])[:, -_PAST_YEARS:]
    closed = table_of(row["B_Bmsy"] for row in closure["fan"])[3]
    highest = max(reach(past), reach(future), closed.max())
    up = from_zero(axis(case, "b_bmsy"), highest, 0 if 0 < highest < _REMNANT else 1.1)
    plot = Plot(case.language, over_years(axis(case, "year"), past_years + ahead), up)
    if case.stock.has_table:
        plot.fan(past_years, past, Pen(GREY, label(case, "past")))
    plot.fan(ahead, future, Pen(BLUE, label(case, "at_quota", catch=case.catch(option))))
    if option["level"]:
        plot.line(ahead, closed, Pen(INK, label(case, "closure"), ":"))
    if "rule" in case.options:
        revised = table_of(row["B_Bmsy"] for row in case.options["rule"]["fan"])[3]
        plot.line(ahead, revised, Pen(ORANGE, label(case, "rule"), "--"))
    collapse = case.summary["thresholds"]["collapse"] / case.fit.draws.dynamics.msy_depletion
    for size, name, colour, dashes in (1, "bmsy", GREEN, "--"), (collapse, "collapse", RED, "-."):
        if size < up.high:
            plot.level(size, label(case, name), colour, dashes)
    values = {"now": future[3, 0], "then": future[3, -1], "until": ahead[-1]}
    return chart(case, "outlook", plot, catch=case.catch(option), **values)


def kobe(case: Case) -> Chart:
    size, pressure = (case.fit.trajectory[name] for name in ("B_Bmsy", "F_Fmsy"))
    right, top = (
        from_zero("", table[3], reach(table[:, -1:])).high * 1.1 for table in (size, pressure)
    )
    plot = kobe_plot(case.language, right, top, height=174)
    x, y = size[:, -1], np.minimum(pressure[:, -1], 2 * plot.y.high)
    plot.line(size[3], pressure[3], Pen(INK, width=0.8))
    plot.dots(size[3], pressure[3], INK, size=2.6)
    plot.dots(size[3, :1], pressure[3, :1], GREY, str(case.fit.years[0]), size=7)
    plot.segments(([x[0], x[3]], [y[3], y[0]]), ([x[6], x[3]], [y[3], y[6]]), Pen(BLUE))
    plot.dots(x[3:4], y[3:4], BLUE, str(case.fit.years[-1]), size=9)
    return chart(case, "kobe", plot, size=x[3], pressure=pressure[3, -1])


def production(case: Case) -> Chart:
    dynamics, msy = case.fit.draws.dynamics, case.summary["estimates"]["MSY"]
    depletion = np.linspace(0, 1, 51)
    sizes = depletion / dynamics.msy_depletion
    growth = table_of([msy]) * production_shares(dynamics, depletion)
    past, now = case.fit.trajectory["B_Bmsy"][3], limits(case.summary["status"]["B_Bmsy"])[1]
    across = from_zero(axis(case, "b_bmsy"), sizes, past, now)
    up = from_zero(axis(case, "growth"), reach(growth), case.stock.catch)
    plot = Plot(case.language, across, up)
    plot.fan(sizes, growth, Pen(BLUE, label(case, "growth")))
    if case.stock.has_table:
        plot.dots(past, case.stock.catch, ORANGE, label(case, "catch"))
    plot.upright(now, label(case, "now"), INK)
    return chart(case, "production", plot, msy=case.estimate(msy))
