"""An escapement rule, as Peru manages the anchoveta."""

from typing import Any, Self

import numpy as np

from harvestfit.advice.record import Amount, FisheryRecord
from harvestfit.advice.rules.rule import Rule, Working
from harvestfit.risk.tables import round_grid
from harvestfit.settings.values import typical
from harvestfit.stock import Stock


class Escapement(Rule):
    """Catch = min(rate · survey, survey − keep), from a survey just before the season.

    The survey must be in the unit of the catch. Without ``index``, it is the stock's only one.
    """

    kind = "escapement"

    def __init__(self, keep: float, index: str = "survey", rate: float = 0.35) -> None:
        self.index, self._keep, self._rate = index, keep, rate

    @classmethod
    def of(cls, stock: Stock, **stated: Any) -> Self:
        only: dict[str, Any] = {"index": stock.indices[0].name} if stock.indices else {}
        return cls(**only | stated)

    def _from(self, survey: Amount) -> Amount:
        return np.clip(survey - self._keep, 0.0, self._rate * survey)

    def catch(self, record: FisheryRecord) -> Amount:
        return self._from(record.preseason[self.index])

    def working(self, record: FisheryRecord) -> Working:
        steps = {"survey": record.preseason[self.index], "keep": self._keep, "rate": self._rate}
        return steps | {"rule_catch": self.catch(record)}

    def advice(self, stock: Stock) -> dict[str, Any]:
        """Until the advice year's survey is in the table, give the catch for each result."""
        record, indices = FisheryRecord.of(stock), {"indices": [self.index]}
        if self.index in record.preseason:
            return super().advice(stock) | indices
        stated = stock.settings.parameters
        sizes = [typical(stated.population)] if stated else record.indices[self.index].values()
        bend = self._keep / (1 - self._rate)
        grid = round_grid(1.2 * float(np.max([bend, *sizes])))
        surveys = sorted({self._keep, bend, *(size for size in grid if size > self._keep)})
        return indices | {
            "catch": None,
            "by_survey": [{"survey": size, "catch": self._from(size)} for size in surveys],
            "working": {"keep": self._keep, "rate": self._rate},
        }
