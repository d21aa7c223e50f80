"""The compiled filter that brings an assessment up to date without a refit.

A *cloud* is an array of (draw, column) that stands for one posterior. Each draw carries its
parameters and an extended Kalman filter on x = log B/K and the process deviation ε. It is
weighted by how well it has foreseen the indices.
"""

import math

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.compiled import inner_kernel, kernel
from harvestfit.model.distributions import LogT
from harvestfit.theory.step import discrete_year, integrate_year, rate_year

# The columns of a cloud. Those before X pass unchanged to a draw's copies when it is resampled.
SHAPE, DISCRETE, LOG_PEAK, VAR_SHIFT, VAR_X, COV, VAR_E = range(7)
X, E, LOG_R, LOG_K, LOG_SIGMA, RHO, LOG_MSY, LOG_EXPLOITATION, EXCESS = range(7, 16)
# Each index adds four more: its log value at B = K, its β, its drift and its log error.
FIRST_INDEX, PER_INDEX = 16, 4

THIN = 20.0
"""The fewest effective draws that one year may leave."""
RESAMPLED_UNDER = 0.5
"""The share of the draws that the weights must be worth, or else the cloud is resampled."""

_FREEDOM = LogT.FREEDOM
_STIR = 0.45
_EVERY = 5  # One draw in so many is fished through the year.
_LEAST_LEFT = 0.05  # A draw that the catch would empty keeps this share, and loses weight.
_EMPTIED = math.log(0.01)


@inner_kernel
def _log_prior(draw: Floats, prior: Floats) -> float:
    """Return the learnt terms of the prior, but for a constant. See ``moving_priors``."""
    in_msy = (draw[LOG_MSY] - prior[0]) * prior[1]
    in_exploitation = (draw[LOG_EXPLOITATION] - prior[2]) * prior[3]
    tails = (1 + in_msy**2 / _FREEDOM) * (1 + in_exploitation**2 / _FREEDOM)
    return -0.5 * ((_FREEDOM + 1) * math.log(tails) + (draw[EXCESS] * prior[4]) ** 2)


@inner_kernel
def _filter_year(
    draw: Floats, catch: float, seen: Floats, timing: Floats, age: Floats, shares: Floats
) -> float:
    """Take one draw through a year, and return the log likelihood of the log indices ``seen``.

    Within the year the state is (a, b, e): x at its start, x at its end, and the new ε.
    ``shares`` are the year's weights in the path's means: by catch, and by year.
    """
    a, rho, fit = draw[X], draw[RHO], 0.0
    u, r, removal = math.exp(a), math.exp(draw[LOG_R]), catch * math.exp(-draw[LOG_K])
    if draw[DISCRETE]:
        after, slope = discrete_year(u, r, draw[SHAPE], removal)
    else:
        after, slope, _ = integrate_year(u, r, draw[SHAPE], removal, 0.0)
    if after > _LEAST_LEFT * u:
        slope *= u / after
    else:
        after, slope, fit = _LEAST_LEFT * u, 1.0, _EMPTIED
    e = rho * draw[E]
    b = math.log(after) + e
    aa, ae = draw[VAR_X], rho * draw[COV]
    ee = rho * rho * draw[VAR_E] + math.exp(2 * draw[LOG_SIGMA])
    ab, be = slope * aa + ae, slope * ae + ee
    bb = slope * ab + be + draw[VAR_SHIFT]
    for i in range(len(seen)):
        at = FIRST_INDEX + PER_INDEX * i
        on_b = draw[at + 1] * timing[i]
        on_a = draw[at + 1] - on_b
        miss = seen[i] - draw[at] - draw[at + 2] * age[i] - on_a * a - on_b * b
        if math.isnan(miss):
            continue
        with_a, with_b, with_e = on_a * aa + on_b * ab, on_a * ab + on_b * bb, on_a * ae + on_b * be
        precision = 1 / (on_a * with_a + on_b * with_b + math.exp(2 * draw[at + 3]))
        fit += 0.5 * (math.log(precision) - miss * miss * precision)
        gain_a, gain_b, gain_e = with_a * precision, with_b * precision, with_e * precision
        a, b, e = a + gain_a * miss, b + gain_b * miss, e + gain_e * miss
        aa, ab, ae = aa - gain_a * with_a, ab - gain_a * with_b, ae - gain_a * with_e
        bb, be, ee = bb - gain_b * with_b, be - gain_b * with_e, ee - gain_e * with_e
    b = min(max(b, -15.0), 5.0)
    f_fmsy = removal * math.exp(-0.5 * (a + b)) * draw[SHAPE] / r
    so_far = (1 - shares[0]) * math.exp(draw[LOG_EXPLOITATION])
    draw[LOG_EXPLOITATION] = math.log(so_far + shares[0] * f_fmsy)
    draw[EXCESS] = math.sqrt((1 - shares[1]) * draw[EXCESS] ** 2 + shares[1] * max(b, 0.0) ** 2)
    draw[X], draw[E] = b, e
    draw[VAR_X], draw[COV], draw[VAR_E] = bb, be, ee
    return fit


@inner_kernel
def _reweigh(weights: Floats, fits: Floats, power: float, out: Floats) -> float:
    """Write the weights times the likelihoods to a power. Return their effective number."""
    best, total, squares = -math.inf, 0.0, 0.0
    for j in range(len(fits)):
        best = max(best, fits[j])
    for j in range(len(fits)):
        out[j] = weights[j] * math.exp(power * (fits[j] - best)) + 1e-150
        total += out[j]
    for j in range(len(fits)):
        out[j] /= total
        squares += out[j] * out[j]
    return 1 / squares


@kernel
def _resample(cloud: Floats, weights: Floats, partners: NDArray[np.intp]) -> None:
    """Copy the draws in proportion to their weights, and stir the copies apart.

    Each copy moves a little towards the mean, and then by a share of another copy's distance from
    the mean. As in Liu and West's filter, that keeps the cloud's mean and covariance.
    """
    size, columns = cloud.shape
    copies, mean = np.empty_like(cloud), np.zeros(columns)
    parent, reached = 0, weights[0]
    for j in range(size):
        while reached < (j + 0.5) / size and parent < size - 1:
            parent += 1
            reached += weights[parent]
        for k in range(columns):
            copies[j, k] = cloud[parent, k]
            mean[k] += cloud[parent, k] / size
    keep = math.sqrt(1 - _STIR**2)
    for j in range(size):
        stir = _STIR if j % 2 else -_STIR
        for k in range(X):
            cloud[j, k] = copies[j, k]
        for k in range(X, columns):
            own, other = copies[j, k] - mean[k], copies[partners[j], k] - mean[k]
            cloud[j, k] = mean[k] + keep * own + stir * other
        cloud[j, RHO] = min(max(cloud[j, RHO], -0.99), 0.99)
    for j in range(size):
        weights[j] = 1 / size


@kernel
def update(
    clouds: Floats,
    weights: Floats,
    catch: Floats,
    seen: Floats,
    timing: Floats,
    age: Floats,
    priors: Floats,
    partners: NDArray[np.intp],
) -> Floats:
    """Take each future's cloud through a year. Return the effective draws that the year left.

    ``priors`` has each future's row of ``moving_priors`` before the year and after it. A year that
    would leave fewer than ``THIN`` is given less than its full weight.
    """
    futures, size = weights.shape
    left, fits, new = np.empty(futures), np.empty(size), np.empty(size)
    for f in range(futures):
        cloud, indices, power = clouds[f], seen[f], 1.0
        old, prior, shares = priors[0, f], priors[1, f], priors[1, f, 5:]
        for j in range(size):
            draw = cloud[j]
            before = _log_prior(draw, old)
            fit = _filter_year(draw, catch[f], indices, timing, age, shares)
            fits[j] = fit + _log_prior(draw, prior) - before
        left[f] = effective = _reweigh(weights[f], fits, power, new)
        while effective < THIN and power > 1e-6:
            power /= 2
            effective = _reweigh(weights[f], fits, power, new)
        for j in range(size):
            weights[f, j] = new[j]
        if effective < RESAMPLED_UNDER * size:
            _resample(cloud, weights[f], partners)
    return left


@kernel
def log_catches(clouds: Floats, weights: Floats, share: Floats) -> tuple[Floats, Floats]:
    """Return each posterior's mean and variance of the log catch, at its ``share`` of Fmsy.

    Most of a catch's spread is that of r B, which is cheap. What the stock's change within the year
    adds to that is measured on some of the draws.
    """
    futures, size = weights.shape
    means, variances = np.full(futures, -np.inf), np.zeros(futures)
    for f in range(futures):
        if share[f] > 0:
            total = squares = some = rough = rough_squares = exact = exact_squares = 0.0
            for j in range(size):
                draw, weight = clouds[f, j], weights[f, j]
                log_rb = draw[LOG_R] + draw[X] + draw[LOG_K]
                total += weight * log_rb
                squares += weight * (log_rb * log_rb + draw[VAR_X])
                if j % _EVERY == 0:
                    r, shape = math.exp(draw[LOG_R]), draw[SHAPE]
                    rate = share[f] * r / shape
                    taken = rate_year(math.exp(draw[X]), r, shape, draw[DISCRETE] > 0, rate)[1]
                    log_catch = math.log(max(taken, 1e-12)) + draw[LOG_K]
                    some += weight
                    rough, exact = rough + weight * log_rb, exact + weight * log_catch
                    rough_squares += weight * log_rb * log_rb
                    exact_squares += weight * log_catch * log_catch
            added = (exact_squares - rough_squares) / some - (exact**2 - rough**2) / some**2
            means[f] = total + (exact - rough) / some
            variances[f] = max(squares - total * total + added, 0.0)
    return means, variances
