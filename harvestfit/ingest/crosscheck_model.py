"""Settings of the fit that are valid alone, but cannot be right for this table."""

import math

import numpy as np

from harvestfit.ingest.config import Config
from harvestfit.stock import MIN_INDEX_YEARS, Stock
from harvestfit.text import message

# The multiples of the largest catch between which a prior must reach.
_PLAUSIBLE = {"K": (0.3, 1e6), "MSY": (0.01, 1e4)}


def check_model(stock: Stock, config: Config) -> None:
    for check in (_amounts, _priors, _depletion_years, _indices, _catch):
        check(stock, config)


def _amounts(stock: Stock, config: Config) -> None:
    """Refuse a prior on an amount that can only be in another unit than the catch."""
    largest = f"{stock.largest_catch:g} {stock.settings.unit or ''}".strip()
    for name, (least, most) in () if stock.settings.is_wildlife else _PLAUSIBLE.items():
        if (prior := getattr(stock.settings.priors, name)) is None:
            continue
        median, log_sd = prior.lognormal()
        low, high = (median * math.exp(side * log_sd) for side in (-2, 2))
        if high < least * stock.largest_catch or low > most * stock.largest_catch:
            cause = message("misset.prior_unit", low=low, high=high, largest=largest, name=name)
            raise config.refuse(["priors", name], cause)


def _priors(stock: Stock, config: Config) -> None:
    priors = stock.settings.priors
    if priors.natural_mortality is not None and priors.r is not None:
        raise config.refuse(["priors", "natural_mortality"], message("misset.two_on_r"))
    if priors.observation_error is not None and not stock.has_index:
        raise config.refuse(["priors", "observation_error"], message("misset.needs_index"))
    for index in stock.indices if priors.observation_error == 0 else ():
        stated = stock.settings.of_index(index.name)
        own = index.se is not None and np.isfinite(index.se).any() and np.nanmin(index.se) > 0
        if stated.use and not (own or stated.fixed_error):
            cause = message("misset.no_error", name=index.name)
            raise config.refuse(["priors", "observation_error"], cause)


def _depletion_years(stock: Stock, config: Config) -> None:
    priors, first, last = stock.settings.priors, int(stock.years[0]), int(stock.years[-1]) + 1
    years = [prior.year for prior in priors.depletion]
    for year in years:
        if not first <= year <= last:
            cause = message("misset.depletion.outside", year=year, first=first, last=last)
        elif years.count(year) > 1:
            cause = message("misset.depletion.twice", year=year)
        elif year == first and priors.initial_depletion is not None:
            cause = message("misset.depletion.first", year=year)
        else:
            continue
        raise config.refuse(["priors", "depletion"], cause)


def _indices(stock: Stock, config: Config) -> None:
    used = []
    for index in stock.indices:
        stated = stock.settings.of_index(index.name)
        if stated.zeros and (index.zero is None or not index.zero.any()):
            raise config.refuse(["index", index.name, "zeros"], message("misset.no_zeros"))
        used += [index.seen] * stated.use
    if len(used) < len(stock.indices) and 0 < np.any(used, axis=0).sum() < MIN_INDEX_YEARS:
        unused = next(name for name, stated in stock.settings.index.items() if not stated.use)
        cause = message("misset.few_in_use", count=MIN_INDEX_YEARS)
        raise config.refuse(["index", unused, "use"], cause)


def _catch(stock: Stock, config: Config) -> None:
    until = stock.settings.catch.until
    if until is not None and until < stock.years[0]:
        cause = message("misset.until", year=int(stock.years[0]))
        raise config.refuse(["catch", "until"], cause)
