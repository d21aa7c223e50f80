"""Does an index reach the last years, or did it end long ago, or in zeros?"""

import numpy as np

from harvestfit.checks.check import Check, Result, grade, reason, worst
from harvestfit.checks.review import Review
from harvestfit.stock import Index, Stock


def _closing_zeros(stock: Stock, index: Index) -> list[int]:
    """Return the years of the zeros that follow the index's last positive value."""
    if index.zero is None:
        return []
    return [int(year) for year in stock.years[index.zero] if year > stock.years[index.seen][-1]]


def check(review: Review) -> Check:
    """Grade the years since the last index value, and any closing zeros that are unexplained.

    A fit leaves those zeros out, although they may be a collapse.
    """
    stock = review.fit.stock
    last = int(stock.years[np.any([index.seen for index in stock.indices], axis=0)][-1])
    unexplained = {
        index.name: zeros
        for index in stock.indices
        if stock.settings.of_index(index.name).zeros is None
        and (zeros := _closing_zeros(stock, index))
    }
    gap, details = int(stock.years[-1]) - last, {"last_year": last, "zeros": unexplained}
    result: Result = grade(gap, warn=2, fail=7)
    if unexplained:
        name = max(unexplained, key=lambda name: unexplained[name][-1])
        # The zeros are less alarming if another index still finds the stock.
        result = worst(result, "fail" if unexplained[name][-1] > last else "warn")
        gist = reason("index_end", "zeros", index=name, years=unexplained[name])
        said = reason("index_end", "zeros_how", finding=gist)
        return Check("index_end", result, gap, said, details, gist=gist, remedies=("zeros",))
    said = reason("index_end", result, year=last, gap=gap)
    return Check("index_end", result, gap, said, details, remedies=("recent",))
