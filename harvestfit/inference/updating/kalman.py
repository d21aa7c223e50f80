"""The compiled Gaussian-sum filter, which takes a posterior through a year without a refit.

A posterior is a weighted mixture of normal *parts*. An extended Kalman filter moves each part, and
its weight follows how well it foresaw the indices (Alspach and Sorenson 1972,
doi:10.1109/TAC.1972.1100034).
"""

import math

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.compiled import inner_kernel, kernel
from harvestfit.model.distributions import LogT
from harvestfit.theory.step import discrete_year, integrate_year

# What a part is normal in: log B/K, the process deviation, log r, log K, an error that the scales
# of all indices share, and the log of the mean F/Fmsy so far.
SIZE = 6
X, E, LOG_R, LOG_K, SCALE, EXPLOITATION = range(SIZE)
# What a part takes as known. Each index adds its log value at B = K, its β, drift and variance.
SHAPE, DISCRETE, LOG_PEAK, VARIANCE, RHO, COVARIATES, MSY_OVER_RK, FIRST_INDEX = range(8)
PER_INDEX = 4

_FREEDOM = LogT.FREEDOM
_LEAST_LEFT = 0.05  # A part that the catch would empty keeps this share, and loses weight.
_EMPTIED = 0.01
_NEGLIGIBLE = 1e-4  # A part with less weight is dropped.


@inner_kernel
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for k in range(SIZE):
        total += a[k] * b[k]
    return total


@inner_kernel
def _times(cov: Floats, row: Floats, out: Floats) -> float:
    """Write each variable's covariance with row · z into ``out``, and return its variance."""
    for k in range(SIZE):
        out[k] = _dot(cov[k], row)
    return _dot(out, row)


@inner_kernel
def _become(cov: Floats, k: int, row: Floats, scratch: Floats) -> None:
    """Replace variable k by row · z."""
    variance = _times(cov, row, scratch)
    for j in range(SIZE):
        cov[k, j] = cov[j, k] = scratch[j]
    cov[k, k] = variance


@inner_kernel
def _grow(mean: Floats, known: Floats, removal: float, end: Floats) -> tuple[float, float]:
    """Return the next log B/K and a factor for the part's weight. ``end`` gets the gradient."""
    u, r = math.exp(mean[X]), math.exp(mean[LOG_R])
    if known[DISCRETE]:
        after, slope = discrete_year(u, r, known[SHAPE], removal)
        carried = 1.0
    else:
        after, slope, _ = integrate_year(u, r, known[SHAPE], removal, 0.0)
        carried = math.sqrt(slope)  # What a change in mid-year has become by the end.
    end[E], end[SCALE], end[EXPLOITATION] = 1.0, 0.0, 0.0
    if not after > _LEAST_LEFT * u:
        end[X], end[LOG_R], end[LOG_K] = 1.0, 0.0, 0.0
        return mean[X] + math.log(_LEAST_LEFT) + mean[E], _EMPTIED
    end[X] = slope * u / after
    end[LOG_R], end[LOG_K] = carried * (after - u + removal) / after, carried * removal / after
    return math.log(after) + mean[E], 1.0


@inner_kernel
def _t_prior(value: float, centre: float, inverse_scale: float) -> tuple[float, float]:
    """Return 1 + z² / ν, of which a t density is a power, and the slope of the log density."""
    z = (value - centre) * inverse_scale
    tail = 1 + z * z / _FREEDOM
    return tail, -(_FREEDOM + 1) / _FREEDOM * z * inverse_scale / tail


@inner_kernel
def _filter_year(
    mean: Floats, cov: Floats, known: Floats, catch: float, seen: Floats, when: Floats,
    old: Floats, new: Floats, work: Floats,
) -> float:  # fmt: skip
    """Take one part through a year, and return the log of the factor for its weight."""
    end, used, row, gain, shift = work[0], work[1], work[2], work[3], work[4]
    mean[E] *= known[RHO]
    for k in range(SIZE):
        cov[E, k] *= known[RHO]
        cov[k, E] *= known[RHO]
        shift[k] = 0.0
    cov[E, E] += known[VARIANCE]
    removal = catch * math.exp(-mean[LOG_K])
    b, factor = _grow(mean, known, removal, end)

    misfit = 0.0
    for i in range(len(seen)):
        if math.isnan(seen[i]):
            continue
        at, timing = FIRST_INDEX + PER_INDEX * i, when[0, i]
        beta = known[at + 1]
        for k in range(SIZE):
            row[k] = beta * timing * end[k]
        row[X] += beta * (1 - timing)
        row[SCALE] = beta
        expected = beta * ((1 - timing) * mean[X] + timing * b + mean[SCALE]) + _dot(row, shift)
        miss = seen[i] - known[at] - known[at + 2] * when[1, i] - expected
        noise = known[at + 3] + (beta * timing) ** 2 * known[COVARIATES]
        precision = 1 / (_times(cov, row, gain) + noise)
        factor, misfit = factor * math.sqrt(precision), misfit + miss * miss * precision
        for k in range(SIZE):
            shift[k] += gain[k] * precision * miss
            for j in range(SIZE):
                cov[k, j] -= gain[k] * gain[j] * precision

    # The year's F/Fmsy joins the mean, by the year's share of all catches.
    log_rb = mean[LOG_R] + 0.5 * (mean[X] + b)
    added = new[4] * removal * known[SHAPE] * math.exp(-log_rb - mean[EXPLOITATION])
    grown = 1 - new[4] + added
    exploitation, part = mean[EXPLOITATION] + math.log(grown), added / grown
    for k in range(SIZE):
        used[k] = -0.5 * part * end[k]
    used[X] -= 0.5 * part
    used[LOG_R] -= part
    used[LOG_K] -= part
    used[EXPLOITATION] = 1 - part

    # The learnt priors have moved, which reweighs the parts and tilts each one.
    log_msy = known[MSY_OVER_RK] + mean[LOG_R] + mean[LOG_K] + shift[LOG_R] + shift[LOG_K]
    msy_was, msy_is = _t_prior(log_msy, old[0], old[1]), _t_prior(log_msy, new[0], new[1])
    used_was = _t_prior(mean[EXPLOITATION] + shift[EXPLOITATION], old[2], old[3])
    used_is = _t_prior(exploitation + _dot(used, shift), new[2], new[3])
    for k in range(SIZE):
        row[k] = used_is[1] * used[k]
    row[EXPLOITATION] -= used_was[1]
    row[LOG_R] += msy_is[1] - msy_was[1]
    row[LOG_K] += msy_is[1] - msy_was[1]
    _times(cov, row, gain)
    for k in range(SIZE):
        shift[k] += gain[k]
        mean[k] += shift[k]
    tails = msy_is[0] * used_is[0] / (msy_was[0] * used_was[0])
    factor /= math.sqrt(tails) ** int(_FREEDOM + 1)

    mean[EXPLOITATION] = exploitation + _dot(used, shift)
    mean[X] = min(max(b + _dot(end, shift), -15.0), 3.0)
    _become(cov, EXPLOITATION, used, gain)
    _become(cov, X, end, gain)
    cov[X, X] += known[COVARIATES]
    return math.log(factor) - 0.5 * misfit


@kernel
def update(
    means: Floats, covs: Floats, weights: Floats, known: Floats, catch: Floats, seen: Floats,
    when: Floats, old: Floats, new: Floats,
) -> None:  # fmt: skip
    """Take each future's mixture through a year, in place.

    ``seen`` has its log indices, or NaN. ``when`` has each index's timing in the year and its years
    since the advice year. ``old`` and ``new`` are its rows of ``MovingPriors`` at the year's ends.
    """
    futures, parts = weights.shape
    work, fits = np.empty((5, SIZE)), np.empty(parts)
    for f in range(futures):
        best, total = -1e300, 0.0
        for p in range(parts):
            fits[p] = -math.inf
            if weights[f, p] > _NEGLIGIBLE:
                fit = _filter_year(
                    means[f, p], covs[f, p], known[p], catch[f], seen[f], when, old[f], new[f], work
                )
                fits[p] = fit if fit > -1e300 else -1e300
                best = max(best, fits[p])
        for p in range(parts):
            weights[f, p] *= math.exp(fits[p] - best)
            total += weights[f, p]
        for p in range(parts):
            weights[f, p] /= total


@kernel
def moments(means: Floats, covs: Floats, weights: Floats, known: Floats) -> Floats:
    """Return each future's mean log B/Bmsy, Fmsy and Bmsy, and the variance of log Fmsy · B."""
    futures, parts = weights.shape
    found, log_shape = np.zeros((4, futures)), np.log(known[:, SHAPE])
    for f in range(futures):
        for p in range(parts):
            mean, cov, weight = means[f, p], covs[f, p], weights[f, p]
            log_fmsy = mean[LOG_R] - log_shape[p]
            within = cov[X, X] + cov[LOG_R, LOG_R] + cov[LOG_K, LOG_K]
            within += 2 * (cov[X, LOG_R] + cov[X, LOG_K] + cov[LOG_R, LOG_K])
            found[0, f] += weight * (mean[X] - known[p, LOG_PEAK])
            found[1, f] += weight * log_fmsy
            found[2, f] += weight * (mean[LOG_K] + known[p, LOG_PEAK])
            found[3, f] += weight * (within + (mean[X] + mean[LOG_K] + log_fmsy) ** 2)
        found[3, f] = max(found[3, f] - (found[0, f] + found[1, f] + found[2, f]) ** 2, 0.0)
    return found
