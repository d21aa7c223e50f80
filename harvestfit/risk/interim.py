"""The years between the last recorded catch and the advice year."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState


def last_f(fit: Fit) -> Floats:
    """Return each draw's F in the last year with a recorded catch."""
    year = fit.years[fit.stock.catch_years - 1]
    return fit.f_fmsy(year) * fit.draws.dynamics.fmsy


def _interim_catch(fit: Fit, state: StockState) -> float | Floats:
    if fit.stock.settings.risk.interim == "F":
        return state.catch_at(last_f(fit))
    still_misreported = (fit.stock.settings.catch.until or state.year) >= state.year
    multiplier = fit.draws.values["catch_multiplier"] if still_misreported else 1.0
    return fit.stock.interim_catch_in(state.year) * multiplier


def state_in(fit: Fit, year: int) -> StockState:
    """Return the draws at the start of a year, with the interim years fished as is stated."""
    return fit.start(year, lambda state: _interim_catch(fit, state))


def advice_start(fit: Fit) -> StockState:
    return state_in(fit, fit.stock.advice_year)


def interim_catches(fit: Fit) -> list[float]:
    """Return the catch of each interim year: as stated, or the median one at the last F."""
    if fit.stock.settings.risk.interim == "catch":
        return list(map(fit.stock.interim_catch_in, fit.stock.interim_years))
    states = (state_in(fit, year) for year in fit.stock.interim_years)
    return [float(np.median(_interim_catch(fit, state))) for state in states]
