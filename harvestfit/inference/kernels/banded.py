"""A Gaussian whose precision has five diagonals of states and a narrow border of levels.

States are eliminated from the last year back, at a cost in proportion to the years. What remains
is the distribution of each state given the earlier ones, which is the order they are drawn in.
"""

import math

from harvestfit.arrays import Floats
from harvestfit.compiled import inner_kernel
from harvestfit.inference.kernels.workspace import Series, Workspace


@inner_kernel
def eliminate(series: Series, work: Workspace) -> None:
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


@inner_kernel
def back_substitute(factor: Floats, vector: Floats) -> None:
    """Solve Lᵀ v = vector in place, for the lower triangular ``factor`` L."""
    for i in range(len(vector) - 1, -1, -1):
        for k in range(i + 1, len(vector)):
            vector[i] -= factor[k, i] * vector[k]
        vector[i] /= factor[i, i]


@inner_kernel
def solve_levels(schur: Floats, levels: Floats) -> None:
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


@inner_kernel
def conditional_mean(work: Workspace, t: int, x1: float, x2: float, levels: Floats) -> float:
    """Return the mean of state t, given the two before it and the levels."""
    mean = work.band[t, 3] - work.band[t, 2] * x2
    for i in range(len(levels)):
        mean -= work.border[t, i] * levels[i]
    return mean - work.band[t, 1] * x1


@inner_kernel
def find_spread(series: Series, work: Workspace) -> None:
    """Fill in the states' covariances. Of the levels' spread, only their common shift counts."""
    common, norm = work.common, 0.0
    for i in range(len(common)):
        entry = 1.0
        for k in range(i):
            entry -= work.schur[i, k] * common[k]
        common[i] = entry / work.schur[i, i]
        norm += common[i] ** 2
    back_substitute(work.schur, common)
    scale = 1.0 / math.sqrt(norm) if len(common) else 0.0
    v11 = v12 = v22 = shift1 = shift2 = 0.0  # Of the last two states: given the levels, and theirs.
    for t in range(series.informed):
        a, b, shift = -work.band[t, 1], -work.band[t, 2], 0.0
        for i in range(len(common)):
            shift -= work.border[t, i] * common[i]
        shift = shift * scale + a * shift1 + b * shift2
        v01, v02 = a * v11 + b * v12, a * v12 + b * v22
        v00 = work.band[t, 0] + a * v01 + b * v02
        work.spread[t, 0] = v00 + shift * shift
        work.spread[t, 1], work.spread[t, 2] = v01 + shift * shift1, v02 + shift * shift2
        v11, v12, v22, shift1, shift2 = v00, v01, v11, shift, shift1
