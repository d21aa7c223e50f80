"""Would the answer have been the same without the last years of data?"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from harvestfit.checks.check import Check, Result, not_refitted, reason
from harvestfit.checks.peels import median_status
from harvestfit.checks.review import Review

_RHO_LIMITS = -0.15, 0.20
_RHO_LIMITS_SHORT_LIVED = -0.22, 0.30
_SHORT_LIVED_R = 0.8


def mohns_rho(full: Mapping[int, float], peels: Sequence[Mapping[int, float]]) -> float:
    """Return the mean relative gap between each peel's last year and the full fit in that year.

    >>> round(mohns_rho({2010: 100, 2011: 90, 2012: 80}, [{2011: 99}, {2010: 120}]), 6)
    0.15
    """
    return float(np.mean([series[max(series)] / full[max(series)] - 1 for series in peels]))


def check(review: Review) -> Check:
    """Mohn's rho of B/Bmsy, against the limits of Hurtado-Ferro et al. (2015)."""
    if not review.converged:
        return not_refitted("retrospective")
    fit, peels = review.fit, review.peels
    left_out = [reason("retrospective", p.unusable, year=p.year) for p in peels if p.unusable]
    usable = [p.b_bmsy for p in peels if not p.unusable]
    details: dict[str, Any] = {
        "peels": [
            {"year": p.year, "unusable": p.unusable, "B_Bmsy": list(p.b_bmsy.values())}
            for p in peels
        ]
    }
    if not usable:
        said = reason("retrospective", "skipped", peels=left_out)
        return Check("retrospective", "skipped", None, said, details)
    rho = mohns_rho(median_status(fit), usable)
    short_lived = 2 * np.median(fit.draws.dynamics.fmsy) > _SHORT_LIVED_R
    low, high = details["limits"] = _RHO_LIMITS_SHORT_LIVED if short_lived else _RHO_LIMITS
    result: Result = (
        "pass" if low <= rho <= high else "warn" if 3 * low <= rho <= 3 * high else "fail"
    )
    case = "pass" if result == "pass" else "high" if rho > 0 else "low"
    said = reason("retrospective", case, gap=abs(rho), peels=len(usable))
    if left_out:
        said = reason("retrospective", "partly", finding=said, peels=left_out)
    return Check("retrospective", result, rho, said, details, remedy="catch")
