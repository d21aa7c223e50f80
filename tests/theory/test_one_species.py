"""The logistic closed forms against numerical solutions, in every regime and between them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from harvestfit import InputError, theory

pytestmark = pytest.mark.filterwarnings("error")


def logs(low, high):
    return st.floats(np.log(low), np.log(high)).map(np.exp)


NEAR_ONE = [1 + sign * gap for sign in (-1, 1) for gap in (0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3)]
rates, capacities, shares = logs(0.01, 5), logs(1e-3, 1e9), logs(0.01, 2)
# A quota as a share of MSY, or an effort as a share of r: the regime changes at 1.
pressures = st.one_of(st.sampled_from([0.0, *NEAR_ONE]), logs(0.01, 4))
spans = logs(0.01, 8)


def solved(change, u0, tau):
    """Integrate du/dτ = change(u), and stop at zero."""

    def empty(_, u):
        return u[0]

    empty.terminal = True
    return solve_ivp(
        lambda _, u: change(u), (0, tau), [u0], "DOP853", rtol=1e-12, atol=1e-20, events=empty
    )


@given(rates, capacities, shares, pressures, spans)
def test_quota_paths_and_times_match_integration(r, K, u0, pressure, tau):
    path = solved(lambda u: u * (1 - u) - pressure / 4, u0, tau)
    h, died = pressure * r * K / 4, path.status == 1
    stock = theory.quota_stock(r, K, u0 * K, h, tau / r)
    death = theory.extinction_time(r, K, u0 * K, h)
    if died:
        assert stock == 0
        assert death * r == pytest.approx(path.t[-1], rel=1e-8)
        return
    u = path.y[0, -1]
    assert stock / K == pytest.approx(u, rel=1e-7)
    assert death * r > tau
    if abs(u * (1 - u) - pressure / 4) > 1e-4:
        assert theory.quota_time_to_level(r, K, u0 * K, h, u * K) * r == pytest.approx(tau)


@given(rates, capacities, shares, pressures, spans)
def test_effort_paths_times_and_catches_match_integration(r, K, u0, pressure, tau):
    E, t = pressure * r, tau / r
    u = solved(lambda u: u * (1 - u - pressure), u0, tau).y[0, -1]
    assert theory.effort_stock(r, K, u0 * K, E, t) / K == pytest.approx(u, rel=1e-7)
    catch = quad(lambda s: E * theory.effort_stock(r, K, u0 * K, E, s), 0, t, epsabs=0)[0]
    assert theory.effort_total_catch(r, K, u0 * K, E, t) == pytest.approx(catch, rel=1e-7)
    if abs(1 - u - pressure) > 1e-4:
        assert theory.effort_time_to_level(r, K, u0 * K, E, u * K) == pytest.approx(t)


@given(rates, capacities, logs(1e-6, 0.999))
def test_recovery_times_match_the_decay_of_a_shock(r, K, share):
    Y = share * r * K / 4

    def decay(path, harvest, level, years):
        return (path(r, K, level * (1 + 1e-6), harvest, years) / level - 1) / 1e-6

    years = theory.recovery_time_quota(r, K, Y)
    level = theory.stable_equilibrium(r, K, Y)
    assert decay(theory.quota_stock, Y, level, years) == pytest.approx(1 / np.e, rel=1e-3)
    assert theory.recovery_ratio_quota(r, K, Y) == pytest.approx(years * r)
    ratios = theory.recovery_ratio_effort_low, theory.recovery_ratio_effort_high
    for E, ratio in zip(theory.efforts_for_yield(r, K, Y), ratios, strict=True):
        assert theory.effort_yield(r, K, E) == pytest.approx(Y)
        years, level = theory.recovery_time_effort(r, E), theory.effort_equilibrium(r, K, E)
        assert decay(theory.effort_stock, E, level, years) == pytest.approx(1 / np.e, rel=1e-3)
        assert ratio(r, K, Y) == pytest.approx(years * r)


@given(rates, capacities, shares)
def test_the_largest_safe_quota_divides_life_from_death(r, K, u0):
    h = theory.max_safe_quota(r, K, u0 * K)
    assert theory.extinction_time(r, K, u0 * K, h) == np.inf
    assert theory.quota_stock(r, K, u0 * K, h, 2000 / r) >= min(u0, 0.5) * K * (1 - 1e-9)
    assert theory.extinction_time(r, K, u0 * K, h * (1 + 1e-9)) < np.inf
    errors = np.linspace(0.9, 1.1, 5)
    survived = theory.max_safe_quota(r * errors[:, None], K * errors, u0 * K)
    assert theory.robust_quota(r, K, u0 * K, 0.1) == pytest.approx(survived.min())


@given(rates, capacities, shares, logs(1e-9, 1))
def test_equilibria_are_roots_that_are_never_reached(r, K, u0, share):
    h = share * r * K / 4
    for level in (theory.unstable_equilibrium(r, K, h), theory.stable_equilibrium(r, K, h)):
        assert r * level * (1 - level / K) == pytest.approx(h, rel=1e-6)
        if level != u0 * K:
            assert theory.quota_time_to_level(r, K, u0 * K, h, level) == np.inf
    limit = theory.effort_equilibrium(r, K, share * r)
    if limit != u0 * K:
        assert theory.effort_time_to_level(r, K, u0 * K, share * r, limit) == np.inf


@given(rates, capacities, shares, st.one_of(st.just(0.0), shares), spans)
def test_the_quota_to_reach_a_level_reaches_it(r, K, u0, u, tau):
    h = theory.quota_to_reach(r, K, u0 * K, u * K, tau / r)
    if np.isnan(h):
        assert theory.logistic_stock(r, K, u0 * K, tau / r) < u * K
    elif u == 0:
        assert theory.extinction_time(r, K, u0 * K, h) == pytest.approx(tau / r)
    else:
        assert theory.quota_stock(r, K, u0 * K, h, tau / r) == pytest.approx(u * K)


def test_schedules_match_integration():
    plan = [0.0, 0.3, 0.9, 0.1, 0.5]
    r, growth = np.array([0.4, 0.8]), theory.Growth(0.8, 10)

    def now(t):
        return plan[min(int(t), 4)]

    by_effort = theory.effort_schedule_stock(r, 10, 3, plan)
    assert theory.varying_effort_stock(r, 10, 3, now, 5) == pytest.approx(by_effort, rel=1e-7)
    by_quota = theory.quota_schedule_stock(r, 10, 3, plan)
    assert theory.harvest_path(growth, 3, lambda t, x: now(t), 5) == pytest.approx(by_quota[1])


def test_a_seasonal_effort_matches_its_integral_formula():
    def G(t):
        return 0.5 * t - 0.3 * (t + np.sin(2 * np.pi * t) / (2 * np.pi))

    exact = 3 * np.exp(G(7.3)) / (1 + 0.15 * quad(lambda t: np.exp(G(t)), 0, 7.3, limit=200)[0])
    found = theory.varying_effort_stock(
        0.5, 10, [3, 0], lambda t: 0.3 * (1 + np.cos(2 * np.pi * t)), 7.3
    )
    assert found == pytest.approx([exact, 0], rel=1e-7)


def test_a_dead_stock_stays_dead():
    assert theory.quota_schedule_stock(0.08, 4e5, 7e4, [4e4, 4e4] + [0] * 50) == 0
    # The tangent that solves the equation comes back from infinity; the stock must not.
    assert not theory.quota_stock(1, 1, 0.9, 0.5, np.linspace(3.2, 100, 999)).any()
    assert theory.effort_stock(1, 1, 0, 0, 1e4) == theory.quota_stock(1, 1, 0, 0, 1e4) == 0
    assert theory.quota_time_to_level(1, 1, 0, 0, 0.5) == np.inf
    assert theory.effort_time_to_level(1, 1, 0, 0, 0.5) == np.inf
    reopened = theory.harvest_path(theory.Growth(1, 1), 0.5, lambda t, x: 5 * (t < 1), [2, 20])
    assert not reopened.any()


def test_extreme_draws_give_no_nan_or_overflow():
    rng = np.random.default_rng(1)
    r, K, u0, u, pressure, tau = (
        10 ** rng.uniform([-6, -9, -20, -20, -12, -9], [3, 15, 3, 3, 6, 3], (20_000, 6)).T
    )
    pressure[::4] = rng.choice([0, *NEAR_ONE], 5000)
    x0, x, h, E, t = u0 * K, u * K, pressure * r * K / 4, pressure * r, tau / r
    for amount in (
        theory.quota_stock(r, K, x0, h, t),
        theory.effort_stock(r, K, x0, E, t),
        theory.effort_total_catch(r, K, x0, E, t),
    ):
        assert np.all(np.isfinite(amount) & (amount >= 0))
    assert np.all(theory.extinction_time(r, K, x0, h) > 0)
    assert np.all(theory.quota_time_to_level(r, K, x0, h, x) > 0)
    assert np.all(theory.effort_time_to_level(r, K, x0, E, x) > 0)


def test_draws_broadcast_and_are_left_untouched():
    r, h = np.array([[0.07], [0.09]]), np.array([0.0, 4000, 9000])
    table = theory.quota_stock(r, 4e5, 7e4, h, 10)
    assert table.tolist() == [[theory.quota_stock(a, 4e5, 7e4, b, 10) for b in h] for a in r.flat]
    assert r.tolist() == [[0.07], [0.09]]
    assert theory.extinction_time([], 1, 1, 1).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.msy(-0.1, 1), "r must be above zero: got -0.1"),
        (lambda: theory.extinction_time(1, [1, 0], 1, 1), "K must be above zero"),
        (lambda: theory.quota_stock(1, 1, 1, -1, 1), "h must be zero or more"),
        (lambda: theory.effort_stock(1, 1, np.nan, 1, 1), "x0 must be a finite"),
        (lambda: theory.logistic_stock(1, 1, "many", 1), "x0 must be a number"),
        (lambda: theory.max_safe_quota([1, 2], [1, 2, 3], 1), "shapes do not match"),
        (lambda: theory.robust_quota(1, 1, 1, 10), "err is a share"),
        (lambda: theory.quota_schedule_stock(1, 1, 1, 0.1), "one value for each year"),
        (lambda: theory.msy(1, 1, "ricker"), "no growth law"),
        (lambda: theory.msy(1, 1, "power"), "needs alpha"),
        (lambda: theory.msy(1, 1, alpha=2), "has no alpha"),
        (lambda: theory.msy(1, 1, "allee", K0=2), "K0 must be below K"),
        (lambda: theory.cournot_harvest([1, 2], 1, 1, 1), "one slope"),
    ],
)
def test_bad_values_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
