"""A year of growth and harvest, under every growth law, against an ODE solver."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from harvestfit.model.dynamics import Dynamics
from harvestfit.model.harvest import Quota, Rate

SHAPES = [0.2, 0.6, 1.0, 1.001, 1.5, 2.0, 4.0, 10.0]


def growth(u, r, m):
    return -r * u * np.log(u) if m == 1 else r * u * (1 - u ** (m - 1)) / (m - 1)


def solved(u, r, m, quota=0.0, effort=0.0):
    """Return the depletion after a year, and the year's mean."""

    def slope(_, y):
        return [(growth(y[0], r, m) if y[0] > 0 else 0) - quota - effort * y[0], y[0]]

    end, mean = solve_ivp(slope, (0, 1), [u, 0], rtol=1e-9, atol=1e-12).y[:, -1]
    return max(end, 0), mean


def random_draws(m, size, discrete=False):
    rng = np.random.default_rng(1)
    fmsy, zero = np.exp(rng.uniform(np.log(0.02), np.log(1.3), size)), np.zeros(size)
    depletion = np.exp(rng.uniform(np.log(0.01), np.log(1.5), size))
    return Dynamics(m * fmsy, rng.uniform(500, 2000, size), zero, zero, m, discrete), depletion


@pytest.mark.parametrize("m", SHAPES)
def test_a_year_of_quota(m):
    d, u = random_draws(m, 25)
    quota = d.msy * np.linspace(0, 2, len(d))
    expected = [solved(*each, m, quota=h)[0] for *each, h in zip(u, d.r, quota / d.K, strict=True)]
    # Below m = 1 growth has an infinite slope at zero, so a nearly emptied stock is less exact.
    assert d.under_quota(u, quota) == approx(expected, rel=1e-3, abs=1e-5 if m >= 1 else 3e-4)


@pytest.mark.parametrize("m", SHAPES)
def test_a_year_of_effort(m):
    d, u = random_draws(m, 25)
    effort = d.fmsy * np.linspace(0, 3, len(d))
    end, mean = np.transpose(
        [solved(*each, m, effort=e) for *each, e in zip(u, d.r, effort, strict=True)]
    )
    after, catch = d.under_rate(u, effort)
    assert after == approx(end, rel=2e-3)
    assert catch == approx(effort * mean * d.K, rel=2e-3)


@pytest.mark.parametrize("m", SHAPES)
def test_msy_is_the_greatest_growth_and_fmsy_takes_it(m):
    d, _ = random_draws(m, 3)
    u = np.linspace(1e-6, 1, 100_000)[:, None]
    production = growth(u, d.r, m) * d.K
    assert d.msy == approx(production.max(axis=0))
    assert d.bmsy == approx(u[production.argmax(axis=0), 0] * d.K, rel=1e-3)
    after, catch = d.under_rate(d.bmsy / d.K, d.fmsy)
    assert after * d.K == approx(d.bmsy)
    assert catch == approx(d.msy)


@pytest.mark.parametrize("m", [1.0, 2.0, 3.0])
def test_a_discrete_year_is_stock_plus_growth_less_catch(m):
    d, u = random_draws(m, 25, discrete=True)
    assert d.under_quota(u, 80.0) == approx(np.maximum(u + growth(u, d.r, m) - 80 / d.K, 0))
    after, catch = d.under_rate(u, 0.3)
    assert after + catch / d.K == approx(np.maximum(u + growth(u, d.r, m), 0))
    assert d.fishing_rate(catch, u, after)[after > 0] == approx(0.3)


@pytest.mark.parametrize("harvest", [*map(Quota, [0, 90, 1e5]), *map(Rate, [0, 0.3, 9, 1e3])])
def test_a_harvest_that_all_draws_share_leaves_what_one_for_each_would(harvest):
    d, u = random_draws(2.0, 200)
    d.r[:3], u[3] = (0.3, 7.0, 19.0), 0.0
    each = type(harvest)(np.full(200, float(harvest.amount)))
    assert harvest.leaves(d, u) == approx(each.leaves(d, u), rel=1e-12, abs=0)


def test_f_is_the_catch_over_the_mean_biomass():
    d, _ = random_draws(2.0, 4)
    before, after = np.array([0.5, 0.5, 0.5, 0.0]), np.array([0.5, 0.25, 0.0, 0.0])
    rate = d.fishing_rate(np.array([10, 10, 10, 0]), before, after)
    assert rate * d.K == approx([20, 10 * np.log(2) / 0.25, np.inf, 0])
