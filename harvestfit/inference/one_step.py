"""One-step-ahead residuals: each index value against its forecast from the values before it.

Residuals from the fitted path are no test of a state-space model, since the path bends towards
every value. These are independent and standard normal if the model is right. As in SPiCT, the
parameters stay as they were fitted to all the data, and only the stock's path is forecast. See
Thygesen and others (2017), doi:10.1007/s10651-017-0372-4.

A Kalman filter makes the forecasts, with the dynamics linearised along a draw's own path. Its
state is the gap from that path in three things: log biomass at the start of the year, log biomass
at its end, and the year's process deviation.
"""

from dataclasses import replace

import numpy as np

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.inference.fit import Fit
from harvestfit.model.draws import Draws
from harvestfit.model.observation import links_of

_DRAWS = 400
_NUDGE = 1e-5
_SHOCKED = np.outer([0.0, 1.0, 1.0], [0.0, 1.0, 1.0])  # A shock moves the last two alike.


def _slope(draws: Draws, t: int) -> Floats:
    """Return the derivative of next year's log biomass by this year's."""
    after, nudged = (
        draws.dynamics.under_quota(draws.depletion(t) * factor, draws.removals[t])
        for factor in (1.0, np.exp(_NUDGE))
    )
    ratio = np.divide(nudged, after, out=np.ones_like(after), where=(after > 0) & (nudged > 0))
    return np.log(ratio) / _NUDGE


def _shock_variance(fit: Fit, t: int) -> Floats:
    """Return the variance of year t's shock, with any error in the catch folded in."""
    draws, dynamics = fit.draws, fit.draws.dynamics
    left = dynamics.K * dynamics.under_quota(draws.depletion(t), draws.removals[t])
    of_catch = fit.stock.settings.catch.cv * draws.removals[t] / np.where(left > 0, left, np.inf)
    stationary = 1 - dynamics.rho**2 if t == 0 else 1.0
    return dynamics.sigma**2 / stationary + np.minimum(of_catch, 1.0) ** 2


def _forecast(fit: Fit, t: int, mean: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """Carry the state, which is (draw, 3), from year t - 1 to year t."""
    draws, rho, variance = fit.draws, fit.draws.dynamics.rho, _shock_variance(fit, t)
    step = np.zeros((len(draws), 3, 3))
    step[:, 0, 1], step[:, 1, 1], step[:, 1, 2], step[:, 2, 2] = 1.0, _slope(draws, t), rho, rho
    drawn_shock = draws.deviation(t + 1) - rho * draws.deviation(t)
    mean = np.einsum("dij,dj->di", step, mean) - drawn_shock[:, None] * _SHOCKED[1]
    return mean, step @ covariance @ step.swapaxes(1, 2) + variance[:, None, None] * _SHOCKED


def one_step_residuals(fit: Fit) -> Floats:
    """Return the standardised residuals by index and year, as means over the posterior.

    Within a year the indices are taken in the order of their timing.
    """
    draws = fit.draws.select(evenly_spaced(len(fit.draws), _DRAWS))
    thinned = replace(fit, sampled=draws, sampling=None)
    indices, timings = fit.stock.indices, [link.timing for link in links_of(fit.stock)]
    residuals = np.full((len(indices), len(fit.years)), np.nan)
    mean, covariance = np.zeros((len(draws), 3)), np.zeros((len(draws), 3, 3))
    for t in range(len(fit.years)):
        mean, covariance = _forecast(thinned, t, mean, covariance)
        for i in np.argsort(timings, kind="stable").tolist():
            if np.isnan(indices[i].values[t]):
                continue
            loading = np.outer(draws.beta[i], [1 - timings[i], timings[i], 0.0])
            expected = thinned.log_index(i, t) + np.sum(loading * mean, axis=1)
            shared = np.einsum("dij,dj->di", covariance, loading)
            sd = np.sqrt(np.sum(loading * shared, axis=1) + thinned.observation_sd(i, t) ** 2)
            standardised = (np.log(indices[i].values[t]) - expected) / sd
            gain = shared / sd[:, None]
            mean += gain * standardised[:, None]
            covariance -= gain[:, :, None] * gain[:, None, :]
            residuals[i, t] = standardised.mean()
    return residuals
