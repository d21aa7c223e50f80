"""The largest constant quotas that keep the risk of collapse within the tolerance."""

import math
from typing import Any

import numpy as np

from harvestfit.model.state import StockState
from harvestfit.risk.policies import quota
from harvestfit.risk.projection import Future
from harvestfit.risk.search import largest_quota
from harvestfit.settings.management import LONGEST_HORIZON, Risk

_SHORTEST_HORIZON = 10
_RESPONSE_TIMES = 5  # A gap from an equilibrium shrinks by e in about 1 / r years.


def safe_horizon(start: StockState, risk: Risk) -> int:
    """Return the years over which a quota must be safe: as long as the stock takes to respond.

    That is 5 / r, with r as twice the median Fmsy, or else the first horizon of ten years or more.
    """
    stated = min((h for h in risk.horizons if h >= _SHORTEST_HORIZON), default=_SHORTEST_HORIZON)
    response = round(_RESPONSE_TIMES / (2 * float(np.median(start.model_only.fmsy))))
    return min(max(stated, response), LONGEST_HORIZON)


def _collapse_risk(future: Future, catch: float) -> float:
    horizon = safe_horizon(future.start, future.settings)
    return future.losses(quota(catch), [horizon])[horizon]["p_collapse"]


def safe_quota(future: Future, unavoidable: float = 0.0) -> float | None:
    """Return the largest quota whose risk of collapse, beyond ``unavoidable``, is tolerated.

    It is at most the median MSY, since a larger one only puts off the collapse. It is ``None``
    where even closure is too risky, and otherwise rounded down to three digits.
    """
    most = future.settings.tolerance + unavoidable
    if most > 1:  # Any quota would do, so there is no largest one.
        return None
    msy = float(np.median(future.start.model_only.msy))
    safe = largest_quota(lambda catch: catch <= msy and _collapse_risk(future, catch) < most, msy)
    if not safe:
        return safe
    unit = 10.0 ** (math.floor(math.log10(safe)) - 2)
    return math.floor(safe / unit) * unit


def safe_quotas(future: Future) -> dict[str, Any]:
    """Return the safe quota or, where there is none, the largest that adds a tolerated risk."""
    closure_risk, safe = _collapse_risk(future, 0.0), safe_quota(future)
    return {
        "safe_quota": safe,
        "safe_horizon": safe_horizon(future.start, future.settings),
        "closure_risk": closure_risk,
        "added_quota": safe_quota(future, closure_risk) if safe is None else None,
    }
