"""The control rule, as it would work if biomass were known."""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.harvest import Rate
from harvestfit.model.state import StockState
from harvestfit.risk.policies.policy import Policy
from harvestfit.settings.management import ControlRule


def share_of_fmsy(rule: ControlRule, b_bmsy: float | Floats) -> Floats:
    """Return the rule's F over Fmsy: target · min(1, B / trigger), and 0 below the limit."""
    share = rule.target * np.minimum(1.0, b_bmsy / rule.trigger)
    return np.where(b_bmsy < rule.limit, 0.0, share)


def control_rule(rule: ControlRule) -> Policy:
    """Set F anew each year from each draw's own biomass and reference points."""

    def takes(_: int, now: StockState) -> Rate:
        known = now.model_only
        return Rate(known.fmsy * share_of_fmsy(rule, known.b_bmsy))

    return Policy("rule", None, takes)
