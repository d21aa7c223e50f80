"""The largest constant quotas that keep the risk of collapse within the tolerance."""

import math
from typing import Any

import numpy as np

from harvestfit.risk.policies import quota
from harvestfit.risk.projection import Future, project
from harvestfit.risk.search import largest_quota


def _collapse_risk(future: Future, catch: float) -> float:
    horizon = future.settings.safe_horizon
    return project(future, quota(catch), [horizon]).risks(horizon)["p_collapse"]


def safe_quota(future: Future, unavoidable: float = 0.0) -> float | None:
    """Return the largest quota whose risk of collapse, beyond ``unavoidable``, is tolerated.

    It is ``None`` where even closure is too risky, and otherwise rounded down to three digits.
    """
    most = future.settings.tolerance + unavoidable
    if most > 1:  # Any quota would do, so there is no largest one.
        return None
    guess = float(np.median(future.start.msy))
    safe = largest_quota(lambda catch: _collapse_risk(future, catch) < most, guess)
    if not safe:
        return safe
    unit = 10.0 ** (math.floor(math.log10(safe)) - 2)
    return math.floor(safe / unit) * unit


def safe_quotas(future: Future) -> dict[str, Any]:
    """Return the safe quota or, where there is none, the largest that adds a tolerated risk."""
    closure_risk, safe = _collapse_risk(future, 0.0), safe_quota(future)
    return {
        "safe_quota": safe,
        "safe_horizon": future.settings.safe_horizon,
        "closure_risk": closure_risk,
        "added_quota": safe_quota(future, closure_risk) if safe is None else None,
    }
