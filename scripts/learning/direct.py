"""Priors that can be read straight from the full assessments, with no fit of our own."""

import math
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import AssessedStock
from scipy.optimize import minimize
from scipy.stats import norm

from harvestfit.model.history import history_of

_LIGHT_SHARE, _HEAVY_SHARE = 0.1, 0.3  # Of the stocks, that count as lightly or heavily fished.
_PLAUSIBLE_R = 0.01, 5.0  # Outside this, the catch and the biomass are in different units.
_LEAST_SCALE = 0.2


def _facts(stock: AssessedStock) -> dict[str, float]:
    catch, assessed = stock.table.set_index("year").catch, stock.assessed
    history, rated = history_of(catch.to_numpy(float)), assessed.f_fmsy.dropna()
    covered = catch[rated.index].sum() > 0.7 * catch.sum()
    r = 2 * (catch / assessed.biomass / rated).replace([0, np.inf], np.nan).dropna().median()
    exploitation = np.average(rated, weights=catch[rated.index]) if covered else np.nan
    return {
        "start": history.start,
        "r": math.log(r) if _PLAUSIBLE_R[0] < r < _PLAUSIBLE_R[1] else np.nan,
        "M": math.log(stock.natural_mortality),
        "MSY": math.log(stock.theirs["MSY"] / history.typical),
        "exploitation": math.log(exploitation) if exploitation > 0 else np.nan,
        # Under logistic growth, K is twice Bmsy.
        "initial_depletion": np.log(np.clip(assessed.b_bmsy.iloc[0] / 2, 0.02, 1)),
    }


def _centre_and_scale(logs: pd.Series) -> dict[str, float]:
    """Return the median, and the sd of the normal that has the same central 68%."""
    low, middle, high = logs.quantile(norm.cdf([-1, 0, 1]))
    return {"centre": middle, "scale": max((high - low) / 2, _LEAST_SCALE)}


def _initial_depletion(facts: pd.DataFrame) -> dict[str, float]:
    """Fit the median, and the quantile one sd below it. Above the median, K is the limit."""
    start, logs = facts[["start", "initial_depletion"]].dropna().to_numpy().T

    def pinball(x: np.ndarray) -> float:
        middle = x[0] + x[1] * start
        below = middle - np.exp(x[2] + x[3] * start)
        gaps = {0.5: logs - middle, norm.cdf(-1): logs - below}
        return sum(np.maximum(level * gap, (level - 1) * gap).sum() for level, gap in gaps.items())

    x = minimize(pinball, [-0.3, -0.1, -0.5, 0.2], method="Nelder-Mead").x
    return {"centre": x[0], "by_start": x[1], "scale": math.exp(x[2]), "log_scale_by_start": x[3]}


def learn(stocks: list[AssessedStock]) -> dict[str, Any]:
    facts = pd.DataFrame(map(_facts, stocks))
    low, high = facts.exploitation.quantile([_LIGHT_SHARE, 1 - _HEAVY_SHARE])
    light, heavy = facts[facts.exploitation <= low], facts[facts.exploitation >= high]
    return {
        "r": _centre_and_scale(facts.r),
        "r_over_M": _centre_and_scale(facts.r - facts.M),
        "initial_depletion": _initial_depletion(facts),
        "light": {
            n: _centre_and_scale(light[n]) for n in ("MSY", "exploitation", "initial_depletion")
        },
        "heavy": {"exploitation": _centre_and_scale(heavy.exploitation)},
    }
