"""Did the season shrink while CPUE held? Fleets that chase the last shoals do that."""

import numpy as np

from harvestfit.checks.check import Check, Result, reason, skipped
from harvestfit.checks.review import Review

_SHORT_SEASON = 0.6
_STEADY_CPUE = 0.8


def check(review: Review) -> Check:
    stock = review.fit.stock
    if stock.season is None:
        return skipped("effort")
    cpue = stock.indices[0]
    season, values = stock.season[cpue.seen], cpue.values[cpue.seen]
    third = len(season) // 3
    if third < 2:
        return skipped("effort")
    shrink = float(np.median(season[-third:]) / np.median(season[:third]))
    held = float(np.median(values[-third:]) / np.median(values[:third]))
    result: Result = "warn" if shrink < _SHORT_SEASON and held > _STEADY_CPUE else "pass"
    details = {"season": shrink, "cpue": held}
    said = reason("effort", result, **details)
    return Check("effort", result, shrink, said, details, remedies=("survey",))
