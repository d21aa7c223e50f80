"""Simulated stocks with a known truth, for tests, benchmarks and the simulated example."""

from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics
from harvestfit.model.priors import RESILIENCE
from harvestfit.model.state import StockState
from harvestfit.settings import Settings
from harvestfit.stock import Index, Stock

SCENARIOS = ("sound", "one-way", "flat", "creep", "hyperstable")
_FIRST_YEAR = 1981


@dataclass(frozen=True)
class Truth:
    """A stock's dynamics, and how it is observed: one index for each of ``tau``.

    Creep and hyperstability are for every index, or are given for each.
    """

    r: float = 0.4
    K: float = 1000.0
    depletion: float = 0.9
    sigma: float = 0.08
    rho: float = 0.3
    tau: tuple[float, ...] = (0.12,)
    shape: float = 2.0
    discrete: bool = False
    timing: float = 0.5
    creep: float | tuple[float, ...] = 0.0
    hyperstability: float | tuple[float, ...] = 1.0
    growth_shifts: tuple[float, ...] = ()  # What covariates add to each year's log growth.

    @property
    def dynamics(self) -> Dynamics:
        r, capacity, sigma, rho = np.array([[self.r], [self.K], [self.sigma], [self.rho]], float)
        return Dynamics(r, capacity, sigma, rho, self.shape, self.discrete)


@dataclass(frozen=True, eq=False)
class Simulation:
    """What happened. ``biomass`` runs to the start of the year after the last catch."""

    truth: Truth
    catch: Floats
    biomass: Floats
    indices: Floats
    end: StockState

    @property
    def survived(self) -> bool:
        return bool(self.biomass[-1] > 0)

    def stock(self, **settings: Any) -> Stock:
        """Return what an analyst would see."""
        indices = tuple(Index(f"index_{i + 1}", row) for i, row in enumerate(self.indices))
        years = _FIRST_YEAR + np.arange(len(self.catch))
        return Stock("simulated", Settings(**settings), years, self.catch, indices)


def simulate(
    truth: Truth, harvest: Floats, rng: np.random.Generator, *, as_effort: bool = False
) -> Simulation:
    """Run a stock through yearly catches, or through removal rates that set the catches."""
    dynamics = truth.dynamics
    stationary = rng.normal(0, truth.sigma / np.sqrt(1 - truth.rho**2), 1)
    state = StockState(dynamics, _FIRST_YEAR, np.array([truth.depletion]), stationary)
    catches, biomasses = [], [state.biomass[0]]
    for amount, shift in zip_longest(harvest, truth.growth_shifts, fillvalue=0.0):
        catch = dynamics.under_rate(state.depletion, amount)[1][0] if as_effort else amount
        state = state.after(catch, rng)
        state = replace(state, depletion=state.depletion * np.exp(shift))
        catches.append(catch)
        biomasses.append(state.biomass[0])
    biomass = np.array(biomasses)
    observed = biomass[:-1] ** (1 - truth.timing) * biomass[1:] ** truth.timing
    power, creep = (np.reshape(each, (-1, 1)) for each in (truth.hyperstability, truth.creep))
    expected = observed**power * (1 + creep) ** np.arange(len(harvest))
    within_year = power * truth.sigma * np.sqrt(truth.timing * (1 - truth.timing))
    sd = np.hypot(np.array(truth.tau)[:, None], within_year)
    noise = sd * rng.standard_normal((len(truth.tau), len(harvest)))
    return Simulation(
        truth, np.array(catches, float), biomass, 0.01 * expected * np.exp(noise), state
    )


def _fishing_history(scenario: str, years: int, rng: np.random.Generator) -> Floats:
    """Return F / Fmsy by year."""
    if scenario == "flat":
        knots, levels = [0.0, 1.0], list(rng.uniform(0.1, 0.45) * rng.uniform(0.8, 1.2, 2))
    elif scenario == "one-way":
        knots, levels = [0.0, 1.0], [0.1, rng.uniform(1.2, 2.2)]
    else:
        peak, low = rng.uniform(1.5, 2.3), rng.uniform(0.3, 0.9)
        knots, levels = (
            [0.0, 0.3, 0.5, 0.65, 1.0],
            [0.15, peak, peak, low, low * rng.uniform(1, 1.5)],
        )
    return np.interp(np.linspace(0, 1, years), knots, levels) * rng.lognormal(0, 0.1, years)


def scenario_stock(
    scenario: str, rng: np.random.Generator, **sampler: int
) -> tuple[Simulation, Stock]:
    """Return a random stock of one of ``SCENARIOS``, with any settings of the ``sampler``.

    A sound stock is fished down and then recovers. So are those with creep or hyperstability, but
    their index misleads. One-way stocks are only fished down, and flat ones are barely fished.
    The analyst knows the resilience of two stocks in three, and nothing else.
    """
    resilience = str(rng.choice(["low", "medium", "high"], p=[0.3, 0.55, 0.15]))
    low, high = RESILIENCE[resilience]
    while True:
        truth = Truth(
            r=float(np.exp(rng.uniform(np.log(max(low, 0.12)), np.log(high)))),
            depletion=rng.uniform(0.7, 1.0),
            sigma=rng.uniform(0.03, 0.12),
            rho=rng.uniform(0.0, 0.5),
            tau=tuple(rng.uniform(0.07, 0.22, rng.choice([1, 1, 2]))),
            creep=rng.uniform(0.02, 0.04) if scenario == "creep" else 0.0,
            hyperstability=rng.uniform(0.3, 0.7) if scenario == "hyperstable" else 1.0,
        )
        rates = truth.r / 2 * _fishing_history(scenario, int(rng.integers(28, 51)), rng)
        simulation = simulate(truth, rates, rng, as_effort=True)
        if simulation.survived:
            priors = {"resilience": resilience} if rng.random() < 2 / 3 else {}
            return simulation, simulation.stock(priors=priors, sampler=sampler)
