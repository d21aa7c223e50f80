"""The market formulas against firms that maximise their profits numerically."""

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar

from harvestfit import theory
from harvestfit.theory import Market

pytestmark = pytest.mark.filterwarnings("error")


def profits(sales, a, b, k, x):
    return sales @ (a - b * sales.sum(axis=0)) - k * sales.sum(axis=1) ** 2 / x


def best(objective, start):
    return minimize(lambda s: -objective(s), start, method="BFGS", jac="3-point", tol=1e-10).x


def competing_sales(a, b, k, x):
    """Let each firm in turn answer the others."""
    sales = np.zeros((len(k), len(a)))
    for i in list(range(len(k))) * 20:

        def own(mine, i=i):
            sales[i] = mine
            return profits(sales, a, b, k, x)[i]

        sales[i] = best(own, sales[i].copy())
    return sales


@pytest.mark.parametrize("seed", range(6))
def test_harvest_and_profit_match_optimising_firms(seed):
    rng = np.random.default_rng(seed)
    a, b, k, x = rng.uniform(3, 12, 2), rng.uniform(0.5, 2, 2), rng.uniform(1, 9, 3), 15.0
    sales = competing_sales(a, b, k, x)
    market = Market(a, b, k, "cournot")
    assert market.harvest(x) == pytest.approx(sales.sum(), rel=1e-5)
    assert market.profit(x) == pytest.approx(profits(sales, a, b, k, x).sum(), rel=1e-5)
    assert market.all_sell(x) == (sales.min() >= 0)
    for conduct, costs in (("cooperative", k), ("single", k.min(keepdims=True))):

        def joint(flat, costs=costs):
            return profits(flat.reshape(-1, 2), a, b, costs, x).sum()

        flat, market = best(joint, np.zeros(2 * len(costs))), Market(a, b, k, conduct)
        assert market.harvest(x) == pytest.approx(flat.sum(), rel=1e-5)
        assert market.profit(x) == pytest.approx(joint(flat), rel=1e-5)


@pytest.mark.parametrize("conduct", ["single", "cournot", "cooperative"])
def test_a_poor_market_breaks_the_presumption_when_fish_are_scarce(conduct):
    assert Market([10, 1], [1, 1], [2, 2], conduct).all_sell([0.1, 1e4]).tolist() == [False, True]


def test_equilibria_of_all_draws_match_root_finding():
    rng = np.random.default_rng(3)
    r, K = 10 ** rng.uniform([-0.5, 1], [1, 2], (40, 2)).T
    market = Market([10, 6], [1, 2], [1, 3, 3])
    counts = set()
    for r_i, K_i, *roots in zip(r, K, *market.equilibria(r, K), strict=True):
        found = theory.harvest_equilibria(theory.Growth(r_i, K_i), market.harvest)
        assert [x for x in roots if x > 0] == pytest.approx([point.stock for point in found])
        counts.add(len(found))
    assert counts == {0, 1, 2}


@pytest.mark.parametrize("gamma", [1, 0.7, 0.4])
def test_a_firm_with_a_curved_price_maximises_its_profit(gamma):
    def loss(effort):
        H = 2 * 20**0.6 * effort**gamma
        return 3 * effort - H * 10 * np.exp(-H / 8)

    effort = minimize_scalar(loss, bounds=(0, 1), options={"xatol": 1e-12}).x
    k, u, v = theory.firm_cost(2, 0.6, gamma, 3)
    H = theory.firm_harvest(lambda H: 10 * np.exp(-H / 8) * (1 - H / 8), k, u, v, [20, 0])
    assert H.tolist() == pytest.approx([2 * 20**0.6 * effort**gamma, 0])


def test_a_firm_that_cannot_cover_its_costs_takes_nothing():
    assert theory.firm_harvest(lambda H: 1 - H, 5, 1, 1, [2, 10]) == pytest.approx([0, 0.5])
