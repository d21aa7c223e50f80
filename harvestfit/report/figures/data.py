"""The data, and the simple fits through them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import band, bars, dots, level, rings
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.series import draw_catch, draw_series
from harvestfit.plotting.style import BLUE, GREEN, GREY, INK, ORANGE, SERIES, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, shortened, years_of
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import limits

_TALLEST = 500


def _suspects(report: StockReport, axes: Axes, series: str, scale: float = 1.0) -> None:
    """Ring the values of a series that are in doubt. One far off the plot is ringed at its top."""
    if rows := report.rows("suspects", series=series):
        values = np.minimum([row.value / scale for row in rows], axes.get_ylim()[1])
        rings(axes, [row.year for row in rows], values, label(report, "suspect"))


def catch(report: StockReport, axes: Axes) -> Drawing | None:
    stock, given, past = report.stock, report.given, report.past_advice
    if not stock.has_table:
        return None
    advised = {given.year: given.catch} if given and given.catch is not None else {}
    msy = limits(report.msy)[1] if report.msy else 0
    whole = stock.whole_catch
    up = from_zero(
        axis(report, "catch"), stock.catch, whole, msy, [*past.values(), *advised.values()]
    )
    frame(axes, report.language, years_of(report, [*stock.years, stock.advice_year]), up)
    if (whole > stock.catch[: len(whole)]).any():
        bars(
            axes,
            stock.years[: len(whole)],
            whole,
            GREY,
            alpha=0.4,
            label=label(report, "unrecorded"),
        )
    draw_catch(axes, stock, stock.catch, SKY, 0, report.say, label=label(report, "catch"))
    if past:
        look: Any = {"color": INK, "mew": 1.8, "label": label(report, "past_advice")}
        axes.plot(list(past), list(past.values()), "_", **look)
    if advised:
        name = label(report, report.kind)
        dots(axes, [*advised], [*advised.values()], ORANGE, 7, label=name, clip_on=False, zorder=3)
    if msy:
        level(axes, msy, label(report, "msy"), GREEN)
    _suspects(report, axes, "catch")
    return drawn(largest=report.amount(np.nanmax(stock.catch)))


def index(report: StockReport, axes: Axes) -> Drawing | None:
    if not (shown := report.shown_indices[: len(SERIES)]):
        return None
    scaled = [each.values / np.nanmean(each.values) for each in shown]
    frame(axes, report.language, years_of(report), from_zero(axis(report, "of_own_mean"), *scaled))
    for each, values, colour in zip(shown, scaled, SERIES, strict=False):
        axes.plot(
            report.stock.years, values, ".-", color=colour, lw=1.3, label=shortened(each.name)
        )
        _suspects(report, axes, each.name, float(np.nanmean(each.values)))
    return drawn(names=[each.name for each in shown])


def series(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    draw_series(axes, report.stored.as_read, report.language, report.say)
    rows = [label(report, "catch"), *(each.name for each in report.stock.series[1:])]
    return drawn(min(45 * len(rows), max(_TALLEST, 33 * len(rows))), names=rows)


def simple_fits(report: StockReport, axes: Axes) -> Drawing | None:
    """The population series, with the least-squares lines and the range of the curve by MCMC."""
    lines, series = report.stored.simple_fits, report.stored.population
    if lines is None or series is None:
        return None
    years, ranges = series.years, lines["band"].to_numpy()
    name = axis(report, "population" if series.catchability else "index", index=series.index)
    up = from_zero(name, series.values, ranges[6])
    frame(axes, report.language, years_of(report, years[series.seen]), up)
    band(axes, years, ranges[0], ranges[6], BLUE)
    dots(axes, years, series.values, INK, label=label(report, "observed"))
    for fit, colour, dashes in ("curve", BLUE, "-"), ("catch_driven", ORANGE, "--"):
        axes.plot(years, lines[fit].to_numpy(), dashes, color=colour, label=label(report, fit))
    _suspects(report, axes, series.index, series.catchability or 1.0)
    return drawn(index=series.index)


def season(report: StockReport, axes: Axes) -> Drawing | None:
    if (stock := report.stock).season is None:
        return None
    lengths, rates = (
        100 * v / (np.nanmean(v) or 1.0) for v in (stock.season, stock.indices[0].values)
    )
    up = from_zero(axis(report, "of_mean"), lengths, rates)
    frame(axes, report.language, years_of(report), up)
    axes.plot(stock.years, lengths, "--", color=ORANGE, label=label(report, "season"))
    axes.plot(stock.years, rates, color=BLUE, label=label(report, "cpue"))
    return drawn(finding=report.finding("effort"))
