"""A new term of the prior is one function and one entry in a list."""

import numpy as np
import pytest

import harvestfit
from harvestfit.inference.storage import from_tree, to_tree
from harvestfit.model import terms
from harvestfit.simulate import Truth, simulate


class EndsHigh:
    """A toy term: the last B/K is lognormal around 0.8."""

    name = "ends_high"

    def log_density(self, draws):
        return -0.5 * ((draws.log_depletion[-1] - np.log(0.8)) / 0.3) ** 2

    def describe(self):
        return {"median": 0.8}


@pytest.fixture(scope="module")
def plain():
    simulation = simulate(Truth(), np.full(15, 60.0), np.random.default_rng(1))
    return harvestfit.fit(simulation.stock(sampler={"ess": 2000}))


def test_a_toy_term_weights_the_posterior_by_its_density(plain, monkeypatch):
    monkeypatch.setattr(terms, "TERMS", [*terms.TERMS, lambda stock: EndsHigh()])
    fit = harvestfit.fit(plain.stock)
    before, after = plain.sampled.log_depletion[-1], fit.sampled.log_depletion[-1]
    expected = np.average(before, weights=np.exp(EndsHigh().log_density(plain.sampled)))
    assert abs(expected - before.mean()) > 0.08
    assert after.mean() == pytest.approx(expected, abs=0.03)
    assert fit.summary()["priors"]["ends_high"] == {"median": 0.8}


def test_a_stored_fit_gives_back_the_same_numbers(plain):
    again = from_tree(to_tree(plain), plain.stock)
    assert again.summary() == plain.summary()
    assert np.array_equal(again.start(2000).depletion, plain.start(2000).depletion)
