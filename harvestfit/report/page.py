"""The page, and what its what-if panel needs to project the stock in a browser."""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.report.document import Document
from harvestfit.report.stock_report import StockReport
from harvestfit.report.templating import render
from harvestfit.risk.projection import Future
from harvestfit.text import numbers

_MOST_DRAWS = 10_000
_LONGEST_HORIZON = 1000
_RISKS = "p_collapse", "p_extinct", "p_below_limit", "p_rebuilt", "p_green"


def _size(report: StockReport) -> int:
    return min(len(report.stored.start.depletion), _MOST_DRAWS)


def _draws(report: StockReport) -> dict[str, str]:
    """Return evenly spaced draws, each variable as base 64 of little-endian 32-bit floats."""
    start, settings = report.stored.start, report.stock.settings
    dynamics, size = start.dynamics, len(start.depletion)
    chosen = evenly_spaced(size, _MOST_DRAWS)
    variables: dict[str, Floats] = {
        **{name: getattr(dynamics, name) for name in ("r", "K", "sigma", "rho")},
        "depletion": start.depletion,
        "deviation": start.deviation,
        "extinct": np.broadcast_to(Future(start, settings.risk, settings.seed, 0).extinct, size),
    }
    return {
        name: b64encode(values[chosen].astype("<f4").tobytes()).decode("ascii")
        for name, values in variables.items()
    }


def _chances(report: StockReport) -> Iterator[tuple[float, str]]:
    """Yield the share of the draws from which each phrase holds, so the panel needs no rules."""
    size, count = _size(report), 0

    def text_of(draws: int) -> str:
        return report.chance(draws / size)

    while count <= size:
        text = text_of(count)
        yield count / size, text
        count = bisect_left(range(size + 1), True, count, key=lambda k: text_of(k) != text)


def _policies(report: StockReport) -> dict[str, dict[str, Any]]:
    starts = {
        "quota": report.main_option.level or 0.0,
        "effort": report.summary.estimates.Fmsy.q50 or 0.0,
    }
    return {
        policy: {
            "label": report.say(f"panel.level.{policy}"),
            "sentence": report.say(f"panel.held.{policy}"),
            "start": float(f"{start:.3g}"),
            "most": max(start, *(row.level for row in report.rows("risk", policy=policy))) or 1,
        }
        for policy, start in starts.items()
    }


def _panel(report: StockReport) -> dict[str, Any]:
    start, thresholds = report.stored.start, report.summary.thresholds
    return {
        "model": {
            "draws": _draws(report),
            "shape": start.dynamics.shape,
            "discrete": start.dynamics.discrete,
            "peak": start.dynamics.msy_depletion,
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
        "unit": report.unit,
        "marks": {mark: numbers.localised(mark, report.language) for mark in ",."},
    }


def page_of(document: Document, report: StockReport) -> str:
    return render(
        "report.html",
        report.language,
        document=document,
        panel=_panel(report),
        risks=_RISKS,
        phrase=report.say,
    )
