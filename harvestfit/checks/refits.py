"""Refits of a stock under other settings, and how far their answers lie from the main fit's."""

from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.arrays import quantiles
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.inference.fitting import fit_stock
from harvestfit.inference.sampling.convergence import Goal
from harvestfit.model.draws import Draws
from harvestfit.stock import Stock

# A refit only has to place a median, so it gets one try, and is used even if that falls short.
_GOAL = Goal(ess=500, rhat=1.03, attempts=1)
_USABLE = Goal(ess=100, rhat=1.05)
_LEAST_DEPLETION = 0.05  # Below this B/K, a factor makes no difference to a decision.

Answer = dict[str, Any]


def with_settings(stock: Stock, section: str, **changes: Any) -> Stock:
    """Return the stock with some settings of one section changed."""
    changed = getattr(stock.settings, section).model_copy(update=changes)
    return replace(stock, settings=stock.settings.model_copy(update={section: changed}))


def refit(stock: Stock, near: Fit | None, goal: Goal = _GOAL) -> Fit | None:
    """Return a short fit without the model's error, or ``None`` if it gives no clear answer."""
    try:
        fit = fit_stock(stock, goal, near)
    except InputError:
        return None
    usable = fit.sampling is not None and fit.sampling.convergence.reaches(_USABLE)
    return fit.model_only if usable else None


def answer_of(draws: Draws) -> Answer:
    """Return MSY, and the status in the last year of data."""
    last = len(draws.catch) - 1
    return {
        "MSY": quantiles(draws.dynamics.msy),
        "B_K": quantiles(draws.depletion(last)),
        "B_Bmsy": quantiles(draws.b_bmsy(last)),
        "F_Fmsy": quantiles(draws.f_fmsy(last)),
        "p_overfished": float(np.mean(draws.b_bmsy(last) < 1)),
    }


def is_overfished(answer: Answer) -> bool:
    """Return whether the answer has the stock more likely below Bmsy than above it."""
    return bool(answer["p_overfished"] > 0.5)


def shift(one: Answer, other: Answer) -> float:
    """Return the larger of the factors by which the medians of MSY and of B/K differ.

    B/Bmsy would not do, since the shape of growth alone moves Bmsy.
    """
    yields = [each["MSY"]["q50"] for each in (one, other)]
    sizes = [max(each["B_K"]["q50"], _LEAST_DEPLETION) for each in (one, other)]
    return float(max(max(pair) / min(pair) for pair in (yields, sizes)))
