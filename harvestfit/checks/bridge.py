"""From JABBA's model to the stock's own, one assumption at a time.

Reviewers know JABBA (Winker, Carvalho and Kapur 2018, doi:10.1016/j.fishres.2018.03.010). Where
the two disagree, the steps show which assumption moves the answer. What the stock's settings state
holds in every step.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.arrays import rounded
from harvestfit.checks.refits import refit, with_settings
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.inference.fitting import fit_stock
from harvestfit.inference.sampling.convergence import Goal
from harvestfit.inference.summary import described_priors, estimate_quantiles
from harvestfit.model.observation import as_observed, links_of
from harvestfit.model.presets import PRESETS, preset_of
from harvestfit.stock import Stock

CHANGES = {
    "dynamics": ("floor",),
    "timing": ("timing",),
    "catchability": ("flat_on_q",),
    "errors": ("sigma", "tau", "first_year_error"),
    "autocorrelation": ("autocorrelated",),
    "growth": ("r",),
    "first_stock": ("initial_depletion",),
    "past_fishing": ("learnt", "walls"),
    "size": ("K",),
}
"""Each step, with the fields that it takes from the stock's own preset. The first also takes the
stock's own discrete or continuous dynamics."""

_PEER_GOAL = Goal(ess=1500, rhat=1.03, attempts=1)


def _why_no_bridge(stock: Stock) -> str | None:
    if not stock.has_table or not as_observed(stock).has_index:
        return "JABBA's model needs catches and an abundance index"
    if stock.settings.is_wildlife:
        return "JABBA's model is for fish, and this is a counted population"
    is_jabba = stock.settings.model.preset == "jabba"
    return "it is fitted with JABBA's model already" if is_jabba else None


def _under_jabba(stock: Stock) -> Stock:
    return with_settings(stock, "model", preset="jabba", error=False)


def peer_of(stock: Stock, fit: Fit) -> dict[str, Any] | None:
    """Return the summary's ``peer``, or ``None`` if JABBA's model gives no clear answer."""
    if _why_no_bridge(stock) or not (peer := refit(_under_jabba(stock), fit, _PEER_GOAL)):
        return None
    ours, theirs = fit.estimates(), peer.estimates()
    differs = [
        name
        for name in ("B_Bmsy", "F_Fmsy")
        if (np.median(ours[name]) > 1) != (np.median(theirs[name]) > 1)
    ]
    estimates = rounded(estimate_quantiles(peer.stock, peer.draws))
    return {"estimates": estimates, "disagrees": bool(differs), "disagrees_on": differs}


def _assumptions(stock: Stock) -> object:
    """Return what a fit of the stock depends on, of all that a preset can set."""
    stock, preset = as_observed(stock), preset_of(stock)
    free_q = any(stock.settings.of_index(each.name).q_prior is None for each in stock.indices)
    options = preset.floor, preset.walls, preset.first_year_error, free_q and preset.flat_on_q
    return described_priors(stock), links_of(stock), stock.settings.model.discrete, options


def _stocks_on_the_way(stock: Stock) -> Iterator[tuple[str, Stock]]:
    """Yield the stock after each step. One that the settings leave with no effect is skipped."""
    own, preset, last = preset_of(stock), PRESETS["jabba"], _under_jabba(stock)
    dynamics = "discrete" if stock.settings.model.discrete else "continuous"
    yield "jabba", last
    for name, fields in CHANGES.items():
        preset = replace(preset, **{field: getattr(own, field) for field in fields})
        step = with_settings(stock, "model", preset=preset, dynamics=dynamics, error=False)
        if _assumptions(step) != _assumptions(last):
            yield name, step
        last = step


def bridge_of(stock: Stock) -> dict[str, Any]:
    """Return the estimates after each step. The last row is the stock's own fit."""
    if cause := _why_no_bridge(stock):
        raise InputError(f"{stock.origin}: there is no bridge for this stock, since {cause}.")

    def row(name: str, fit: Fit) -> dict[str, Any]:
        estimates = rounded(estimate_quantiles(fit.stock, fit.draws))
        return {"name": name, "estimates": estimates, "converged": fit.converged}

    *earlier, (last_change, _) = _stocks_on_the_way(stock)
    steps, own = [row(name, fit_stock(each)) for name, each in earlier], fit_stock(stock)
    steps.append(row(last_change, own.model_only))
    if own.model_only is not own:
        steps.append(row("model_error", own))
    facts = {"stock": stock.name, "unit": stock.settings.unit, "year": own.years[-1]}
    return facts | {"steps": steps}
