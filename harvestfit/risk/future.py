"""The future that every policy and rule meets."""

from dataclasses import replace

import numpy as np

from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk.interim import advice_start, rate_in
from harvestfit.risk.projection import Future
from harvestfit.risk.safe_quota import safe_horizon
from harvestfit.seeds import stream

FAN_YEARS = 20
SURPRISE = (0.0, 0.0)
"""The mean and sd of the log factor by which a draw's future process error exceeds its past one.

Real stocks stray further than their fitted process error allows; see docs/benchmarks.md.
"""


def _with_surprises(fit: Fit, start: StockState) -> StockState:
    """Vary the process error of a fit that has the model's error, unless the user stated it."""
    settings = fit.stock.settings
    if start.erred is None or settings.priors.process_error is not None:
        return start
    factor = stream(settings.seed, "surprise").lognormal(*SURPRISE, len(start))
    return replace(start, dynamics=replace(start.dynamics, sigma=start.dynamics.sigma * factor))


def future_of(fit: Fit) -> Future:
    """Return the fit's own draws from the start of the advice year, with their process error."""
    stock, risk, start = fit.stock, fit.stock.settings.risk, advice_start(fit)
    if risk.extinct is not None and risk.extinct >= (capacity := np.median(start.capacity)):
        raise InputError(
            f"{stock.origin}: [risk] extinct is {risk.extinct:g}, but K is only about "
            f"{capacity:.3g}, so even an unfished stock would count as extinct. Give it in the "
            "stock's unit."
        )
    highest = np.zeros(len(start))
    for year in fit.years[: stock.catch_years]:
        highest = np.fmax(highest, rate_in(fit, year))
    start = replace(_with_surprises(fit, start), highest_rate=highest)
    years = max(*risk.horizons, FAN_YEARS, safe_horizon(start, risk))
    return Future(start, risk, stock.settings.seed, years)
