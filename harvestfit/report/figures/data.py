"""The data, and the simple fits through them."""

import numpy as np
from matplotlib.axes import Axes

from harvestfit.plotting.marks import band, bars, dots, level
from harvestfit.plotting.scales import frame, from_zero
from harvestfit.plotting.series import draw_series
from harvestfit.plotting.style import BLUE, GREEN, INK, ORANGE, SERIES, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, shortened, years_of
from harvestfit.report.stock_report import StockReport, limits

_TALLEST = 500


def catch(report: StockReport, axes: Axes) -> Drawing | None:
    stock, summary = report.stock, report.summary
    if not stock.has_table:
        return None
    (low, middle, high), largest = limits(summary.estimates.MSY), np.nanmax(stock.catch)
    advised = summary.advice or summary.stopgap
    tallest = 0 if report.unfit else min(high, 1.5 * max(middle, largest))
    across = years_of(report, [*stock.years, stock.advice_year])
    up = from_zero(axis(report, "catch"), stock.catch, tallest, advised.catch if advised else 0)
    frame(axes, report.language, across, up)
    if not report.unfit:
        band(axes, [across.low, across.high], [low, low], [high, high], GREEN)
    bars(axes, stock.years, stock.catch, SKY, label=label(report, "catch"))
    if advised:
        name = label(report, "stopgap" if report.unfit else "advice")
        bars(axes, [advised.year], [advised.catch], ORANGE)
        dots(axes, [advised.year], [advised.catch], ORANGE, label=name, clip_on=False, zorder=3)
    if not report.unfit:
        level(axes, middle, label(report, "msy"), GREEN)
    about = "with_msy" if summary.advice else "with_stopgap" if advised else "alone"
    return drawn(largest=report.amount(largest), about=report.say(f"figures.catch.{about}"))


def index(report: StockReport, axes: Axes) -> Drawing | None:
    if not (shown := report.shown_indices[: len(SERIES)]):
        return None
    scaled = [each.values / np.nanmean(each.values) for each in shown]
    frame(axes, report.language, years_of(report), from_zero(axis(report, "of_own_mean"), *scaled))
    for each, values, colour in zip(shown, scaled, SERIES, strict=False):
        axes.plot(
            report.stock.years, values, ".-", color=colour, lw=1.3, label=shortened(each.name)
        )
    return drawn(names=[each.name for each in shown])


def series(report: StockReport, axes: Axes) -> Drawing | None:
    if not report.stock.has_table:
        return None
    draw_series(axes, report.stock, report.language)
    rows = [each.name for each in report.stock.series]
    return drawn(min(45 * len(rows), max(_TALLEST, 33 * len(rows))), names=rows)


def simple_fits(report: StockReport, axes: Axes) -> Drawing | None:
    lines, driven = report.stored.simple_fits, report.summary.catch_driven
    if lines is None or driven is None or (population := report.stored.population) is None:
        return None
    years, interval, fitted = (
        population.years,
        lines["band"].to_numpy(),
        lines["catch_driven"].values,
    )
    name = axis(
        report, "population" if population.catchability else "index", index=population.index
    )
    up = from_zero(name, population.values, interval[6])
    frame(axes, report.language, years_of(report, years[population.seen]), up)
    # About 95% of values scatter this far from a least-squares fit of P0, r, K and perhaps q.
    margin = 1.96 * np.sqrt(driven.rss / max(len(population.seen) - 3 - (driven.q is not None), 1))
    if report.stock.settings.curve.residuals == "log":
        band(axes, years, fitted * np.exp(-margin), fitted * np.exp(margin), ORANGE)
    else:
        band(axes, years, fitted - margin, fitted + margin, ORANGE)
    band(axes, years, interval[0], interval[6], BLUE)
    axes.plot(years, lines["curve"].to_numpy(), color=BLUE, label=label(report, "curve"))
    axes.plot(years, fitted, "--", color=ORANGE, label=label(report, "catch_driven"))
    dots(axes, years, population.values, INK, label=label(report, "observed"))
    return drawn(index=population.index)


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
