"""A stock's parameters and their priors, from its settings and its preset."""

import math
from dataclasses import replace

from harvestfit.model.distributions import FlooredLogNormal, LogNormal, TanhNormal
from harvestfit.model.parameters import Parameter, ParameterTable
from harvestfit.model.presets import RHO, preset_of
from harvestfit.settings.fitting import Correlation
from harvestfit.settings.values import Prior
from harvestfit.stock import Stock

RESILIENCE = {
    "very low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}


def stated(prior: Prior | None, kind: type[LogNormal] = LogNormal) -> LogNormal | None:
    return None if prior is None else kind.around(*prior.lognormal(), source="settings")


def logistic_r(stock: Stock) -> LogNormal:
    """Return the prior on r as it is stated, which is for logistic growth."""
    priors = stock.settings.priors
    if prior := stated(priors.r):
        return prior
    if priors.resilience is not None:
        by_resilience = Prior(range=RESILIENCE[priors.resilience])
        return LogNormal.around(*by_resilience.lognormal(), source="resilience")
    return preset_of(stock).r


def _rho(stock: Stock) -> TanhNormal | float:
    given = stock.settings.priors.autocorrelation
    if isinstance(given, Correlation):
        return TanhNormal(math.atanh(given.median), given.sd, "settings")
    return RHO if (preset_of(stock).autocorrelated if given is None else given) else 0.0


def priors_of(stock: Stock, unit: float | None = None) -> ParameterTable:
    """Return the stock's parameters, with K in multiples of ``unit`` if one is given."""
    settings, model, preset = stock.settings.priors, stock.settings.model, preset_of(stock)
    r, names = logistic_r(stock), tuple(index.name for index in stock.indices)
    capacity = stated(settings.K) or replace(
        preset.K, mean=preset.K.mean + math.log(stock.largest_catch)
    )
    depletion = stated(settings.initial_depletion) or preset.initial_depletion
    tau = stated(settings.observation_error, FlooredLogNormal) or preset.tau
    return ParameterTable(
        [
            # Scaling by m / 2 gives Fmsy = r / m the same prior under every shape.
            Parameter("r", replace(r, mean=r.mean + math.log(model.m / 2))),
            Parameter("K", capacity if unit is None else capacity.relative_to(unit)),
            Parameter("initial_depletion", depletion),
            Parameter("sigma", stated(settings.process_error) or preset.sigma),
            Parameter("rho", _rho(stock)),
            Parameter("shape", float(model.m)),
            Parameter("tau", tau, names),
            *(
                Parameter(name, float(getattr(stock.settings.of_index(index), name)), (index,))
                for name in ("hyperstability", "creep")
                for index in names
            ),
        ]
    )
