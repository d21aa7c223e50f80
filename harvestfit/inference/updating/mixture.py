"""A fit's draws as a mixture of a few normal parts, in the layout of ``kalman``."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.inference.updating.indices import FutureIndex
from harvestfit.model.draws import Draws
from harvestfit.model.state import StockState
from harvestfit.model.terms import exploitation, msy

_SPLITS = 3
_FEWEST_DRAWS = 25  # In a part.


class Mixture(NamedTuple):
    """Arrays whose first axis is the part."""

    means: Floats
    covs: Floats
    weights: Floats
    known: Floats


def _halves(features: Floats, draws: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """Cut a group of draws in two, across the direction in which it is widest."""
    if len(draws) < 2 * _FEWEST_DRAWS:
        return [draws]
    widest = np.linalg.eigh(np.cov(features[:, draws]))[1][:, -1]
    return np.array_split(draws[np.argsort(widest @ features[:, draws], kind="stable")], 2)


def _groups(features: Floats) -> list[NDArray[np.intp]]:
    scaled = features / np.maximum(features.std(axis=1, keepdims=True), 1e-6)
    groups = [np.arange(features.shape[1])]
    for _ in range(_SPLITS):
        groups = [half for group in groups for half in _halves(scaled, group)]
    return groups


def mixture_of(state: StockState, draws: Draws, indices: list[FutureIndex]) -> Mixture:
    """Group like draws into parts, which between them keep the draws' mean and covariance."""
    d, zero = state.dynamics, np.zeros(len(state))
    x, log_r, log_k = np.log(np.maximum(state.depletion, 1e-3)), np.log(d.r), np.log(d.K)
    levels = [index.level + index.beta * log_k for index in indices]
    # Indices fix their ratios to each other well. What stays in doubt is the scale they share.
    scale = np.mean(levels, axis=0) if indices else zero
    beta = np.mean([index.beta for index in indices], axis=0) if indices else zero + 1
    used, log_msy = zero, zero
    if draws.catch.any():
        used = exploitation.log_exploitation(draws)
        log_msy = msy.log_msy(draws) + np.log(draws.catch.max())
    normal = np.array([x, state.deviation, log_r, log_k, scale / beta.mean(), used])
    # The filter does not foresee covariates, so what they do to growth counts as noise.
    covariates = np.sum(state.forcing.effects**2, axis=0) if state.forcing else zero
    known = [*d.laws, zero + np.log(d.msy_depletion), d.sigma**2, d.rho, covariates]
    known.append(log_msy - log_r - log_k)
    for index, level in zip(indices, levels, strict=True):
        rest = level - index.beta * normal[4]
        known += [rest, index.beta, index.drift, index.sd**2 + 1e-12]
    table = np.array(known, dtype=float)
    groups = _groups(np.array([x, log_r, log_k, np.log(d.sigma + 1e-9), *np.array(d.laws, float)]))
    typical = np.array([table[:, group].mean(axis=1) for group in groups])
    typical[:, 1] = typical[:, 1].round()
    return Mixture(
        np.array([normal[:, group].mean(axis=1) for group in groups]),
        np.array([np.cov(normal[:, group], bias=True) for group in groups]),
        np.array([len(group) / len(state) for group in groups]),
        typical,
    )
