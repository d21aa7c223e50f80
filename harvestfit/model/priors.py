"""A stock's parameters and their priors: as stated, or from its preset, or as learnt."""

import math
from collections.abc import Iterator
from dataclasses import replace

from harvestfit.model import wildlife
from harvestfit.model.distributions import (
    Distribution,
    FadingLogNormal,
    Flat,
    FlooredLogNormal,
    Implied,
    LogNormal,
    LogT,
    Normal,
    TanhNormal,
)
from harvestfit.model.history import CatchHistory, history_of
from harvestfit.model.learnt import centre, learnt, scale
from harvestfit.model.parameters import Parameter, ParameterTable
from harvestfit.model.presets import RHO, preset_of
from harvestfit.settings.fitting import Correlation, CreepRange, ShareOfK
from harvestfit.settings.values import Prior
from harvestfit.stock import Index, Stock
from harvestfit.theory.step import msy_depletion

RESILIENCE = {
    "very low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}
_EFFECT = Normal(0.0, 0.2)  # Of one sd of a covariate, on log growth.


def stated(prior: Prior | None, kind: type[LogNormal] = LogNormal) -> LogNormal | None:
    """Return a prior of the settings as a lognormal, or ``None`` if none was stated."""
    return None if prior is None else kind.around(*prior.lognormal(), source="settings")


def _creep(stock: Stock, index: Index) -> Distribution | float:
    """Return an index's stated creep, widened by any doubt about its standardised trend."""
    stated = stock.settings.of_index(index.name).creep
    low, high = stated.range if isinstance(stated, CreepRange) else (stated, stated)
    mean, sd = (low + high) / 2, math.hypot((high - low) / 4, index.trend_se)
    return Normal(mean, sd, "settings" if high > low else "records") if sd else mean


def _fixed_or_estimated(
    given: float | Prior, kind: type[LogNormal] = LogNormal
) -> Distribution | float:
    if isinstance(given, Prior):
        return kind.around(*given.lognormal(), source="settings")
    return float(given)


def learnt_prior(stock: Stock, name: str, history: CatchHistory | None = None) -> LogT:
    """Return the prior on a log that assessed stocks with such catches, or so fished, give."""
    level = stock.settings.priors.exploitation
    own = learnt(level).get(name) if level else None
    regression = own or learnt(name)
    history = history or history_of(stock.catch)
    return LogT(
        centre(regression, history), scale(regression, history), "exploitation" if own else "learnt"
    )


def logistic_r(stock: Stock) -> LogNormal:
    """Return the prior on r as it is stated, which is for logistic growth."""
    priors = stock.settings.priors
    if stock.settings.is_wildlife:
        return wildlife.logistic_r(stock)
    if prior := stated(priors.r):
        return prior
    hints = []
    if priors.resilience is not None:
        by_resilience = Prior(range=RESILIENCE[priors.resilience])
        hints.append(LogNormal.around(*by_resilience.lognormal(), source="resilience"))
    if priors.natural_mortality is not None:
        ratio = learnt("r_over_M")
        mean = ratio["centre"] + math.log(priors.natural_mortality)
        hints.append(LogNormal(mean, ratio["scale"], "natural_mortality"))
    if len(hints) == 2:  # Both follow from the species' life history, so they are not independent.
        mean = sum(hint.mean / hint.sd**2 for hint in hints) / sum(hint.sd**-2 for hint in hints)
        return LogNormal(mean, min(hint.sd for hint in hints), "natural_mortality")
    if hints:
        return hints[0]
    return preset_of(stock).r or LogNormal(learnt("r")["centre"], learnt("r")["scale"], "learnt")


def msy_prior(stock: Stock) -> LogNormal | LogT | None:
    """Return the prior on MSY. A prior on K takes the place of the learnt one."""
    priors = stock.settings.priors
    if priors.MSY or priors.K or preset_of(stock).K or not preset_of(stock).learnt:
        return stated(priors.MSY)
    prior = learnt_prior(stock, "MSY")
    return replace(prior, mean=prior.mean + math.log(history_of(stock.catch).typical))


def _capacity(stock: Stock) -> LogNormal:
    if prior := stated(stock.settings.priors.K):
        return prior
    if msy := msy_prior(stock):
        r = logistic_r(stock)  # MSY is K times Bmsy/K times Fmsy, which is half the logistic r.
        mean = msy.mean - r.mean - math.log(msy_depletion(stock.settings.model.m) / 2)
        return Implied(mean, math.hypot(msy.sd, r.sd), msy.source)
    if (usual := preset_of(stock).K) is None:
        return wildlife.capacity_prior(stock)
    return replace(usual, mean=usual.mean + math.log(stock.largest_catch))


def _share_of_k(prior: ShareOfK) -> LogNormal:
    if prior.flat and prior.range:
        return Flat.between(*prior.range)
    return LogNormal.around(*prior.lognormal(), source="settings")


def depletion_priors(stock: Stock) -> dict[int, LogNormal]:
    """Return the stated priors on B/K by year, over the years that this stock has."""
    given = stock.settings.priors.depletion
    within = (prior for prior in given if stock.years[0] < prior.year <= stock.years[-1] + 1)
    return {prior.year: _share_of_k(prior) for prior in within}


def _initial_depletion(stock: Stock) -> LogNormal:
    priors = stock.settings.priors
    first = next((prior for prior in priors.depletion if prior.year == stock.years[0]), None)
    if given := priors.initial_depletion or first:
        return _share_of_k(given)
    if prior := preset_of(stock).initial_depletion:
        return prior
    if stock.settings.is_wildlife:
        return wildlife.first_size_prior(stock, _capacity(stock))
    usual = learnt_prior(stock, "initial_depletion")
    return FadingLogNormal(usual.mean, usual.sd, usual.source)


def _rho(stock: Stock) -> TanhNormal | float:
    given = stock.settings.priors.autocorrelation
    if isinstance(given, Correlation):
        return TanhNormal(math.atanh(given.median), given.sd, "settings")
    return RHO if (preset_of(stock).autocorrelated if given is None else given) else 0.0


def _parameters(stock: Stock, unit: float | None) -> Iterator[Parameter]:
    settings, preset = stock.settings, preset_of(stock)
    model, sigma, tau = (
        settings.model,
        settings.priors.process_error,
        settings.priors.observation_error,
    )
    r, capacity = logistic_r(stock), _capacity(stock)
    names = tuple(index.name for index in stock.indices)
    # Scaling by m / 2 gives Fmsy = r / m the same prior under every shape.
    yield Parameter("r", replace(r, mean=r.mean + math.log(model.m / 2)))
    yield Parameter("K", capacity if unit is None else capacity.relative_to(unit))
    yield Parameter("initial_depletion", _initial_depletion(stock))
    usual_sigma = preset.sigma or wildlife.process_error_prior(stock)
    yield Parameter("sigma", usual_sigma if sigma is None else _fixed_or_estimated(sigma))
    yield Parameter("rho", _rho(stock))
    yield Parameter("shape", _fixed_or_estimated(model.shape or model.m))
    yield Parameter("catch_multiplier", _fixed_or_estimated(settings.catch.multiplier))
    tau_prior = preset.tau if tau is None else _fixed_or_estimated(tau, FlooredLogNormal)
    yield Parameter("tau", tau_prior, names, shared=True)
    of_indices = {
        "hyperstability": [_fixed_or_estimated(settings.of_index(n).hyperstability) for n in names],
        "creep": [_creep(stock, index) for index in stock.indices],
    }
    for name, given in of_indices.items():
        if all(isinstance(each, float) and each == given[0] for each in given):
            yield Parameter(name, given[0] if given else 0.0, names, shared=True)
        else:
            for index, each in zip(names, given, strict=True):
                yield Parameter(name, each, (index,))
    for covariate in stock.covariates:
        yield Parameter("effect", _EFFECT, (covariate,))


def priors_of(stock: Stock, unit: float | None = None) -> ParameterTable:
    """Return the stock's parameters, with K in multiples of ``unit`` if one is given."""
    return ParameterTable(_parameters(stock, unit))
