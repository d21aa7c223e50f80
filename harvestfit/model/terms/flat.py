"""Priors on B/K in later years that are flat between two bounds, as CMSY's are.

The likelihood draws its paths under a lognormal with each prior's mean and sd. This term swaps that
lognormal for the flat density.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.distributions import Flat, Normal
from harvestfit.model.draws import Draws
from harvestfit.model.priors import depletion_priors
from harvestfit.stock import Stock


@dataclass(frozen=True)
class FlatTerm:
    """The flat priors, by their row in the path."""

    priors: dict[int, Flat]
    name: str = "flat_depletion"

    def log_density(self, draws: Draws) -> Floats:
        logs = [(prior, draws.log_depletion[row]) for row, prior in self.priors.items()]
        return np.sum([p.log_density(x) - Normal.log_density(p, x) for p, x in logs], axis=0)

    def describe(self) -> dict[str, Any]:
        return {"scale": Flat.EDGE, "source": "settings"}


def term(stock: Stock) -> FlatTerm | None:
    """Return the term, if any prior on a later year's B/K is flat."""
    stated = depletion_priors(stock).items()
    flat = {year - int(stock.years[0]): prior for year, prior in stated if isinstance(prior, Flat)}
    return FlatTerm(flat) if flat else None
