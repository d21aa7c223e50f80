"""The model's own error: how far its reference points lie from those of full assessments.

Each draw's Bmsy and MSY are multiplied by a pair of errors, and its biomass stays as it is. K, r,
B/Bmsy and F/Fmsy follow. The errors' logs are uncorrelated t. Loose fits are further off than
tight ones, so each has the scale a √(s / 0.3). There s is the fit's own log sd of MSY, or of
B/Bmsy, and a is learnt from assessed stocks. They are centred on zero, so they move no median.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, quantile_table
from harvestfit.model.draws import Draws
from harvestfit.model.learnt import learnt
from harvestfit.model.presets import preset_of
from harvestfit.stock import Stock

FREEDOM = 4
FAR_OFF = 2.0
"""An answer is far off if a full assessment's MSY or B/Bmsy differs by more than this factor."""

_FARTHEST = 4.0  # In scales. Farther out, the tails would give growth rates that no fish has.
_USUAL_SD = 0.3
_LEARNT_SDS = 0.1, 0.7  # The reference stocks have few fits that are tighter or looser.
# Stored fits of format 1 can also have an error in the path, after the last observation.
_ERRORS = ("Bmsy_error", "MSY_error", "path_error")


def has_model_error(stock: Stock) -> bool:
    """Return whether the stock's estimates carry the error: by default, only without a preset."""
    asked = stock.settings.model.error
    return stock.has_table and (preset_of(stock).learnt if asked is None else asked)


def standard_errors(size: int, rng: np.random.Generator) -> Floats:
    """Return two rows from an uncorrelated bivariate t, the second half mirroring the first."""
    half = math.ceil(size / 2)
    pairs = rng.standard_normal((2, half)) * np.sqrt(FREEDOM / rng.chisquare(FREEDOM, half))
    return np.hstack([pairs, -pairs])[:, :size].clip(-_FARTHEST, _FARTHEST)


def log_sd(logs: Floats) -> Floats:
    """Return, along the last axis, the sd of the normal that has the same 90% range."""
    low, high = quantile_table(logs.T, [0.05, 0.95])
    return (high - low).T / 3.29


def log_errors(
    log_msy: Floats, log_b_bmsy: Floats, standard: Floats, error: dict[str, float]
) -> tuple[Floats, Floats]:
    """Return what to add to the draws of log MSY and of log B/Bmsy."""

    def scale(name: str, logs: Floats) -> Floats:
        spread = log_sd(logs).clip(*_LEARNT_SDS)[..., None]
        return error[f"{name}_scale"] * np.sqrt(spread / _USUAL_SD)

    return scale("MSY", log_msy) * standard[0], scale("Bmsy", log_b_bmsy) * standard[1]


def _headline_logs(draws: Draws) -> Floats:
    """Return log MSY, and log B/Bmsy at the start of the last year."""
    return np.log([draws.dynamics.msy, draws.b_bmsy(len(draws.catch) - 1)])


def with_errors_drawn(draws: Draws, rng: np.random.Generator) -> Draws:
    """Return the draws with an error in log Bmsy and in log MSY for each, not yet applied."""
    log_msy, log_b_bmsy = _headline_logs(draws)
    standard = standard_errors(len(draws), rng)
    in_msy, in_b_bmsy = log_errors(log_msy, log_b_bmsy, standard, learnt("error"))
    return replace(draws, values=draws.values | {"Bmsy_error": -in_b_bmsy, "MSY_error": in_msy})


def without_errors(draws: Draws) -> Draws:
    """Return the model's own draws, from draws that may hold errors."""
    if _ERRORS[0] not in draws.values:
        return draws
    return replace(draws, values={n: v for n, v in draws.values.items() if n not in _ERRORS})


def with_errors_applied(draws: Draws) -> Draws:
    """Return the draws with K, r and B/K moved by the errors that they hold."""
    if _ERRORS[0] not in draws.values:
        return draws
    values = dict(draws.values)
    in_bmsy, in_msy, in_path = (values.pop(name, 0.0) for name in _ERRORS)
    values["K"] = values["K"] * np.exp(in_bmsy)
    values["r"] = values["r"] * np.exp(in_msy - in_bmsy)
    values["log_depletion"] = values["log_depletion"] - in_bmsy + in_path
    return replace(draws, values=values)


def chance_far_off(logs: Floats) -> float:
    """Return the share of draws in which any row of logs is far from its median."""
    gaps = np.abs(logs - np.median(logs, axis=1, keepdims=True))
    return float(np.mean(gaps.max(axis=0) > math.log(FAR_OFF)))


def track_record(stock: Stock, erred: Draws) -> dict[str, Any] | None:
    """Return how the default model has done on real stocks, if this fit is of the kind scored."""
    if not (stock.has_index and preset_of(stock).learnt and has_model_error(stock)):
        return None
    return learnt("track_record") | {"p_far_off": chance_far_off(_headline_logs(erred))}
