"""The state-space posterior as the sampler sees it: a density over a few unbounded numbers.

Catches and K are over the largest catch and indices over their own mean, all rounded to nine
decimals, so a change of unit gives the very same chain.
"""

import math

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import WarmStart
from harvestfit.inference.kernels.likelihood import weigh_paths
from harvestfit.inference.kernels.workspace import POINT, workspace
from harvestfit.inference.series import index_scatter, index_trend, series_of
from harvestfit.model.covariates import standardised
from harvestfit.model.draws import PATH_DECIMALS, Draws
from harvestfit.model.presets import preset_of
from harvestfit.model.priors import priors_of
from harvestfit.model.terms import terms_of
from harvestfit.stock import Stock

_EXACT_START = 1e-4  # The sd that ties the first state to the initial depletion.
_NOISY = 0.65  # The sd of the log-likelihood above which more paths are drawn.
_USUAL_PAIRS, _MAX_PAIRS = 4, 16  # More than the usual most pay only once a try has failed.
_MOST_PATH_VALUES = 250_000  # In one batch, so that it stays in the cache.
_WARM_START_POINTS = 3000
_FEW_INDICES = 7  # With more, burn-in from the prior on each τ would take most of a fit.
_JITTER = 0.02


def _mean_and_pick(
    log_weights: Floats, paths: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Return the log of each point's mean weight, and one of its paths, picked by weight."""
    by_path = np.ascontiguousarray(np.where(log_weights < np.inf, log_weights, -np.inf).T)
    top = np.maximum(by_path.max(axis=0), -1e300)
    totals = np.exp(by_path - top).cumsum(axis=0)
    picks = (totals < totals[-1] * rng.random(len(top))).sum(axis=0)
    with np.errstate(divide="ignore"):
        return top + np.log(totals[-1] / len(totals)), paths[np.arange(len(top)), picks]


class StateSpace:
    """The posterior of one stock's parameters. Its blob is one draw of the states and levels."""

    def __init__(self, stock: Stock) -> None:
        self._stock, self._unit = stock, stock.scale
        self.parameters, self._terms = priors_of(stock, self._unit), terms_of(stock)
        self.series, self._index_units = series_of(stock)
        self._covariates = standardised(stock, stock.years)
        self._exact_start = not preset_of(stock).first_year_error
        self.dimension = len(self.parameters.columns)
        self._r, self._k, self._first = map(self.parameters.column, ("r", "K", "initial_depletion"))
        self.pairs, self._noise = 1, math.inf
        self._work = workspace(self.series, 2)
        # The search for the states' mode starts from a linear function of the point.
        self._guide = np.zeros((1 + self.dimension, self.series.informed))
        self._guide[0], self._guide[1 + self._first] = index_trend(stock, self.series.informed), 1.0

    @property
    def cost(self) -> float:
        states, indices = len(self.series.catch) + 1, len(self.series.timing)
        solving = states * (0.6 + indices**2 / 150) + indices**3 / 1500
        return solving + self.pairs * (0.4 * states + 0.05 * len(self.series.value))

    def start(self, rng: np.random.Generator, size: int, attempt: int = 0) -> Floats:
        """Return points spread as the priors are. Later attempts have ever larger stocks."""
        points = self.parameters.starts(rng, size)
        points[:, self._k] += 0.5 * attempt
        if len(self._stock.indices) > _FEW_INDICES:
            for index, scatter in zip(self._stock.indices, index_scatter(self._stock), strict=True):
                if ("tau", index.name) in (columns := self.parameters.columns):
                    at = columns.index(("tau", index.name))
                    points[:, at] = rng.normal(math.log(scatter), 0.2, size)
        return points

    def warm_start(self, points: Floats) -> WarmStart:
        """Return a few of these points from the posterior, for a later fit to start from."""
        kept = points[:: math.ceil(len(points) / _WARM_START_POINTS)].T.copy()
        columns = dict(zip(self.parameters.columns, kept, strict=True))
        return WarmStart(columns, self._unit, self._stock.settings.model.m)

    def guess_from(self, near: WarmStart, rng: np.random.Generator) -> Floats:
        """Return another fit's points in this one's terms, with the same K and Fmsy."""
        points = self.start(rng, len(near.columns["r", None]))
        for name, column in zip(self.parameters.columns, points.T, strict=True):
            column[:] = near.columns.get(name, column)
        points[:, self._k] += round(math.log(near.catch_unit / self._unit), 9)
        points[:, self._r] += math.log(self._stock.settings.model.m / near.shape)
        return points + _JITTER * rng.standard_normal(points.shape)

    def headline(self, points: Floats) -> Floats:
        """Return log MSY, up to a constant, log r and log K."""
        log_r, log_k = points[..., self._r], points[..., self._k]
        return np.array([log_r + log_k, log_r, log_k])

    def _values(self, points: Floats) -> dict[str, Floats]:
        """Return the parameters by name, and what follows from them for each year."""
        values, model = self.parameters.values(points), self._stock.settings.model
        values["r"] *= values["shape"] / model.m  # So an estimated shape leaves Fmsy's prior alone.
        values["discrete"] = np.full(len(points), float(model.discrete))
        if self.series.multiplied:
            applies = np.arange(len(self.series.catch))[:, None] < self.series.multiplied
            values["catch_factor"] = np.where(applies, values["catch_multiplier"], 1.0)
        if len(self._covariates):
            values["growth_shift"] = np.nan_to_num(self._covariates).T @ values["effect"]
        return values

    def draws(self, points: Floats, blobs: Floats) -> Draws:
        """Return points and their blobs by name, in the units of the stock's table."""
        values, states = self._values(points), len(self.series.catch) + 1
        log_k = points[:, self._k] + math.log(self._unit)
        levels = blobs.T[states:] + self._index_units[:, None]
        values["K"], values["log_q"] = np.exp(log_k), levels - values["hyperstability"] * log_k
        values["log_depletion"] = np.ascontiguousarray(blobs.T[:states]).round(PATH_DECIMALS)
        return Draws(values, self._stock.fitted_catch)

    def _weighted_paths(
        self, points: Floats, values: dict[str, Floats], rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Return log weights and paths, by point and path. The mean weight is the likelihood."""
        size, (count, width) = len(points), self._work.paths.shape
        rows = np.empty(size, POINT)
        for name in ("r", "sigma", "rho", "shape"):
            rows[name] = values[name]
        rows["log_k"], rows["start"] = points[:, self._k], points[:, self._first]
        rows["start_sd"] = _EXACT_START if self._exact_start else values["sigma"]
        rows["multiplier"] = values["catch_multiplier"]
        links = np.empty((size, 3, len(self.series.timing)))
        links[:, 0], links[:, 1] = values["tau"].T, values["hyperstability"].T
        links[:, 2] = np.log1p(values["creep"].T)
        shifts = np.ascontiguousarray(values.get("growth_shift", np.empty((0, size))).T)
        guesses = points @ self._guide[1:] + self._guide[0]
        noise = rng.standard_normal((size, self.pairs, width))
        log_weights, paths = np.full((size, count), -np.inf), np.zeros((size, count, width))
        weigh_paths(
            self.series, self._work, rows, links, shifts, guesses, noise, log_weights, paths
        )
        return log_weights, paths

    def log_likelihood(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return an estimate for each point, unbiased before the log, and a draw of its states."""
        return _mean_and_pick(*self._weighted_paths(points, self._values(points), rng), rng)

    def __call__(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return the same for the posterior density, with the prior's terms taken on every path."""
        if len(points) > 1 and len(points) * self._work.paths.size > _MOST_PATH_VALUES:
            first, second = (self(half, rng) for half in np.array_split(points, 2))
            return np.concatenate([first[0], second[0]]), np.concatenate([first[1], second[1]])
        values = self._values(points)
        log_weights, paths = self._weighted_paths(points, values, rng)
        if self._terms:
            by_path = {name: each.repeat(2 * self.pairs, axis=-1) for name, each in values.items()}
            states = paths.reshape(log_weights.size, -1).T[: len(self.series.catch) + 1]
            draws = Draws(by_path | {"log_depletion": states}, self.series.catch)
            for term in self._terms:
                log_weights += term.log_density(draws).reshape(log_weights.shape)
        logs, picked = _mean_and_pick(log_weights, paths, rng)
        return logs + self.parameters.log_density(points), picked

    def tune(self, points: Floats, blobs: Floats, rng: np.random.Generator) -> None:
        """Learn where to look for the mode, and how many paths keep the estimate steady."""
        design = np.column_stack([np.ones(len(points)), points])
        states = blobs[:, : self.series.informed]
        self._guide = np.linalg.lstsq(design.T @ design, design.T @ states, rcond=1e-12)[0]
        if self.pairs >= _USUAL_PAIRS or self._noise < _NOISY / 2:
            return
        probes = points[rng.integers(len(points), size=96)]
        first, second = (self(probes, rng)[0] for _ in range(2))
        gaps = np.nan_to_num(first - second, nan=np.inf).clip(-4, 4)
        self._noise = math.sqrt(np.mean(gaps**2) / 2)
        if self._noise > _NOISY:
            self.steady()

    def steady(self) -> None:
        """Draw more paths for each estimate, up to a limit."""
        self.pairs = min(2 * self.pairs, _MAX_PAIRS)
        self._work = workspace(self.series, 2 * self.pairs)
