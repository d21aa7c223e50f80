"""What the likelihood's kernels are handed: the stock, the parameters and scratch arrays.

The states are x_t = log(B_t / K) and, for each index, its level Q = log(q K^β).
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats


class Series(NamedTuple):
    """A stock as the kernels read it: free of units, with one entry for each observation."""

    catch: Floats  # by year, over the largest catch
    multiplied: int  # how many of the first years take the point's catch multiplier
    catch_cv: float
    value: Floats  # log index, less its mean
    variance: Floats  # the stated se²
    year: NDArray[np.int64]
    which: NDArray[np.int64]  # the index that was observed
    timing: Floats  # by index
    power: Floats  # by index: its weight, as a power of its likelihood
    state_prior: Floats  # (state, 3): a stated log B/K's mean and precision, and 1 if it is flat
    level_mean: Floats  # by index: the prior of Q, at K = 1; a flat prior has precision 0
    level_precision: Floats
    level_tilt: Floats  # 1 where the prior is flat on q, not on log q
    informed: int  # the states up to the last that an observation touches
    discrete: bool
    floor: float  # the B/K that is left of an emptied stock; at 0, such a path has no weight
    walls: Floats  # (state, 2): soft limits on log B/K, which may be infinite; empty if all are


POINT = np.dtype(
    [
        (name, float)
        for name in ["r", "log_k", "start", "start_sd", "sigma", "rho", "shape", "multiplier"]
    ]
)
"""One set of parameters. K is over the largest catch, and ``start`` is the first log B/K."""

Point = Any
"""A record of ``POINT``, whose fields the kernels read as attributes."""


class Workspace(NamedTuple):
    """Scratch arrays, allocated once for a fit."""

    removal: Floats
    maps: Floats
    precision: Floats  # of the innovation that leads to each state
    value: Floats  # each observation, less its creep
    weight: Floats  # each observation's precision
    link: Floats  # (index, 2): the weights of the states at the start and end of the year
    fixed: Floats  # (state, 3): diagonal, subdiagonal and right side, from the observations
    fixed_border: Floats
    fixed_levels: Floats  # (index, 2): diagonal and right side
    x: Floats  # where the dynamics are linearised
    slope: Floats  # x_t is about slope_t * x_(t-1) + offset_t
    offset: Floats
    bend: Floats  # the derivative of the slope
    spread: Floats  # (state, 3): the covariance with itself and with the two states before
    skew: Floats  # (state, 2): what the bends add to the offset and to the right side
    band: Floats  # (state, 4): after elimination, 1 / pivot, two multipliers and the intercept
    border: Floats
    schur: Floats  # the Cholesky factor of the levels' precision
    levels: Floats  # their mean
    common: Floats  # one sd of their shift together
    mean: Floats
    paths: Floats  # (draw, state then level)
    carry: Floats  # (draw, 3): log weight, last deviation, last linearisation error


def workspace(series: Series, draws: int) -> Workspace:
    """Return zeroed arrays for this series, with room for so many paths."""
    years, indices = len(series.catch), len(series.timing)
    states = years + 1
    shapes: tuple[int | tuple[int, int], ...] = (
        *(years, (years, 4), states, len(series.value), len(series.value), (indices, 2)),
        *((states, 3), (states, indices), (indices, 2)),
        *(states, states, states, states, (states, 3), (states, 2)),
        *((states, 4), (states, indices), (indices, indices), indices, indices),
        *(states, (draws, states + indices), (draws, 3)),
    )
    return Workspace(*(np.zeros(shape) for shape in shapes))
