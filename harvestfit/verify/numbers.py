"""Which numbers of two summaries differ: at all, or by more than Monte Carlo error."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from harvestfit.results.schema import Quantiles, Summary

_ERRORS = 4.5
"""The standard errors allowed. Of 100 normal differences, one passes this once in 1,500 tries."""
_MEDIAN_ERROR = math.sqrt(math.pi / 2)
"""The standard error of a median, over that of a mean."""
_QUARTILES_APART = 1.349
"""A normal's interquartile range, in standard deviations."""
_FIRST = ("advice", "stopgap", "verdict", "status", "estimates")


class Difference(NamedTuple):
    name: str
    stored: Any
    now: Any


def exact_differences(stored: dict[str, Any], now: dict[str, Any]) -> list[Difference]:
    """Return every value that differs, beginning with those that a manager reads."""
    keys = dict.fromkeys([*_FIRST, *stored, *now])
    return [found for key in keys for found in _walk(key, stored.get(key), now.get(key))]


def _walk(name: str, stored: Any, now: Any) -> Iterator[Difference]:
    if isinstance(stored, dict) and isinstance(now, dict):
        for key in stored | now:
            yield from _walk(f"{name}.{key}", stored.get(key), now.get(key))
    elif isinstance(stored, list) and isinstance(now, list) and len(stored) == len(now):
        for at, pair in enumerate(zip(stored, now, strict=True)):
            yield from _walk(f"{name}[{at}]", *pair)
    elif stored != now:
        yield Difference(name, stored, now)


def beyond_noise(stored: Summary, now: Summary) -> list[Difference]:
    """Return the verdict, catch, estimates and chances that differ by more than chance would.

    A median of n effective draws has the error 1.25 sd / √n, on the log scale, and a chance p has
    √(p (1 − p) / n). The catch rests on MSY and the stock's size, so it takes the sd of both.
    """
    noise = _ERRORS * math.sqrt(sum(1 / x.thresholds.effective_draws for x in (stored, now)))
    before, after = _main_numbers(stored), _main_numbers(now)
    found = []
    if stored.verdict.level != now.verdict.level:
        found.append(Difference("verdict.level", stored.verdict.level, now.verdict.level))
    for name in (name for name in before if name in after):
        (old, log_sd), (new, _) = before[name], after[name]
        if log_sd is None:  # It is a chance. One draw in either run must not decide.
            p = (old + new) / 2
            agree = abs(new - old) <= noise * math.sqrt(p * (1 - p)) + (noise / _ERRORS) ** 2
        else:
            agree = math.isclose(old, new, rel_tol=noise * _MEDIAN_ERROR * log_sd + 1e-6)
        if not agree:
            found.append(Difference(name, old, new))
    return found


def _log_sd(quantiles: Quantiles) -> float:
    low, high = quantiles.q25, quantiles.q75
    return math.log(high / low) / _QUARTILES_APART if low and high else math.inf


def _main_numbers(summary: Summary) -> dict[str, tuple[float, float | None]]:
    """Return each number with the log sd of its draws, or with ``None`` if it is a chance."""
    status, estimates = summary.status, summary.estimates
    medians = {f"estimates.{name}": estimates[name] for name in ("MSY", "r", "K", "F_Fmsy")}
    medians["status.B_Bmsy"] = status.B_Bmsy
    numbers: dict[str, tuple[Any, float | None]] = {}
    if summary.advice:
        spread = math.hypot(_log_sd(estimates.MSY), _log_sd(status.B_Bmsy))
        numbers["advice.catch"] = summary.advice.catch, spread
    if summary.stopgap:
        numbers["stopgap.catch"] = summary.stopgap.catch, 0.0
    numbers |= {f"{name}.q50": (each.q50, _log_sd(each)) for name, each in medians.items()}
    for name in ("p_overfished", "p_overfishing", "p_collapsed"):
        numbers[f"status.{name}"] = status[name], None
    for row in summary.risk:
        for name in ("p_collapse", "p_extinct"):
            numbers[f"risk[{row.policy} {row.level}, {row.horizon}].{name}"] = row[name], None
    return {name: pair for name, pair in numbers.items() if pair[0] is not None}
