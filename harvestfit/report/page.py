"""The page, and what its what-if panel needs to project the stock in a browser."""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.report.case import Case
from harvestfit.report.document import Document
from harvestfit.report.templating import render
from harvestfit.report.wording import odds
from harvestfit.risk.projection import Future
from harvestfit.text import chance, numbers

_MOST_DRAWS = 10_000
_LONGEST_HORIZON = 1000
_RISKS = "p_collapse", "p_extinct", "p_below_limit", "p_rebuilt", "p_green"


def _size(case: Case) -> int:
    return min(len(case.findings.outlook.start.depletion), _MOST_DRAWS)


def _draws(case: Case) -> dict[str, str]:
    """Return evenly spaced draws, each variable as base 64 of little-endian 32-bit floats."""
    start, settings = case.findings.outlook.start, case.stock.settings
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


def _phrases(phrase: Callable[[float, str], str], case: Case) -> Iterator[tuple[float, str]]:
    """Yield the share of the draws from which each phrase holds, so the panel needs no rules."""
    size, count = _size(case), 0

    def text_of(draws: int) -> str:
        return phrase(draws / size, case.language)

    while count <= size:
        text = text_of(count)
        yield count / size, text
        count = bisect_left(range(size + 1), True, count, key=lambda k: text_of(k) != text)


def _policies(case: Case) -> dict[str, dict[str, Any]]:
    starts = {
        "quota": case.main_option["level"],
        "effort": case.summary["estimates"]["Fmsy"]["q50"],
    }
    return {
        policy: {
            "label": case.say(f"panel.level.{policy}"),
            "sentence": case.say(f"panel.held.{policy}"),
            "start": float(f"{start:.3g}"),
            "most": max(start, *(row["level"] for row in case.rows("risk", policy=policy))) or 1,
        }
        for policy, start in starts.items()
    }


def _panel(case: Case) -> dict[str, Any]:
    start, thresholds = case.findings.outlook.start, case.summary["thresholds"]
    return {
        "model": {
            "draws": _draws(case),
            "shape": start.dynamics.shape,
            "discrete": start.dynamics.discrete,
            "peak": start.dynamics.msy_depletion,
            "collapse": thresholds["collapse"],
            "limit": thresholds["limit"],
            "seed": case.stock.settings.seed % 2**32,
        },
        "year": start.year,
        "effectiveDraws": thresholds["effective_draws"],
        "horizon": {
            "start": case.horizons[0],
            "slider": max(*case.horizons, 50),
            "most": _LONGEST_HORIZON,
        },
        "policies": _policies(case),
        "chances": list(_phrases(chance, case)),
        "odds": list(_phrases(odds, case)),
        "oddsNote": case.say("report.odds.note", odds="{odds}", error="{error}"),
        "unit": case.unit,
        "marks": {mark: numbers.localised(mark, case.language) for mark in ",."},
    }


def page_of(document: Document, case: Case) -> str:
    return render(
        "report.html",
        case.language,
        document=document,
        panel=_panel(case),
        risks=_RISKS,
        phrase=case.say,
    )
