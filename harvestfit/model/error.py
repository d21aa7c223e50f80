"""The model's own error: how far its reference points lie from those of full assessments.

Each draw's Bmsy and MSY are multiplied by a pair of errors, and its biomass stays as it is. K, r,
B/Bmsy and F/Fmsy follow, so the draw is still a whole stock that can be projected.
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
_ERRORS = ("Bmsy_error", "MSY_error")


def has_model_error(stock: Stock) -> bool:
    asked = stock.settings.model.error
    return stock.has_table and (preset_of(stock).learnt if asked is None else asked)


def standard_errors(size: int, rng: np.random.Generator) -> Floats:
    """Return two rows from an uncorrelated bivariate t, the second half mirroring the first."""
    half = math.ceil(size / 2)
    pairs = rng.standard_normal((2, half)) * np.sqrt(FREEDOM / rng.chisquare(FREEDOM, half))
    return np.hstack([pairs, -pairs])[:, :size]


def log_errors(standard: Floats, error: dict[str, float]) -> tuple[Floats, Floats]:
    """Return the errors in log Bmsy and in log MSY."""
    shared = error["correlation"]
    second = shared * standard[0] + math.sqrt(1 - shared**2) * standard[1]
    return (
        error["Bmsy_centre"] + error["Bmsy_scale"] * standard[0].clip(-_FARTHEST, _FARTHEST),
        error["MSY_centre"] + error["MSY_scale"] * second.clip(-_FARTHEST, _FARTHEST),
    )


def with_errors_drawn(draws: Draws, rng: np.random.Generator) -> Draws:
    """Give each draw its errors, without applying them."""
    errors = log_errors(standard_errors(len(draws), rng), learnt("error"))
    return replace(draws, values=draws.values | dict(zip(_ERRORS, errors, strict=True)))


def without_errors(draws: Draws) -> Draws:
    if _ERRORS[0] not in draws.values:
        return draws
    return replace(draws, values={n: v for n, v in draws.values.items() if n not in _ERRORS})


def with_errors_applied(draws: Draws) -> Draws:
    if _ERRORS[0] not in draws.values:
        return draws
    values = dict(draws.values)
    in_bmsy, in_msy = (values.pop(name) for name in _ERRORS)
    values["K"] = values["K"] * np.exp(in_bmsy)
    values["r"] = values["r"] * np.exp(in_msy - in_bmsy)
    values["log_depletion"] = values["log_depletion"] - in_bmsy
    return replace(draws, values=values)


def track_record(stock: Stock) -> dict[str, Any] | None:
    """Return how the default model has done on real stocks, if this fit is of the kind scored."""
    scored = stock.has_index and preset_of(stock).learnt and has_model_error(stock)
    return learnt("track_record") if scored else None
