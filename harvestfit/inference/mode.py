"""The Gaussian that best matches the hidden states, given one set of parameters.

The states are x_t = log(B_t / K) and, for each index, its level Q = log(q K^β). Each process
innovation involves three neighbouring states and each observation two, so the Gauss–Newton system
has five diagonals and a narrow border of levels, and a solve costs time in proportion to the years.
States are eliminated from the last year back. What remains is the distribution of each state given
the earlier ones, which is the order in which the likelihood draws them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.theory.step import LOGISTIC, discrete_year, integrate_year, quota_map

# JABBA's soft walls on B / K.
WALL_LOW = math.log(0.02)
WALL_HIGH = math.log(1.3)
WALL_PRECISION = 1000.0

_FLOOR = 0.05  # While seeking the mode, a year leaves about this share of the stock or more.
_MAX_ITERATIONS = 12
_MAX_MOVE = 0.7
_CLOSE_ENOUGH = 0.1


class Series(NamedTuple):
    """A stock as the kernels read it: free of units, with one entry for each observation."""

    catch: Floats  # by year, over the largest catch
    value: Floats  # log index, less its creep and its mean
    variance: Floats  # the stated se²
    year: NDArray[np.int64]
    which: NDArray[np.int64]  # the index that was observed
    before: Floats  # by index: the weights of the states at the start and end of the year
    after: Floats
    level_mean: Floats  # by index: the prior of Q, at K = 1; a flat prior has precision 0
    level_precision: Floats
    level_tilt: Floats  # 1 where the prior is flat on q, not on log q
    informed: int  # the states up to the last that an observation touches
    shape: float
    discrete: bool
    jabba: bool


class Point(NamedTuple):
    """One set of parameters, without the observation errors. K is over the largest catch."""

    r: float
    log_k: float
    start: float
    start_sd: float
    sigma: float
    rho: float


class Workspace(NamedTuple):
    """Scratch arrays, allocated once for a fit."""

    removal: Floats
    maps: Floats
    weight: Floats  # each observation's precision
    fixed: Floats  # (state, 3): diagonal, subdiagonal and right side, from the observations
    fixed_border: Floats
    fixed_levels: Floats  # (index, 2): diagonal and right side
    x: Floats  # where the dynamics are linearised
    slope: Floats  # x_t is about slope_t * x_(t-1) + offset_t
    offset: Floats
    band: Floats  # (state, 4): after elimination, 1 / pivot, two multipliers and the intercept
    border: Floats
    schur: Floats  # the Cholesky factor of the levels' precision
    levels: Floats  # their mean
    mean: Floats
    paths: Floats  # (draw, state then level)
    carry: Floats  # (draw, 3): log weight, last deviation, last linearisation error


def workspace(series: Series, draws: int) -> Workspace:
    years, indices = len(series.catch), len(series.before)
    states = years + 1
    shapes: tuple[int | tuple[int, int], ...] = (
        *(years, (years, 4), len(series.value), (states, 3), (states, indices), (indices, 2)),
        *(states, states, states, (states, 4), (states, indices), (indices, indices), indices),
        *(states, (draws, states + indices), (draws, 3)),
    )
    return Workspace(*(np.zeros(shape) for shape in shapes))


@kernel
def grow(series: Series, work: Workspace, r: float, t: int, u: float) -> tuple[float, float]:
    """Return B / K after year t's catch, negative if that empties it, and the derivative."""
    if series.discrete:
        return discrete_year(u, r, series.shape, work.removal[t])
    if series.shape != LOGISTIC:
        after, slope, _ = integrate_year(u, r, series.shape, work.removal[t], 0.0)
        return after, slope
    a, b, c, d = work.maps[t, 0], work.maps[t, 1], work.maps[t, 2], work.maps[t, 3]
    top = a * u + b
    scale = 1.0 / (c * u + d) if top > 0.0 else a / (a * d - b * c)
    return top * scale, (a * d - b * c) * scale * scale


@kernel
def prepare_dynamics(series: Series, work: Workspace, point: Point) -> bool:
    """Work out what does not depend on the states. False if no stock could bear some catch."""
    per_k = math.exp(-point.log_k)
    for t in range(len(series.catch)):
        work.removal[t] = series.catch[t] * per_k
        if series.shape == LOGISTIC and not series.discrete:
            a, b, c, d = quota_map(point.r, work.removal[t], 1.0)
            if a <= 0.0:
                return False
            work.maps[t, 0], work.maps[t, 1], work.maps[t, 2], work.maps[t, 3] = a, b, c, d
    return True


@kernel
def level_prior_mean(series: Series, point: Point, i: int) -> float:
    return series.level_mean[i] + (series.before[i] + series.after[i]) * point.log_k


@kernel
def prepare_observations(series: Series, work: Workspace, point: Point, tau: Floats) -> float:
    """Fill in the observations' part of the system, and return the sum of their log precisions."""
    for t in range(len(work.x)):
        work.fixed[t, 0] = work.fixed[t, 1] = work.fixed[t, 2] = 0.0
        for i in range(len(tau)):
            work.fixed_border[t, i] = 0.0
    for i in range(len(tau)):
        precision = series.level_precision[i]
        work.fixed_levels[i, 0] = precision
        work.fixed_levels[i, 1] = (
            precision * level_prior_mean(series, point, i) + series.level_tilt[i]
        )
    total, product = 0.0, 1.0
    for j in range(len(series.value)):
        t, i, y = series.year[j], series.which[j], series.value[j]
        weight = work.weight[j] = 1.0 / (series.variance[j] + tau[i] * tau[i])
        before, after = weight * series.before[i], weight * series.after[i]
        work.fixed[t, 0] += before * series.before[i]
        work.fixed[t, 2] += before * y
        work.fixed_border[t, i] += before
        work.fixed[t + 1, 0] += after * series.after[i]
        work.fixed[t + 1, 1] += after * series.before[i]
        work.fixed[t + 1, 2] += after * y
        work.fixed_border[t + 1, i] += after
        work.fixed_levels[i, 0] += weight
        work.fixed_levels[i, 1] += weight * y
        product *= weight
        if j % 16 == 15:  # One logarithm for many factors.
            total, product = total + math.log(product), 1.0
    return total + math.log(product)


@kernel
def _linearise(series: Series, work: Workspace, r: float) -> None:
    for t in range(1, series.informed):
        x = work.x[t - 1]
        u = math.exp(x)
        after, derivative = grow(series, work, r, t - 1, u)
        if after >= _FLOOR * u:
            slope = derivative / after * u
        else:
            softening = 1.0 / (2.0 - after / (_FLOOR * u))
            slope = 1.0 + (derivative - after / u) * softening / _FLOOR
            after = _FLOOR * u * softening
        work.slope[t], work.offset[t] = slope, math.log(after) - slope * x


@kernel
def _assemble(series: Series, work: Workspace, point: Point) -> None:
    band, rho = work.band, point.rho
    for t in range(series.informed):
        band[t, 0], band[t, 1], band[t, 3] = work.fixed[t, 0], work.fixed[t, 1], work.fixed[t, 2]
        band[t, 2] = 0.0
        for i in range(len(work.levels)):
            work.border[t, i] = work.fixed_border[t, i]
        if series.jabba and t < len(series.catch) and not WALL_LOW < work.x[t] < WALL_HIGH:
            band[t, 0] += WALL_PRECISION
            band[t, 3] += WALL_PRECISION * (WALL_HIGH if work.x[t] > 0.0 else WALL_LOW)
    band[0, 0] += 1.0 / point.start_sd**2
    band[0, 3] += point.start / point.start_sd**2
    # The first deviation has the stationary variance, and no predecessor.
    first, lag, target = (1.0 - rho * rho) / point.sigma**2, -work.slope[1], work.offset[1]
    band[1, 0] += first
    band[1, 1] += first * lag
    band[1, 3] += first * target
    band[0, 0] += first * lag * lag
    band[0, 3] += first * lag * target
    precision = 1.0 / point.sigma**2
    for t in range(2, series.informed):
        # The innovation is x_t + lag * x_(t-1) + lag2 * x_(t-2) - target.
        lag, lag2 = -work.slope[t] - rho, rho * work.slope[t - 1]
        target = work.offset[t] - rho * work.offset[t - 1]
        band[t, 0] += precision
        band[t, 1] += precision * lag
        band[t, 2] += precision * lag2
        band[t, 3] += precision * target
        band[t - 1, 0] += precision * lag * lag
        band[t - 1, 1] += precision * lag * lag2
        band[t - 1, 3] += precision * lag * target
        band[t - 2, 0] += precision * lag2 * lag2
        band[t - 2, 3] += precision * lag2 * target


@kernel
def _eliminate(series: Series, work: Workspace) -> None:
    band, border, schur, indices = work.band, work.border, work.schur, len(work.levels)
    for i in range(indices):
        for k in range(i):
            schur[i, k] = 0.0
        schur[i, i], work.levels[i] = work.fixed_levels[i, 0], work.fixed_levels[i, 1]
    for t in range(series.informed - 1, -1, -1):
        inverse = 1.0 / band[t, 0]
        sub, sub2, right = band[t, 1], band[t, 2], band[t, 3]
        lag, lag2 = sub * inverse, sub2 * inverse
        band[t, 0], band[t, 1], band[t, 2], band[t, 3] = inverse, lag, lag2, right * inverse
        one, two = max(t - 1, 0), max(t - 2, 0)  # The multipliers are 0 past the edge.
        band[one, 0] -= lag * sub
        band[one, 1] -= lag * sub2
        band[one, 3] -= lag * right
        band[two, 0] -= lag2 * sub2
        band[two, 3] -= lag2 * right
        for i in range(indices - 1, -1, -1):
            entry = border[t, i]
            border[one, i] -= lag * entry
            border[two, i] -= lag2 * entry
            scaled = entry * inverse
            work.levels[i] -= scaled * right
            for k in range(i + 1):
                schur[i, k] -= scaled * border[t, k]
            border[t, i] = scaled


@kernel
def back_substitute(factor: Floats, vector: Floats) -> None:
    """Solve Lᵀ v = vector in place, for the lower triangular ``factor`` L."""
    for i in range(len(vector) - 1, -1, -1):
        for k in range(i + 1, len(vector)):
            vector[i] -= factor[k, i] * vector[k]
        vector[i] /= factor[i, i]


@kernel
def _solve_levels(schur: Floats, levels: Floats) -> None:
    for i in range(len(levels)):
        for j in range(i + 1):
            entry = schur[i, j]
            for k in range(j):
                entry -= schur[i, k] * schur[j, k]
            schur[i, j] = math.sqrt(entry) if i == j else entry / schur[j, j]
        for k in range(i):
            levels[i] -= schur[i, k] * levels[k]
        levels[i] /= schur[i, i]
    back_substitute(schur, levels)


@kernel
def conditional_mean(work: Workspace, t: int, x1: float, x2: float, levels: Floats) -> float:
    """Return the mean of state t, given the two before it and the levels."""
    mean = work.band[t, 3] - work.band[t, 2] * x2
    for i in range(len(levels)):
        mean -= work.border[t, i] * levels[i]
    return mean - work.band[t, 1] * x1


@kernel
def find_gaussian(series: Series, work: Workspace, point: Point) -> None:
    """Run Gauss–Newton from ``work.x``, and leave the last factorisation in ``work``.

    It need not converge: any Gaussian keeps the likelihood's estimate unbiased.
    """
    for iteration in range(_MAX_ITERATIONS):
        _linearise(series, work, point.r)
        _assemble(series, work, point)
        _eliminate(series, work)
        _solve_levels(work.schur, work.levels)
        x1 = x2 = move = 0.0
        crossed = False
        for t in range(series.informed):
            x2, x1 = x1, conditional_mean(work, t, x1, x2, work.levels)
            work.mean[t] = x1
            move = max(move, abs(x1 - work.x[t]) * max(1.0, 0.5 * abs(work.slope[t])))
            crossed |= series.jabba and (x1 > WALL_HIGH) != (work.x[t] > WALL_HIGH)
        if not move > _CLOSE_ENOUGH and not (crossed and iteration < 3):
            return
        share = min(1.0 if iteration < 5 else 0.5, _MAX_MOVE / move)
        for t in range(series.informed):
            work.x[t] += share * (work.mean[t] - work.x[t])
