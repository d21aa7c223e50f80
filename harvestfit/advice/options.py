"""The table of catch options, as ICES gives it: what each catch would do in the advice year."""

from typing import Any

import numpy as np

from harvestfit.arrays import Floats, quantiles
from harvestfit.inference.fit import Fit
from harvestfit.model.harvest import Quota
from harvestfit.model.state import FishedYear
from harvestfit.risk import policies
from harvestfit.risk.interim import last_f
from harvestfit.risk.projection import Future, project


def catch_options(fit: Fit, future: Future, advised: dict[str, float]) -> list[dict[str, Any]]:
    """Return a row for the ``advised`` catch, by its name, and one for each usual alternative.

    The catch for a multiple of Fmsy is the one whose median F/Fmsy is that multiple.
    """
    stock, start = fit.stock, future.start

    def median_catch(rate: Floats) -> float:
        return float(np.median(start.catch_at(rate)))

    catches = advised | {"zero": 0.0, "fmsy": median_catch(start.fmsy)}
    if stock.has_table:
        last = stock.last_whole_catch
        last_ratio = np.median(last_f(fit) / start.fmsy)
        catches |= {"last_f": median_catch(last_ratio * start.fmsy), "last_catch": last}
        catches |= {"minus_20": 0.8 * last, "plus_20": 1.2 * last}
    rows = []
    for name, catch in catches.items():
        projection = project(future, policies.quota(catch), [1])
        # F leaves out the year's process error, as the catch at a given F does.
        calm = FishedYear(start, Quota(catch), start.under(Quota(catch)))
        row = {
            "name": name,
            "catch": catch,
            "change": stock.change_from_last_catch(catch),
            "F_Fmsy": quantiles(calm.f_fmsy)["q50"],
            "B_Bmsy_next": quantiles(projection.years[1].b_bmsy),
            "p_below_limit": projection.risks(1)["p_below_limit"],
        }
        rows.append(row)
    return rows
