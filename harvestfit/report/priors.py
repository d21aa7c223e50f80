"""The summary's priors in words and numbers. One that is new here is still shown, by its key."""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from harvestfit.model.distributions import described_density
from harvestfit.report.stock_report import StockReport

_LEVELS = 0.025, 0.5, 0.975


def prior_limits(prior: dict[str, Any]) -> list[float] | None:
    """Return the lower 95% limit, the median and the upper limit, where the prior has them."""
    scores = [NormalDist().inv_cdf(level) for level in _LEVELS]
    if "atanh_mean" in prior:
        return [math.tanh(prior["atanh_mean"] + z * prior["atanh_sd"]) for z in scores]
    if "mean" in prior and "sd" in prior:
        return [prior["mean"] + z * prior["sd"] for z in scores]
    if "flat_from" in prior:
        return np.interp(_LEVELS, (0, 1), (prior["flat_from"], prior["flat_to"])).tolist()
    if "median" not in prior or "log_sd" not in prior:
        return None
    if not {"fade_above_1", "degrees_of_freedom"} & prior.keys():
        return [prior["median"] * math.exp(z * prior["log_sd"]) for z in scores]
    grid = prior["median"] * np.exp(np.linspace(-15, 15, 6001) * prior["log_sd"])
    below = described_density(prior, grid).cumsum()
    return np.interp(_LEVELS, below / below[-1], grid).tolist()


def prior_text(report: StockReport, prior: dict[str, Any]) -> str:
    if prior.get("implied") and report.summary.wildlife:
        return report.say("wildlife.flat_prior")
    if "gamma_shape" in prior:
        return report.say("report.assumptions.gamma", **prior)
    if (values := prior_limits(prior)) is None:
        amounts = {key: value for key, value in prior.items() if isinstance(value, float)}
        if amounts.keys() == {"scale"}:
            return report.say("report.assumptions.scale", **amounts)
        return "; ".join(f"{key} = {report.number(value)}" for key, value in amounts.items())
    width = values[2] - values[0]
    low, middle, high = (report.number(round(value, 12)) for value in values)
    return f"{middle} ({report.say('report.range', low=low, high=high)})" if width else middle


def quantity_name(report: StockReport, key: str) -> str:
    """Name a quantity such as ``r``, or ``creep[survey]``, which belongs to one index or year."""
    name, _, owner = key.removesuffix("]").partition("[")
    if not report.knows(f"report.quantity.{name}"):
        return key
    words = report.say(f"report.quantity.{name}")
    return f"{words}: {owner}" if owner else words
