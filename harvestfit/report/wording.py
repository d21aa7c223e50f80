"""The words and the rounding of one stock. Every sentence and figure for its reader passes here."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

from harvestfit.arrays import or_infinite
from harvestfit.results.schema import Quantiles, Summary
from harvestfit.text import Message, catalogue, chance, numbers

RANGE = "q025", "q50", "q975"
"""The quantiles that are printed: the ends of the 95% range, with the median between them."""

Format = Callable[[float], str]
ABSENT = "–"


def limits(quantiles: Quantiles) -> tuple[float, float, float]:
    """Return the lower 95% limit, the median and the upper limit. The unbounded is infinite."""
    low, middle, high = (or_infinite(quantiles[level]) for level in RANGE)
    return low, middle, high


class Wording:
    """Writes a stock's results in its own language, or in ``language``."""

    def __init__(self, summary: Summary, language: str | None = None) -> None:
        self.summary, self.language = summary, language or summary.language

    def _say(self, key: str, /, **values: Any) -> str:
        return Message(key, values).render(self.language, self.summary.wildlife is not None)

    @cached_property
    def unit(self) -> str:
        return self.summary.unit or self._say("report.no_unit")

    @cached_property
    def _known(self) -> dict[str, Any]:
        thresholds, year = self.summary.thresholds, self.summary.status.year
        extinct = "report.extinct." + ("default" if thresholds.extinct is None else "stated")
        return {
            "unit": self.unit,
            "year": year,
            "next_year": year + 1,
            "first_year": self.summary.years[0],
            "last_year": self.summary.years[1],
            "collapse": thresholds.collapse,
            "limit": thresholds.limit,
            "tolerance": thresholds.tolerance,
            "points": round(100 * thresholds.tolerance, 6),
            "extinct": self._say(extinct, size=thresholds.extinct, unit=self.unit),
            "longest": self.years(thresholds.horizons[-1]),
        }

    def say(self, key: str, /, **values: Any) -> str:
        """Fill a template, which can also name the stock's unit, years and thresholds."""
        return self._say(key, **(self._known | values))

    def knows(self, key: str) -> bool:
        return key in catalogue(self.language)

    def render(self, message: Message) -> str:
        """Word what an earlier stage said, such as a note of the reader's."""
        return self._say(message.key, **message.values)

    def years(self, count: int) -> str:
        return self._say("report.years", count=count)

    def number(self, value: float, digits: int = 3) -> str:
        return numbers.significant(value, self.language, digits)

    def amount(self, value: float) -> str:
        """Write a catch, an MSY or a size, to three significant digits. Animals are whole."""
        is_whole = self.summary.wildlife and math.isfinite(value)
        return self.number(round(value) if is_whole else value)

    def rate(self, value: float) -> str:
        return numbers.rate(value, self.language)

    def ratio(self, value: float | None) -> str:
        """Write B/Bmsy or F/Fmsy. ``None`` is unbounded, as in the summary."""
        return numbers.ratio(or_infinite(value), self.language)

    def percent(self, share: float) -> str:
        return numbers.percent(share, self.language)

    def change(self, share: float | None) -> str:
        return ABSENT if share is None else numbers.change(share, self.language)

    def points(self, share: float) -> str:
        """Write added risk in percentage points, rounded up so that no failure reads as a pass."""
        return self.number(math.ceil(round(1000 * share, 6)) / 10)

    def chance(self, share: float) -> str:
        return chance(share, self.language)

    def rule_chance(self, share: float) -> str:
        """Write a chance from the closed loop, whose hundreds of futures cannot show under 1%."""
        if 0.01 <= share <= 0.99:
            return self.chance(share)
        side, end = ("under", 0.01) if share < 0.5 else ("over", 0.99)
        return self._say(f"common.{side}", share=end)

    def median(self, quantiles: Quantiles, form: Format | None = None) -> str:
        """Write the median, as an amount unless ``form`` writes it."""
        return (form or self.amount)(limits(quantiles)[1])

    def range(self, quantiles: Quantiles, form: Format | None = None) -> str:
        """Write the 95% range, or nothing for a value that is known exactly."""
        (low, _, high), form = limits(quantiles), form or self.amount
        if low == high:
            return ""
        key = "report.or_more" if math.isinf(high) else "report.range"
        return self._say(key, low=form(low), high=form(high))

    def estimate(self, quantiles: Quantiles, form: Format | None = None) -> str:
        """Write the median, with its 95% range in brackets."""
        median, spread = self.median(quantiles, form), self.range(quantiles, form)
        return f"{median} ({spread})" if spread else median
