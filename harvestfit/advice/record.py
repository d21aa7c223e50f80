"""What a manager knows when a quota is set. A rule is given this and nothing else."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.stock import Index, Stock

Amount = float | Floats
"""One number for the real past, or one for each simulated future."""

_SCALING_ROUNDS = 20


@dataclass
class FisheryRecord:
    """The data in hand at the start of ``year``.

    ``indices`` has each index's values by year. ``catches`` has those taken since the advice
    year, and ``quota`` is the last one that the rule set. ``preseason`` has what a survey would
    show just before this year's fishing, for the rules that wait for one.
    """

    year: int
    indices: dict[str, dict[int, Amount]]
    catches: dict[int, Amount] = field(default_factory=dict)
    quota: Amount | None = None
    preseason: dict[str, Amount] = field(default_factory=dict)

    @classmethod
    def of(cls, stock: Stock) -> Self:
        """Return the record at the start of the advice year."""
        year, indices = stock.advice_year, {i.name: _values(stock, i) for i in stock.indices}
        preseason = {name: values[year] for name, values in indices.items() if year in values}
        return cls(year, indices, preseason=preseason)


def _values(stock: Stock, index: Index) -> dict[int, Amount]:
    """Return an index by year. A zero counts as one, unless the settings call it missing."""
    values = index.values
    if index.zero is not None and stock.settings.of_index(index.name).zeros != "missing":
        values = np.where(index.zero, 0.0, values)
    pairs = zip(stock.years.tolist(), values.tolist(), strict=True)
    return {year: value for year, value in pairs if np.isfinite(value)}


def last_advice(stock: Stock) -> float | None:
    """Return the last advice, which is stated as a quota, as a whole removal."""
    quota = stock.last_advice
    return quota and quota * stock.true_over_recorded(stock.advice_year - 1)


def recent_catch(stock: Stock) -> float:
    """Return the last advice, or else the mean of the last three catches, as a whole removal."""
    last = last_advice(stock)
    return float(np.mean(stock.whole_catch[-3:])) if last is None else last


class Abundance:
    """One series of abundance for the rules that follow an index, in the first index's unit.

    It is the named index, or else the weighted mean of the running ones. Each is put on a common
    scale from the years that it shares with the others, and loses any creep that is stated.
    """

    def __init__(self, stock: Stock, name: str | None = None) -> None:
        indices = [index for index in stock.running_indices if name in (None, index.name)]
        chosen = [stock.settings.of_index(index.name) for index in indices]
        self.names = [index.name for index in indices]
        self._first_year = int(stock.years[0])
        self._weights = [settings.weight for settings in chosen]
        self._creep = [1 + (s.creep if isinstance(s.creep, float) else 0.0) for s in chosen]
        drift = np.outer(np.log(self._creep), stock.years - self._first_year)
        self._scales = _scales(np.log([index.values for index in indices]) - drift)
        self.past = np.array(self.series(FisheryRecord.of(stock)))

    def series(self, record: FisheryRecord) -> list[Amount]:
        """Return a value for each year in which any of the indices has one, oldest first."""
        totals: dict[int, Amount] = {}
        weights: dict[int, float] = {}
        for i, name in enumerate(self.names):
            for year, value in record.indices[name].items():
                scale = self._scales[i] * self._creep[i] ** (year - self._first_year)
                totals[year] = totals.get(year, 0.0) + self._weights[i] * value / scale
                weights[year] = weights.get(year, 0.0) + self._weights[i]
        return [totals[year] / weights[year] for year in sorted(totals)]

    @property
    def trigger(self) -> float:
        """ICES's trigger: 1.4 times the lowest value above zero, before the rule began."""
        return 1.4 * float(self.past[self.past > 0].min())


def _scales(logs: Floats) -> Floats:
    """Fit log I = index effect + year effect, by turns. Return each scale over the first's."""
    logs = logs[:, np.isfinite(logs).any(axis=0)]
    effects = np.nanmean(logs, axis=1, keepdims=True)
    for _ in range(_SCALING_ROUNDS):
        effects = np.nanmean(logs - np.nanmean(logs - effects, axis=0), axis=1, keepdims=True)
    return np.exp(effects - effects[0]).ravel()
