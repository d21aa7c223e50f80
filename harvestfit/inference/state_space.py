"""The state-space posterior as the sampler sees it: a density over a few unbounded numbers.

A point is log r, log K, log B₁/K, log σ, atanh ρ where there is one, and each index's log τ.
Catches and K are over the largest catch and indices over their own mean, all rounded to nine
decimals, so a change of unit gives the very same chain.
"""

import math
from dataclasses import dataclass

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.kernels.likelihood import estimate
from harvestfit.inference.kernels.workspace import Series, workspace
from harvestfit.model.observation import links_of, stated_variances
from harvestfit.model.priors import TAU_FLOOR, Floored, priors_of, stated
from harvestfit.stock import Stock

_MAX_R = 20.0
_NOISY = 0.65  # The sd of the log-likelihood above which more paths are drawn.
_MAX_PAIRS = 16
_LANDMARK_POINTS = 1000
_JITTER = 0.02


@dataclass(frozen=True, eq=False)
class Landmark:
    """Some points of a finished fit, for a fit of much the same stock to start from."""

    leading: Floats
    taus: dict[str, Floats]
    catch_unit: float


class StateSpace:
    """The posterior of one stock's parameters. Its blob is one draw of the states and levels."""

    def __init__(self, stock: Stock, near: Landmark | None = None) -> None:
        self._near, self._names = near, [index.name for index in stock.indices]
        self.priors = priors = priors_of(stock)
        self.catch_unit = float(np.nanmax(stock.catch))
        self.series, self.index_units = _series(stock, self.catch_unit)
        self._leading = [
            priors.r,
            priors.K.relative_to(self.catch_unit),
            priors.depletion,
            priors.sigma,
            *([] if priors.rho is None else [priors.rho]),
        ]
        self.dimension = len(self._leading) + len(stock.indices)
        self.pairs = 1
        self._work = workspace(self.series, 2)
        # The search for the states' mode starts at [1, point] @ self._guide.
        self._guide = np.zeros((1 + self.dimension, self.series.informed))
        self._guide[0], self._guide[3] = _index_trend(self.series), 1.0

    def start(self, rng: np.random.Generator, size: int) -> Floats:
        leading = [prior.draw(rng, size) for prior in self._leading]
        taus = self.priors.tau.draw(rng, (size, self.dimension - len(leading)))
        if self._near is None:
            return np.column_stack([*leading, taus])
        near, rows = self._near, rng.integers(len(self._near.leading), size=size)
        for name, column in zip(self._names, taus.T, strict=True):
            column[:] = near.taus[name][rows] if name in near.taus else column
        points = np.column_stack([near.leading[rows], taus])
        points[:, 1] += round(math.log(near.catch_unit / self.catch_unit), 9)
        return points + _JITTER * rng.standard_normal(points.shape)

    def landmark(self, points: Floats) -> Landmark:
        """Keep a few of these points from the posterior."""
        kept = points[:: math.ceil(len(points) / _LANDMARK_POINTS)].copy()
        leading, taus = np.split(kept, [len(self._leading)], axis=1)
        return Landmark(leading, dict(zip(self._names, taus.T, strict=True)), self.catch_unit)

    def parameters(self, points: Floats) -> Floats:
        """Return rows of r, log K, log B₁/K, σ, ρ and each τ."""
        taus = points[:, len(self._leading) :]
        rows = np.empty((len(points), 5 + taus.shape[1]))
        rows[:, 0], rows[:, 3] = np.exp(points[:, 0]), np.exp(points[:, 3])
        rows[:, 1:3] = points[:, 1:3]
        rows[:, 4] = 0.0 if self.priors.rho is None else np.tanh(points[:, 4])
        rows[:, 5:] = np.exp(taus) + (TAU_FLOOR if isinstance(self.priors.tau, Floored) else 0.0)
        return rows

    def log_prior(self, points: Floats) -> Floats:
        total = self.priors.tau.log_density(points[:, len(self._leading) :]).sum(axis=1)
        for column, prior in enumerate(self._leading):
            total += prior.log_density(points[:, column])
        return total

    def log_likelihood(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return an estimate for each point, unbiased before the log, and a draw of its states."""
        size, width = len(points), self._work.paths.shape[1]
        values = np.where(points[:, 0] < math.log(_MAX_R), 0.0, -np.inf)
        paths = np.zeros((size, width))
        guesses = points @ self._guide[1:] + self._guide[0]
        noise = rng.standard_normal((size, self.pairs, width))
        rows = self.parameters(points)
        estimate(self.series, self._work, rows, guesses, noise, rng.random(size), values, paths)
        return values, paths

    def __call__(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        values, paths = self.log_likelihood(points, rng)
        return values + self.log_prior(points), paths

    def tune(self, points: Floats, blobs: Floats, rng: np.random.Generator) -> None:
        """Learn where to look for the mode, and how many paths keep the estimate steady."""
        design = np.column_stack([np.ones(len(points)), points])
        states = blobs[:, : self.series.informed]
        self._guide = np.linalg.lstsq(design.T @ design, design.T @ states, rcond=1e-12)[0]
        probes = points[rng.integers(len(points), size=96)]
        first, second = (self.log_likelihood(probes, rng)[0] for _ in range(2))
        gaps = np.nan_to_num(first - second, nan=np.inf).clip(-4, 4)
        if math.sqrt(np.mean(gaps**2) / 2) > _NOISY:
            self.steady()

    def steady(self) -> None:
        """Draw more paths for each estimate, up to a limit."""
        self.pairs = min(2 * self.pairs, _MAX_PAIRS)
        self._work = workspace(self.series, 2 * self.pairs)


def _series(stock: Stock, catch_unit: float) -> tuple[Series, Floats]:
    """Return the stock as the kernels read it, and the log unit of each index."""
    links, model = links_of(stock), stock.settings.model
    timing, beta, drift = np.array([(k.timing, k.beta, k.drift) for k in links]).T
    logs = np.log([index.values for index in stock.indices])
    logs -= drift[:, None] * np.arange(len(stock.years))
    units = np.nanmean(logs, axis=1)
    index, year = map(np.ascontiguousarray, np.nonzero(np.isfinite(logs)))
    q_priors = [stated(stock.settings.of_index(i.name).q) for i in stock.indices]
    level_mean = [
        0.0 if q is None else q.mean + b * math.log(catch_unit) - unit
        for q, b, unit in zip(q_priors, beta, units, strict=True)
    ]
    series = Series(
        catch=(stock.removals / catch_unit).round(9),
        value=(logs[index, year] - units[index]).round(9),
        variance=stated_variances(stock)[index, year],
        year=year,
        which=index,
        before=beta * (1 - timing),
        after=beta * timing,
        level_mean=np.round(level_mean, 9),
        level_precision=np.array([0.0 if q is None else q.sd**-2 for q in q_priors]),
        level_tilt=np.array([float(q is None and model.preset is not None) for q in q_priors]),
        informed=max(int(np.max(year + (timing[index] > 0))) + 1, 2),
        shape=model.m,
        discrete=model.discrete,
        jabba=model.preset is not None,
    )
    return series, units


def _index_trend(series: Series) -> Floats:
    """Return a smooth course of log biomass, from the indices alone, that starts at zero."""
    years = np.arange(series.informed)
    seen = np.unique(series.year)
    scaled = series.value / (series.before + series.after)[series.which]
    means = np.bincount(series.year, scaled)[seen] / np.bincount(series.year)[seen]
    rough = np.pad(np.interp(years, seen, means), 2, mode="edge")
    smooth = np.convolve(rough, np.array([1, 2, 3, 2, 1]) / 9, mode="valid")
    return np.minimum(smooth - smooth[0], 1.0)
