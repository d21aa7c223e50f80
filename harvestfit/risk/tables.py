"""The grids of policies, and the rows that a projection gives."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from harvestfit.arrays import quantiles
from harvestfit.model.state import FishedYear
from harvestfit.risk.projection import Projection, sampling_error


def round_grid(top: float) -> list[float]:
    """Return 8 to 16 round steps from 0 to ``top`` or just past it.

    >>> round_grid(0.42)
    [0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45]
    """
    power = 10.0 ** math.floor(math.log10(top / 15))
    step = next(size * power for size in (1, 2, 2.5, 5, 10) if size * power * 15 >= top)
    return [float(f"{k * step:.6g}") for k in range(math.ceil(top / step - 1e-9) + 1)]


def risk_rows(
    projection: Projection, horizons: Iterable[int], draws: float
) -> list[dict[str, Any]]:
    """Return a row for each horizon. ``draws`` is the effective number behind each chance."""
    rows = []
    for horizon in sorted(set(horizons)):
        risks = projection.risks(horizon)
        errors = {f"{name}_se": sampling_error(p, draws) for name, p in risks.items()}
        policy = {"policy": projection.policy.name, "level": projection.policy.level}
        rows.append({**policy, "horizon": horizon, **risks, **errors})
    return rows


def times_row(projection: Projection) -> dict[str, Any]:
    """Return the years to each event. One past the longest horizon is ``None``."""
    return {
        "policy": projection.policy.name,
        "level": projection.policy.level,
        "extinction": quantiles(projection.extinction.moments()),
        "collapse": quantiles(projection.collapse.moments()),
        "rebuilding": quantiles(projection.rebuilding.moments()),
        "to_bmsy": projection.to_bmsy,
    }


def kobe_rows(projection: Projection, years: Iterable[int]) -> list[dict[str, Any]]:
    """Return a quota's rows of the three Kobe II matrices."""
    return [
        {
            "quota": projection.policy.level,
            "year": projection.years[t].start.year,
            "p_green": projection.years[t].green,
            "p_not_overfished": np.mean(projection.years[t].not_overfished),
            "p_not_overfishing": np.mean(projection.years[t].not_overfishing),
        }
        for t in years
    ]


def fan_rows(years: Iterable[FishedYear]) -> list[dict[str, Any]]:
    return [
        {
            "year": year.start.year,
            "B_Bmsy": quantiles(year.b_bmsy),
            "B_Bmsy_model_only": quantiles(year.start.model_only.b_bmsy),
            "mean_catch": np.mean(year.catch),
            **({"B": quantiles(year.start.biomass)} if year.start.births else {}),
        }
        for year in years
    ]
