"""A constant harvest rate, set as a share of the recent one."""

from harvestfit.advice.adoption import as_adopted
from harvestfit.advice.record import FisheryRecord, recent_catch
from harvestfit.advice.rules.rule import IndexRule, Working
from harvestfit.stock import Stock

SHARE = 0.6
"""The largest share that added at most 5 points of risk; see docs/benchmarks.md."""


class HarvestRate(IndexRule):
    """Catch = I · share · (A / the recent I) · b, with A and the recent I as at its adoption."""

    kind = "harvest_rate"

    def __init__(self, stock: Stock, index: str | None = None, share: float = SHARE) -> None:
        super().__init__(stock, index)
        self._first_catch = recent_catch(as_adopted(stock, index))
        past = self.abundance.past
        # After a run of zeros, a rate over the recent values alone would be infinite.
        self._recent_index = max(float(past[-3:].mean()), float(past[past > 0].min()))
        self._share = share

    def working(self, record: FisheryRecord) -> Working:
        steps = self._safeguard(record)
        rate = self._share * self._first_catch / self._recent_index
        return {
            "recent_catch": self._first_catch,
            "index_recent": self._recent_index,
            **steps,
            "multiplier": self._share,
            "rule_catch": rate * steps["index_latest"] * steps["safeguard"],
        }
