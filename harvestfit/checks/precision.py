"""Are the model's own ranges for MSY and the stock's size narrow enough to act on?

These are the 95% ranges of ``estimates_model_only``, which every report shows. The geometric mean
of their spreads decides: of all that the checks measure, it best foretells how far a real stock's
answer will be off. Its two thresholds are learnt from assessed stocks.
"""

import math

import numpy as np

from harvestfit.arrays import spread
from harvestfit.checks.check import Check, grade, reason
from harvestfit.checks.review import Review
from harvestfit.model.learnt import learnt
from harvestfit.model.priors import msy_prior

_WITHOUT_LEARNT_MSY = 3.0  # That prior narrows every fit, so one without it fails this much later.
_DEPLETED = 0.2  # How far below this B/Bmsy lies makes no difference to a decision.


def check(review: Review) -> Check:
    estimates, prior = review.fit.estimates(), msy_prior(review.fit.stock)
    spreads = {name: spread(estimates[name]) for name in ("MSY", "B_Bmsy", "F_Fmsy")}
    value = math.sqrt(spreads["MSY"] * spread(np.maximum(estimates["B_Bmsy"], _DEPLETED)))
    warn, fail = learnt("precision")["warn"], learnt("precision")["fail"]
    is_narrowed = prior is not None and prior.source == "learnt"
    result = grade(value, warn, fail if is_narrowed else _WITHOUT_LEARNT_MSY * fail)
    case = "depleted" if result == "pass" and spreads["B_Bmsy"] > 2 * warn else result
    said = reason("precision", case, msy=spreads["MSY"], b=spreads["B_Bmsy"])
    remedies = ("absolute", "growth", "first_stock", "precise")
    return Check("precision", result, value, said, spreads, remedies=remedies)
