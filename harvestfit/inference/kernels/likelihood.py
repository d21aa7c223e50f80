"""An unbiased estimate of the state-space likelihood, with the states integrated out.

Antithetic pairs of paths are drawn from the Gaussian of ``mode``, and weighted by the exact model.
Each state's mean is moved by what the linearisation missed at the state just drawn, so the paths
bend as the dynamics do. After the last observation they follow the model itself.

A path on which a recorded catch empties the stock has weight zero: that catch was taken.
"""

import math

from harvestfit.arrays import Floats
from harvestfit.compiled import inner_kernel
from harvestfit.inference.kernels.banded import back_substitute, conditional_mean
from harvestfit.inference.kernels.mode import (
    WALL_PRECISION,
    find_gaussian,
    grow,
    innovation_precision,
    level_prior_mean,
    prepare_dynamics,
    prepare_observations,
    within_walls,
)
from harvestfit.inference.kernels.workspace import Point, Series, Workspace


@inner_kernel
def _begin_paths(series: Series, work: Workspace, point: Point, noise: Floats) -> None:
    """Draw each path's levels and first state."""
    states = len(work.x)
    for k in range(len(work.paths)):
        sign, z, levels = 1.0 - 2.0 * (k % 2), noise[k // 2], work.paths[k, states:]
        log_weight = 0.5 * z[0] ** 2
        for i in range(len(levels)):
            levels[i] = sign * z[states + i]
            log_weight += 0.5 * levels[i] ** 2
        back_substitute(work.schur, levels)
        for i in range(len(levels)):
            levels[i] += work.levels[i]
        x = conditional_mean(work, 0, 0.0, 0.0, levels) + sign * z[0] * math.sqrt(work.band[0, 0])
        work.paths[k, 0] = x
        work.carry[k, 0] = log_weight - 0.5 * ((x - point.start) / point.start_sd) ** 2
        work.carry[k, 1] = work.carry[k, 2] = 0.0


@inner_kernel
def _extend_paths(
    series: Series, work: Workspace, point: Point, shifts: Floats, noise: Floats
) -> None:
    """Draw the later states, a year at a time for all paths, and weigh their process error."""
    states, paths, carry, rho = len(work.x), work.paths, work.carry, point.rho
    for t in range(1, states):
        precision, shift = work.precision[t], shifts[t - 1] if len(shifts) else 0.0
        sd = math.sqrt(work.band[t, 0])
        ahead = 0.0  # How this year's linearisation error acts through next year's innovation.
        if t + 1 < series.informed:
            ahead = rho * (work.slope[t + 1] + rho + work.band[t + 1, 1]) * work.precision[t + 1]
        for k in range(len(paths)):
            z = (1.0 - 2.0 * (k % 2)) * noise[k // 2, t]
            x1, x2 = paths[k, t - 1], paths[k, max(t - 2, 0)]
            after = grow(series, work, point, t - 1, math.exp(x1))[0]
            if series.floor > 0.0:
                after = max(after, series.floor)
            elif not after > 0.0:
                after, carry[k, 0] = 1.0, -math.inf
            expected, exact = math.log(after) + shift, precision
            if series.catch_cv > 0.0:
                exact = innovation_precision(series, point, t, work.removal[t - 1] / after)
            if t < series.informed:
                missed = expected - work.slope[t] * x1 - work.offset[t]
                pull = precision * (missed - rho * carry[k, 2]) + ahead * missed
                x = conditional_mean(work, t, x1, x2, paths[k, states:])
                x += pull * work.band[t, 0] + sd * z
                innovation = x - expected - rho * carry[k, 1]
                carry[k, 0] += 0.5 * (z * z - exact * innovation * innovation)
                if series.catch_cv > 0.0:
                    carry[k, 0] += 0.5 * math.log(exact / precision)
                carry[k, 2] = missed
            else:
                x = expected + rho * carry[k, 1] + z / math.sqrt(exact)
            paths[k, t], carry[k, 1] = x, x - expected


@inner_kernel
def _log_evidence(series: Series, work: Workspace, point: Point, path: Floats) -> float:
    """Return the log density of the observations and of the priors on levels and states."""
    states = len(work.x)
    total = 0.0
    for j in range(len(series.value)):
        t, i = series.year[j], series.which[j]
        fitted = path[states + i] + work.link[i, 0] * path[t] + work.link[i, 1] * path[t + 1]
        total -= 0.5 * work.weight[j] * (work.value[j] - fitted) ** 2
    for i in range(len(work.levels)):
        log_q = path[states + i] - level_prior_mean(series, work, point, i)
        total += (series.level_tilt[i] - 0.5 * series.level_precision[i] * log_q) * log_q
    for t in range(series.informed):
        if series.state_prior[t, 2]:  # Its lognormal only guided the path. It is flat on B/K.
            total += path[t]
        else:
            total -= 0.5 * series.state_prior[t, 1] * (path[t] - series.state_prior[t, 0]) ** 2
    for t in range(len(series.walls)):
        total -= 0.5 * WALL_PRECISION * (path[t] - within_walls(series, t, path[t])) ** 2
    return total


@inner_kernel
def _log_normaliser(series: Series, work: Workspace, point: Point) -> float:
    """Return the log of the model's normalising constants over the Gaussian's."""
    total, product = 0.0, work.band[0, 0] / point.start_sd**2
    for t in range(1, series.informed):
        product *= work.band[t, 0] * work.precision[t]
        if t % 16 == 0:
            total, product = total + 0.5 * math.log(product), 1.0
    for i in range(len(work.levels)):
        precision = series.level_precision[i]
        own = math.sqrt(precision if precision > 0.0 else 2.0 * math.pi)
        total += math.log(own / work.schur[i, i])
    return total + 0.5 * math.log(product)


@inner_kernel
def weigh_paths(
    series: Series,
    work: Workspace,
    points: Point,
    links: Floats,
    shifts: Floats,
    guesses: Floats,
    noise: Floats,
    log_weights: Floats,
    paths: Floats,
) -> None:
    """Fill ``log_weights`` and ``paths`` for each of the ``points`` that is possible.

    Each array's first axis is the point. ``links`` has each index's τ, β and drift. ``shifts`` is
    what covariates add to each year's log growth, and is empty without any. ``guesses`` start the
    search for the states' mode. ``noise`` is standard normal, by antithetic pair and by state,
    then level.
    """
    for w in range(len(points)):
        point = points[w]
        if not prepare_dynamics(series, work, point):
            continue
        normalisers = prepare_observations(series, work, point, links[w])
        for t in range(series.informed):
            work.x[t] = guesses[w, t]
        find_gaussian(series, work, point, shifts[w])
        _begin_paths(series, work, point, noise[w])
        _extend_paths(series, work, point, shifts[w], noise[w])
        normalisers += _log_normaliser(series, work, point)
        for k, path in enumerate(work.paths):
            evidence = _log_evidence(series, work, point, path)
            log_weights[w, k] = work.carry[k, 0] + evidence + normalisers
            for t in range(len(path)):
                paths[w, k, t] = path[t]
