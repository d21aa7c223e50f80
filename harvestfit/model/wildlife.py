"""The priors of a counted population. None of them is learnt from fish, or follows the catches."""

import math
from dataclasses import replace

import numpy as np

from harvestfit.model.distributions import FlatBelowOne, Implied, LogNormal
from harvestfit.model.dynamics import r_per_growth
from harvestfit.stock import Stock

_UNKNOWN_GROWTH = LogNormal.around(0.15, 0.9, "preset")
_LIFE_HISTORY_SD = 0.5
_NATURAL_SIZE = LogNormal.around(1.0, 0.02, "hunted_before")


def _growth_prior(stock: Stock) -> LogNormal:
    if stated := stock.settings.priors.r:
        return LogNormal.around(*stated.lognormal(), source="settings")
    if life := stock.settings.wildlife.life_history:
        return LogNormal.around(life.greatest_growth, _LIFE_HISTORY_SD, "life_history")
    return _UNKNOWN_GROWTH


def logistic_r(stock: Stock) -> LogNormal:
    """Return the prior on twice Fmsy that the prior on the greatest growth rate implies."""
    growth, shape = _growth_prior(stock), stock.settings.model.m
    return replace(growth, mean=growth.mean + math.log(2 * r_per_growth(shape) / shape))


def largest_size(stock: Stock) -> float:
    """Return the largest count. Without any, it is a guess from the bags, as a place to start."""
    sizes = stock.counted_sizes
    return float(np.nanmax(sizes)) if np.isfinite(sizes).any() else 10 * stock.largest_catch


def capacity_prior(stock: Stock) -> Implied:
    """Return a flat prior on log K, which the term ``counted`` then bounds."""
    least = max(largest_size(stock), 3 * stock.largest_catch)
    return Implied.around(2 * least, 0.7, "preset")


def first_size_prior(stock: Stock, capacity: LogNormal) -> LogNormal:
    """Return the prior on the first size over K: 1 if it was never hunted, or else any below 1."""
    if not stock.settings.wildlife.hunted_before:
        return _NATURAL_SIZE
    sizes = stock.counted_sizes
    first = next(iter(sizes[np.isfinite(sizes)]), largest_size(stock))
    return FlatBelowOne(min(math.log(first) - capacity.mean, 0.0), 0.7, "preset")


def process_error_prior(stock: Stock) -> LogNormal:
    """Return a prior that is lower for slow breeders, and higher where the animals are few."""
    growth = math.exp(_growth_prior(stock).mean)
    weather = min(max(0.25 * growth, 0.02), 0.15)
    survival, sizes = stock.settings.wildlife.survival, stock.counted_sizes
    usual = np.nanmedian(sizes) if np.isfinite(sizes).any() else math.inf
    chance = math.sqrt((1 - survival**2) / usual)  # Of individual births and deaths.
    return LogNormal.around(math.hypot(weather, chance), 0.5, "preset")
