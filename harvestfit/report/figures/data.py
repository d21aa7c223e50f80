"""The data, and the simple fits through them."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import band, bars, dots, level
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


def simple_fits(report: StockReport, axes: Axes) -> Drawing | None:
    lines, driven = report.stored.simple_fits, report.summary.catch_driven
    if lines is None or driven is None or (series := report.stored.population) is None:
        return None
    years, interval, fitted = series.years, lines["band"].to_numpy(), lines["catch_driven"].values
    name = axis(report, "population" if series.catchability else "index", index=series.index)
    up = from_zero(name, series.values, interval[6])
    frame(axes, report.language, years_of(report, years[series.seen]), up)
    # About 95% of values scatter this far from a least-squares fit of P0, r, K and perhaps q.
    margin = 1.96 * np.sqrt(driven.rss / max(len(series.seen) - 3 - (driven.q is not None), 1))
    if report.stock.settings.curve.residuals == "log":
        band(axes, years, fitted * np.exp(-margin), fitted * np.exp(margin), ORANGE)
    else:
        band(axes, years, fitted - margin, fitted + margin, ORANGE)
    band(axes, years, interval[0], interval[6], BLUE)
    axes.plot(years, lines["curve"].to_numpy(), color=BLUE, label=label(report, "curve"))
    axes.plot(years, fitted, "--", color=ORANGE, label=label(report, "catch_driven"))
    dots(axes, years, series.values, INK, label=label(report, "observed"))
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
