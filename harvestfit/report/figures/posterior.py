"""What the draws say of the parameters: their traces, and their posteriors against the priors."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.model.distributions import described_density
from harvestfit.plotting.marks import area
from harvestfit.plotting.scales import Scale, logarithmic
from harvestfit.plotting.style import GREY, SERIES, SKY
from harvestfit.report.figures.parts import Drawing, axis, drawn, label, named_rows
from harvestfit.report.priors import prior_limits, quantity_name
from harvestfit.report.stock_report import StockReport

_BINS = 80
_TRACE_POINTS = 200
_TAILS = 0.002, 0.998


def _histogram(draws: Floats, scale: Scale) -> tuple[Floats, Floats]:
    """Return the outline of the share of draws in each of equal steps along a log scale."""
    counts, edges = np.histogram(np.log(draws), _BINS, (np.log(scale.low), np.log(scale.high)))
    return np.exp(edges).repeat(2), np.pad((counts / len(draws)).repeat(2), 1)


def _own_draws(report: StockReport) -> Callable[[str], Floats]:
    """Return a way to look up the draws of an estimate, without the model's error."""
    return report.stored.draws if report.fit is None else report.fit.estimates().__getitem__


def traces(report: StockReport, axes: Axes) -> Drawing | None:
    if report.summary.sampler is None or report.summary.scenarios:
        return None
    names = {"r": "r", "K": "K", "MSY": label(report, "msy"), "sigma": "σ"}
    if (fit := report.fit) is None:
        runs = {name: report.stored.posterior[name].to_numpy() for name in names}
    else:
        runs = {n: v.reshape(fit.chains, -1) for n, v in fit.estimates(fit.every_draw).items()}
    shown = {n: runs[n][:, evenly_spaced(runs[n].shape[1], _TRACE_POINTS)] for n in names}
    shown = {name: values for name, values in shown.items() if np.ptp(values) > 0}
    rows = [
        label(report, "trace", name=names[n], low=v.min(), high=v.max()) for n, v in shown.items()
    ]
    across, room = Scale(axis(report, "through_run"), 0, 1, "percent"), 28
    middles, height = named_rows(report, axes, across, rows, room)
    for middle, values in zip(middles, map(np.log, shown.values()), strict=True):
        scaled = middle + (room - 4) * ((values - values.min()) / np.ptp(values) - 0.5)
        for number, (run, colour) in enumerate(zip(scaled, SERIES, strict=False), start=1):
            name = label(report, "chain", count=number)
            axes.plot(np.linspace(0, 1, len(run)), run, color=colour, lw=0.5, label=name)
    return drawn(height, finding=report.finding("convergence"))


def learning(report: StockReport, axes: Axes) -> Drawing | None:
    """Each lognormal prior against its posterior, as multiples of the prior's median."""
    described = {} if report.summary.scenarios else report.summary.priors or {}
    estimated = {name for name, quantiles in report.summary.estimates if quantiles}
    if not (priors := {n: p for n, p in described.items() if "median" in p and n in estimated}):
        return None
    priors = {name: prior for name, prior in priors.items() if not prior.get("implied")}
    draws_of = _own_draws(report)
    medians = {name: (prior_limits(prior) or [])[1] for name, prior in priors.items()}
    ratios = {name: draws_of(name) / median for name, median in medians.items()}
    widest = np.exp(2.5 * max(prior["log_sd"] for prior in priors.values()))
    ends = [np.quantile(draws, _TAILS) for draws in ratios.values()]
    across, room = logarithmic(axis(report, "of_prior"), [1 / widest, widest], *ends), 30
    names = [quantity_name(report, name) for name in priors]
    middles, height = named_rows(report, axes, across, names, room, axis(report, "density"))
    grid = np.geomspace(across.low, across.high, 120)
    for (name, prior), floor in zip(priors.items(), middles - room / 2 + 3, strict=True):
        x, shares = _histogram(ratios[name], across)
        bell = described_density(prior, grid * medians[name])
        before, after = (floor + (room - 6) * y / y.max() for y in (bell, shares))
        axes.plot(grid, before, "--", color=GREY, lw=1.3, label=label(report, "prior"))
        area(axes, x, after, SKY, alpha=0.8, label=label(report, "posterior"))
    return drawn(height, finding=report.finding("learning"))
