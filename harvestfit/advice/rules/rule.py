"""What every rule is, and what the rules that follow an index share."""

from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np

from harvestfit.advice.adoption import as_adopted, followed
from harvestfit.advice.record import Abundance, Amount, FisheryRecord, recent_catch
from harvestfit.stock import Stock

Working = dict[str, Amount]


class Rule(ABC):
    """A way to set the quota from the record. A quota stands for ``every`` years."""

    kind: str
    every: int = 1

    @classmethod
    def of(cls, stock: Stock, **stated: Any) -> Self:
        """Return the rule for a stock, from the keys of its ``[rules.NAME]``."""
        return cls(**stated)

    @abstractmethod
    def catch(self, record: FisheryRecord) -> Amount:
        """Return the quota for the record's year."""

    def working(self, record: FisheryRecord) -> Working:
        """Return each step of the arithmetic, in order. The last one is ``rule_catch``."""
        return {"rule_catch": self.catch(record)}

    def advice(self, stock: Stock) -> dict[str, Any]:
        """Return the summary's keys on the catch that it gives the real stock now."""
        steps = {name: float(v) for name, v in self.working(FisheryRecord.of(stock)).items()}
        return {"catch": steps["rule_catch"], "working": steps}


class IndexRule(Rule):
    """A rule that moves the recent catch with an index, and needs no model."""

    def __init__(self, stock: Stock, index: str | None = None) -> None:
        self.abundance = Abundance(as_adopted(stock, index), index)
        self.recent_catch = recent_catch(stock)
        self.years_followed = stock.advice_year - run[0].year if (run := followed(stock)) else 0

    @classmethod
    def of(cls, stock: Stock, **stated: Any) -> Self:
        return cls(stock, **stated)

    @abstractmethod
    def working(self, record: FisheryRecord) -> Working: ...

    def advice(self, stock: Stock) -> dict[str, Any]:
        given = super().advice(stock)
        if self.years_followed % self.every and stock.last_advice is not None:
            stands = dict.fromkeys(("recent_catch", "rule_catch"), self.recent_catch)
            given = {"catch": self.recent_catch, "working": stands}
        return given | {"indices": self.abundance.names}

    def catch(self, record: FisheryRecord) -> Amount:
        return self.working(record)["rule_catch"]

    def _trend(self, record: FisheryRecord) -> Working:
        """Compare the last two index values with the three before them."""
        values = self.abundance.series(record)[-5:]
        later, earlier = values[-2:], values[:-2] or values
        new, old = sum(later) / len(later), sum(earlier) / len(earlier)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(np.greater(old, 0), np.divide(new, old), np.sign(new))
        return {
            "recent_catch": self.recent_catch if record.quota is None else record.quota,
            "index_last_two": new,
            "index_three_before": old,
            "index_ratio": ratio,
        }

    def _safeguard(self, record: FisheryRecord) -> Working:
        """Give ICES's b, which cuts the catch once the index is under its trigger."""
        latest, trigger = self.abundance.series(record)[-1], self.abundance.trigger
        return {
            "index_latest": latest,
            "index_trigger": trigger,
            "safeguard": np.minimum(1.0, latest / trigger),
        }
