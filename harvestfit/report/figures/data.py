"""The data, and the simple fits through them."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.simple.least_squares import Solution
from harvestfit.inference.simple.population import Population
from harvestfit.report.case import Case, limits
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, years_of
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import from_zero, over_years
from harvestfit.report.style import BLUE, GREEN, INK, ORANGE, SKY


def catch(case: Case) -> Chart | None:
    stock, msy = case.stock, case.summary["estimates"]["MSY"]
    if not stock.has_table:
        return None
    low, middle, high = limits(msy)
    largest = float(np.nanmax(stock.catch))
    up = from_zero(axis(case, "catch"), stock.catch, min(high, 1.5 * max(middle, largest)))
    plot = Plot(case.language, years_of(case), up)
    plot.band([plot.x.low, plot.x.high], [low, low], [high, high], GREEN)
    plot.bars(stock.years, stock.catch, SKY, label(case, "catch"))
    plot.level(middle, label(case, "msy"), GREEN)
    return chart(case, "catch", plot, largest=largest, msy=case.estimate(msy))


def _population_plot(case: Case, series: Population, *more: Floats) -> Plot:
    name = "index" if series.catchability is None else "population"
    up = from_zero(axis(case, name, index=series.index), series.values, *more)
    return Plot(case.language, over_years(axis(case, "year"), series.years[series.seen]), up)


def population(case: Case) -> Chart | None:
    series = case.findings.fits.population
    if series is None:
        return None
    plot, values = _population_plot(case, series), series.values[series.seen]
    plot.line(series.years, series.values, Pen(SKY))
    plot.dots(series.years, series.values, INK)
    scaled = case.say(
        f"figures.population.{'unscaled' if series.catchability is None else 'scaled'}",
        index=series.index,
        catchability=series.catchability,
    )
    return chart(case, "population", plot, scaled=scaled, first=values[0], last=values[-1])


def _scatter_band(case: Case, fit: Solution, points: int) -> tuple[Floats, Floats]:
    """Return the limits within which about 95% of values scatter around a least-squares fit."""
    free = max(points - (len(fit.estimates) - 1), 1)  # MSY follows from r and K.
    margin = 1.96 * np.sqrt(fit.rss / free)
    if case.stock.settings.curve.residuals == "log":
        return fit.fitted * np.exp(-margin), fit.fitted * np.exp(margin)
    return fit.fitted - margin, fit.fitted + margin


def simple_fits(case: Case) -> Chart | None:
    fits = case.findings.fits
    if fits.population is None or fits.simple is None or fits.curve is None:
        return None
    series, driven, band = fits.population, fits.simple.catch_driven, fits.curve.band
    plot, years = _population_plot(case, series, band[6]), series.years
    plot.band(years, *_scatter_band(case, driven, len(series.seen)), ORANGE)
    plot.band(years, band[0], band[6], BLUE)
    plot.line(years, fits.simple.curve.fitted, Pen(BLUE, label(case, "curve")))
    plot.line(years, driven.fitted, Pen(ORANGE, label(case, "catch_driven"), "--"))
    plot.dots(years, series.values, INK, label(case, "observed"))
    return chart(case, "simple_fits", plot, index=series.index)


def season(case: Case) -> Chart | None:
    stock = case.stock
    if stock.season is None:
        return None
    lengths, rates = (
        100 * values / (np.nanmean(values) or 1.0)
        for values in (stock.season, stock.indices[0].values)
    )
    plot = Plot(case.language, years_of(case), from_zero(axis(case, "of_mean"), lengths, rates))
    plot.line(stock.years, lengths, Pen(ORANGE, label(case, "season"), "--"))
    plot.line(stock.years, rates, Pen(BLUE, label(case, "cpue")))
    return chart(case, "season", plot, finding=case.check("effort").get("reason", ""))
