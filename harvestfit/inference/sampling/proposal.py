"""A density close to the posterior, to propose points from.

Each margin is first made Gaussian by a piecewise linear map. A mixture of t distributions is then
fitted, with one wide component added so that no tail is left uncovered.
"""

import math
from statistics import NormalDist

import numpy as np

from harvestfit.arrays import Floats, quantile_table

_SCORES = np.array([-2.2, -1.5, -0.75, 0.0, 0.75, 1.5, 2.2])
_LEVELS = [NormalDist().cdf(score) for score in _SCORES]
_FAR = 1e6  # The outer pieces run this many sd further.
_WIDE_SHARE = 0.06
_WIDE_VARIANCE = 2.5
_EM_STEPS = 8
_MOST_POINTS = 6000


class _Margins:
    """The map between each coordinate and its normal score. Arrays are (coordinate, point)."""

    def __init__(self, points: Floats) -> None:
        knots = quantile_table(points.T, _LEVELS).T
        mean_slope = np.maximum(points.std(axis=1, keepdims=True), 1e-9)
        slopes = np.maximum(np.diff(knots) / np.diff(_SCORES), 0.2 * mean_slope)
        slopes = np.column_stack([slopes[:, 0], slopes, slopes[:, -1]])
        self.scores = np.concatenate([[-_FAR], _SCORES, [_FAR]])
        rises = np.cumsum(slopes * np.diff(self.scores), axis=1)
        rises = np.column_stack([np.zeros(len(points)), rises])
        middle = len(_SCORES) // 2
        self.knots = rises - rises[:, [middle + 1]] + knots[:, [middle]]
        self.log_slopes = np.log(slopes)

    def to_scores(self, points: Floats) -> Floats:
        pairs = zip(points, self.knots, strict=True)
        return np.array([np.interp(row, knots, self.scores) for row, knots in pairs])

    def to_points(self, scores: Floats) -> Floats:
        pairs = zip(scores, self.knots, strict=True)
        return np.array([np.interp(row, self.scores, knots) for row, knots in pairs])

    def log_stretch(self, scores: Floats) -> Floats:
        pieces = sum((scores > score).view(np.int8) for score in _SCORES)
        return np.take_along_axis(self.log_slopes, np.asarray(pieces), axis=1).sum(axis=0)


class Proposal:
    """The density fitted to ``points``, which are worth about ``effective`` independent ones."""

    def __init__(self, points: Floats, effective: float, rng: np.random.Generator) -> None:
        dimension = points.shape[1]
        columns = np.ascontiguousarray(points[:: math.ceil(len(points) / _MOST_POINTS)].T)
        self._margins = _Margins(columns)
        self._freedom = 10.0 + 2 * dimension
        scores = self._margins.to_scores(columns)
        unknowns = dimension * (dimension + 3) / 2
        components = int(np.clip(effective / (6 * unknowns), 1, 5))
        whole = np.cov(scores) + 1e-6 * np.eye(dimension)
        shrink = min(dimension / effective, 0.5)
        whole = (1 - shrink) * whole + shrink * np.diag(np.diag(whole))
        weights, means, covariances = _mixture(scores, whole, components, effective, rng)
        self._weights = np.append((1 - _WIDE_SHARE) * weights, _WIDE_SHARE)
        self._means = np.vstack([means, scores.mean(axis=1)])
        self._factors = np.linalg.cholesky([*covariances, _WIDE_VARIANCE * whole])
        self._whiteners = np.linalg.inv(self._factors)
        self._log_heights = (
            np.log(self._weights)
            - _log_volumes(self._factors)
            + math.lgamma((self._freedom + dimension) / 2)
            - math.lgamma(self._freedom / 2)
            - dimension / 2 * math.log(self._freedom * math.pi)
        )

    def draw(self, rng: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        """Return points, and the log density of each."""
        dimension = self._means.shape[1]
        noise = rng.standard_normal((dimension, size))
        noise *= np.sqrt(self._freedom / rng.chisquare(self._freedom, size))
        blocks = np.split(noise, np.cumsum(rng.multinomial(size, self._weights))[:-1], axis=1)
        parts = zip(self._means, self._factors, blocks, strict=True)
        scores = np.hstack([mean[:, None] + factor @ block for mean, factor, block in parts])
        order = rng.permutation(size)
        return self._margins.to_points(scores).T[order], self._log_density(scores)[order]

    def log_density(self, points: Floats) -> Floats:
        return self._log_density(self._margins.to_scores(points.T))

    def _log_density(self, scores: Floats) -> Floats:
        distances = _distances(scores, self._means, self._whiteners)
        power = (self._freedom + len(scores)) / 2
        terms = self._log_heights[:, None] - power * np.log(1 + distances / self._freedom)
        top = terms.max(axis=0)
        return top + np.log(np.exp(terms - top).sum(axis=0)) - self._margins.log_stretch(scores)


def _log_volumes(factors: Floats) -> Floats:
    return np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)


def _distances(scores: Floats, means: Floats, whiteners: Floats) -> Floats:
    """Return the squared Mahalanobis distance by component and point."""
    white = whiteners @ scores
    white -= whiteners @ means[:, :, None]
    return np.einsum("kdn,kdn->kn", white, white)


def _mixture(
    scores: Floats, whole: Floats, components: int, effective: float, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Fit Gaussians by EM, each pulled towards ``whole`` so that none collapses on a few points."""
    dimension, size = scores.shape
    if components == 1:
        return np.ones(1), scores.mean(axis=1)[None], whole[None]
    weights = np.full(components, 1 / components)
    means = scores[:, rng.choice(size, components, replace=False)].T
    covariances = np.array([whole] * components)
    pull = dimension * size / effective
    for _ in range(_EM_STEPS):
        factors = np.linalg.cholesky(covariances)
        heights = np.log(weights) - _log_volumes(factors)
        terms = heights[:, None] - 0.5 * _distances(scores, means, np.linalg.inv(factors))
        shares = np.exp(terms - terms.max(axis=0))
        shares /= shares.sum(axis=0)
        counts = shares.sum(axis=1) + 1e-9
        weights = (counts + pull) / (counts + pull).sum()
        means = shares @ scores.T / counts[:, None]
        scatter = (shares[:, None] * scores) @ scores.T
        scatter -= counts[:, None, None] * means[:, :, None] * means[:, None, :]
        covariances = (scatter + pull * whole) / (counts + pull)[:, None, None]
    return weights, means, covariances
