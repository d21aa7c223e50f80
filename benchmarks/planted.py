"""Simulated stocks drawn from the very priors that they are then fitted under.

The catches are set in advance. A stock that they empty is drawn again, which is the condition that
the likelihood imposes too. A term on the path is met by rejection.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.inference.fit import Fit
from harvestfit.model.priors import priors_of
from harvestfit.model.terms import terms_of
from harvestfit.simulate import Simulation, Truth, simulate
from harvestfit.stock import Stock

CASES = ("stated", "learnt", "links", "shape", "drivers", "depletion", "catch_error")
CATCHES = np.interp(range(25), [0, 8, 13, 17, 24], [20, 130, 130, 40, 70])
_STATED = {
    "r": (0.4, 0.4),
    "K": (1000.0, 0.4),
    "initial_depletion": (0.7, 0.2),
    "process_error": (0.08, 0.4),
    "observation_error": (0.15, 0.4),
}
_RHO = {"median": 0.4, "sd": 0.4}
_UNDER_REPORTED_YEARS, _DEPLETION_YEAR, _CATCH_CV = 12, 15, 0.25
Planted = tuple[Simulation, Stock, dict[str, float]]


def _prior(median: float, log_sd: float) -> dict[str, float]:
    return {"median": median, "log_sd": log_sd}


def _stated(case: str, rng: np.random.Generator) -> Planted | None:
    r, capacity, first, sigma, tau = (rng.lognormal(math.log(m), s) for m, s in _STATED.values())
    rho = math.tanh(rng.normal(math.atanh(_RHO["median"]), _RHO["sd"]))
    truth, planted, taken = Truth(r, capacity, first, sigma, rho, (tau,)), {}, CATCHES
    priors: dict[str, Any] = {name: _prior(*pair) for name, pair in _STATED.items()}
    settings: dict[str, Any] = {"priors": priors | {"autocorrelation": _RHO}, "model": {}}
    covariates = {}
    if case == "links":
        planted = {"creep": rng.normal(0.02, 0.01), "hyperstability": rng.lognormal(-0.3, 0.25)}
        links = {
            "creep": (planted["creep"], 0.0),
            "hyperstability": (planted["hyperstability"], 1.0),
        }
        truth = replace(truth, tau=(tau, rng.lognormal(math.log(0.15), 0.4)), **links)
        doubted = {"creep": {"range": [0.0, 0.04]}, "hyperstability": _prior(math.exp(-0.3), 0.25)}
        settings["index"] = {"index_1": doubted}
    elif case == "shape":
        planted = {"shape": rng.lognormal(math.log(1.6), 0.3)}
        truth = replace(truth, shape=planted["shape"], r=r * planted["shape"] / 2)
        settings["model"] = {"growth": "pella-tomlinson", "shape": _prior(1.6, 0.3)}
    elif case == "drivers":
        planted = {"effect": rng.normal(0, 0.2), "catch_multiplier": rng.lognormal(0.2, 0.15)}
        covariates = {"warmth": (warmth := rng.standard_normal(len(CATCHES)))}
        shifts = planted["effect"] * (warmth - warmth.mean()) / warmth.std()
        truth, taken = replace(truth, growth_shifts=tuple(shifts)), CATCHES.copy()
        taken[:_UNDER_REPORTED_YEARS] *= planted["catch_multiplier"]
        until = 1980 + _UNDER_REPORTED_YEARS
        settings["catch"] = {"multiplier": _prior(math.exp(0.2), 0.15), "until": until}
        settings["covariate"] = {"warmth": {}}
    elif case == "catch_error":
        taken = CATCHES * rng.lognormal(-(_CATCH_CV**2) / 2, _CATCH_CV, len(CATCHES))
        settings["catch"] = {"cv": _CATCH_CV}
    simulation = simulate(truth, taken, rng)
    if not simulation.survived:
        return None
    if case == "depletion":
        then = simulation.biomass[_DEPLETION_YEAR] / capacity
        distance = math.hypot(math.log(then / 0.4) / 0.25, math.log(r * capacity / 400) / 0.3)
        if rng.random() > math.exp(-0.5 * distance**2):
            return None
        depletion = {"year": 1981 + _DEPLETION_YEAR, **_prior(0.4, 0.25)}
        settings["priors"] |= {"MSY": _prior(100.0, 0.3), "depletion": [depletion]}
    settings["model"]["error"] = False
    stock = replace(simulation.stock(**settings), catch=CATCHES, covariates=covariates)
    return simulation, stock, planted


def _learnt(rng: np.random.Generator) -> Planted | None:
    """Draw from the default priors, as the summary describes them."""
    like = simulate(Truth(), CATCHES, rng).stock()
    prior = priors_of(like).describe() | {term.name: term.describe() for term in terms_of(like)}
    r, first, sigma, tau = (
        rng.lognormal(math.log(prior[name]["median"]), prior[name]["log_sd"])
        for name in ("r", "initial_depletion", "sigma", "tau")
    )
    rho = math.tanh(rng.normal(prior["rho"]["atanh_mean"], prior["rho"]["atanh_sd"]))
    msy = prior["MSY"]["median"] * math.exp(prior["MSY"]["log_sd"] * rng.standard_t(5))
    simulation = simulate(Truth(r, 4 * msy / r, first, sigma, rho, (tau,)), CATCHES, rng)
    if not simulation.survived or tau < 0.02:
        return None
    biomass, fished = simulation.biomass, prior["exploitation"]
    pressure = np.average(CATCHES / np.sqrt(biomass[1:] * biomass[:-1]) / (r / 2), weights=CATCHES)
    z = math.log(pressure / fished["median"]) / fished["log_sd"]
    above = np.log(biomass / simulation.truth.K).clip(0)
    fading = (above[0] / prior["initial_depletion"]["fade_above_1"]) ** 2
    ceiling = np.mean(above**2) / prior["ceiling"]["scale"] ** 2
    kept = rng.random() < (1 + z * z / 5) ** -3 * math.exp(-0.5 * (fading + ceiling))
    return (simulation, simulation.stock(model={"error": False}), {}) if kept else None


def planted_stock(case: str, rng: np.random.Generator, ess: int = 400) -> Planted:
    """Return what happened, what an analyst would see of it, and the true values by name."""
    while (drawn := _learnt(rng) if case == "learnt" else _stated(case, rng)) is None:
        pass
    simulation, stock, planted = drawn
    truth, sampler = simulation.truth, stock.settings.sampler.model_copy(update={"ess": ess})
    settings = stock.settings.model_copy(
        update={"sampler": sampler, "seed": int(rng.integers(2**31))}
    )
    usual = {"r": truth.r, "K": truth.K, "MSY": truth.dynamics.msy[0], "sigma": truth.sigma}
    usual |= {"rho": truth.rho, "tau": truth.tau[0], "last biomass": simulation.biomass[-2]}
    return simulation, replace(stock, settings=settings), usual | planted


def ranks(fit: Fit, planted: dict[str, float]) -> dict[str, float]:
    """Return the share of draws below each true value. An exact sampler makes them uniform."""
    draws = fit.draws.values | {"MSY": fit.draws.dynamics.msy}
    draws["last biomass"] = fit.b_bmsy(fit.years[-1]) * fit.draws.dynamics.bmsy
    return {name: np.mean(np.atleast_2d(draws[name])[0] < true) for name, true in planted.items()}
