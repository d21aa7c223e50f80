"""Does the answer survive other assumptions?"""

import math
from itertools import chain
from typing import Any

from harvestfit.checks.alternatives import Alternative, refitted, reweighted
from harvestfit.checks.check import Check, Result, not_refitted, reason, skipped
from harvestfit.checks.refits import Answer, answer_of, is_overfished, shift
from harvestfit.checks.review import Review

# The Bayes factor that makes an assumption credible. Creep needs less, since most fleets have some.
_CREDIBLE, _CREDIBLE_CREEP = 2.0, 0.5
_FAR = 1.4


def _row(alternative: Alternative, base: Answer) -> dict[str, Any]:
    row = {"name": alternative.name, "kind": alternative.kind, "condition": alternative.condition}
    if alternative.draws is None:
        return row | {"usable": False}
    answer, support = answer_of(alternative.draws), alternative.log_support
    needed = _CREDIBLE_CREEP if alternative.kind == "creep" else _CREDIBLE
    return {
        **row,
        **answer,
        "usable": True,
        "flips": is_overfished(answer) != is_overfished(base),
        "shift": shift(answer, base),
        "log_support": support,
        "credible": support is None or support > math.log(needed),
    }


def check(review: Review) -> Check:
    """Name what flips the status, and what is credible and moves the answer far.

    Nearly every healthy stock is overfished under some assumption, so only the latter decides.
    """
    if not review.worth_refitting:
        return not_refitted("sensitivity")
    fit, base = review.fit, review.answer
    tried = [_row(each, base) for each in chain(refitted(fit), reweighted(fit))]
    usable = [row for row in tried if row["usable"]]
    if not usable:
        return skipped("sensitivity")
    flips = [row["condition"] for row in usable if row["flips"]]
    case = "pass" if not flips else "better" if is_overfished(base) else "worse"
    said = reason("sensitivity", case, conditions=flips)
    doubts = (
        reason("sensitivity", "doubt", condition=row["condition"], shift=row["shift"])
        for row in usable
        if row["credible"] and row["shift"] > _FAR
    )
    if doubt := next(doubts, None):
        said = reason("sensitivity", "both", doubt=doubt, flips=said) if flips else doubt
    if len(usable) < len(tried):
        said = reason("sensitivity", "partly", finding=said, used=len(usable), tried=len(tried))
    result: Result = "warn" if flips or doubt else "pass"
    details = {"year": fit.years[-1], "base": base, "scenarios": tried}
    sizes = {row["name"]: row["B_Bmsy"]["q50"] for row in [{"name": "main", **base}, *usable]}
    return Check(
        "sensitivity", result, len(flips), said, details, bool(doubt), doubt, ("survey",), sizes
    )
