"""ICES's rb rule, as the R package cat3advice applies it."""

import numpy as np

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.rule import IndexRule, Working

_MULTIPLIER = 0.5


class Rb(IndexRule):
    """Catch = A · r · b · 0.5, held within −30% and +20% of A unless b is under 1."""

    kind = "rb"
    every = 2

    def working(self, record: FisheryRecord) -> Working:
        steps = self._trend(record) | self._safeguard(record)
        last, safeguard = steps["recent_catch"], steps["safeguard"]
        free = last * steps["index_ratio"] * safeguard * _MULTIPLIER
        catch = np.where(np.less(safeguard, 1), free, np.clip(free, 0.7 * last, 1.2 * last))
        return steps | {"multiplier": _MULTIPLIER, "before_limits": free, "rule_catch": catch}
