"""From a stock to its ``Fit``: by MCMC if it has a table, and from its priors if not."""

import math

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.inference.fit import Draws, Fit, Sampling
from harvestfit.inference.state_space import StateSpace
from harvestfit.model.dynamics import Dynamics
from harvestfit.model.observation import links_of
from harvestfit.seeds import stream
from harvestfit.settings.fitting import Parameters
from harvestfit.settings.values import Prior
from harvestfit.stock import Stock

_PRIOR_DRAWS = 10_000


def fit_stock(stock: Stock, ess: int | None = None, near: Fit | None = None) -> Fit:
    """Return the stock's posterior, sampled to ``ess`` or to the settings' target.

    The walkers start from the priors, or from a fit ``near`` this one, which shortens burn-in.
    """
    if stock.settings.parameters is not None:
        return _from_parameters(stock, stock.settings.parameters)
    from harvestfit.inference.sampling.sampler import NoSupportError, sample

    ess = ess or stock.settings.sampler.ess
    target = StateSpace(stock, near.sampling.landmark if near and near.sampling else None)
    try:
        chains = sample(target, ess, stream(stock.settings.seed, "state-space"))
    except NoSupportError:
        raise InputError(
            f"{stock.origin}: no stock that the priors allow could have borne these catches. "
            "Check that [priors] K is in the unit of the catch, or widen the priors."
        ) from None
    points = chains.points.reshape(-1, target.dimension)
    rows = target.parameters(points).T
    r, log_k, _, sigma, rho, *tau = np.ascontiguousarray(rows)
    log_k += math.log(target.catch_unit)
    blobs = chains.blobs.reshape(len(r), -1).T
    states = len(stock.years) + 1
    beta = np.array([[link.beta] for link in links_of(stock)])
    model = stock.settings.model
    draws = Draws(
        dynamics=Dynamics(r, np.exp(log_k), sigma, rho, model.m, model.discrete),
        log_depletion=np.ascontiguousarray(blobs[:states]),
        log_q=blobs[states:] + target.index_units[:, None] - beta * log_k,
        tau=np.array(tau),
    )
    sampling = Sampling(
        priors=target.priors,
        convergence=chains.convergence,
        converged=chains.convergence.reaches(ess),
        mean_log_prob=tuple(chains.log_prob.mean(axis=1)),
        log_evidence=chains.log_evidence,
        evaluations=chains.evaluations,
        landmark=target.landmark(points),
    )
    return Fit(stock, draws, len(chains.points), sampling)


def _from_parameters(stock: Stock, parameters: Parameters) -> Fit:
    rng = stream(stock.settings.seed, "parameters")

    def draw(value: float | Prior) -> Floats:
        median, log_sd = value.lognormal() if isinstance(value, Prior) else (value, 0.0)
        return median * np.exp(log_sd * rng.standard_normal(_PRIOR_DRAWS))

    r, capacity, population = map(draw, (parameters.r, parameters.K, parameters.population))
    sigma, model = np.full(_PRIOR_DRAWS, parameters.process_error), stock.settings.model
    dynamics = Dynamics(r, capacity, sigma, np.zeros(_PRIOR_DRAWS), model.m, model.discrete)
    no_index = np.empty((0, _PRIOR_DRAWS))
    return Fit(stock, Draws(dynamics, np.log(population / capacity)[None], no_index, no_index), 4)
