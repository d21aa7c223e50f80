"""Whether the ensembles have converged."""

from dataclasses import dataclass

import numpy as np

from harvestfit.arrays import Floats

RHAT_LIMIT = 1.01
RHAT_DISAGREE = 1.1
"""Above this the ensembles describe different posteriors, and are not pooled."""


@dataclass(frozen=True)
class Convergence:
    """The lowest effective sample sizes and the highest R-hat (Vehtari et al. 2021)."""

    ess_bulk: float
    ess_tail: float
    rhat: float

    @property
    def ess(self) -> float:
        return min(self.ess_bulk, self.ess_tail)

    def reaches(self, ess: float) -> bool:
        return self.ess >= ess and self.rhat < RHAT_LIMIT

    @property
    def disagree(self) -> bool:
        return not self.rhat < RHAT_DISAGREE


def sample_sizes(draws: Floats) -> tuple[float, float]:
    """Return the lowest bulk and tail ESS of ``draws``, which are (quantity, chain, draw).

    A chain is one ensemble, with each walker's steps in a row, so that the autocorrelation
    along it is the walkers' own.
    """
    from arviz_stats.base import array_stats

    bulk = array_stats.ess(draws, method="bulk")
    tail = array_stats.ess(draws, method="tail", prob=(0.05, 0.95))
    return float(np.min(bulk)), float(np.min(tail))


def highest_rhat(draws: Floats) -> float:
    from arviz_stats.base import array_stats

    return float(np.max(array_stats.rhat(draws)))
