"""The stock: how large it has been, how hard it is fished, and where it is going."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.model.balance import production_shares
from harvestfit.plotting.marks import band, dots, fan, kobe_background, level, segments, upright
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, RED, WHITE
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, reach, years_of
from harvestfit.report.stock_report import StockReport, table_of
from harvestfit.report.wording import limits
from harvestfit.results.schema.parts import FanRow

_PAST_YEARS = 80
_REMNANT = 0.05
"""Under this B/Bmsy, an axis that reached Bmsy would flatten the stock's path."""
_HELD = {"closure": (INK, ":"), "last_catch": (ORANGE, "--")}
"""The colour and dashes of the futures that the lead chart sets beside the advice."""
_KOBE_REACH = 3.2
"""The Kobe plot grows up to this ratio to hold the cross. An arrow shows where that goes on."""


def _two_ranges(axes: Axes, x: Any, whole: Floats, own: Floats, colour: str, **look: Any) -> None:
    """Draw the one median, in the model's own 95% range and the wider one."""
    band(axes, x, own[0], own[6], colour, alpha=0.2)
    band(axes, x, whole[0], whole[6], colour, alpha=0.1)
    axes.plot(x, np.minimum(whole[3], 20 * axes.get_ylim()[1]), color=colour, **look)


def _bands(report: StockReport) -> str:
    return report.say("figures.bands." + ("two" if report.summary.model.error else "one"))


def biomass(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    table, bmsy = report.stored.trajectory["B"], limits(report.summary.estimates.Bmsy)[1]
    up = from_zero(axis(report, "biomass"), reach(table), bmsy)
    frame(axes, report.language, years_of(report), up)
    fan(axes, report.stored.years, table, inner=False, label=label(report, "median"))
    level(axes, bmsy, label(report, "bmsy"), GREEN)
    return drawn(first=table[3, 0], last=table[3, -1])


def pressure(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    whole, own = report.stored.trajectory["F_Fmsy"], report.own_trajectory["F_Fmsy"]
    up = from_zero(axis(report, "f_fmsy"), reach(own), whole[3], 1.1)
    frame(axes, report.language, years_of(report), up)
    _two_ranges(axes, report.stored.years, whole, own, BLUE, label=label(report, "median"))
    level(axes, 1, label(report, "fmsy"), GREEN)
    return drawn(last=report.ratio(whole[3, -1]), bands=_bands(report))


def _advised_future(report: StockReport) -> tuple[str, list[FanRow]]:
    """Return the future under the advised rule or, where that is not stored, the advised catch."""
    if (test := report.summary.rule_test) and test.fan:
        return "rule", test.fan
    return "advice_held", report.options["advice"].fan


def outlook(report: StockReport, axes: Axes) -> Drawing:
    """The past, then the future under the advice, as multiples of Bmsy."""
    followed, rows = _advised_future(report)
    ahead, whole = [row.year for row in rows], table_of(row.B_Bmsy for row in rows)
    own = table_of(row.B_Bmsy_model_only or row.B_Bmsy for row in rows)
    before = [*report.stored.years, ahead[0]][-_PAST_YEARS:]
    past, own_past = (
        np.column_stack([trajectory["B_Bmsy"], future[:, 0]])[:, -_PAST_YEARS:]
        for trajectory, future in ((report.stored.trajectory, whole), (report.own_trajectory, own))
    )
    held = {
        name: report.options[name].fan[: len(ahead)] for name in _HELD if name in report.options
    }
    lines = {name: table_of(row.B_Bmsy for row in fan)[3] for name, fan in held.items()}
    highest = max(reach(own_past[:, :-1]), reach(own), past[3].max(), lines["closure"].max())
    up = from_zero(axis(report, "b_bmsy"), highest, 0 if 0 < highest < _REMNANT else 1.1)
    frame(axes, report.language, years_of(report, before + ahead), up)
    if report.stock.has_table:
        _two_ranges(axes, before, past, own_past, GREY)
    _two_ranges(axes, ahead, whole, own, BLUE, label=label(report, followed))
    for name, line in lines.items():
        colour, dashes = _HELD[name]
        axes.plot(ahead[: len(line)], line, dashes, color=colour, label=label(report, name))
    limit = report.summary.thresholds.limit
    for size, name, colour, dashes in (1, "bmsy", GREEN, "--"), (limit, "limit", RED, "-."):
        if 0 < size < up.high:
            level(axes, size, label(report, name), colour, dashes)
    now, then = map(report.ratio, whole[3, [0, -1]])
    return drawn(now=now, then=then, until=ahead[-1], bands=_bands(report))


def _cross(axes: Axes, middle: tuple[float, float], x: Floats, y: Floats, width: float) -> None:
    """Draw the 95% ranges of ``x`` and ``y`` through a point, with an arrow where one is cut."""
    right, top = (0.98 * end for end in (axes.get_xlim()[1], axes.get_ylim()[1]))
    starts = [x[0], middle[0]], [middle[1], y[0]]
    ends = [min(x[6], right), middle[0]], [middle[1], min(y[6], top)]
    segments(axes, starts, ends, BLUE, lw=width)
    if x[6] > right:
        axes.plot(right, middle[1], ">", color=BLUE, markersize=4)
    if y[6] > top:
        axes.plot(middle[0], top, "^", color=BLUE, markersize=4)


def kobe(report: StockReport, axes: Axes) -> Drawing | None:
    """The path through the years of data, and on to the advice year, of which the brief speaks."""
    if not report.stock.has_table:
        return None
    size, rate = (report.stored.trajectory[name] for name in ("B_Bmsy", "F_Fmsy"))
    x, y, years = size[:, -1], rate[:, -1], report.stored.years
    now = limits(report.summary.status.B_Bmsy)[1]
    right, top = (
        from_zero("", 1.1 * table[3], extra, min(table[6, -1], _KOBE_REACH)).high
        for table, extra in ((size, now), (rate, 0))
    )
    kobe_background(axes, report.language, right, top)
    axes.plot(size[3], rate[3], ".-", color=INK, lw=0.8, markersize=3)
    dots(axes, size[3, :1], rate[3, :1], GREY, 7, label=str(years[0]))
    own = [report.own_trajectory[name][:, -1] for name in ("B_Bmsy", "F_Fmsy")]
    _cross(axes, (x[3], y[3]), x, y, 0.8)
    _cross(axes, (x[3], y[3]), own[0], own[1], 2.2)
    dots(axes, x[3:4], y[3:4], BLUE, 9, label=str(years[-1]))
    for option in report.rows("catch_options", name="advice"):
        if option.F_Fmsy is not None:
            axes.plot([x[3], now], [y[3], option.F_Fmsy], ":", color=INK, lw=1)
            look: Any = {"color": INK, "mfc": WHITE, "mew": 1.4, "markersize": 6}
            axes.plot([now], [option.F_Fmsy], "D", label=label(report, "advised_year"), **look)
    cross = report.say("figures.kobe." + ("two" if report.summary.model.error else "one"))
    return drawn(size=report.ratio(x[3]), pressure=report.ratio(y[3]), cross=cross)


def production(report: StockReport, axes: Axes) -> Drawing:
    dynamics, depletion = report.stored.start.dynamics, np.linspace(0, 1, 51)
    sizes, shares = (
        depletion / np.median(dynamics.msy_depletion),
        production_shares(dynamics, depletion),
    )
    msy = report.summary.estimates.MSY
    whole, own = (table_of([q]) * shares for q in (msy, report.own("estimates", "MSY") or msy))
    past, now = report.stored.trajectory["B_Bmsy"][3], limits(report.summary.status.B_Bmsy)[1]
    up = from_zero(axis(report, "growth"), reach(own), whole[3], report.stock.whole_catch)
    frame(axes, report.language, from_zero(axis(report, "b_bmsy"), sizes, past, now), up)
    _two_ranges(axes, sizes, whole, own, BLUE, label=label(report, "growth"))
    if report.stock.has_table:
        catch = report.stock.whole_catch
        dots(axes, past[: len(catch)], catch, ORANGE, 4, label=label(report, "catch"))
    upright(axes, now, label(report, "now"), INK)
    return drawn(msy=report.median(msy))
