"""A prior against long spells above carrying capacity.

Persistent process error can hold a stock at several times K for decades. Its real collapse then
reads as a return to normal, and a recovery as a stock at five times Bmsy.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.learnt import learnt
from harvestfit.model.presets import preset_of
from harvestfit.settings.values import typical
from harvestfit.stock import Stock


def mean_square_excess(draws: Draws) -> Floats:
    """Return the mean over the years of the square of log B/K, where that is positive."""
    excess = np.maximum(draws.log_depletion, 0.0)
    return np.einsum("tn,tn->n", excess, excess) / len(excess)


@dataclass(frozen=True)
class CeilingTerm:
    """The root mean square excess is half-normal, with this ``scale``."""

    scale: float
    name: str = "ceiling"

    def log_density(self, draws: Draws) -> Floats:
        return -0.5 * mean_square_excess(draws) / self.scale**2

    def describe(self) -> dict[str, Any]:
        return {"scale": self.scale, "source": "learnt"}


def term(stock: Stock) -> CeilingTerm | None:
    """Return the term, unless the settings state the process error, or a stock above K."""
    priors = stock.settings.priors
    stated = [prior for prior in (priors.initial_depletion, *priors.depletion) if prior]
    replaced = priors.process_error is not None or any(typical(prior) > 1 for prior in stated)
    return (
        None if replaced or not preset_of(stock).learnt else CeilingTerm(learnt("ceiling")["scale"])
    )
