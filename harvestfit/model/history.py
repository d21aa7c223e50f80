"""What the learnt priors read from a stock's catches."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats

_FIRST_YEARS, _RECENT_YEARS = 3, 10
_LEAST_START, _LEAST_RECENT = 0.1, 0.05


@dataclass(frozen=True)
class CatchHistory:
    """The ``typical`` catch is the mean of the larger half. The others are logs of shares of it.

    A series that starts near its peak was fished before it began. The fields are numbers for one
    stock, and arrays where many are learnt from at once.
    """

    typical: Any
    start: Any
    recent: Any


def history_of(catch: Floats) -> CatchHistory:
    """Describe the recorded catches. The logs are rounded, so that the unit leaves no trace.

    >>> history = history_of(np.array([10.0, 10, 10, 100, 100, 100]))
    >>> history.typical, round(math.exp(history.start), 3), round(math.exp(history.recent), 3)
    (100.0, 0.1, 0.55)
    """
    catch = catch[np.isfinite(catch)]
    typical = float(np.sort(catch)[len(catch) // 2 :].mean())
    start = max(catch[:_FIRST_YEARS].mean() / typical, _LEAST_START)
    recent = max(catch[-_RECENT_YEARS:].mean() / typical, _LEAST_RECENT)
    return CatchHistory(typical, round(math.log(start), 9), round(math.log(recent), 9))
