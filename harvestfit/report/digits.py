"""Uncertain numbers, written with no idle digits."""

import math

from harvestfit.text import numbers

_FEWEST_DIGITS, _MOST_DIGITS = 2, 4


def digits_for(value: float, width: float) -> int:
    """Return the significant digits that a 95% interval of this width leaves meaningful.

    >>> digits_for(19.68, 33.4), digits_for(101.3, 14.0), digits_for(13.4612, 0.0)
    (2, 3, 4)
    """
    if not width:
        return _MOST_DIGITS
    if not value or not math.isfinite(value * width):
        return _FEWEST_DIGITS
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(abs(width) / 4)) + 1
    return min(max(digits, _FEWEST_DIGITS), _MOST_DIGITS)


def supported(value: float, width: float, language: str) -> str:
    """Write a value to ``digits_for`` digits.

    >>> supported(5.87, 30.0, "es")
    '5,9'
    """
    return numbers.significant(value, language, digits_for(value, width))
