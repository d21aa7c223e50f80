"""The sampler on densities whose answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import gamma, norm

import harvestfit
from harvestfit.checks import convergence
from harvestfit.checks.review import Review
from harvestfit.inference.sampling.convergence import Convergence, Goal
from harvestfit.inference.sampling.sampler import sample
from harvestfit.simulate import Truth, simulate


class Banana:
    """exp(x) is gamma and y is normal around x², seen through unbiased lognormal noise."""

    dimension, cost = 2, 1.0

    def start(self, rng, size, attempt):
        return rng.normal(0, 2, (size, 2))

    def headline(self, points):
        return np.moveaxis(points, -1, 0)

    def __call__(self, points, rng):
        x, y = points.T
        noise = 0.3 + 0.4 * (x > 1)  # Its size varies, which would bias a careless sampler.
        exact = 3 * x - np.exp(x) - 0.5 * (y - x**2) ** 2
        return exact + noise * rng.standard_normal(len(x)) - noise**2 / 2, points.copy()

    def tune(self, points, blobs, rng):
        pass

    def steady(self):
        pass


class TwoModes(Banana):
    """Two far modes, of which the left is e³ times the higher. Ensembles start at each in turn."""

    started = 0

    def start(self, rng, size, attempt):
        self.started += 1
        return rng.normal(30 * (-1) ** self.started, 1, (size, 2))

    def __call__(self, points, rng):
        left = points[:, 0] < 0
        spread = (points - np.where(left, -30, 30)[:, None]) ** 2
        return 3.0 * left - 0.5 * spread.sum(axis=1), points.copy()


class Stuck(Banana):
    """Only the origin is possible, so no walker ever moves."""

    def start(self, rng, size, attempt):
        return np.zeros((size, 2))

    def __call__(self, points, rng):
        return np.where(points.any(axis=1), -np.inf, 0.0), points.copy()


def test_chains_that_never_move_end_unconverged():
    chains = sample(Stuck(), Goal(400, attempts=1), np.random.default_rng(1))
    assert chains.convergence.ess == 0 and chains.convergence.disagree


def test_a_noisy_estimate_still_gives_the_exact_posterior_and_its_evidence():
    chains = sample(Banana(), Goal(4000), np.random.default_rng(1))
    assert chains.convergence.reaches(Goal(4000))
    x, y = chains.points.reshape(-1, 2).T
    for shares in (gamma.cdf(np.exp(x), 3), norm.cdf(y - x**2)):
        for level in (0.025, 0.25, 0.5, 0.75, 0.975):
            error = np.sqrt(level * (1 - level) / 4000)
            assert np.mean(shares < level) == pytest.approx(level, abs=4 * error)
    assert chains.log_evidence == pytest.approx(np.log(2 * np.sqrt(2 * np.pi)), abs=0.05)
    assert np.array_equal(chains.blobs, chains.points)


def test_ensembles_that_start_in_different_modes_weigh_them_rightly():
    chains = sample(TwoModes(), Goal(1000), np.random.default_rng(1))
    assert chains.convergence.reaches(Goal(1000))
    left = 1 / (1 + np.exp(-3))
    error = np.sqrt(left * (1 - left) / 1000)
    assert np.mean(chains.points[:, :, 0] < 0) == pytest.approx(left, abs=4 * error)


@pytest.mark.parametrize("off_by", [0.0, 1.0, 20.0])
def test_a_guess_good_or_poor_leaves_the_posterior_as_it_is(off_by):
    rng = np.random.default_rng(1)
    x = np.log(rng.gamma(3, size=1000))
    guess = np.column_stack([x, rng.normal(x**2) + off_by])
    chains = sample(Banana(), Goal(1000), rng, guess)
    x, y = chains.points.reshape(-1, 2).T
    assert np.mean(y - x**2) == pytest.approx(0, abs=4 / np.sqrt(1000))
    assert np.std(y - x**2) == pytest.approx(1, abs=4 / np.sqrt(2000))


def test_ensembles_that_never_meet_do_not_converge(monkeypatch):
    def far_off(self, rng, size):
        return np.zeros((size, 2)), np.zeros(size)

    monkeypatch.setattr("harvestfit.inference.sampling.proposal.Proposal.draw", far_off)
    chains = sample(TwoModes(), Goal(400), np.random.default_rng(1))
    assert chains.convergence.disagree


def test_a_fit_that_is_too_dear_stops_within_its_allowance():
    dear = Banana()
    dear.cost = 1e5  # The allowance then covers 10,000 evaluations.
    chains = sample(dear, Goal(20_000), np.random.default_rng(1))
    assert chains.evaluations < 15_000
    assert not chains.convergence.reaches(Goal(20_000))


def test_ensembles_that_disagree_are_not_pooled():
    simulation = simulate(Truth(), np.full(15, 60.0), np.random.default_rng(1))
    fit = harvestfit.fit(simulation.stock(sampler={"ess": 400})).model_only
    capacity = fit.sampled.dynamics.K.reshape(4, -1)
    capacity[2] *= 100
    sampling = replace(
        fit.sampling,
        convergence=Convergence(5.0, 5.0, 1.6),
        converged=False,
        mean_log_prob=(0.0, 0.0, 1.0, 0.0),
    )
    summary = replace(fit, sampling=sampling).summary()
    assert not summary["sampler"]["converged"]
    assert not summary["sampler"]["pooled"]
    assert summary["estimates"]["K"]["q50"] == pytest.approx(np.median(capacity[2]))
    apart = [each["K"]["q50"] for each in summary["sampler"]["ensembles"]]
    assert apart == pytest.approx(np.median(capacity, axis=1))
    check = convergence.check(Review(fit, sampling))
    assert check.result == "fail"
    assert "not pooled" in check.reason.render("en")


def test_priors_that_cannot_bear_the_catches_are_bad_input():
    simulation = simulate(Truth(), np.full(15, 60.0), np.random.default_rng(1))
    with pytest.raises(harvestfit.InputError, match="unit of the catch"):
        harvestfit.fit(simulation.stock(priors={"K": {"median": 1e-6, "log_sd": 0.1}}))
