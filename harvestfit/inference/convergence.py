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


def diagnose(headline: Floats, everything: Floats) -> Convergence:
    """Take ESS over ``headline`` and R-hat over ``everything``, both (quantity, chain, draw).

    A chain is one ensemble, with each walker's steps in a row, so that the autocorrelation
    along it is the walkers' own.
    """
    from arviz_stats.base import array_stats

    return Convergence(
        ess_bulk=float(np.min(array_stats.ess(headline, method="bulk"))),
        ess_tail=float(np.min(array_stats.ess(headline, method="tail", prob=(0.05, 0.95)))),
        rhat=float(np.max(array_stats.rhat(everything))),
    )
