"""The learnt terms of the prior, which a refit would work out anew from the longer series.

They follow the history of the catches and the stock's whole path, so they move as a future goes
on. A reassessment that left them as they were would drift away from a refit.
"""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.history import history_of
from harvestfit.model.priors import learnt_prior, msy_prior
from harvestfit.model.terms import ceiling, exploitation, msy
from harvestfit.stock import Stock


def measures(draws: Draws) -> list[Floats]:
    """Return what the terms judge: log MSY, the log mean F/Fmsy, and the typical excess over K."""
    if not len(draws.catch):
        return [np.zeros(len(draws))] * 3
    return [
        msy.log_msy(draws) + np.log(draws.catch.max()),
        exploitation.log_exploitation(draws),
        np.sqrt(ceiling.mean_square_excess(draws)),
    ]


class MovingPriors:
    """The terms that a stock's settings leave to the learnt priors."""

    def __init__(self, stock: Stock) -> None:
        self._stock, fitted = stock, stock.has_table
        on_msy = msy_prior(stock) if fitted else None
        self._on_msy = on_msy is not None and on_msy.source != "settings"
        self._on_exploitation = fitted and exploitation.term(stock) is not None
        self._ceiling = ceiling.term(stock) if fitted else None

    def after(self, new_catches: Floats) -> Floats:
        """Return a row for each future, once it has had these catches, as (year, future).

        A row has the centre and 1 / scale for log MSY, the same for exploitation, 1 / scale for
        the excess, and the last year's share of all catches and of all years. A term that the
        stock does not have has zeros.
        """
        stock, rows = self._stock, np.zeros((7, new_catches.shape[1]))
        if not stock.has_table:
            return rows.T
        past = np.repeat(stock.catch[: stock.catch_years, None], rows.shape[1], axis=1)
        history = history_of(catches := np.vstack([past, new_catches]))
        if self._on_msy:
            prior = learnt_prior(stock, "MSY", history)
            rows[0], rows[1] = prior.mean + np.log(history.typical), 1 / prior.sd
        if self._on_exploitation:
            prior = learnt_prior(stock, "exploitation", history)
            rows[2], rows[3] = prior.mean, 1 / prior.sd
        if self._ceiling:
            rows[4] = 1 / self._ceiling.scale
        rows[5], rows[6] = catches[-1] / catches.sum(axis=0), 1 / (len(catches) + 1)
        return rows.T
