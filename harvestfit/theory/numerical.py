"""Any growth law under any harvest, solved numerically for one set of parameters at a time."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.theory._arguments import Values, checked, plain
from harvestfit.theory._roots import boundary
from harvestfit.theory.laws import Growth

Harvest = Callable[[Values], Values]
"""The yearly harvest H(x), for an array of stock sizes."""

_SEASON = 1 / 24
"""The longest step in years under a harvest that depends on time, so that no season is missed."""


@dataclass(frozen=True)
class Equilibrium:
    """A stock at which growth equals harvest, and the slope of their difference there."""

    stock: float
    slope: float

    @classmethod
    def at(cls, stock: float, net: Harvest) -> Self:
        """Return the equilibrium at a root of ``net``, which is growth less harvest."""
        step = 1e-6 * stock
        return cls(float(stock), float(net(stock + step) - net(stock - step)) / float(2 * step))

    @property
    def stable(self) -> bool:
        return self.slope < 0

    @property
    def recovery_time(self) -> float:
        """Years for a small shock to shrink by a factor e; infinite if it does not."""
        return -1 / self.slope if self.stable else np.inf


def integrate(change: Callable[..., Values], start: Values, years: float, **options: Any) -> Any:
    """Return scipy's solution of an equation from time 0, to about nine digits."""
    from scipy.integrate import solve_ivp

    failure = InputError(
        f"the stock cannot be followed for {years:g} years, since it or its harvest does not "
        "stay finite; check the parameters, or ask for fewer years"
    )

    def bounded(time: float, state: Floats) -> Values:
        with np.errstate(all="ignore"):
            rate = change(time, state)
        if not np.all(np.abs(rate) < 1e200):
            raise failure
        return rate

    options = {"method": "LSODA", "rtol": 1e-11, "max_step": _SEASON} | options
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "lsoda")  # the failure is raised below
        solution = solve_ivp(bounded, (0.0, years), start, **options)
    if not solution.success:
        raise failure
    return solution


def _one_draw(growth: Growth) -> None:
    if np.ndim(growth.r):
        raise InputError("a numerical solution takes one value of each parameter, not an array")


def harvest_path(
    growth: Growth,
    x0: float,
    harvest: Callable[[float, float], float],
    t: Values,
    max_step: float = _SEASON,
) -> Values:
    """Return the stock at the times ``t`` under any ``harvest(time, stock)``; 0 once it has died.

    A harvest that lasts less than ``max_step`` years can be missed.

    >>> harvest_path(Growth(0.08, 400_000), 70_000, lambda t, x: 8000, [13, 14]).round().tolist()
    [3625.0, 0.0]
    """
    _one_draw(growth)
    x0, times = float(checked("x0", x0)), checked("t", t)
    if x0 == 0 or not times.any():
        return plain(np.full(times.shape, x0))

    def change(time: float, state: Floats) -> list[float]:
        x = max(state[0], 0.0)
        return [growth(x) - harvest(time, x)]

    def empty(time: float, state: Floats) -> float:
        return state[0]

    empty.terminal = True  # type: ignore[attr-defined]
    options = {"atol": 1e-14 * x0, "max_step": max_step, "events": empty, "dense_output": True}
    path = integrate(change, [x0], times.max(), **options)
    end = path.t[-1]
    stock = path.sol(np.minimum(times, end).ravel())[0].reshape(times.shape)
    return plain(np.where(times <= end, np.maximum(stock, 0.0), 0.0))


def _net(growth: Growth, harvest: Harvest) -> Harvest:
    _one_draw(growth)
    return lambda x: growth(x) - harvest(x)


def _grid(net: Harvest, low: float, high: float) -> Floats:
    """Return points between which ``net`` is monotone, so that close roots are told apart."""
    shares = np.union1d(np.geomspace(1e-12, 1, 400), np.linspace(0, 1, 1001))
    x = low + (high - low) * shares
    rising = np.diff(net(x)) > 0
    turns = np.flatnonzero(rising[1:] != rising[:-1])
    step = 1e-4 * (x[turns + 2] - x[turns])
    extremes = boundary(
        lambda at: (net(at + step) > net(np.abs(at - step))) == rising[turns],
        x[turns],
        x[turns + 2],
    )
    return np.union1d(x, extremes)


def harvest_equilibria(
    growth: Growth, harvest: Harvest, up_to: float | None = None
) -> list[Equilibrium]:
    """Return the positive roots of F(x) − H(x), lowest first, as far as ``up_to`` or K.

    >>> found = harvest_equilibria(Growth(5, 5), lambda x: 4)
    >>> [(round(point.stock, 6), point.stable) for point in found]
    [(1.0, False), (4.0, True)]
    """
    net = _net(growth, harvest)
    if up_to is None and growth.K is None:
        raise InputError("the exponential law has no K; give up_to, the largest stock to search")
    x = _grid(net, 0.0, 1.001 * float(checked("up_to", up_to or growth.K)))[1:]
    gains = net(x) >= 0
    crossings = np.flatnonzero(gains[1:] != gains[:-1])
    roots = boundary(lambda at: (net(at) >= 0) == gains[crossings], x[crossings], x[crossings + 1])
    return [Equilibrium.at(root, net) for root in roots]


def harvest_time_to_level(growth: Growth, x0: float, harvest: Harvest, x: float) -> float:
    """Return the years from ``x0`` to ``x``, ∫ dx / (F − H); infinite if it never gets there.

    A harvest that vanishes with the stock is taken never to remove the last of it.

    >>> round(harvest_time_to_level(Growth(0.08, 400_000), 70_000, lambda x: 8000, 0), 2)
    13.46
    """
    net = _net(growth, harvest)
    x0, x = float(checked("x0", x0)), float(checked("x", x))
    if x == x0:
        return 0.0
    way = _grid(net, min(x0, x), max(x0, x))
    speed = net(way) * np.sign(x - x0)
    if x0 == 0 or np.any(speed <= 1e-14 * np.abs(growth(way))):
        return np.inf
    # The integrand is steepest at the slowest point, so the pieces shrink towards it.
    slowest = way[speed.argmin()]
    closing = np.outer([way[0] - slowest, way[-1] - slowest], np.geomspace(1e-14, 1, 100))
    ends = np.union1d(way, np.clip(slowest + closing, way[0], way[-1]))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(ends)[:, None] / 2
    return float(np.sum(half * weights / np.abs(net(ends[:-1, None] + half * (1 + nodes)))))
