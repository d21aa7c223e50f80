"""The same harvest every year."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.harvest import Quota, Rate
from harvestfit.risk.policies.policy import Policy


def closure() -> Policy:
    return Policy("closure", 0.0, lambda *_: Quota(0.0))


def quota(catch: float) -> Policy:
    return Policy("quota", catch, lambda *_: Quota(catch))


def rate(f: float | Floats) -> Policy:
    """Fish at one F, or at each draw's own. Results and flags call this policy "effort"."""
    return Policy("effort", None if isinstance(f, np.ndarray) else f, lambda *_: Rate(f))
