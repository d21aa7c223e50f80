"""A stock as the likelihood's kernels read it: free of units, one entry an observation."""

import math

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.kernels.workspace import Series
from harvestfit.model.distributions import Flat
from harvestfit.model.observation import links_of, stated_variances
from harvestfit.model.presets import preset_of
from harvestfit.model.priors import depletion_priors, stated
from harvestfit.stock import Stock


def _log_indices(stock: Stock) -> Floats:
    return np.log([index.values for index in stock.indices]).reshape(-1, len(stock.years))


def _multiplied_years(stock: Stock) -> int:
    catch = stock.settings.catch
    last = stock.years[-1] if catch.until is None else catch.until
    return 0 if catch.multiplier == 1 else int(np.sum(stock.years <= last))


def _state_priors(stock: Stock) -> tuple[Floats, Floats]:
    """Return the stated prior on each state, and its walls: the preset's, or a flat prior's."""
    priors = np.zeros((len(stock.years) + 1, 3))
    walls = np.full((len(priors), 2), [-np.inf, np.inf])
    if limits := preset_of(stock).walls:
        walls[:-1] = np.log(limits)
    for year, prior in depletion_priors(stock).items():
        priors[year - stock.years[0]] = prior.mean, prior.sd**-2, isinstance(prior, Flat)
        if isinstance(prior, Flat):
            walls[year - stock.years[0]] = np.log([prior.low, prior.high])
    return priors, walls if np.isfinite(walls).any() else walls[:0]


def series_of(stock: Stock) -> tuple[Series, Floats]:
    """Return the series, and the log unit of each index."""
    links, preset, unit = links_of(stock), preset_of(stock), stock.scale
    settings = [stock.settings.of_index(index.name) for index in stock.indices]
    timing, logs = np.array([link.timing for link in links], float), _log_indices(stock)
    units = np.nanmean(logs, axis=1)
    index, year = map(np.ascontiguousarray, np.nonzero(np.isfinite(logs)))
    q_priors = [stated(each.q_prior) for each in settings]
    level_mean = [
        0.0 if q is None else q.mean + link.beta * math.log(unit) - index_unit
        for q, link, index_unit in zip(q_priors, links, units, strict=True)
    ]
    state_prior, walls = _state_priors(stock)
    touched = [1, *(year + (timing[index] > 0)), *np.flatnonzero(state_prior[:, 1])]
    series = Series(
        catch=(stock.fitted_catch / unit).round(9),
        multiplied=_multiplied_years(stock),
        catch_cv=float(stock.settings.catch.cv),
        value=(logs[index, year] - units[index]).round(9),
        variance=stated_variances(stock)[index, year],
        year=year,
        which=index,
        timing=timing,
        power=np.array([each.weight for each in settings], float),
        state_prior=state_prior,
        level_mean=np.round(np.array(level_mean, float), 9),
        level_precision=np.array([0.0 if q is None else q.sd**-2 for q in q_priors], float),
        level_tilt=np.array([q is None and preset.flat_on_q for q in q_priors], float),
        informed=int(max(touched)) + 1,
        discrete=stock.settings.model.discrete,
        floor=preset.floor,
        walls=walls,
    )
    return series, units


def index_trend(stock: Stock, states: int) -> Floats:
    """Return a smooth course of log biomass, from the indices alone, that starts at zero."""
    if not stock.has_index:
        return np.zeros(states)
    beta, drift = np.array([(link.beta, link.drift) for link in links_of(stock)]).T[:, :, None]
    logs = _log_indices(stock) - drift * np.arange(len(stock.years))
    logs = ((logs - np.nanmean(logs, axis=1, keepdims=True)) / beta).round(9)
    seen = np.flatnonzero(np.isfinite(logs).any(axis=0))
    rough = np.interp(np.arange(states), seen, np.nanmean(logs[:, seen], axis=0))
    smooth = np.convolve(np.pad(rough, 2, mode="edge"), np.array([1, 2, 3, 2, 1]) / 9, mode="valid")
    return np.minimum(smooth - smooth[0], 1.0)


def index_scatter(stock: Stock) -> Floats:
    """Return a rough τ for each index: its scatter about the indices' mean, less what is stated."""
    logs = _log_indices(stock)
    logs -= np.nanmean(logs, axis=1, keepdims=True)
    seen = np.isfinite(logs).any(axis=0)
    gaps = logs[:, seen] - np.nanmean(logs[:, seen], axis=0)
    unstated = np.nanvar(gaps, axis=1) - stated_variances(stock).mean(axis=1)
    return np.sqrt(np.maximum(unstated, 0.05**2)).round(9)
