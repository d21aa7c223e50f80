"""What the learnt priors read from a stock's catches."""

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
    """Describe catches by year, or by (year, series). Logs are rounded, so units leave no trace.

    >>> history = history_of(np.array([10.0, 10, 10, 100, 100, 100]))
    >>> float(history.typical), np.exp([history.start, history.recent]).round(3).tolist()
    (100.0, [0.1, 0.55])
    """
    catch = catch[np.isfinite(catch).reshape(len(catch), -1).all(axis=1)]
    typical = np.sort(catch, axis=0)[len(catch) // 2 :].mean(axis=0)
    start = np.maximum(catch[:_FIRST_YEARS].mean(axis=0) / typical, _LEAST_START)
    recent = np.maximum(catch[-_RECENT_YEARS:].mean(axis=0) / typical, _LEAST_RECENT)
    return CatchHistory(typical, np.log(start).round(9), np.log(recent).round(9))
