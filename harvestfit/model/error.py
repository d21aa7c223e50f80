"""The model's own error: how far its reference points lie from those of full assessments.

Each draw's Bmsy and MSY are multiplied by a pair of errors, and its biomass stays as it is. K, r,
B/Bmsy and F/Fmsy follow, so the draw is still a whole stock that can be projected. Years after the
last observation are a projection too, so they follow the growth that the errors give.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.learnt import learnt
from harvestfit.model.presets import preset_of
from harvestfit.stock import Stock

FREEDOM = 4
_FARTHEST = 4.0  # In scales. Farther out, the tails would give growth rates that no fish has.
_ABOVE_CAPACITY = 0.5  # The share that is kept of an error which puts the stock above K.
_ERRORS = ("Bmsy_error", "MSY_error", "path_error")


def has_model_error(stock: Stock) -> bool:
    asked = stock.settings.model.error
    return stock.has_table and (preset_of(stock).learnt if asked is None else asked)


def standard_errors(size: int, rng: np.random.Generator) -> Floats:
    """Return two rows from an uncorrelated bivariate t, the second half mirroring the first."""
    half = math.ceil(size / 2)
    pairs = rng.standard_normal((2, half)) * np.sqrt(FREEDOM / rng.chisquare(FREEDOM, half))
    return np.hstack([pairs, -pairs])[:, :size]


def log_errors(standard: Floats, error: dict[str, float], log_depletion: Floats) -> Floats:
    """Return the errors in log Bmsy and in log MSY, for draws that end at this log B/K.

    A stock that an error leaves far above K would be projected to crash even if unfished, which
    real stocks do not. So that part of the error is damped.
    """
    shared = error["correlation"]
    second = shared * standard[0] + math.sqrt(1 - shared**2) * standard[1]
    in_bmsy = error["Bmsy_scale"] * standard[0].clip(-_FARTHEST, _FARTHEST)
    excess = np.maximum(np.minimum(log_depletion, 0.0) - in_bmsy, 0.0)
    in_msy = error["MSY_scale"] * second.clip(-_FARTHEST, _FARTHEST)
    return np.array(np.broadcast_arrays(in_bmsy + (1 - _ABOVE_CAPACITY) * excess, in_msy))


def with_errors_drawn(draws: Draws, last_seen: int, rng: np.random.Generator) -> Draws:
    """Give each draw its errors, without applying them.

    ``last_seen`` is the last state of the path that an observation bears on.
    """
    standard = standard_errors(len(draws), rng)
    in_bmsy, in_msy = log_errors(standard, learnt("error"), draws.log_depletion[last_seen])
    drawn = replace(draws, values=draws.values | {"Bmsy_error": in_bmsy, "MSY_error": in_msy})
    if last_seen < len(draws.catch):
        in_path = _path_error(draws, with_errors_applied(drawn), last_seen)
        return replace(drawn, values=drawn.values | {"path_error": in_path})
    return drawn


def _path_error(own: Draws, erred: Draws, last_seen: int) -> Floats:
    """Return what the erred growth adds to log biomass, under the same process error.

    A draw that it would let the recorded catches empty keeps its own path.
    """
    error = np.zeros_like(own.log_depletion)
    with np.errstate(divide="ignore", invalid="ignore"):
        for t in range(last_seen, len(own.catch)):
            moved = erred.depletion(t) * np.exp(error[t])
            left = erred.dynamics.under_quota(moved, own.removals[t]) * erred.dynamics.K
            own_left = own.dynamics.under_quota(own.depletion(t), own.removals[t]) * own.dynamics.K
            error[t + 1] = np.log(left / own_left)
    return np.where(np.isfinite(error).all(axis=0), error, 0.0)


def without_errors(draws: Draws) -> Draws:
    if _ERRORS[0] not in draws.values:
        return draws
    return replace(draws, values={n: v for n, v in draws.values.items() if n not in _ERRORS})


def with_errors_applied(draws: Draws) -> Draws:
    if _ERRORS[0] not in draws.values:
        return draws
    values = dict(draws.values)
    in_bmsy, in_msy, in_path = (values.pop(name, 0.0) for name in _ERRORS)
    values["K"] = values["K"] * np.exp(in_bmsy)
    values["r"] = values["r"] * np.exp(in_msy - in_bmsy)
    values["log_depletion"] = values["log_depletion"] - in_bmsy + in_path
    return replace(draws, values=values)


def track_record(stock: Stock) -> dict[str, Any] | None:
    """Return how the default model has done on real stocks, if this fit is of the kind scored."""
    scored = stock.has_index and preset_of(stock).learnt and has_model_error(stock)
    return learnt("track_record") if scored else None
