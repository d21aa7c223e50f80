"""Whether the ensembles have converged, by the diagnostics of Vehtari and others (2021).

See doi:10.1214/20-BA1221. They are worked out here because ArviZ's would take a fifth of a fit's
time, and a second to import in every job. The tests hold them to ArviZ's values.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from harvestfit.arrays import Floats, quantile_table

RHAT_LIMIT = 1.01
RHAT_DISAGREE = 1.1
"""Above this the ensembles describe different posteriors, and are not pooled."""


@dataclass(frozen=True)
class Goal:
    """The least bulk and tail ESS, the limit of R-hat, and how many ever longer tries to make."""

    ess: float
    rhat: float = RHAT_LIMIT
    attempts: int = 4

    @property
    def likely_ess(self) -> float:
        """About the ESS at which both are met. The highest R-hat is near 1 + 10 / ESS."""
        return max(self.ess, 10 / (self.rhat - 1))


@dataclass(frozen=True)
class Convergence:
    """The lowest effective sample sizes and the highest R-hat."""

    ess_bulk: float
    ess_tail: float
    rhat: float

    @property
    def ess(self) -> float:
        return min(self.ess_bulk, self.ess_tail)

    def reaches(self, goal: Goal) -> bool:
        return self.ess >= goal.ess and self.rhat < goal.rhat

    @property
    def disagree(self) -> bool:
        return not self.rhat < RHAT_DISAGREE


def _halved(chains: Floats) -> Floats:
    """Split each chain in two, so that drift within one counts as disagreement."""
    half = chains.shape[1] // 2
    return np.concatenate([chains[:, :half], chains[:, -half:]])


@lru_cache(maxsize=1)
def _scores_by_rank(size: int) -> Floats:
    """Return the normal score of each rank from 1 to ``size``, in steps of a half."""
    from scipy.special import ndtri

    return ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))


def _normal_scores(chains: Floats) -> Floats:
    """Replace each draw by the normal score of its rank. Ties share their mean rank."""
    order = np.argsort(chains, axis=None)
    ordered = chains.ravel()[order]
    edges = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
    scores = np.empty(chains.size)
    by_tie = _scores_by_rank(chains.size)[edges[:-1] + edges[1:] - 1]
    scores[order] = np.repeat(by_tie, edges[1:] - edges[:-1])
    return scores.reshape(chains.shape)


def _effective_size(chains: Floats) -> float:
    """Return the ESS, summing autocorrelations in pairs by Geyer's initial monotone sequence."""
    length, means = chains.shape[1], chains.mean(axis=1, keepdims=True)
    centred = chains - means

    def covariance(lag: int) -> float:
        return float(np.vecdot(centred[:, lag:], centred[:, : length - lag]).sum()) / chains.size

    within, total = covariance(0) * length / (length - 1), covariance(0) + means.var(ddof=1)
    if not total > 0:
        return 0.0
    time, pair, even = -1.0, math.inf, 1.0
    for lag in range(1, length - 3, 2):
        pair = min(pair, even + 1 - (within - covariance(lag)) / total)
        if pair <= 0:
            break
        time, even = time + 2 * pair, 1 - (within - covariance(lag + 1)) / total
    return chains.size / max(time + max(even, 0.0), 1 / math.log10(chains.size))


def sample_sizes(draws: Floats) -> tuple[float, float]:
    """Return the lowest bulk and tail ESS of ``draws``, which are (quantity, chain, draw).

    A chain is one ensemble, with each walker's steps in a row, so that the autocorrelation
    along it is the walkers' own.
    """
    halves = [_halved(chains) for chains in draws]
    tails = (
        each <= limit for each in halves for limit in quantile_table(each.ravel(), [0.05, 0.95])
    )
    bulk = min(_effective_size(_normal_scores(each)) for each in halves)
    return float(bulk), float(min(map(_effective_size, tails)))


def _rhat(chains: Floats) -> float:
    length, within = chains.shape[1], chains.var(axis=1, ddof=1).mean()
    return float(np.sqrt((length - 1) / length + chains.mean(axis=1).var(ddof=1) / within))


def highest_rhat(draws: Floats) -> float:
    """Return the highest R-hat of the draws' ranks, and of their distances from the median."""
    halves = [_halved(chains) for chains in draws]
    folded = [np.abs(each - quantile_table(each.ravel(), [0.5])) for each in halves]
    return float(np.max([_rhat(_normal_scores(each)) for each in halves + folded]))
