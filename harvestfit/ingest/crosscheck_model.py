"""Settings of the fit that are valid alone, but cannot be right for this table."""

import math

import numpy as np

from harvestfit.ingest.config import Config
from harvestfit.stock import MIN_INDEX_YEARS, Stock

# The multiples of the largest catch between which a prior must reach.
_PLAUSIBLE = {"K": (0.3, 1e6), "MSY": (0.01, 1e4)}


def check_model(stock: Stock, config: Config) -> None:
    for check in (_amounts, _priors, _depletion_years, _indices, _catch):
        check(stock, config)


def _amounts(stock: Stock, config: Config) -> None:
    """Refuse a prior on an amount that can only be in another unit than the catch."""
    unit = f" {stock.settings.unit}" if stock.settings.unit else ""
    for name, (least, most) in _PLAUSIBLE.items():
        if (prior := getattr(stock.settings.priors, name)) is None:
            continue
        median, log_sd = prior.lognormal()
        low, high = (median * math.exp(side * log_sd) for side in (-2, 2))
        if high < least * stock.largest_catch or low > most * stock.largest_catch:
            raise config.refuse(
                ["priors", name],
                f"this prior runs from {low:.3g} to {high:.3g}, but the largest catch is "
                f"{stock.largest_catch:g}{unit}. Give {name} in the unit of the catch.",
            )


def _priors(stock: Stock, config: Config) -> None:
    priors = stock.settings.priors
    if priors.natural_mortality is not None and priors.r is not None:
        cause = "this informs the prior on r, which is stated too. Remove one of them."
        raise config.refuse(["priors", "natural_mortality"], cause)
    if priors.observation_error is not None and not stock.has_index:
        cause = "the table has no index for this to apply to. Remove it."
        raise config.refuse(["priors", "observation_error"], cause)
    for index in stock.indices if priors.observation_error == 0 else ():
        stated = stock.settings.of_index(index.name)
        own = index.se is not None and np.isfinite(index.se).any() and np.nanmin(index.se) > 0
        if stated.use and not (own or stated.fixed_error):
            raise config.refuse(
                ["priors", "observation_error"],
                f"with 0, the index {index.name} would have no error at all. Give it standard "
                f"errors, or a fixed_error under [index.{index.name}].",
            )


def _depletion_years(stock: Stock, config: Config) -> None:
    priors, first, last = stock.settings.priors, stock.years[0], stock.years[-1] + 1
    years = [prior.year for prior in priors.depletion]
    for year in years:
        if not first <= year <= last:
            cause = f"{year} is outside the table. Give a year from {first} to {last}."
        elif years.count(year) > 1:
            cause = f"{year} has two priors. Keep one."
        elif year == first and priors.initial_depletion is not None:
            cause = f"{year} is the first year, which initial_depletion covers. Keep one of them."
        else:
            continue
        raise config.refuse(["priors", "depletion"], cause)


def _indices(stock: Stock, config: Config) -> None:
    used = []
    for index in stock.indices:
        stated = stock.settings.of_index(index.name)
        if stated.zeros and (index.zero is None or not index.zero.any()):
            cause = "this index has no zeros in the years used. Remove the setting."
            raise config.refuse(["index", index.name, "zeros"], cause)
        used += [index.seen] * stated.use
    if len(used) < len(stock.indices) and 0 < np.any(used, axis=0).sum() < MIN_INDEX_YEARS:
        unused = next(name for name, stated in stock.settings.index.items() if not stated.use)
        raise config.refuse(
            ["index", unused, "use"],
            f"the indices still in use cover fewer than {MIN_INDEX_YEARS} years. Use this one too, "
            "or use none and assess the stock from its catches alone.",
        )


def _catch(stock: Stock, config: Config) -> None:
    until = stock.settings.catch.until
    if until is not None and until < stock.years[0]:
        cause = f"the catches begin in {stock.years[0]}, after this. Give a later year."
        raise config.refuse(["catch", "until"], cause)
