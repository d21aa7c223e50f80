"""Would the answer have been the same without the last years of data?"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from harvestfit.checks.check import Check, Result, not_refitted, reason
from harvestfit.checks.peels import Peel, median_status
from harvestfit.checks.review import Review

# The limits of Hurtado-Ferro and others (2015), doi:10.1093/icesjms/fsu198.
_RHO_LIMITS = -0.15, 0.20
_RHO_LIMITS_SHORT_LIVED = -0.22, 0.30
_SHORT_LIVED_FMSY = 0.4


def mohns_rho(full: Mapping[int, float], peels: Sequence[Mapping[int, float]]) -> float | None:
    """Return the mean relative gap between each peel's last year and the full fit in that year.

    A year in which the full fit is zero, as F is in a closure, is left out.

    >>> round(mohns_rho({2010: 100, 2011: 90, 2012: 80}, [{2011: 99}, {2010: 120}]), 6)
    0.15
    """
    gaps = [series[max(series)] / full[max(series)] - 1 for series in peels if full[max(series)]]
    return float(np.mean(gaps)) if gaps else None


def _row(peel: Peel) -> dict[str, Any]:
    series = {name: list(peel.status.get(name, {}).values()) for name in ("B_Bmsy", "F_Fmsy")}
    return {"year": peel.year, "unusable": peel.unusable, **series}


def check(review: Review) -> Check:
    """Grade Mohn's rho of B/Bmsy, and give that of F/Fmsy beside it."""
    if not review.worth_refitting:
        return not_refitted("retrospective")
    peels, full = review.peels, median_status(review.fit)
    left_out = [reason("retrospective", p.unusable, year=p.year) for p in peels if p.unusable]
    usable = [peel.status for peel in peels if not peel.unusable]
    rhos = {name: mohns_rho(full[name], [status[name] for status in usable]) for name in full}
    details: dict[str, Any] = {"rho": rhos, "peels": [_row(peel) for peel in peels]}
    if (rho := rhos["B_Bmsy"]) is None:
        said = reason("retrospective", "skipped", peels=left_out)
        return Check("retrospective", "skipped", None, said, details)
    short_lived = np.median(review.fit.estimates()["Fmsy"]) > _SHORT_LIVED_FMSY
    low, high = details["limits"] = _RHO_LIMITS_SHORT_LIVED if short_lived else _RHO_LIMITS
    result: Result = (
        "pass" if low <= rho <= high else "warn" if 3 * low <= rho <= 3 * high else "fail"
    )
    case = "pass" if result == "pass" else "high" if rho > 0 else "low"
    said = gist = reason("retrospective", case, gap=abs(rho))
    if left_out:
        said = reason("retrospective", "partly", finding=said, peels=left_out)
    return Check("retrospective", result, rho, said, details, gist=gist, remedies=("catch",))
