"""What every policy is."""

from collections.abc import Callable
from dataclasses import dataclass

from harvestfit.model.harvest import Harvest
from harvestfit.model.state import StockState


@dataclass(frozen=True)
class Policy:
    """``takes`` gives a year's ``Quota`` or ``Rate``, from the years gone by and the state.

    ``name`` and ``level`` label its rows in the results.
    """

    name: str
    level: float | None
    takes: Callable[[int, StockState], Harvest]
