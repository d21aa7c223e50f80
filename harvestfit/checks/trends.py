"""What the indices say before any model is fitted: their common trend, and their conflicts."""

import itertools

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.model.observation import links_of
from harvestfit.stock import Stock

MIN_SHARED_YEARS = 8
_CONTRADICTION = -0.8


def common_trend(stock: Stock) -> tuple[NDArray[np.intp], Floats]:
    """Return the positions of the years with an index, and the log abundance common to all."""
    links = links_of(stock)
    elapsed = np.arange(len(stock.years))
    logs = np.array(
        [
            (np.log(index.values) - link.drift * elapsed) / link.beta
            for index, link in zip(stock.indices, links, strict=True)
        ]
    )
    seen = np.flatnonzero(np.isfinite(logs).any(axis=0))
    logs = logs[:, seen]
    trend = np.zeros(len(seen))
    for _ in range(200 if len(logs) > 1 else 1):  # Year and index effects, in turn.
        trend = np.nanmean(logs - np.nanmean(logs - trend, axis=1, keepdims=True), axis=0)
    return seen, trend


def correlations(stock: Stock) -> dict[tuple[str, str], float]:
    """Return the correlation of the logs of each pair of indices that share enough years."""
    pairs = {}
    for one, other in itertools.combinations(stock.indices, 2):
        both = one.seen & other.seen
        logs = np.log([one.values[both], other.values[both]])
        if both.sum() >= MIN_SHARED_YEARS and np.ptp(logs, axis=1).min() > 0:
            pairs[one.name, other.name] = float(np.corrcoef(logs)[0, 1])
    return pairs


def contradictory(stock: Stock) -> bool:
    """Return whether the indices split into two opposed sides, with neither in the majority."""
    opposed = [pair for pair, value in correlations(stock).items() if value < _CONTRADICTION]
    count = len(stock.indices)
    return len(opposed) >= max(count**2 / 4, 1)
