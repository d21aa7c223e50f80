"""Is MSY far above every catch ever taken, so that no year has put it to the test?"""

import numpy as np

from harvestfit.checks.check import Check, grade, reason
from harvestfit.checks.review import Review


def check(review: Review) -> Check:
    ratio = float(np.median(review.fit.estimates()["MSY"]) / np.nanmax(review.fit.stock.catch))
    result = grade(ratio, warn=1.0, fail=1.5)
    said = reason("extrapolation", result, ratio=ratio)
    return Check("extrapolation", result, ratio, said, remedies=("absolute",))
