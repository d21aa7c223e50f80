"""The Gaussian that best matches the hidden states, given one set of parameters.

Each process innovation involves three neighbouring states and each observation two, so every
Gauss–Newton step towards the states' mode is one solve of a banded system.
"""

import math

from harvestfit.arrays import Floats
from harvestfit.compiled import inner_kernel
from harvestfit.inference.kernels.banded import (
    conditional_mean,
    eliminate,
    find_spread,
    solve_levels,
)
from harvestfit.inference.kernels.workspace import Point, Series, Workspace
from harvestfit.theory.step import LOGISTIC, discrete_year, integrate_year, quota_map

WALL_PRECISION = 1000.0  # As in JABBA.

_MAX_R = 20.0
_LEAST_SHAPE, _MAX_SHAPE = 0.2, 10.0
_FLOOR = 0.05  # While seeking the mode, a year leaves about this share of the stock or more.
_PER_2PI = 0.5 / math.pi
_MAX_ITERATIONS = 12
_MAX_MOVE = 0.7
_CLOSE_ENOUGH = 0.15
_SLIGHT_SKEW = 0.4


@inner_kernel
def grow(series: Series, work: Workspace, point: Point, t: int, u: float) -> tuple[float, float]:
    """Return B / K after year t's catch, negative if that empties it, and the derivative."""
    if series.discrete:
        return discrete_year(u, point.r, point.shape, work.removal[t])
    if point.shape != LOGISTIC:
        after, slope, _ = integrate_year(u, point.r, point.shape, work.removal[t], 0.0)
        return after, slope
    a, b, c, d = work.maps[t, 0], work.maps[t, 1], work.maps[t, 2], work.maps[t, 3]
    top = a * u + b
    scale = 1.0 / (c * u + d) if top > 0.0 else a / (a * d - b * c)
    return top * scale, (a * d - b * c) * scale * scale


@inner_kernel
def prepare_dynamics(series: Series, work: Workspace, point: Point) -> bool:
    """Work out what does not depend on the states. False if the point is impossible."""
    if not (point.r < _MAX_R and _LEAST_SHAPE <= point.shape <= _MAX_SHAPE):
        return False
    per_k = math.exp(-point.log_k)
    work.precision[:] = 1.0 / point.sigma**2
    work.precision[1] *= 1.0 - point.rho**2  # The first deviation has the stationary variance.
    for t in range(len(series.catch)):
        work.removal[t] = (
            series.catch[t] * per_k * (point.multiplier if t < series.multiplied else 1.0)
        )
        if point.shape == LOGISTIC and not series.discrete:
            a, b, c, d = quota_map(point.r, work.removal[t], 1.0)
            if a <= 0.0:
                return False
            work.maps[t, 0], work.maps[t, 1], work.maps[t, 2], work.maps[t, 3] = a, b, c, d
    return True


@inner_kernel
def innovation_precision(series: Series, point: Point, t: int, taken_over_left: float) -> float:
    """Return the precision of what leads to state t, with the catch's error folded in."""
    variance = point.sigma**2 / (1.0 - point.rho**2 if t == 1 else 1.0)
    return 1.0 / (variance + min(series.catch_cv * taken_over_left, 1.0) ** 2)


@inner_kernel
def level_prior_mean(series: Series, work: Workspace, point: Point, i: int) -> float:
    """Return the prior mean of index i's level, log q + β log K."""
    return series.level_mean[i] + (work.link[i, 0] + work.link[i, 1]) * point.log_k


@inner_kernel
def within_walls(series: Series, t: int, x: float) -> float:
    """Return the log B/K nearest to ``x`` that is within the walls of state t."""
    return min(max(x, series.walls[t, 0]), series.walls[t, 1])


@inner_kernel
def prepare_observations(series: Series, work: Workspace, point: Point, links: Floats) -> float:
    """Fill in the observations' part of the system, and return the log of their normalisers.

    ``links`` has each index's τ, β and yearly drift.
    """
    tau, beta, drift = links[0], links[1], links[2]
    for t in range(len(work.x)):
        mean, precision = series.state_prior[t, 0], series.state_prior[t, 1]
        work.fixed[t, 0], work.fixed[t, 1], work.fixed[t, 2] = precision, 0.0, precision * mean
        for i in range(len(tau)):
            work.fixed_border[t, i] = 0.0
    for i in range(len(tau)):
        work.link[i, 0] = beta[i] * (1.0 - series.timing[i])
        work.link[i, 1] = beta[i] * series.timing[i]
        precision = series.level_precision[i]
        work.fixed_levels[i, 0] = precision
        work.fixed_levels[i, 1] = (
            precision * level_prior_mean(series, work, point, i) + series.level_tilt[i]
        )
    total, product = 0.0, 1.0
    for j in range(len(series.value)):
        t, i = series.year[j], series.which[j]
        y = work.value[j] = series.value[j] - t * drift[i]
        within_year = work.link[i, 0] * work.link[i, 1] * point.sigma**2
        precision = 1.0 / (series.variance[j] + tau[i] * tau[i] + within_year)
        weight = work.weight[j] = series.power[i] * precision
        before, after = weight * work.link[i, 0], weight * work.link[i, 1]
        work.fixed[t, 0] += before * work.link[i, 0]
        work.fixed[t, 2] += before * y
        work.fixed_border[t, i] += before
        work.fixed[t + 1, 0] += after * work.link[i, 1]
        work.fixed[t + 1, 1] += after * work.link[i, 0]
        work.fixed[t + 1, 2] += after * y
        work.fixed_border[t + 1, i] += after
        work.fixed_levels[i, 0] += weight
        work.fixed_levels[i, 1] += weight * y
        if series.power[i] == 1.0:
            product *= precision * _PER_2PI
        else:
            total += series.power[i] * math.log(precision * _PER_2PI)
        if j % 16 == 15:  # One logarithm for many factors.
            total, product = total + math.log(product), 1.0
    return 0.5 * (total + math.log(product))


@inner_kernel
def _linearise(series: Series, work: Workspace, point: Point, shifts: Floats) -> None:
    """Fill in each year's dynamics as a straight line in log B/K, and how it bends."""
    r, shape = point.r, point.shape
    for t in range(1, series.informed):
        x = work.x[t - 1]
        u = math.exp(x)
        after, derivative = grow(series, work, point, t - 1, u)
        if after >= _FLOOR * u:
            slope = derivative / after * u
        else:
            softening = 1.0 / (2.0 - after / (_FLOOR * u))
            slope = 1.0 + (derivative - after / u) * softening / _FLOOR
            after = _FLOOR * u * softening
        work.slope[t], work.offset[t] = slope, math.log(after) - slope * x + work.skew[t, 0]
        if len(shifts):
            work.offset[t] += shifts[t - 1]
        if series.catch_cv > 0.0:
            work.precision[t] = innovation_precision(series, point, t, work.removal[t - 1] / after)
        curvature = -r * shape * (u if shape == LOGISTIC else u ** (shape - 1))
        if not series.discrete:  # The trapezoid rule over the year.
            curvature *= 0.5 * derivative * (1.0 + derivative)
        work.bend[t] = slope - slope * slope + curvature * u / after


@inner_kernel
def _assemble(series: Series, work: Workspace, point: Point) -> None:
    """Fill in the banded system: the observations, the walls, and the linearised dynamics."""
    band, rho = work.band, point.rho
    for t in range(series.informed):
        band[t, 0], band[t, 1], band[t, 2] = work.fixed[t, 0], work.fixed[t, 1], 0.0
        band[t, 3] = work.fixed[t, 2] + work.skew[t, 1]
        for i in range(len(work.levels)):
            work.border[t, i] = work.fixed_border[t, i]
        wall = within_walls(series, t, work.x[t]) if len(series.walls) else work.x[t]
        if wall != work.x[t]:
            band[t, 0] += WALL_PRECISION
            band[t, 3] += WALL_PRECISION * wall
    band[0, 0] += 1.0 / point.start_sd**2
    band[0, 3] += point.start / point.start_sd**2
    # The first deviation has no predecessor.
    first, lag, target = work.precision[1], -work.slope[1], work.offset[1]
    band[1, 0] += first
    band[1, 1] += first * lag
    band[1, 3] += first * target
    band[0, 0] += first * lag * lag
    band[0, 3] += first * lag * target
    for t in range(2, series.informed):
        precision = work.precision[t]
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


@inner_kernel
def _find_skew(series: Series, work: Workspace, point: Point) -> float:
    """Fill in what moves the Gaussian from the mode to the mean, and bound that move, in sd.

    The two differ most where years go unobserved, since there is more room for paths at a high,
    self-steadying stock than at a low one. The terms are the expected gradient, under the
    Gaussian, of what a bend in the dynamics adds to the log density.
    """
    find_spread(series, work)
    spread, slope, rho, size = work.spread, work.slope, point.rho, 0.0
    for t in range(1, series.informed):
        # The covariance of state t - 1 with the innovations that year t's deviation enters.
        variance = spread[t - 1, 0]
        own = spread[t, 1] - slope[t] * variance
        before = rho * own if t == 1 else variance - slope[t - 1] * spread[t - 1, 1]
        covariance = own - rho * before
        if t + 1 < series.informed:
            covariance -= rho * (spread[t + 1, 2] - slope[t + 1] * spread[t, 1] - rho * own)
        sd = math.sqrt(variance)
        bend = max(work.bend[t], -1.0 / sd)
        work.skew[t, 0] = 0.5 * bend * variance
        work.skew[t - 1, 1] = bend * covariance / point.sigma**2
        size += abs(work.skew[t - 1, 1]) * sd
    return size


@inner_kernel
def find_gaussian(series: Series, work: Workspace, point: Point, shifts: Floats) -> None:
    """Run Gauss–Newton from ``work.x``, and leave the last factorisation in ``work``.

    It need not converge: any Gaussian keeps the likelihood's estimate unbiased.
    """
    work.skew[:] = 0.0
    for iteration in range(_MAX_ITERATIONS):
        _linearise(series, work, point, shifts)
        _assemble(series, work, point)
        eliminate(series, work)
        solve_levels(work.schur, work.levels)
        x1 = x2 = move = 0.0
        crossed = False
        for t in range(series.informed):
            x2, x1 = x1, conditional_mean(work, t, x1, x2, work.levels)
            work.mean[t] = x1
            move = max(move, abs(x1 - work.x[t]) * max(1.0, 0.5 * abs(work.slope[t])))
            if len(series.walls):
                was_within = within_walls(series, t, work.x[t]) == work.x[t]
                crossed |= was_within != (within_walls(series, t, x1) == x1)
        settled = not move > _CLOSE_ENOUGH and not (crossed and iteration < 3)
        if settled and iteration > 0:
            return
        if not _find_skew(series, work, point) > _SLIGHT_SKEW and settled:
            return
        share = min(1.0 if 0 < iteration < 5 else 0.5, _MAX_MOVE / move)
        for t in range(series.informed):
            work.x[t] += share * (work.mean[t] - work.x[t])
