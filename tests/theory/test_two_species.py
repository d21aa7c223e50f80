"""Two species: closed forms, general equilibria and paths, each against the others."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import root

from harvestfit import theory
from harvestfit.theory import Pair

pytestmark = pytest.mark.filterwarnings("error")


def together(pair):
    return [point for point in pair.equilibria() if min(point.stocks) > 0]


@pytest.mark.parametrize("quotas", [(0, 0), (1, 0), (0, 1), (1, 1)])
def test_predation_is_a_centre_under_efforts_and_unstable_under_quotas(quotas):
    rng = np.random.default_rng(4)
    for draw in rng.uniform(0.1, 1, (25, 8)):
        terms = draw[:4] * [2, 1e-1, 1, 1e-2] + [0.2, 0, 0, 0]
        harvest = dict(zip(("E1", "E2", "h1", "h2"), draw[4:] * [0.2, 1, *quotas], strict=True))
        (point,) = together(Pair.predation(*terms).harvested(**harvest))
        prey = theory.prey_equilibrium(*terms, **harvest)
        assert point.stocks == pytest.approx((prey, theory.predator_equilibrium(*terms, **harvest)))
        assert point.kind.startswith("unstable" if any(quotas) else "centre")


def test_no_predator_lives_on_prey_that_is_fished_out():
    assert np.isnan(theory.predator_equilibrium(1, 0.1, 0.5, 0.02, E1=1.5))


def test_competition_outcomes_match_long_paths():
    terms = np.random.default_rng(5).uniform(0.2, 1, (8, 200))
    terms[6:] -= 0.2
    # A near tie takes too long to settle.
    g1, g2 = terms[:2] - terms[6:]
    margins = np.abs([g1, g2, g1 - g2 * terms[3] / terms[5], g2 - g1 * terms[4] / terms[2]])
    terms = terms[:, margins.min(axis=0) > 0.03]
    outcomes = theory.competition_outcome(*terms)
    pair = Pair.competition(*terms[:6]).harvested(*terms[6:])
    ends = [pair.paths(*start, 2000, 1e-12)[:, 0] for start in ((1, 1e-6), (1e-6, 1))]
    alive = np.hstack(ends) > 0
    expected = {
        "1 wins": [1, 0, 1, 0],
        "2 wins": [0, 1, 0, 1],
        "coexistence": [1, 1, 1, 1],
        "start decides": [1, 0, 0, 1],
        "both lost": [0, 0, 0, 0],
    }
    assert set(outcomes) == set(expected)
    assert alive.tolist() == [expected[outcome] for outcome in outcomes]
    point = np.stack([theory.competition_n1(*terms), theory.competition_n2(*terms)], axis=-1)
    both = outcomes == "coexistence"
    assert ends[0][both] == pytest.approx(point[both])


@pytest.mark.parametrize("coupling", [(1, 1), (0, 1), (1, 0), (0, 0), (1e-9, 1)])
def test_every_equilibrium_under_quotas_is_found(coupling):
    rng = np.random.default_rng(6)
    for draw in rng.uniform(0.3, 1, (6, 8)):
        terms = draw * [1, 1, 1, *(0.6 * np.array(coupling)), 1, 0.03, 0.03]
        pair = Pair.competition(*terms[:6]).harvested(0, 0, *terms[6:])

        def excess(n, pair=pair):
            return n * (pair.g + pair.m @ n) - pair.h

        tries = (root(excess, start, tol=1e-13) for start in 10 ** rng.uniform(-2, 0.6, (150, 2)))
        roots = {tuple(t.x.round(6)) for t in tries if max(abs(t.fun)) < 1e-12 and min(t.x) > 0}
        assert {tuple(np.round(point.stocks, 6)) for point in together(pair)} == roots


def test_quotas_can_make_weak_competitors_unstable():
    pair = Pair.competition(1, 1, 1, 0.5, 0.5, 1)
    assert [point.stable for point in together(pair)] == [True]
    assert {point.stable for point in together(pair.harvested(h1=0.15, h2=0.15))} == {False}


def test_equilibria_do_not_depend_on_the_units():
    def points(s1, s2):
        pair = Pair.competition(1, 0.8, 1 / s1, 0.4 / s2, 0.3 / s1, 1 / s2)
        found = pair.harvested(h1=0.05 * s1, h2=0.03 * s2).equilibria()
        return np.array([point.stocks for point in found]) / [s1, s2], [p.kind for p in found]

    (plain, kinds), (scaled, scaled_kinds) = points(1, 1), points(1e9, 1e-3)
    assert scaled == pytest.approx(plain)
    assert scaled_kinds == kinds


def test_the_jacobian_matches_differences():
    pair = Pair.competition(1, 0.4, 0.01, 0.004, 0.006, 0.02).harvested(0.1, 0.05, 2, 1)
    at = np.array([30.0, 10.0])
    columns = [(pair.change(*(at + d)) - pair.change(*(at - d))) / 2 for d in np.eye(2)]
    assert pair.jacobian(*at) == pytest.approx(np.transpose(columns))


def test_paths_match_scipy_and_the_lost_stay_lost():
    pair = Pair.predation(1, 0.1, 0.5, 0.02).harvested(h1=2, h2=0.5)
    t = np.linspace(0, 30, 7)
    exact = solve_ivp(lambda _, n: pair.change(*n), (0, 30), [30, 9], t_eval=t, rtol=1e-11).y.T
    assert pair.paths(30, 9, t) == pytest.approx(exact, rel=1e-4)
    predators = pair.paths(30, 9, np.arange(1000))[:, 1]
    assert predators[np.argmax(predators == 0) :].tolist() == [0] * (predators == 0).sum()
    assert predators[-1] == 0


def test_a_quota_can_kill_the_prey_first():
    pair = Pair.predation(1, 0.1, 0.5, 0.02).harvested(h1=5, h2=0.01)
    prey, predators = pair.paths(10, 15, 3)[0]
    assert prey == 0 < predators
