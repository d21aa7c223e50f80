"""The years between the last recorded catch and the advice year."""

from dataclasses import replace

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.births import BirthsAndDeaths
from harvestfit.model.state import StockState, Yardstick


def rate_in(fit: Fit, year: int) -> Floats:
    """Return the fishing rate F over a year of the table, in the fit's own draws."""
    return fit.model_only.f_fmsy(year) * fit.model_only.draws.dynamics.fmsy


def last_f(fit: Fit) -> Floats:
    """Return each draw's F in the last year with a recorded catch."""
    return rate_in(fit, fit.years[fit.stock.catch_years - 1])


def _interim_catch(fit: Fit, state: StockState) -> float | Floats:
    if fit.stock.settings.risk.interim == "F":
        return state.catch_at(last_f(fit))
    still_misreported = (fit.stock.settings.catch.until or state.year) >= state.year
    multiplier = fit.draws.values["catch_multiplier"] if still_misreported else 1.0
    return fit.stock.interim_catch_in(state.year) * multiplier


def _erred_yardstick(fit: Fit) -> Yardstick | None:
    """Return what turns each own draw's MSY and last B/Bmsy into those with the model's error."""
    if fit.model_only is fit:
        return None
    last = fit.model_only.start(fit.years[-1])
    peak = last.depletion / fit.b_bmsy(last.year)
    return Yardstick(peak, fit.draws.dynamics.msy / (peak * last.capacity))


def state_in(fit: Fit, year: int) -> StockState:
    """Return the fit's own draws at the start of a year, judged with the model's error.

    The interim years are fished as the settings say.
    """
    own, settings = fit.model_only, fit.stock.settings
    state = own.start(year, lambda now: _interim_catch(own, now))
    births = BirthsAndDeaths(settings.wildlife.survival, settings.seed)
    return replace(
        state, erred=_erred_yardstick(fit), births=births if settings.is_wildlife else None
    )


def advice_start(fit: Fit) -> StockState:
    return state_in(fit, fit.stock.advice_year)


def interim_catches(fit: Fit) -> list[float]:
    """Return the catch of each interim year: as stated, or the median one at the last F."""
    if fit.stock.settings.risk.interim == "catch":
        return list(map(fit.stock.interim_catch_in, fit.stock.interim_years))
    states = (state_in(fit, year) for year in fit.stock.interim_years)
    return [float(np.median(_interim_catch(fit, state))) for state in states]
