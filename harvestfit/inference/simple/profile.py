"""Least squares that says what the data leave open.

Parameters are logs, scaled so that 0 is a plausible value. Levenberg–Marquardt finds the optimum.
Each quantity's 95% interval is its profile: the values at which the residual sum of squares (RSS),
minimised over the rest, stays under RSS + s² F(1, n − p), for the residual variance s². Unlike a
standard error, that also shows when the data set no limit.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, leastsq
from scipy.special import fdtri

from harvestfit.arrays import Floats

REACH = math.log(1e7)
"""A quantity that can go this far from a plausible value has no limit."""

_BOUND = math.log(1e11)
_STARTS = 6
_FLAT = 1e-6  # An RSS this close to the least is no worse than it.
_NUDGE = 1e-7
_KNIFE_EDGE = 1e6
"""Residuals this sensitive belong to a path balanced on a tipping point, which a change in the
sixth digit would topple. Such an optimum estimates nothing, and no profile can be followed from it.
"""
_UNFELT = 1e-4  # Standard errors moved by a unit step in the parameters.
_EXACT = 1e-12  # A residual variance this small is rounding, and gives no standard error.
_VAGUE = 5.0  # A standard error of this many times the value leaves nothing to report.


@dataclass(frozen=True)
class Quantity:
    """exp(weights · parameters) · unit. Its profile is followed up to exp(ceiling) · unit."""

    weights: tuple[float, ...]
    unit: float
    ceiling: float = REACH


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error and profile interval. ``None`` is what has no limit."""

    value: float | None
    se: float | None
    interval: tuple[float | None, float | None]

    @property
    def open_side(self) -> str | None:
        sides = {(True, True): "both", (True, False): "lower", (False, True): "upper"}
        return sides.get((self.interval[0] is None, self.interval[1] is None))


def _with_idle(parameters: Floats) -> Floats:
    """Append a parameter that has no effect, so that the Jacobian's last column is zero.

    Without it, SciPy 1.17's MINPACK gives the same near-singular problem different answers from one
    call to the next, as if it read past the end of that column.
    """
    return np.append(parameters, 0.0)


class LeastSquares:
    """The optimum of ``residuals``, from the most promising of many starts."""

    def __init__(self, residuals: Callable[[Floats], Floats], starts: Sequence[Floats]) -> None:
        self._residuals = lambda p: residuals(np.minimum(np.maximum(p, -_BOUND), _BOUND))
        promising = sorted(starts, key=self._rss)[: 4 * _STARTS : 4]
        self._optima = sorted(map(self._minimise, promising), key=self._rss)
        self.best = self._optima[0]
        self._size = len(self._residuals(self.best))

    def _rss(self, parameters: Floats) -> float:
        residuals = self._residuals(parameters)
        return float(residuals @ residuals)

    @property
    def rss(self) -> float:
        return self._rss(self.best)

    @property
    def _variance(self) -> float:
        """The residual variance. Data are never exact, so neither is a perfect fit."""
        return max(self.rss / (self._size - len(self.best)), _EXACT)

    def _minimise(self, start: Floats) -> Floats:
        found = leastsq(
            lambda parameters: self._residuals(parameters[:-1]),
            _with_idle(start),
            maxfev=500,
            xtol=1e-12,
            ftol=1e-14,
            epsfcn=1e-14,
            factor=1.0,
            full_output=True,  # Otherwise it warns of every start that leads nowhere.
        )[0][:-1]
        return min(found.clip(-_BOUND, _BOUND), start, key=self._rss)

    def _held(self, weights: Floats, level: float, start: Floats) -> Floats:
        """Return the best parameters among those whose weighted sum is ``level``."""
        tied = int(np.flatnonzero(weights)[-1])
        basis = np.delete(np.eye(len(weights)), tied, axis=1)
        basis[tied] = -np.delete(weights, tied)
        origin = np.eye(len(weights))[tied] * level
        free = leastsq(
            lambda free: self._residuals(origin + basis @ free[:-1]),
            _with_idle(np.delete(start, tied)),
            maxfev=150,
            ftol=1e-10,
            factor=1.0,
            diag=np.ones(len(start)),  # Scaled by its slopes, it stalls where one of them is flat.
        )[0][:-1]
        return np.clip(origin + basis @ free, -_BOUND, _BOUND)

    def _held_near(self, weights: Floats, level: float, start: Floats) -> Floats:
        """Return the same from starts all round this one, as a dead stock gives no slope."""
        shifts = 0.3 * np.vstack([np.eye(len(start)), -np.eye(len(start))])
        return min((self._held(weights, level, start + shift) for shift in shifts), key=self._rss)

    def _walk(self, weights: Floats, end: float, cutoff: float) -> tuple[float | None, float]:
        """Follow a profile towards ``end``. Return where it passes the cutoff, and the last RSS."""
        here, trend, step = self.best, np.zeros_like(self.best), 0.05
        level, sign = float(weights @ here), 1.0 if end > 0 else -1.0
        while (end - level) * sign > 0:
            target = level + sign * min(step, abs(end - level))
            there = self._held(weights, target, here + trend * (target - level))
            if self._rss(there) > cutoff:  # Perhaps only a poor local optimum: try the others.
                others = (self._held(weights, target, start) for start in [here, *self._optima])
                there = min([there, *others], key=self._rss)
            if self._rss(there) > cutoff:
                there = min(there, self._held_near(weights, target, here), key=self._rss)
            if self._rss(there) > cutoff:
                break
            if self._rss(there) < self.rss:
                self.best = there
            trend = ((there - here) / (target - level)).clip(-3, 3)
            here, level, step = there, target, min(2 * step, 1.5)
        else:
            return None, self._rss(here)

        def excess(at: float) -> float:
            share = (at - level) / (target - level)
            ends = {0.0: here, 1.0: there}
            found = (
                ends[share]
                if share in ends
                else self._held(weights, at, here + share * (there - here))
            )
            return min(self._rss(found), 4 * cutoff) - cutoff

        return float(brentq(excess, level, target, xtol=1e-7, disp=False)), cutoff

    def _jacobian(self) -> Floats:
        shifts = _NUDGE * np.eye(len(self.best))
        changes = [self._residuals(self.best + h) - self._residuals(self.best - h) for h in shifts]
        return np.array(changes) / (2 * _NUDGE)

    def _log_covariance(self, jacobian: Floats) -> Floats:
        # A direction that the data do not feel at all is left out, not allowed to swamp the rest.
        directions, strengths, _ = np.linalg.svd(
            jacobian / math.sqrt(self._variance), full_matrices=False
        )
        felt = strengths > _UNFELT
        scaled = directions[:, felt] / strengths[felt]
        return scaled @ scaled.T

    def estimates(self, quantities: dict[str, Quantity]) -> dict[str, Estimate]:
        for _ in range(4):  # A profile can find a better optimum, which moves every cutoff.
            before = self.rss
            cutoff = before + self._variance * fdtri(1, self._size - len(self.best), 0.95)
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                walks = {
                    name: [
                        self._walk(np.array(q.weights), end, cutoff) for end in (-REACH, q.ceiling)
                    ]
                    for name, q in quantities.items()
                }
            if self.rss > before * (1 - 1e-5):
                break
            self.best = self._minimise(self.best)
        jacobian = self._jacobian()
        if np.linalg.norm(jacobian, 2) > _KNIFE_EDGE:
            return dict.fromkeys(quantities, Estimate(None, None, (None, None)))
        covariance = self._log_covariance(jacobian)
        return {name: self._estimate(q, walks[name], covariance) for name, q in quantities.items()}

    def _estimate(
        self, quantity: Quantity, walks: list[tuple[float | None, float]], covariance: Floats
    ) -> Estimate:
        weights = np.array(quantity.weights)
        level = float(weights @ self.best)
        spread = math.sqrt(max(weights @ covariance @ weights, 0.0))
        # A limit belongs about two errors away. One this near is only where the walk lost its way.
        nearest = spread / 10 if spread < _VAGUE else 0.0
        walks = [(None if at is None or abs(at - level) < nearest else at, r) for at, r in walks]
        low, high = (None if at is None else quantity.unit * math.exp(at) for at, _ in walks)
        no_worse = self.rss + _FLAT * self._size * self._variance
        open_ends = [rss for at, rss in walks if at is None]
        ran_away = (low is None and level < -REACH / 2) or (high is None and level > REACH / 2)
        reach = max((abs(at - level) for at, _ in walks if at is not None), default=0.0)
        # An error far smaller than the profile's reach is that of a crease in the surface.
        has_error = self._variance > _EXACT and reach / 100 < spread < _VAGUE
        if len(open_ends) == 2 or (
            open_ends and (ran_away or open_ends[0] <= no_worse or not has_error)
        ):
            return Estimate(None, None, (low, high))
        value = quantity.unit * math.exp(level)
        return Estimate(value, value * spread if has_error else None, (low, high))
