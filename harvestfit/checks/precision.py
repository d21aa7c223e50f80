"""Are the model's own intervals for MSY and the stock's size narrow enough to act on?

A spread is the upper 95% limit over the lower. The geometric mean of MSY's and B/Bmsy's decides:
of all that the checks measure, it best foretells how far a real stock's answer will be off.
"""

import math

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.checks.check import Check, grade, reason
from harvestfit.checks.review import Review
from harvestfit.model.priors import msy_prior

WARN, FAIL = 3.1, 4.0
_FAIL_WITHOUT_LEARNT_MSY = 12.0  # The learnt prior narrows every fit, so FAIL assumes it.
_DEPLETED = 0.2  # How far below this B/Bmsy lies makes no difference to a decision.


def _spread(draws: Floats) -> float:
    low, high = np.quantile(draws, [0.025, 0.975], method="nearest")
    return float(high / low) if low > 0 else 1.0  # With no catch, F is known exactly.


def check(review: Review) -> Check:
    estimates, prior = review.fit.estimates(), msy_prior(review.fit.stock)
    spreads = {name: _spread(estimates[name]) for name in ("MSY", "B_Bmsy", "F_Fmsy")}
    value = math.sqrt(spreads["MSY"] * _spread(np.maximum(estimates["B_Bmsy"], _DEPLETED)))
    fail = FAIL if prior and prior.source == "learnt" else _FAIL_WITHOUT_LEARNT_MSY
    result = grade(value, WARN, fail)
    case = "depleted" if result == "pass" and spreads["B_Bmsy"] > 2 * WARN else result
    said = reason("precision", case, msy=spreads["MSY"], b=spreads["B_Bmsy"])
    remedies = ("absolute", "growth", "first_stock", "precise")
    return Check("precision", result, value, said, spreads, remedies=remedies)
