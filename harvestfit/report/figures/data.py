"""The data, and the simple fits through them."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats
from harvestfit.plotting.marks import (
    band,
    bars,
    dots,
    level,
)
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.style import BLUE, GREEN, INK, ORANGE, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, years_of
from harvestfit.report.stock_report import StockReport, limits


def catch(report: StockReport, axes: Axes) -> Drawing | None:
    stock, msy = report.stock, report.summary.estimates.MSY
    if not stock.has_table:
        return None
    (low, middle, high), largest, across = limits(msy), np.nanmax(stock.catch), years_of(report)
    up = from_zero(axis(report, "catch"), stock.catch, min(high, 1.5 * max(middle, largest)))
    frame(axes, report.language, across, up)
    band(axes, [across.low, across.high], [low, low], [high, high], GREEN)
    bars(axes, stock.years, stock.catch, SKY, label=label(report, "catch"))
    level(axes, middle, label(report, "msy"), GREEN)
    return drawn(largest=largest, msy=report.estimate(msy))


def population(report: StockReport, axes: Axes, *more: Floats) -> Drawing | None:
    if (series := report.stored.population) is None:
        return None
    scaled, values = series.catchability is not None, series.values[series.seen]
    up = axis(report, "population" if scaled else "index", index=series.index)
    across = years_of(report, series.years[series.seen])
    frame(axes, report.language, across, from_zero(up, values, *more))
    dots(axes, series.years, series.values, INK, label=label(report, "observed"), zorder=3)
    key = f"figures.population.{'scaled' if scaled else 'unscaled'}"
    about = report.say(key, index=series.index, catchability=series.catchability)
    return drawn(scaled=about, first=values[0], last=values[-1], index=series.index)


def simple_fits(report: StockReport, axes: Axes) -> Drawing | None:
    lines, driven, years = (
        report.stored.simple_fits,
        report.summary.catch_driven,
        report.stock.years,
    )
    if lines is None or driven is None or (series := report.stored.population) is None:
        return None
    interval, fitted = lines["band"].to_numpy(), lines["catch_driven"].to_numpy()
    drawing = population(report, axes, interval[6])
    # About 95% of values scatter this far from a least-squares fit of P0, r, K and perhaps q.
    margin = 1.96 * np.sqrt(driven.rss / max(len(series.seen) - 3 - (driven.q is not None), 1))
    if report.stock.settings.curve.residuals == "log":
        band(axes, years, fitted * np.exp(-margin), fitted * np.exp(margin), ORANGE)
    else:
        band(axes, years, fitted - margin, fitted + margin, ORANGE)
    band(axes, years, interval[0], interval[6], BLUE)
    axes.plot(years, lines["curve"].to_numpy(), color=BLUE, label=label(report, "curve"))
    axes.plot(years, fitted, "--", color=ORANGE, label=label(report, "catch_driven"))
    return drawing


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
