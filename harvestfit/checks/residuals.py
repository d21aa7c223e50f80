"""Do the indices stray from the fit for years on end, or contradict each other?"""

import itertools
from math import comb

import numpy as np
from numpy.typing import NDArray

from harvestfit.checks.check import Check, Result, reason, skipped
from harvestfit.checks.review import Review
from harvestfit.stock import Stock

_SIGNIFICANCE = 0.05
_MIN_YEARS = 8  # With fewer, no order of signs is significant.
_CONFLICT = -0.5


def runs_p(above: NDArray[np.bool_]) -> float:
    """Return the exact chance of so few runs of like signs, if their order were random.

    >>> round(runs_p(np.array([True] * 5 + [False] * 5)), 5)
    0.00794
    """
    up, down = int(above.sum()), int((~above).sum())
    if not up or not down:
        return 2.0 ** (1 - len(above))
    orders = 0
    for runs in range(2, 2 + int(np.count_nonzero(np.diff(above)))):
        more, fewer = (runs + 1) // 2 - 1, runs // 2 - 1
        orders += comb(up - 1, more) * comb(down - 1, fewer)
        orders += comb(up - 1, fewer) * comb(down - 1, more)
    return orders / comb(up + down, up)


def _conflicts(stock: Stock) -> list[list[str]]:
    """Return the pairs of indices that move against each other in the years they share."""
    pairs = []
    for one, other in itertools.combinations(stock.indices, 2):
        both = one.seen & other.seen
        logs = np.log([one.values[both], other.values[both]])
        varied = both.sum() >= _MIN_YEARS and np.ptp(logs, axis=1).min() > 0
        if varied and np.corrcoef(logs)[0, 1] < _CONFLICT:
            pairs.append([one.name, other.name])
    return pairs


def check(review: Review) -> Check:
    fit, rows = review.fit, []
    for i, index in enumerate(fit.stock.indices):
        seen = np.flatnonzero(index.seen).tolist()
        errors = np.log(index.values[seen]) - [fit.log_index(i, t).mean() for t in seen]
        p = runs_p(errors > 0) if len(seen) >= _MIN_YEARS else None
        rows.append(
            {"index": index.name, "p": p, "years": fit.stock.years[seen], "residuals": errors}
        )
    tested = {str(row["index"]): row["p"] for row in rows if isinstance(row["p"], float)}
    if not tested:
        return skipped("residuals", years=_MIN_YEARS)
    straying = [name for name, p in tested.items() if p < _SIGNIFICANCE]
    conflicts = _conflicts(fit.stock)
    result: Result = "warn" if straying or conflicts else "pass"
    if conflicts:
        said = reason("residuals", "conflict", indices=conflicts[0])
    else:
        said = reason("residuals", result, indices=straying)
    details = {"indices": rows, "conflicts": conflicts}
    return Check("residuals", result, min(tested.values()), said, details, remedy="standardise")
