"""Criterion E of the IUCN Red List (version 3.1): a quantitative risk of extinction."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from harvestfit.risk import policies
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, project
from harvestfit.stock import Stock

_LONGEST = 100
_THRESHOLDS = {"CR": (0.5, 10, 3), "EN": (0.2, 20, 5), "VU": (0.1, _LONGEST, 0)}
"""Each category's chance of extinction, within so many years or generations if that is longer."""


def generation_time(stock: Stock) -> float | None:
    """Return the stated generation time, or else the life history's."""
    life = stock.settings.wildlife.life_history
    return stock.settings.risk.generation_time or (life.generation_time if life else None)


def horizons(generation: float | None) -> dict[str, int]:
    """Return each category's horizon in years.

    >>> horizons(12), horizons(40)["CR"]
    ({'CR': 36, 'EN': 60, 'VU': 100}, 100)
    """
    return {
        category: min(max(years, math.ceil(generations * (generation or 0))), _LONGEST)
        for category, (_, years, generations) in _THRESHOLDS.items()
    }


def red_list(future: Future, generation: float | None, hunting: Policy) -> Iterator[dict[str, Any]]:
    """Yield each threshold with the chance of extinction: unhunted, and under ``hunting``."""
    spans, future = horizons(generation), replace(future, years=max(future.years, _LONGEST))
    unhunted, hunted = (
        project(future, policy, set(spans.values())) for policy in (policies.closure(), hunting)
    )
    for category, horizon in spans.items():
        threshold, chance = _THRESHOLDS[category][0], unhunted.risks(horizon)["p_extinct"]
        yield {
            "category": category,
            "threshold": threshold,
            "horizon": horizon,
            "chance": chance,
            "met": chance >= threshold,
            "chance_hunted": hunted.risks(horizon)["p_extinct"],
        }
