"""Whether the ensembles have converged, by the diagnostics of Vehtari and others (2021).

They are worked out here because ArviZ's took a fifth of a fit's time, and a second to import in
every job. The tests hold them to ArviZ's values.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from harvestfit.arrays import Floats

RHAT_LIMIT = 1.01
RHAT_DISAGREE = 1.1
"""Above this the ensembles describe different posteriors, and are not pooled."""


@dataclass(frozen=True)
class Convergence:
    """The lowest effective sample sizes and the highest R-hat."""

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
    flat = chains.ravel()
    starts = np.flatnonzero(np.diff(flat, prepend=np.nan))  # A rejected move repeats its draw.
    repeats = np.diff(starts, append=len(flat))
    _, which = np.unique(flat[starts], return_inverse=True)
    counts = np.bincount(which, repeats).astype(np.intp)
    scores = _scores_by_rank(len(flat))[2 * counts.cumsum() - counts - 1]
    return np.repeat(scores[which], repeats).reshape(chains.shape)


def _effective_size(chains: Floats) -> float:
    """Return the ESS, summing autocorrelations by Geyer's initial monotone sequence."""
    length, means = chains.shape[1], chains.mean(axis=1, keepdims=True)
    padded = 2 ** math.ceil(math.log2(2 * length))
    spectrum = np.fft.rfft(chains - means, padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=0)
    covariance = np.fft.irfft(power)[:length] / length
    within, total = covariance[0] * length / (length - 1), covariance[0] + means.var(ddof=1)
    if not total > 0:
        return 0.0
    correlation = 1 - (within - covariance) / total
    correlation[0] = 1.0
    pairs = correlation[: (length - 3) // 2 * 2].reshape(-1, 2).sum(axis=1)
    pairs = np.minimum.accumulate(pairs[np.logical_and.accumulate(pairs > 0)])
    time = 2 * pairs.sum() - 1 + max(correlation[2 * len(pairs)], 0.0)
    return chains.size / max(time, 1 / math.log10(chains.size))


def sample_sizes(draws: Floats) -> tuple[float, float]:
    """Return the lowest bulk and tail ESS of ``draws``, which are (quantity, chain, draw).

    A chain is one ensemble, with each walker's steps in a row, so that the autocorrelation
    along it is the walkers' own.
    """
    halves = [_halved(chains) for chains in draws]
    tails = (each <= limit for each in halves for limit in np.quantile(each, [0.05, 0.95]))
    bulk = min(_effective_size(_normal_scores(each)) for each in halves)
    return float(bulk), float(min(map(_effective_size, tails)))


def _rhat(chains: Floats) -> float:
    length, within = chains.shape[1], chains.var(axis=1, ddof=1).mean()
    return float(np.sqrt((length - 1) / length + chains.mean(axis=1).var(ddof=1) / within))


def highest_rhat(draws: Floats) -> float:
    """Return the highest R-hat of the draws' ranks, and of their distances from the median."""
    halves = [_halved(chains) for chains in draws]
    folded = [np.abs(each - np.median(each)) for each in halves]
    return float(np.max([_rhat(_normal_scores(each)) for each in halves + folded]))
