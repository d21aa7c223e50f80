"""From a stock to its ``Fit``: by MCMC if it has a table, and from its priors if not."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit, Sampling
from harvestfit.inference.sampling.convergence import Goal
from harvestfit.inference.sampling.sampler import NoSupportError, sample
from harvestfit.inference.state_space import StateSpace
from harvestfit.model.draws import Draws
from harvestfit.model.error import has_model_error, with_errors_drawn
from harvestfit.model.observation import as_observed
from harvestfit.seeds import stream
from harvestfit.settings.fitting import Parameters
from harvestfit.settings.values import Prior
from harvestfit.stock import Stock

_PRIOR_DRAWS = 10_000


def fit_stock(stock: Stock, goal: Goal | None = None, near: Fit | None = None) -> Fit:
    """Return the stock's posterior, sampled to the ``goal`` or to the settings' ESS.

    The walkers start from the priors, or from a fit ``near`` this one, which shortens burn-in.
    """
    if stock.settings.parameters is not None:
        return _from_parameters(stock, stock.settings.parameters)
    stock = as_observed(stock)
    goal = goal or Goal(stock.settings.sampler.ess)
    target, rng = StateSpace(stock), stream(stock.settings.seed, "state-space")
    guess = target.guess_from(near.warm_start, rng) if near and near.warm_start else None
    try:
        chains = sample(target, goal, rng, guess)
    except NoSupportError:
        raise InputError(
            f"{stock.origin}: no stock that the priors allow could have borne these catches. "
            "Check that [priors] K is in the unit of the catch, or widen the priors."
        ) from None
    points = chains.points.reshape(-1, target.dimension)
    draws = target.draws(points, chains.blobs.reshape(len(points), -1))
    if has_model_error(stock):
        draws = with_errors_drawn(draws, stream(stock.settings.seed, "model error"))
    sampling = Sampling(
        convergence=chains.convergence,
        converged=chains.convergence.reaches(goal),
        mean_log_prob=chains.log_prob.mean(axis=1).tolist(),
        log_evidence=chains.log_evidence,
        evaluations=chains.evaluations,
    )
    return Fit(stock, draws, len(chains.points), sampling, target.warm_start(points))


def _from_parameters(stock: Stock, parameters: Parameters) -> Fit:
    rng, model = stream(stock.settings.seed, "parameters"), stock.settings.model

    def draw(value: float | Prior) -> Floats:
        median, log_sd = value.lognormal() if isinstance(value, Prior) else (value, 0.0)
        return median * np.exp(log_sd * rng.standard_normal(_PRIOR_DRAWS))

    r, capacity, population = map(draw, (parameters.r, parameters.K, parameters.population))
    fixed = {"sigma": parameters.process_error, "rho": 0.0, "shape": model.m}
    fixed["discrete"] = model.discrete
    values = {"r": r, "K": capacity, "log_depletion": np.log(population / capacity)[None]}
    values |= {name: np.full(_PRIOR_DRAWS, value, float) for name, value in fixed.items()}
    values |= dict.fromkeys(("log_q", "tau", "hyperstability", "creep"), np.empty((0, len(r))))
    return Fit(stock, Draws(values, stock.fitted_catch), chains=4)
