"""The axes of a plot: their reach, and ticks that are written in the reader's language."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from harvestfit.text import numbers

_MOST_TICKS = 6


@dataclass(frozen=True)
class Scale:
    """One axis. A ``blank`` one has no ticks."""

    label: str
    low: float
    high: float
    kind: Literal["number", "year", "percent", "log", "blank"] = "number"

    def ticks(self, language: str, letters: float = math.inf) -> dict[float, str]:
        """Return the text at each tick, with so few ticks that ``letters`` letters hold them.

        >>> list(Scale("", 0, 1.1).ticks("es", letters=20).values())
        ['0', '0,5', '1']
        """
        if self.kind == "blank":
            return {}
        for most in range(_MOST_TICKS, 1, -1):
            ticks = {at: self._text(at, language) for at in self._positions(most)}
            if len(ticks) * (max(map(len, ticks.values()), default=0) + 2) <= letters:
                break
        return ticks

    def share(self, at: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        if self.kind == "log":
            return math.log(at / self.low) / math.log(self.high / self.low)
        return (at - self.low) / (self.high - self.low)

    def _positions(self, most: int) -> list[float]:
        if self.kind == "log" and self.high > 6 * self.low:
            return self._log_positions(most)
        locator = MaxNLocator(most - 1, steps=[1, 2, 5, 10], integer=self.kind == "year")
        slack = 1e-9 * (self.high - self.low)
        found = np.asarray(locator.tick_values(self.low, self.high))
        return found[(found >= self.low - slack) & (found <= self.high + slack)].tolist()

    def _log_positions(self, most: int) -> list[float]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        for steps in ((1, 2, 5), (1, 3), (1,)):
            found = [step * 10.0**power for power in powers for step in steps]
            found = [at for at in found if self.low <= at <= self.high]
            if len(found) <= most:
                break
        return found[:: math.ceil(len(found) / most)]

    def _text(self, at: float, language: str) -> str:
        if self.kind == "year":
            return f"{at:.0f}"
        if self.kind == "percent":
            return numbers.percent(at, language)
        return numbers.significant(at, language, 6)


def _finite(series: tuple[ArrayLike, ...]) -> np.ndarray:
    values = np.concatenate([np.asarray(each, dtype=float).ravel() for each in series])
    return values[np.isfinite(values)]


def from_zero(label: str, *series: ArrayLike) -> Scale:
    """Return a scale from 0 to just past the largest value."""
    return Scale(label, 0.0, 1.06 * float(_finite(series).max(initial=0.0)) or 1.0)


def logarithmic(label: str, *series: ArrayLike) -> Scale:
    """Return a log scale around the positive values."""
    values = _finite(series)
    values = values[values > 0] if (values > 0).any() else np.ones(1)
    return Scale(label, float(values.min()) / 1.08, float(values.max()) * 1.08, "log")


def over_years(label: str, years: ArrayLike) -> Scale:
    values = _finite((years,))
    return Scale(label, values.min() - 0.6, values.max() + 0.6, "year")


def of_chance(label: str) -> Scale:
    return Scale(label, -0.02, 1.02, "percent")
