"""A prior on MSY: the one that is stated, or else the learnt one, which follows the catches."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.distributions import LogNormal, LogT
from harvestfit.model.draws import Draws
from harvestfit.model.priors import msy_prior
from harvestfit.stock import Stock


def log_msy(draws: Draws, of_recorded_catch: bool = True) -> Floats:
    """Return log MSY over the largest catch.

    A prior that follows the recorded catches has to scale with them where they are under-reported.
    """
    factor = draws.removals.sum(axis=0) / draws.catch.sum() if of_recorded_catch else 1.0
    return np.log(draws.dynamics.msy / (factor * draws.catch.max()))


@dataclass(frozen=True)
class MsyTerm:
    prior: LogNormal | LogT
    largest_catch: float
    name: str = "MSY"

    def log_density(self, draws: Draws) -> Floats:
        mean = round(self.prior.mean - math.log(self.largest_catch), 9)
        relative = replace(self.prior, mean=mean)
        return relative.log_density(log_msy(draws, self.prior.source != "settings"))

    def describe(self) -> dict[str, Any]:
        return self.prior.describe()


def term(stock: Stock) -> MsyTerm | None:
    """Return the term, if MSY has a prior."""
    prior = msy_prior(stock)
    return None if prior is None else MsyTerm(prior, stock.largest_catch)
