"""Root finding for all draws at once."""

from collections.abc import Callable

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.theory._arguments import Values


def boundary(holds: Callable[[Floats], Values], low: Values, high: Values) -> Floats:
    """Return the last point from ``low`` to ``high`` at which a condition still holds.

    The condition holds up to some point and fails after it; where it never holds, the answer is
    ``low``. Floats that are not negative sort like their bit patterns, so halving the range of
    those finds a root of any size to the last bit.
    """
    below, above = (np.abs(np.asarray(end, dtype=float)).view(np.int64) for end in (low, high))
    for _ in range(63):
        middle = below + (above - below + 1) // 2
        with np.errstate(all="ignore"):
            inside = holds(np.asarray(middle).view(float))
        below, above = np.where(inside, middle, below), np.where(inside, above, middle)
    return below.view(float)
