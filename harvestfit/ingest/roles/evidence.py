"""What the values of a column show about it, whatever its header says."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.ingest.columns import Values

_FEWEST = 4
"""With fewer values in common, two series can agree by chance."""
_ENOUGH = 1000
_TOLERANCE = 0.01
_SHARED_NOISE = 0.2


def _common(*series: Values) -> list[Floats]:
    """Return the values at the times that all the series have: of very many, the latest."""
    times = sorted(set(series[0]).intersection(*series[1:]))[-_ENOUGH:]
    return [np.array([values[time] for time in times]) for values in series]


def _rounding(values: Floats) -> float:
    """Return the most that rounding to the decimals shown can have moved a value."""
    sample = values[:: len(values) // 20 + 1].tolist()
    return 0.5 * 10.0 ** -next((n for n in range(8) if all(round(v, n) == v for v in sample)), 16)


def is_whole(values: Values) -> bool:
    return all(value >= 0 and float(value).is_integer() for value in values.values())


def is_code(values: Values) -> bool:
    """Say whether the values are constant, flags of 0 and 1, or a count of the rows."""
    series = np.array(list(values.values()))
    return len(set(series)) == 1 or set(series) <= {0, 1} or bool((np.diff(series) == 1).all())


def is_equal(values: Values, other: Values) -> bool:
    return values.keys() == other.keys() and all(
        math.isclose(value, other[time], rel_tol=_TOLERANCE) for time, value in values.items()
    )


def is_multiple(values: Values, other: Values) -> bool:
    """Say whether one series is another in a different unit.

    >>> is_multiple({1: 1.0, 2: 2.1, 3: 4.0, 4: 3.0}, {1: 10, 2: 21, 3: 40, 4: 30})
    True
    """
    a, b = _common(values, other)
    if len(a) < _FEWEST or a.sum() <= 0 or b.sum() <= 0:
        return False
    scale = a.sum() / b.sum()
    slack = _TOLERANCE * np.abs(a) + _rounding(a) + scale * _rounding(b)
    return bool((np.abs(a - scale * b) <= slack).all() and np.ptp(a) > 5 * slack.mean())


def is_near_copy(values: Values, other: Values) -> bool:
    """Say whether two series share their noise, which two samples of one stock never do."""
    a, b = _common(*({t: v for t, v in series.items() if v > 0} for series in (values, other)))
    if len(a) < 2 * _FEWEST:
        return False
    # Second differences leave the noise, without the trend that any two indices have in common.
    own, apart = (np.median(np.abs(np.diff(np.log(series), 2))) for series in (a, a / b))
    return bool(apart < _SHARED_NOISE * own)


def off_ratio(values: Values, other: Values) -> list[float]:
    """Return the times at which a series is off its usual multiple of another, past rounding."""
    times = sorted(t for t in values.keys() & other.keys() if values[t] > 0 and other[t] > 0)
    a, b = (np.array([series[time] for time in times]) for series in (values, other))
    off = np.abs(a - np.median(a / b) * b) > 2 * (_TOLERANCE * a + _rounding(a)) if times else []
    return [time for time, is_off in zip(times, off, strict=True) if is_off]


def is_near(values: Values, other: Values) -> bool:
    """Say whether a series is always the same as another, or a little more."""
    a, b = _common(values, other)
    return len(a) > 0 and bool(((a >= (1 - 2 * _TOLERANCE) * b) & (a <= 1.15 * b)).all())


def is_log(values: Values, other: Values) -> bool:
    """Say whether one series is the natural or the decimal logarithm of another."""
    a, b = _common(values, {time: value for time, value in other.items() if value > 0})
    if len(a) < _FEWEST or np.ptp(a) <= 10 * _rounding(a):
        return False
    slack = 2 * _rounding(a) + 2 * _TOLERANCE * np.ptp(a) + min(_rounding(b) / b.min(), 0.01)
    return any(np.ptp(a - log(b)) <= slack for log in (np.log, np.log10, np.log1p))


def is_cumulative(values: Values, other: Values) -> bool:
    a, b = _common(values, other)
    return len(a) >= _FEWEST and np.allclose(np.diff(a), b[1:], _TOLERANCE, 2 * _rounding(a))


def is_smoothed(values: Values, other: Values) -> bool:
    """Say whether a series is a running mean of another, centred on each year or ending in it."""
    (own,) = _common(values)
    if len(own) <= _FEWEST or np.ptp(own) <= 20 * (slack := 2 * _rounding(own)):
        return False

    def misses(width: int, ahead: int) -> Iterator[bool]:
        for time, value in values.items():
            span = [other.get(time + ahead - back, math.nan) for back in range(width)]
            if not math.isnan(mean := sum(span) / width):
                yield abs(value - mean) > slack

    windows = [(width, ahead) for width in (2, 3, 4, 5) for ahead in {0, width // 2}]
    return any(not any(misses(*each)) and len(list(misses(*each))) > _FEWEST for each in windows)


def is_bound(values: Values, other: Values) -> bool:
    """Say whether a series has values only where another has, and keeps to one side of it."""
    a, b = _common(values, other)
    return len(a) == len(values) > 0 and bool((a <= b).all() or (a >= b).all())


def is_interval(low: Values, middle: Values, high: Values, exactly: bool = False) -> bool:
    """Say whether two series lie evenly on either side of a third, as its bounds would.

    With ``exactly`` they must do so more closely than three separate indices could by chance.
    """
    a, b, c = _common(low, middle, high)
    if len(b) < max(_FEWEST, len(low), len(high)) or not ((a > 0) & (a < b) & (b < c)).all():
        return False
    if exactly and (np.median(c / a) > 10 or is_multiple(low, middle)):
        return False
    scales, slack = ((a, b, c), np.log([a, b, c])), 0.01 if exactly else 0.1
    return any((np.abs(x + z - 2 * y) < slack * (z - x)).all() for x, y, z in scales)


def is_count(values: Values, index: Values) -> bool:
    """Say whether a series is of whole numbers, and does not follow an index as another would."""
    varies = len(set(index.values())) > 1
    return varies and is_whole(values) and not is_whole(index) and not moves_with(values, index)


def is_unlike_an_index(values: Values, index: Values) -> bool:
    """Say whether a series behaves as a count, an error or a bound of an index would."""
    a, b = _common(*({t: v for t, v in series.items() if v > 0} for series in (values, index)))
    if len(a) < _FEWEST or np.ptp(b) == 0:
        return False
    if np.ptp(a) == 0 or (is_whole(values) and not is_whole(index) and a.max() < 1000):
        return True
    is_small = (a < 0.6 * b).all() and np.median(a / b) > 0.01
    alike = likeness(values, index)
    return bool(alike < 0.3 or is_small or (alike > 0.95 and is_bound(values, index)))


def added(parts: Sequence[Values]) -> Values:
    if len(parts) == 1:
        return parts[0]
    return {t: sum(part.get(t, 0.0) for part in parts) for t in sorted(set().union(*parts))}


def yearly_sums(values: Values) -> dict[int, float]:
    years = groupby(sorted(values), int)
    return {year: math.fsum(values[time] for time in times) for year, times in years}


def is_sum(total: Values, parts: Sequence[Values]) -> bool:
    """Say whether a series adds up the others. Where a part is missing, it may be more."""
    summed = added(parts)
    if not (times := sorted(total.keys() & summed.keys())[-_ENOUGH:]):
        return False
    a, b = _common(total, summed)
    complete = np.array([all(time in part for part in parts) for time in times])
    rounding = min((len(parts) + 1) * _rounding(a), 2 * _TOLERANCE * a.max())
    agrees = np.abs(a - b) <= np.maximum(_TOLERANCE * np.abs(a), rounding)
    return bool((agrees | (~complete & (a > b))).all() and 2 * agrees.sum() > len(a))


def is_product(total: Values, first: Values, second: Values) -> bool:
    times = {*total, *first, *second}
    product = {time: first.get(time, 0.0) * second.get(time, 0.0) for time in times}
    return is_equal({time: total.get(time, 0.0) for time in times}, product)


def ratio(catch: Mapping[Any, float], effort: Mapping[Any, float]) -> Values:
    return {time: value / effort[time] for time, value in catch.items() if effort.get(time, 0) > 0}


def likeness(values: Values, other: Values) -> float:
    """Return the correlation of two series, or 0 if they cannot show one."""
    a, b = _common(values, other)
    return float(np.corrcoef(a, b)[0, 1]) if len(a) > 2 and np.ptp(a) and np.ptp(b) else 0.0


def moves_with(values: Values, other: Values) -> bool:
    """Say whether two series rise and fall together, as an index and its bound do."""
    return likeness(values, other) > 0.8
