"""Uncertain numbers as a lay reader meets them: as odds, and with no idle digits."""

import math
from functools import cache

from harvestfit.text import numbers, say

_EVEN_ODDS = (3, 10), (1, 3), (2, 5), (1, 2), (3, 5), (2, 3), (7, 10)
_LONG_ODDS = 0.28
_SMALLEST = 0.001
_FEWEST_DIGITS, _MOST_DIGITS = 2, 4


def _one_in(share: float) -> int:
    cases = 1 / share
    step = 1 if cases < 15 else 5 if cases < 50 else 10 if cases < 150 else 100
    return step * round(cases / step)


@cache
def _odds_text(language: str, case: str, times: int, cases: int) -> str:
    return say(language, f"report.odds.{case}", times=times, cases=cases)


def odds(share: float, language: str = "en") -> str:
    """Write a chance as odds.

    >>> odds(0.204), odds(0.41), odds(0.95)
    ('about 1 in 5', 'about 2 in 5', 'about 19 in 20')
    >>> odds(0.0)
    'less than 1 in 1,000'
    """
    rarer = min(share, 1 - share)
    if rarer > _LONG_ODDS:
        times, cases = min(_EVEN_ODDS, key=lambda pair: abs(pair[0] / pair[1] - share))
    else:
        cases = _one_in(max(rarer, _SMALLEST))
        times = 1 if share < 0.5 else cases - 1
    case = "under" if share < _SMALLEST else "over" if share > 1 - _SMALLEST else "about"
    return _odds_text(language, case, times, cases)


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
