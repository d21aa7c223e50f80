"""The future that every policy and rule meets."""

from dataclasses import replace

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.risk.interim import advice_start, rate_in
from harvestfit.risk.projection import Future
from harvestfit.risk.safe_quota import safe_horizon
from harvestfit.seeds import stream

FAN_YEARS = 20

# Ten years of real stocks chose these; see "Stated risk against real" in docs/benchmarks.md.
USUAL_SIGMA, SURPRISE = 0.065, 0.55
_LEARNT_SIGMAS = 0.03, 0.2  # Few of those stocks' draws lie outside this range.


def future_sigma(
    sigma: Floats, rng: np.random.Generator, usual: float = USUAL_SIGMA, surprise: float = SURPRISE
) -> Floats:
    """Return the process sd of the future, to which that of the past is only a rough guide.

    It is √(σ · the usual σ), times a lognormal surprise. So futures have heavy tails.
    """
    pull = np.sqrt(usual / sigma.clip(*_LEARNT_SIGMAS))
    return sigma * pull * rng.lognormal(0.0, surprise, len(sigma))


def future_of(fit: Fit) -> Future:
    """Return the fit's own draws from the start of the advice year, with their process error.

    A fit with the model's error gets ``future_sigma`` too, unless its process error is stated.
    """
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
    start = replace(start, highest_rate=highest)
    if start.erred is not None and stock.settings.priors.process_error is None:
        start = start.with_sigma(future_sigma(start.sigma, stream(stock.settings.seed, "surprise")))
    years = max(*risk.horizons, FAN_YEARS, safe_horizon(start, risk))
    return Future(start, risk, stock.settings.seed, years)
