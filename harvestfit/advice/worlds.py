"""The worlds in which rules are tested: the fitted one, and five harder ones."""

from dataclasses import dataclass, replace

import numpy as np

from harvestfit.risk.projection import Future


@dataclass(frozen=True)
class World:
    """How the truth departs from the fit, from the advice year on. No rule is told of it.

    If ``misjudged``, the model's error is real. Every index gains ``creep`` a year, and shows only
    the share ``hyperstability`` of each change in log biomass. The catch is ``overcatch`` times
    the quota, and is recorded as such.
    """

    misjudged: bool = False
    creep: float = 0.0
    hyperstability: float = 1.0
    overcatch: float = 1.0
    poor_years: int = 0

    def truth(self, future: Future) -> Future:
        """Return the future as it is here. A poor year costs a stock at Bmsy half its growth."""
        shocks = future.shocks
        if self.poor_years:
            shocks = shocks.copy()
            shocks[: self.poor_years] *= np.exp(-future.start.model_only.fmsy / 2)
        start = future.start.misjudged() if self.misjudged else future.start
        return replace(future, start=start, given_shocks=shocks)


WORLDS = {
    "fitted": World(),
    "misjudged": World(misjudged=True),
    "creep": World(creep=0.02),
    "hyperstable": World(hyperstability=0.5),
    "overcatch": World(overcatch=1.2),
    "poor_years": World(poor_years=10),
}
