"""Our ESS and R-hat against ArviZ's."""

import numpy as np
import pytest
from arviz_stats.base import array_stats

from harvestfit.inference.sampling.convergence import highest_rhat, sample_sizes


@pytest.mark.parametrize(("stay", "shift"), [(0.3, 0.0), (0.9, 0.0), (0.6, 0.4)])
def test_the_diagnostics_are_those_of_arviz(stay, shift):
    """The chains are skewed and repeat their draws, as after rejected moves. One may sit apart."""
    rng = np.random.default_rng(1)
    fresh = rng.lognormal(size=(2, 4, 3001))
    last_move = np.maximum.accumulate(np.arange(3001) * (rng.random(fresh.shape) > stay), axis=2)
    draws = np.take_along_axis(fresh, last_move, axis=2) + shift * np.array([[0], [0], [0], [1]])
    bulk = array_stats.ess(draws, method="bulk").min()
    tail = array_stats.ess(draws, method="tail", prob=(0.05, 0.95)).min()
    assert sample_sizes(draws) == pytest.approx((bulk, tail), rel=1e-3)
    assert highest_rhat(draws) == pytest.approx(array_stats.rhat(draws).max(), abs=1e-4)
