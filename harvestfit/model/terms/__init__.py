"""Terms of the prior: log densities over several parameters, or over the stock's path.

Each is a file with a function from a stock to its term, or to ``None`` if it has none.
"""

from collections.abc import Callable
from typing import Any, Protocol

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.terms import ceiling, counted, exploitation, msy
from harvestfit.stock import Stock


class Term(Protocol):
    """The sampler adds a term at the path that it draws, which keeps the chain exact."""

    @property
    def name(self) -> str:
        """The term's key under ``priors`` in the summary."""

    def log_density(self, draws: Draws) -> Floats:
        """Return a value for each draw. Amounts are in any unit, that of ``draws.catch``."""

    def describe(self) -> dict[str, Any]:
        """Return the term as the summary holds it."""


TERMS: list[Callable[[Stock], Term | None]] = [
    msy.term,
    exploitation.term,
    ceiling.term,
    counted.term,
]


def terms_of(stock: Stock) -> list[Term]:
    """Return the terms that this stock's prior has."""
    return [term for build in TERMS if (term := build(stock)) is not None]
