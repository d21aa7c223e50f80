"""The learnt priors on MSY and exploitation, which a refit would work out from the longer series.

They follow the history of the catches, so they move as a future goes on. A filter that left them
as they were would drift away from a refit.
"""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.history import history_of
from harvestfit.model.priors import learnt_prior, msy_prior
from harvestfit.model.terms import exploitation
from harvestfit.stock import Stock


def moved_priors(stock: Stock, new_catches: Floats) -> Floats:
    """Return a row for each future, once it has had these whole removals, as (year, future).

    A row has the centre and 1 / scale for log MSY, the same for log exploitation, and the last
    year's share of all catches. A prior that the stock does not learn has zeros.
    """
    rows = np.zeros((new_catches.shape[1], 5))
    if not stock.has_table:
        return rows
    recorded = new_catches / stock.true_over_recorded(stock.advice_year)
    past = np.repeat(stock.catch[: stock.catch_years, None], len(rows), axis=1)
    history = history_of(catches := np.vstack([past, recorded]))
    if (on_msy := msy_prior(stock)) is not None and on_msy.source != "settings":
        prior = learnt_prior(stock, "MSY", history)
        rows[:, 0], rows[:, 1] = prior.mean + np.log(history.typical), 1 / prior.sd
    if exploitation.term(stock) is not None:
        prior = learnt_prior(stock, "exploitation", history)
        rows[:, 2], rows[:, 3] = prior.mean, 1 / prior.sd
    rows[:, 4] = catches[-1] / catches.sum(axis=0)
    return rows
