"""The effort, in the table's days or hooks, that would take a catch."""

import numpy as np

from harvestfit.arrays import Quantiles, quantiles
from harvestfit.inference.fit import Fit
from harvestfit.inference.updating.indices import future_indices
from harvestfit.model.harvest import Quota
from harvestfit.risk.projection import Future
from harvestfit.seeds import stream


def effort_for(fit: Fit, future: Future, catch: float) -> Quantiles | None:
    """Return the recorded catch over the advice year's CPUE, with that year's luck in it.

    It is ``None`` unless the table has effort up to its last years, and the fit uses its CPUE.
    """
    stock, start = fit.stock, future.start
    cpue = next((i for i in future_indices(fit) if i.name == "cpue" and i.running), None)
    if stock.effort is None or cpue is None:
        return None
    end = start.under(Quota(catch), future.shocks[0])
    seen = start.biomass ** (1 - cpue.timing) * end.biomass**cpue.timing
    error = stream(future.seed, "effort").standard_normal(len(start))
    with np.errstate(divide="ignore"):  # No effort takes a catch from a draw that it would empty.
        per_effort = cpue.reading(np.log(seen), 0, error) * stock.true_over_recorded(start.year)
        return quantiles(catch / per_effort if catch else 0.0)
