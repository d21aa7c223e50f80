"""What firms take when they seek profit."""

from collections.abc import Callable

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.harvest import Rate
from harvestfit.model.state import StockState
from harvestfit.risk.policies.policy import Policy


def for_profit(name: str, catch_from: Callable[[Floats], Floats]) -> Policy:
    """Fish each year at the rate catch_from(B) / B that the year's first biomass gives."""

    def takes(_: int, now: StockState) -> Rate:
        biomass = np.maximum(now.biomass, 1e-300 * now.capacity)
        return Rate(catch_from(biomass) / biomass)

    return Policy(name, None, takes)
