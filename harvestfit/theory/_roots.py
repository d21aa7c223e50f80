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
    below, width = below[()], (above - below + 1)[()]
    with np.errstate(all="ignore"):
        for _ in range(63):
            half = width >> 1
            below = below + half * holds((below + half).view(float))
            width = width - half
    return below.view(float)
