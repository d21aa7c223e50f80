"""The worlds in which rules are tested: the fitted one, and four harder ones."""

from dataclasses import dataclass

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.risk.projection import Future


@dataclass(frozen=True)
class World:
    """How the truth departs from the fit, from the advice year on. No rule is told of it.

    Every index gains ``creep`` a year, and shows only the share ``hyperstability`` of each change
    in log biomass. The catch is ``overcatch`` times the quota, and is recorded as such.
    """

    creep: float = 0.0
    hyperstability: float = 1.0
    overcatch: float = 1.0
    poor_years: int = 0

    def shocks(self, future: Future) -> Floats:
        """Return the process error. A poor year costs a stock at Bmsy about half of its growth."""
        if not self.poor_years:
            return future.shocks
        shocks = future.shocks.copy()
        shocks[: self.poor_years] *= np.exp(-future.start.fmsy / 2)
        return shocks


WORLDS = {
    "fitted": World(),
    "creep": World(creep=0.02),
    "hyperstable": World(hyperstability=0.5),
    "overcatch": World(overcatch=1.2),
    "poor_years": World(poor_years=10),
}
