"""A stock with the other reading of a suspect value."""

from dataclasses import replace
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


def with_low_zeros(stock: Stock, name: str) -> Stock:
    """Return the stock with the zeros of one index taken as real lows."""
    settings = stock.settings
    index = settings.index | {name: settings.of_index(name).model_copy(update={"zeros": "low"})}
    return replace(stock, settings=settings.model_copy(update={"index": index}))


def amended(stock: Stock, suspect: Doubted) -> Stock:
    """Return the stock with a catch as expected, an index value left out, or zeros as lows."""
    if suspect.kind == "zero":
        return with_low_zeros(stock, suspect.series)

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
