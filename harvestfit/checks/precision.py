"""How many times is the upper 95% limit the lower, for MSY and for the status?"""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.checks.check import Check, Result, grade, reason
from harvestfit.checks.review import Review


def _spread(draws: Floats) -> float:
    low, high = np.quantile(draws, [0.025, 0.975], method="nearest")
    return float(high / low) if low > 0 else 1.0  # With no catch, F is known exactly.


def check(review: Review) -> Check:
    estimates = review.fit.estimates()
    ratios = {name: _spread(estimates[name]) for name in ("MSY", "B_Bmsy", "F_Fmsy")}
    status = max(ratios["B_Bmsy"], ratios["F_Fmsy"])
    grades = grade(ratios["MSY"], warn=8, fail=25), grade(status, warn=15, fail=50)
    result: Result = "fail" if "fail" in grades else "warn" if "warn" in grades else "pass"
    said = reason("precision", result, msy=ratios["MSY"], b=ratios["B_Bmsy"], f=ratios["F_Fmsy"])
    return Check("precision", result, ratios["MSY"], said, ratios, remedies=("absolute",))
