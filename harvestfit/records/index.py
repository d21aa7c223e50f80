"""The index that a fitted model predicts, and the errors of its years."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from harvestfit.arrays import Floats
from harvestfit.records.glm import Regression
from harvestfit.records.terms import Term, indicators, joined

_GROUPS_AT_ONCE = 2_000
_WIDEST_CREEP = 0.25
"""The sd of the widest prior on creep that a fit accepts. The trend is then all but unknown."""


def predicted(
    terms: Sequence[Term], parts: Sequence[Regression], area_sizes: Floats
) -> tuple[Floats, list[Floats]]:
    """Return the index, with a mean of 1, and its log's gradient in each part's coefficients.

    I[t] = Σ size[a] p[t, a] μ[t, a] over the areas a, where p is the chance of a catch and μ is
    its mean rate. A lognormal's exp(σ² / 2) is the same in every year, and so cancels.
    """
    grid, years = joined([term.grid for term in terms]), terms[0].grid
    factors, slopes = zip(*(part.factor(grid) for part in parts), strict=True)
    cells = np.prod(factors, axis=0) * np.tile(area_sizes, terms[0].levels)
    index = years.T @ cells
    gradients = [(years.T * (cells * s) @ grid).toarray() / index[:, None] for s in slopes]
    return index / index.mean(), [each - index / index.sum() @ each for each in gradients]


def covariance(
    terms: Sequence[Term],
    parts: Sequence[Regression],
    gradients: Sequence[Floats],
    groups: NDArray[np.intp],
) -> Floats:
    """Return the covariance of the log index, when the records of a group are alike.

    This is the sandwich J H⁻¹ S'S H⁻¹ J' of Liang and Zeger (1986),
    https://doi.org/10.1093/biomet/73.1.13, with the scores S summed by group, over both parts
    at once. It misses what the fit absorbs, so two sums of the same form are added to it.
    """
    scores, responses, missed = [], [], np.zeros((terms[0].levels, terms[0].levels))
    for part, gradient in zip(parts, gradients, strict=True):
        weights, residuals = part.working
        by_group = indicators(groups[part.used], groups.max() + 1).T.tocsr()
        information = (part.matrix.T * weights @ part.matrix).toarray()
        inverse = linalg.inv(information + np.diag(part.precision), overwrite_a=True)
        responses.append(inverse @ gradient.T)
        scores.append(by_group * (weights * residuals) @ part.matrix)
        missed += _absorbed(part, by_group, inverse, responses[-1])
        missed += _unfished(part, terms[-1], responses[-1])
    score, response = joined(scores), np.vstack(responses)
    return np.asarray(response.T @ (score.T @ score @ response) + missed)


def _absorbed(
    part: Regression, by_group: sparse.csr_array, inverse: Floats, response: Floats
) -> Floats:
    """Return the covariance from the share of each group's error that its leverage hides.

    A year's only vessel has no residual at all. That share takes the variance of a usual group.
    """
    weights, residuals = part.working
    by_group = by_group[by_group @ weights > 0]
    weight, sums = by_group @ weights, by_group * weights @ part.matrix
    chunks = (sums[at : at + _GROUPS_AT_ONCE] for at in range(0, len(weight), _GROUPS_AT_ONCE))
    leverage = np.concatenate([(c * (c @ inverse)).sum(axis=1) for c in chunks]) / weight
    mean = by_group @ (weights * residuals) / weight
    hidden = leverage * variance_of_means(mean, weight, part.dispersion, 1 - leverage)
    return np.asarray(response.T @ (sums.T * hidden @ sums @ response))


def variance_of_means(
    mean: Floats, weight: Floats, dispersion: float, unabsorbed: Floats | float = 1.0
) -> Floats:
    """Return φ / w + τ² for each group's mean residual, with τ² by the method of moments."""
    excess = np.sum(weight * mean**2 - unabsorbed * dispersion)
    return np.asarray(dispersion / weight + max(excess, 0) / (np.sum(unabsorbed * weight) + 1))


def _unfished(part: Regression, last: Term, response: Floats) -> Floats | float:
    """Return the covariance from filling areas, whose departures are as large as those seen."""
    if last.role != "area_trends":
        return 0.0
    cells = slice(-last.levels, None)
    fished = part.matrix[:, cells].sum(axis=0) > 0
    pull = response[cells] * part.precision[cells, None]
    return np.asarray(pull.T @ pull * np.mean(part.coefficients[cells][fished] ** 2))


def holding_error(terms: Sequence[Term], parts: Sequence[Regression], area_sizes: Floats) -> Floats:
    """Return how the log index would move if other terms were held as for the median record.

    The commonest levels are often the best ones, where the chance of a catch is high and falls
    little with the stock. That choice is arbitrary, so its effect counts as an error.
    """
    presence, roles = parts[0], np.repeat([t.role for t in terms], [t.levels for t in terms])
    held = presence.coefficients * np.isin(roles, ("vessel", "factor", "smooth"))
    shift = np.median(presence.matrix @ held) - (joined([t.grid for t in terms]) @ held)[0]
    moved = replace(presence, coefficients=presence.coefficients + shift * (roles == "year"))
    first, second = (predicted(terms, [p, *parts[1:]], area_sizes)[0] for p in (presence, moved))
    return np.asarray(np.log(second / first))


def slope_weights(years: NDArray[np.integer]) -> Floats:
    """Return the weights that turn a series into its least-squares slope a year."""
    centred = years - years.mean()
    return np.asarray(centred / (centred @ centred))


def trend_se(years: NDArray[np.integer], errors: Floats) -> float:
    """Return the sd of the log index's slope that comes from its years' errors being correlated.

    The stock's fit takes the years as independent, and this as the sd of a prior on creep.
    """
    weights = slope_weights(years)
    excess = float(weights @ errors @ weights - weights**2 @ np.diag(errors))
    return min(max(excess, 0.0) ** 0.5, _WIDEST_CREEP)
