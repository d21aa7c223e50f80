"""What the page's what-if panel needs to project the stock in a browser."""

import math
from base64 import b64encode
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from harvestfit.arrays import evenly_spaced, rounded
from harvestfit.report.stock_report import StockReport
from harvestfit.text import numbers

_MOST_DRAWS = 10_000
_LONGEST_HORIZON = 1000
_RISKS = "p_collapse", "p_extinct", "p_below_limit", "p_rebuilt", "p_green"


def _size(report: StockReport) -> int:
    return min(len(report.stored.start.depletion), _MOST_DRAWS)


def _packed(values: ArrayLike) -> float | str:
    """Return evenly spaced draws as base 64 of 32-bit floats, or one number if all are alike."""
    draws = np.atleast_1d(np.asarray(values, dtype=float))
    if (draws == draws[0]).all():
        return float(draws[0])
    chosen = draws[evenly_spaced(len(draws), _MOST_DRAWS)]
    return b64encode(chosen.astype("<f4").tobytes()).decode("ascii")


def _draws(report: StockReport) -> dict[str, float | str]:
    start = report.stored.start
    dynamics = start.dynamics
    variables = {
        **{
            name: getattr(dynamics, name)
            for name in ("r", "K", "sigma", "rho", "shape", "discrete")
        },
        "peak": start.yardstick.peak,
        "fmsy": start.fmsy,
        "depletion": start.depletion,
        "deviation": start.deviation,
        "extinct": report.stored.future(0).extinct,
    }
    return {name: _packed(values) for name, values in variables.items()}


def _forcing(report: StockReport) -> dict[str, Any] | None:
    """Return the covariates' effects, and their coming and past values by year."""
    if (forcing := report.stored.start.forcing) is None:
        return None
    by_year = {"coming": forcing.coming.T, "past": forcing.past.T}
    return {"effects": list(map(_packed, forcing.effects)), **rounded(by_year)}


def _chances(report: StockReport) -> Iterator[tuple[float, str]]:
    """Yield the share of the draws from which each phrase holds, so the panel needs no rules."""
    size, count = _size(report), 0

    def text_of(draws: int) -> str:
        return report.chance(draws / size)

    while count <= size:
        text = text_of(count)
        yield count / size, text
        count = bisect_left(range(size + 1), True, count, key=lambda k: text_of(k) != text)


def _policy(
    report: StockReport, policy: str, start: float, step: float | None = None
) -> dict[str, Any]:
    most = max(start, *(row.level for row in report.rows("risk", policy=policy))) or 1
    if report.unfit and policy == "quota":
        most = float(np.nanmax(report.stock.catch))  # The grid follows an MSY that is not believed.
    return {
        "label": report.say(f"panel.level.{policy}"),
        "sentence": report.say(f"panel.held.{policy}"),
        "start": start,
        "most": most,
        "step": step or 10.0 ** math.floor(math.log10(most / 30)),
    }


def _policies(report: StockReport) -> dict[str, dict[str, Any]]:
    """Start at the advice and at Fmsy. An unfit stock starts at its stopgap, and at no effort."""
    advised = report.given and report.given.catch
    fmsy = 0 if report.unfit else report.summary.estimates.Fmsy.q50 or 0
    return {
        "quota": _policy(report, "quota", float(f"{advised or 0:.3g}")),
        "effort": _policy(report, "effort", round(fmsy, 2), step=0.01),
    }


def panel_of(report: StockReport) -> dict[str, Any]:
    start, thresholds = report.stored.start, report.summary.thresholds
    return {
        "model": {
            "draws": _draws(report),
            "size": _size(report),
            "forcing": _forcing(report),
            "collapse": thresholds.collapse,
            "limit": thresholds["limit"],
            "seed": report.stock.settings.seed % 2**32,
        },
        "year": start.year,
        "effectiveDraws": thresholds.effective_draws,
        "horizon": {
            "start": report.horizons[0],
            "slider": max(*report.horizons, 50),
            "most": _LONGEST_HORIZON,
        },
        "policies": _policies(report),
        "chances": list(_chances(report)),
        "risks": _RISKS,
        "unit": report.unit,
        "marks": {mark: numbers.localised(mark, report.language) for mark in ",."},
    }
