"""Bioeconomics: what firms that seek today's profit take from a stock of size x."""

from collections.abc import Callable
from typing import Literal, get_args

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.theory._arguments import Values, checked, common_shape, formula, plain, require
from harvestfit.theory._roots import boundary
from harvestfit.theory.laws import Equilibria

Conduct = Literal["single", "cournot", "cooperative"]


def _listed(name: str, values: Values) -> Floats:
    array = np.atleast_1d(checked(name, values))
    if array.ndim > 1 or not array.size:
        raise InputError(f"{name} must be a number or a list of numbers")
    return array


class Market:
    """Firms that sell in markets with prices a_j − b_j · supply, at costs k_i H_i² / x.

    Under ``conduct="cournot"`` each firm maximises its own profit, and under ``"cooperative"``
    they maximise the sum. ``"single"`` leaves the stock to the cheapest firm alone.
    Below, A = Σ a_j/b_j and B = Σ 1/b_j. Stocks, r and K may be arrays of draws.

    >>> market = Market([10, 6], [1, 2], [1, 3, 5], "cournot")
    >>> round(market.harvest(20), 3), round(market.profit(20), 2), market.all_sell(20)
    (8.848, 22.2, True)
    """

    def __init__(self, a: Values, b: Values, k: Values, conduct: Conduct = "cournot") -> None:
        self._a, self._b, costs = _listed("a", a), _listed("b", b), _listed("k", k)
        if self._a.size != self._b.size:
            raise InputError("give one slope b for each price a")
        if conduct not in get_args(Conduct):
            raise InputError(f"no conduct {conduct!r}; use one of {', '.join(get_args(Conduct))}")
        # Firms that cooperate equalise their marginal costs, and so act as one cheaper firm.
        rivals = {"single": costs.min(), "cournot": costs, "cooperative": 1 / np.sum(1 / costs)}
        self._k, self._firms = np.unique(rivals[conduct], return_counts=True)
        self._A, self._B = np.sum(self._a / self._b), np.sum(1 / self._b)

    def _weights(self, x: Floats) -> Floats:
        return 1 / (x[..., None] + 2 * self._B * self._k)

    def _efforts(self, x: Floats) -> Floats:
        """Return H_i / x for each kind of firm, on a last axis."""
        weights = self._weights(x)
        return self._A * weights / (1 + x * (weights @ self._firms))[..., None]

    def _effort_slope(self, x: Floats) -> Floats:
        weights = self._weights(x)
        total = weights @ self._firms
        return -self._A * (weights**2 @ self._firms + total**2) / (1 + x * total) ** 2

    def _prices(self, efforts: Floats) -> Floats:
        marginal_costs = (2 * self._k * efforts) @ self._firms
        return (self._a + np.expand_dims(marginal_costs, -1)) / (self._firms.sum() + 1)

    def effort(self, x: Values) -> Values:
        """Return the removal rate H(x)/x per year, which falls as the stock grows."""
        return plain(self._efforts(checked("x", x)) @ self._firms)

    def harvest(self, x: Values) -> Values:
        """Return the total yearly harvest, H = A f / (1 + f) with f = Σ 1/(1 + 2B k_i/x)."""
        return plain(checked("x", x) * self.effort(x))

    def profit(self, x: Values) -> Values:
        """Return the yearly profit of all firms together."""
        x = checked("x", x)
        efforts = self._efforts(x)
        prices = self._prices(efforts)
        revenue = np.sum(prices * (self._a - prices) / self._b, axis=-1)
        return plain(np.where(x > 0, revenue - x * ((self._k * efforts**2) @ self._firms), 0.0))

    def all_sell(self, x: Values) -> Values:
        """Return whether no firm's sales in any market are negative, as the formulas presume."""
        efforts = self._efforts(checked("x", x))
        dearest = np.max(2 * self._k * efforts, axis=-1)
        return plain(self._prices(efforts).min(axis=-1) >= dearest * (1 - 1e-12))

    def equilibria(self, r: Values, K: Values) -> Equilibria:
        """Return the collapse threshold and the stable level of a logistic stock.

        The threshold is 0 where any stock recovers, and both are NaN where every stock is lost.

        >>> [round(x, 2) for x in Market(10, 1, 2).equilibria(1.0, 30)]
        [3.7, 24.3]
        """
        r, K = checked("r", r), checked("K", K)
        common_shape({"r": r, "K": K})

        def grows(x: Floats) -> Values:
            return r * (1 - x / K) > self._efforts(x) @ self._firms

        # H/x is convex, so net growth per head has one peak, with at most a root on each side.
        peak = boundary(lambda x: -self._effort_slope(x) > r / K, 0.0, K)
        roots = boundary(lambda x: ~grows(x), 0.0, peak), boundary(grows, peak, K)
        return Equilibria(*(plain(np.where(grows(peak), x, np.nan)) for x in roots))


def cournot_harvest(a: Values, b: Values, k: Values, x: Values) -> Values:
    """Return the total harvest of competing firms; see ``Market`` for the symbols.

    >>> round(cournot_harvest([10, 6], [1, 2], [1, 3, 5], 20), 3)
    8.848
    """
    return Market(a, b, k, "cournot").harvest(x)


def cooperative_harvest(a: Values, b: Values, k: Values, x: Values) -> Values:
    """Return the harvest that maximises joint profit, A C x / (2 (C x + B)) with C = Σ 1/k_i.

    >>> round(cooperative_harvest([10, 6], [1, 2], [1, 3, 5], 20), 3)
    6.197
    """
    return Market(a, b, k, "cooperative").harvest(x)


@formula
def firm_cost(alpha: Values, beta: Values, gamma: Values, C0: Values) -> tuple[Values, ...]:
    """Return (k, u, v) of the cost k H^u / x^v, when effort at C0 a unit yields α x^β E^γ.

    >>> firm_cost(2, 0.5, 0.5, 8)
    (2.0, 2.0, 1.0)
    """
    require(gamma <= 1, "gamma must be at most 1", gamma)
    return C0 * alpha ** (-1 / gamma), 1 / gamma, beta / gamma


def firm_harvest(
    marginal_revenue: Callable[[Floats], Values], k: Values, u: Values, v: Values, x: Values
) -> Values:
    """Return the yearly harvest of one firm with any concave revenue and the cost k H^u / x^v.

    It solves p + H p′ = k u H^(u−1) / x^v, where ``marginal_revenue`` gives the left side for an
    array of H. It is 0 where even the first catch would not pay.

    >>> round(firm_harvest(lambda H: 10 - 2 * H, 2, 2, 1, 20), 3)
    4.545
    """
    k, u, v, x = checked("k", k), checked("u", u), checked("v", v), checked("x", x)
    common_shape({"k": k, "u": u, "v": v, "x": x})
    require(u >= 1, "u must be at least 1", u)
    ease, steepness, power = x**v, k * u, u - 1
    H = boundary(lambda H: marginal_revenue(H) * ease > steepness * H**power, 0.0, np.inf)
    return plain(np.where(np.finfo(float).max > H, H, np.inf))
