"""Finding the values of a table that its other values do not foresee.

A value's *gap* is how far its log lies outside those of its two nearest neighbours. What another
series shares of that gap is explained. The rest is suspect if it is large beside the series' usual
step from year to year. The limits were set on the tuning species of ``benchmarks/slips.py``.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.stock import Index, Stock

_FEWEST_VALUES = 4
_NEARBY = 7
"""The usual step is taken from this many values on each side, since a fishery's pace changes."""
_STEPS = 4.0
"""A gap is suspect at this many usual steps, within the bounds below."""
_FACTORS = (2.5, 5.0)
"""No value is suspect within the first factor of a neighbour, and any is beyond the second."""
_PART_YEAR_FACTORS = (1.5, 2.0)
"""The same for a low last catch, since a year that is not over is the commonest slip of all."""
_NEAR_ADVICE = 0.25
_RECENT_CATCHES = 3
_TELLING_SHARE = 0.2
"""A model feels a catch by its weight, so an older one must be off by this share of the largest."""


@dataclass(frozen=True)
class Suspect:
    """A value in doubt. ``surprise`` is its gap over the least gap that is suspect."""

    series: str
    year: int
    value: float
    expected: float
    kind: Literal["high", "low", "part_year", "zero"]
    surprise: float


@dataclass(frozen=True)
class _Forecast:
    """By year: what the neighbours suggest, the gap, and the usual step. NaN where unknown."""

    expected: Floats
    gap: Floats
    step: Floats

    def least_gap(self, factors: tuple[float, float]) -> Floats:
        return np.clip(_STEPS * self.step, *np.log(factors))


def _forecast(values: Floats) -> _Forecast:
    """Foresee each positive value from the one on each side, or from the next two at an end."""
    expected, gap, step = np.full((3, len(values)), np.nan)
    known = np.flatnonzero(values > 0)
    logs = np.log(values[known])
    for at, row in enumerate(known if len(known) >= _FEWEST_VALUES else ()):
        others = np.delete(logs, at)
        first = min(max(at - 1, 0), len(others) - 2)
        pair = others[first : first + 2]
        expected[row] = np.exp(pair.mean())
        gap[row] = logs[at] - np.clip(logs[at], pair.min(), pair.max())
        step[row] = np.median(np.abs(np.diff(others[max(at - _NEARBY, 0) : at + _NEARBY])))
    return _Forecast(expected, gap, step)


def _unexplained(gap: Floats, witnesses: list[_Forecast]) -> Floats:
    """Return the size of each gap, less the largest that a witness has in the same direction."""
    shared = [np.nan_to_num(np.sign(gap) * witness.gap) for witness in witnesses]
    return np.abs(gap) - np.max([np.zeros(len(gap)), *shared], axis=0)


def _listed(
    stock: Stock, name: str, values: Floats, own: _Forecast, surprise: Floats
) -> Iterator[Suspect]:
    for row in np.flatnonzero(surprise > 1):
        value, expected = float(values[row]), float(own.expected[row])
        kind: Literal["high", "low"] = "high" if value > expected else "low"
        yield Suspect(name, int(stock.years[row]), value, expected, kind, float(surprise[row]))


def _odd_catches(stock: Stock) -> Iterator[Suspect]:
    """Yield the catches that the effort does not explain, and a last one that is low.

    An index is no witness, since it may be worked out from the catch. Nor is the effort of a low
    last catch, since it too may be for part of a year.
    """
    own, last = _forecast(stock.catch), stock.catch_years - 1
    witnesses = [] if stock.effort is None else [_forecast(stock.effort)]
    surprise = _unexplained(own.gap, witnesses) / own.least_gap(_FACTORS)
    largest = np.nanmax(np.fmin(stock.catch, own.expected))
    slight = np.abs(stock.catch - own.expected) < _TELLING_SHARE * largest
    surprise[slight & (np.arange(len(slight)) <= last - _RECENT_CATCHES)] = 0
    shortfall, expected = -own.gap / own.least_gap(_PART_YEAR_FACTORS), own.expected[last]
    is_closed = stock.effort is not None and stock.effort[last] == 0
    if stock.last_catch == 0 and stock.catch[last - 1] > 0 and not is_closed:
        shortfall[last], expected = np.inf, stock.catch[last - 1]
    if shortfall[last] > 1:
        year, surprise[last] = int(stock.years[last]), 0
        yield Suspect("catch", year, stock.last_catch, expected, "part_year", shortfall[last])
    yield from _listed(stock, "catch", stock.catch, own, surprise)


def _was_advised(stock: Stock, catch: Suspect) -> bool:
    """Return whether a catch is near the one advised for its year, which explains any change."""
    advised, _ = stock.past_advice.get(catch.year, (np.nan, ""))
    return abs(catch.value - advised) <= _NEAR_ADVICE * advised


def _closing_zeros(stock: Stock, index: Index) -> Iterator[Suspect]:
    """Yield the zeros after an index's last positive value, unless the settings explain them."""
    if index.zero is not None and stock.settings.of_index(index.name).zeros is None:
        last = np.flatnonzero(index.seen)[-1]
        for year in stock.years[last:][index.zero[last:]].tolist():
            yield Suspect(index.name, year, 0.0, float(index.values[last]), "zero", np.inf)


def find_suspects(stock: Stock) -> list[Suspect]:
    """Return the values in doubt that are not confirmed, the most surprising first."""
    if not stock.has_table:
        return []
    indices = [index for index in stock.indices if stock.settings.of_index(index.name).use]
    forecasts = {index.name: _forecast(index.values) for index in indices}
    # Bags of game vary with the quota, and not with the population.
    catches = () if stock.settings.is_wildlife else _odd_catches(stock)
    found = [suspect for suspect in catches if not _was_advised(stock, suspect)]
    # Catch over effort repeats any slip of the catch, which is named once.
    repeats = {("cpue", suspect.year) for suspect in found if stock.effort is not None}
    for index in indices:
        own = forecasts[index.name]
        others = [forecast for forecast in forecasts.values() if forecast is not own]
        surprise = _unexplained(own.gap, others) / own.least_gap(_FACTORS)
        odd = _listed(stock, index.name, index.values, own, surprise)
        found += [suspect for suspect in odd if (suspect.series, suspect.year) not in repeats]
        found += _closing_zeros(stock, index)
    confirmed = stock.settings.table.confirmed
    doubted = [each for each in found if each.year not in confirmed.get(each.series, ())]
    return sorted(doubted, key=lambda suspect: -suspect.surprise)
