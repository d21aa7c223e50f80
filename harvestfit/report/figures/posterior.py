"""What the draws say of the parameters, alone and together."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.distributions import described_density
from harvestfit.report.case import Case, limits
from harvestfit.report.document import Chart
from harvestfit.report.figures.parts import axis, chart, label, named_rows
from harvestfit.report.plot import Pen, Plot
from harvestfit.report.scales import Scale, logarithmic
from harvestfit.report.style import GREY, INK, ORANGE, SKY

_BINS = 40
_DOTS = 400
_TAILS = 0.002, 0.998


def _varies(draws: Floats) -> bool:
    return bool(np.ptp(draws) > 1e-9 * draws.max())


def _histogram(draws: Floats, scale: Scale, bins: int = _BINS) -> tuple[Floats, Floats]:
    """Return the outline of the share of draws in each of equal steps along a log scale."""
    counts, edges = np.histogram(np.log(draws), bins, (np.log(scale.low), np.log(scale.high)))
    return np.exp(edges).repeat(2), np.pad((counts / len(draws)).repeat(2), 1)


def msy(case: Case) -> Chart | None:
    draws, quantiles = case.fit.draws.dynamics.msy, case.summary["estimates"]["MSY"]
    if not _varies(draws):
        return None
    largest = [np.nanmax(case.stock.catch)] if case.stock.has_table else []
    across = logarithmic(axis(case, "msy"), np.quantile(draws, _TAILS), largest)
    x, shares = _histogram(draws, across)
    plot = Plot(case.language, across, Scale(axis(case, "draws"), 0, 1.1 * shares.max(), "percent"))
    plot.area(x, shares, SKY, 0.7)
    low, middle, high = limits(quantiles)
    plot.upright(middle, label(case, "median"), INK, "-")
    plot.upright(low, label(case, "interval"), INK, ":")
    plot.upright(high, "", INK, ":")
    for catch in largest:
        plot.upright(catch, label(case, "largest_catch"), ORANGE)
    return chart(case, "msy", plot, msy=case.estimate(quantiles))


def _joint(case: Case, name: str, r: Floats, capacity: Floats, unit: str) -> Chart:
    across = logarithmic(axis(case, unit), np.quantile(capacity, _TAILS))
    plot = Plot(case.language, across, logarithmic(axis(case, "r"), np.quantile(r, _TAILS)))
    chosen = np.linspace(0, len(r) - 1, _DOTS).astype(int)
    plot.dots(capacity[chosen], r[chosen], SKY, label(case, "draw"))
    x, y = np.quantile([capacity, r], [0.025, 0.5, 0.975], axis=1).T
    cross = Pen(INK, label(case, "cross"), width=1.3)
    plot.segments(([x[0], x[1]], [y[1], y[0]]), ([x[2], x[1]], [y[1], y[2]]), cross)
    return chart(case, name, plot, r=y[1], capacity=x[1])


def joint(case: Case) -> Chart:
    dynamics = case.fit.draws.dynamics
    return _joint(case, "joint", dynamics.r, dynamics.K, "capacity")


def joint_curve(case: Case) -> Chart | None:
    curve = case.findings.fits.curve
    if curve is None:
        return None
    unit = "capacity_index" if case.summary["curve"]["in_index_units"] else "capacity"
    return _joint(case, "joint_curve", curve.draws["r"], curve.draws["K"], unit)


def learning(case: Case) -> Chart:
    """Each lognormal prior against its posterior, as multiples of the prior's median."""
    estimates, described = case.fit.estimates(), case.summary["priors"]
    priors = {n: p for n, p in described.items() if "median" in p and n in estimates}
    ratios = {name: estimates[name] / prior["median"] for name, prior in priors.items()}
    widest = np.exp(2.5 * max(prior["log_sd"] for prior in priors.values()))
    ends = [np.quantile(draws, _TAILS) for draws in ratios.values()]
    across = logarithmic(axis(case, "of_prior"), [1 / widest, widest], *ends)
    names = [label(case, f"prior_{name}", median=p["median"]) for name, p in priors.items()]
    room = 30
    plot, middles = named_rows(case, across, names, room, axis(case, "density"))
    grid = np.geomspace(across.low, across.high, 120)
    for (name, prior), floor in zip(priors.items(), middles - room / 2 + 3, strict=True):
        x, shares = _histogram(ratios[name], across, 2 * _BINS)
        bell = described_density(prior, grid * prior["median"])
        bell /= bell.max()
        plot.area(x, floor + (room - 6) * shares / shares.max(), SKY, 0.8)
        plot.line(grid, floor + (room - 6) * bell, Pen(GREY, label(case, "prior"), "--", 1.3))
    plot.line([], [], Pen(SKY, label(case, "posterior"), width=7))
    return chart(case, "learning", plot, finding=case.check("learning").get("reason", ""))
