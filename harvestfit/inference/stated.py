"""Each prior that the user stated, beside what the fit made of that quantity."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.distributions import Implied, LogNormal, Normal, TanhNormal
from harvestfit.model.priors import depletion_priors, priors_of, stated

_STATED_SOURCES = ("settings", "resilience", "natural_mortality")


class Departure(NamedTuple):
    """The ``stated`` and the ``fitted`` median, and the gap between them in the prior's sd.

    ``label`` is the index or the year that the prior is for, if any.
    """

    name: str
    label: str | int | None
    stated: float
    fitted: float
    sds: float


def _priors_and_draws(fit: Fit) -> Iterator[tuple[str, str | int | None, Any, Floats]]:
    stock, draws = fit.stock, fit.draws
    names = [index.name for index in stock.indices]
    for each in priors_of(stock).parameters:
        if each.labels is None:
            yield each.name, None, each.prior, draws.values[each.name]
        elif each.name != "effect":
            for name in each.labels:
                yield each.name, name, each.prior, draws.values[each.name][names.index(name)]
    yield "MSY", None, stated(stock.settings.priors.MSY), draws.dynamics.msy
    for year, prior in depletion_priors(stock).items():
        yield "depletion", year, prior, draws.depletion(year - fit.years[0])
    for name, log_q in zip(names, draws.log_q, strict=True):
        yield "q", name, stated(stock.settings.of_index(name).q_prior), np.exp(log_q)


def departures(fit: Fit) -> Iterator[Departure]:
    """Yield one for each stated prior. A flat range has none, since no fit can leave it."""
    for name, label, prior, values in _priors_and_draws(fit):
        is_normal = isinstance(prior, Normal) and not isinstance(prior, Implied)
        if is_normal and prior.source in _STATED_SOURCES:
            fitted = float(np.median(values))
            if isinstance(prior, LogNormal):
                centre, position = math.exp(prior.mean), math.log(fitted)
            elif isinstance(prior, TanhNormal):
                centre, position = math.tanh(prior.mean), math.atanh(fitted)
            else:
                centre, position = prior.mean, fitted
            yield Departure(name, label, centre, fitted, (position - prior.mean) / prior.sd)
