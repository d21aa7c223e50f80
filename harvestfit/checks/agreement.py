"""Do any two indices move against each other?"""

from harvestfit.checks.check import Check, Result, reason, skipped
from harvestfit.checks.review import Review
from harvestfit.checks.trends import MIN_SHARED_YEARS, contradictory, correlations

_CONFLICT = -0.5


def check(review: Review) -> Check | None:
    stock = review.fit.stock
    if len(stock.indices) < 2:
        return None
    if not (pairs := correlations(stock)):
        return skipped("agreement", years=MIN_SHARED_YEARS)
    ranked = sorted(pairs, key=pairs.__getitem__)
    conflicts = [pair for pair in ranked if pairs[pair] < _CONFLICT]
    result: Result = "fail" if contradictory(stock) else "warn" if conflicts else "pass"
    said, details = reason("agreement", result, indices=ranked[0]), {"conflicts": conflicts}
    return Check("agreement", result, pairs[ranked[0]], said, details, remedies=("standardise",))
