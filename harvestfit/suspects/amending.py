"""A stock with the other reading of a suspect value."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from typing import Protocol

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.stock import Stock


class Doubted(Protocol):
    """A suspect value, as it was found or as a summary stores it."""

    @property
    def series(self) -> str: ...
    @property
    def year(self) -> int: ...
    @property
    def expected(self) -> float: ...
    @property
    def kind(self) -> str: ...


class Weighed(Doubted, Protocol):
    """A suspect value that has been tried, and that the results have ``used`` as true or not."""

    @property
    def used(self) -> bool: ...


def amended(stock: Stock, suspect: Doubted) -> Stock:
    """Return the stock with a catch as expected, an index value left out, or zeros as lows."""
    if suspect.kind == "zero":
        low = stock.settings.of_index(suspect.series).model_copy(update={"zeros": "low"})
        index = stock.settings.index | {suspect.series: low}
        return replace(stock, settings=stock.settings.model_copy(update={"index": index}))

    def put(values: Floats, value: float = np.nan) -> Floats:
        return np.where(stock.years == suspect.year, value, values)

    left_out = suspect.series
    if suspect.series == "catch":
        stock = replace(stock, catch=put(stock.catch, suspect.expected))
    if stock.effort is not None and suspect.series in ("catch", "cpue"):
        # A catch that is filled in gives no CPUE, and an effort in doubt gives no fishing rate.
        stock, left_out = replace(stock, effort=put(stock.effort)), "cpue"
    indices = (replace(i, values=put(i.values)) if i.name == left_out else i for i in stock.indices)
    return replace(stock, indices=tuple(indices))


def as_assessed(stock: Stock, rows: Iterable[Weighed]) -> Stock:
    """Return the stock that a summary with these ``suspects`` describes, from the one as read."""
    return reduce(amended, (row for row in rows if row.used == (row.kind == "zero")), stock)
