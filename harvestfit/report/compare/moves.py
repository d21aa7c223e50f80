"""How far each result moved, and how that compares with its uncertainty."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Literal

from harvestfit.arrays import LEVELS, rounded
from harvestfit.results.schema import Quantiles, Summary

Size = Literal["none", "noise", "small", "moderate", "large", "not_comparable"]

_AMOUNTS = ("B", "K", "MSY", "Bmsy", "catch", "safe_quota", "stopgap")
"""The results that are in the stock's unit."""


@dataclass(frozen=True)
class _Move:
    """``size`` is ``None`` where a value is missing or there is nothing to judge the move by."""

    old: float | None
    new: float | None
    change: float | None = None
    relative: float | None = None
    size: Size | None = None


def _move(old: float | None, new: float | None, size: Size | None) -> _Move:
    if old is None or new is None:
        return _Move(old, new, size="none" if old == new else None)
    relative = new / old - 1 if old else None
    return _Move(old, new, new - old, relative, "none" if old == new else size)


def _holds(low: float | None, value: float, high: float | None) -> bool:
    return low is not None and low <= value <= (math.inf if high is None else high)


def _size(old: Quantiles, new: Quantiles) -> Size | None:
    """Small if each median is in the other's 50% interval; large if one is outside the 95%."""
    if old.q50 is None or new.q50 is None:
        return None
    pairs = (old.q50, new), (new.q50, old)
    if all(_holds(other.q25, median, other.q75) for median, other in pairs):
        return "small"
    inside = all(_holds(other.q025, median, other.q975) for median, other in pairs)
    return "moderate" if inside else "large"


def _estimate(old: Quantiles, new: Quantiles) -> _Move:
    return _move(old.q50, new.q50, _size(old, new))


def _chance(name: str, old: Summary, new: Summary) -> _Move:
    """A move within two Monte Carlo standard errors is what another seed would give."""
    before, after = old.status[name], new.status[name]
    if before is None or after is None:
        return _move(before, after, None)
    p = (before + after) / 2
    variance = p * (1 - p) * sum(1 / each.thresholds.effective_draws for each in (old, new))
    return _move(before, after, "noise" if (after - before) ** 2 <= 4 * variance else None)


def _advised(name: str, summary: Summary) -> Quantiles:
    """Advice is one number, so it is given the relative uncertainty of MSY."""
    catch, msy = getattr(summary.advice, name, None), summary.estimates.MSY
    if catch is None or not msy.q50:
        return Quantiles(**dict.fromkeys(LEVELS) | {"q50": catch})
    return Quantiles(**{level: value and catch * (value / msy.q50) for level, value in msy})


def same_shape(old: Summary, new: Summary) -> bool:
    """Say whether r means the same in both. Fmsy is r over the shape, so it always compares."""
    if old.estimates.shape or new.estimates.shape:  # The shape varies from draw to draw.
        return old.estimates.shape == new.estimates.shape
    return old.model.shape == new.model.shape


def moves(old: Summary, new: Summary, same_unit: bool) -> dict[str, Any]:
    """Return the moves by section and name. What differs in meaning is not compared."""
    sections = {
        "status": {
            "B": _estimate(old.status.B, new.status.B),
            "B_Bmsy": _estimate(old.status.B_Bmsy, new.status.B_Bmsy),
            "p_overfished": _chance("p_overfished", old, new),
            "F_Fmsy": _estimate(old.estimates.F_Fmsy, new.estimates.F_Fmsy),
            "p_overfishing": _chance("p_overfishing", old, new),
        },
        "estimates": {
            name: _estimate(old.estimates[name], new.estimates[name])
            for name in ("r", "K", "MSY", "Bmsy", "Fmsy")
        },
        "advice": {
            name: _estimate(_advised(name, old), _advised(name, new))
            for name in ("catch", "safe_quota")
        },
    }
    stopgaps = (each.stopgap.catch if each.stopgap else None for each in (old, new))
    sections["advice"]["stopgap"] = _move(next(stopgaps), next(stopgaps), None)
    unlike = [] if same_unit else [*_AMOUNTS]
    if not same_shape(old, new):
        unlike.append("r")

    def row(name: str, move: _Move) -> dict[str, Any]:
        if name in unlike and move.change is not None:
            move = _Move(move.old, move.new, size="not_comparable")
        return dict(rounded(asdict(move)))

    return {
        section: {name: row(name, move) for name, move in named.items()}
        for section, named in sections.items()
    }
