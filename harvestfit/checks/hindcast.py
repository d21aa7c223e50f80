"""Does the model forecast next year's index better than repeating the last value does?"""

import numpy as np

from harvestfit.checks.check import Check, Result, not_refitted, reason, skipped
from harvestfit.checks.review import Review

_MIN_FORECASTS = 3


def check(review: Review) -> Check:
    """Grade MASE: the mean error of next year's log index, over that of repeating the last."""
    if not review.worth_refitting:
        return not_refitted("hindcast")
    stock, rows = review.fit.stock, []
    for index in stock.indices:
        for p in review.peels:
            t = p.year + 1 - int(stock.years[0])
            if index.name in p.forecast and index.seen[t]:
                last = index.values[:t][index.seen[:t]][-1]
                rows.append(
                    (index.name, p.year + 1, index.values[t], np.exp(p.forecast[index.name]), last)
                )
    if len(rows) < _MIN_FORECASTS:
        return skipped("hindcast")
    observed, predicted, naive = np.log([row[2:] for row in rows]).T
    naive_error = np.abs(naive - observed).mean()
    if naive_error < 1e-9:
        return skipped("hindcast", "constant")
    mase = float(np.abs(predicted - observed).mean() / naive_error)
    result: Result = "pass" if mase < 1 else "warn"
    names = ("index", "year", "observed", "predicted", "naive")
    details = {"forecasts": [dict(zip(names, row, strict=True)) for row in rows]}
    # Five forecasts are too few to judge by, so many sound stocks fail them.
    said = reason("hindcast", result, mase=mase)
    return Check("hindcast", result, mase, said, details, decisive=False)
