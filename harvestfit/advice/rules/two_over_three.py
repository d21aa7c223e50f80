"""The "two over three" rule, which ICES used before the rb rule."""

import numpy as np

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.rule import IndexRule, Working


class TwoOverThree(IndexRule):
    """Catch = A · r, with r held within ±20%, and a cut of 20% when it is first applied."""

    kind = "two_over_three"
    every = 2

    def working(self, record: FisheryRecord) -> Working:
        is_first = record.quota is None and not self.years_followed
        steps, buffer = self._trend(record), 0.8 if is_first else 1.0
        ratio = np.clip(steps["index_ratio"], 0.8, 1.2)
        catch = steps["recent_catch"] * ratio * buffer
        return steps | {"limited_ratio": ratio, "multiplier": buffer, "rule_catch": catch}
