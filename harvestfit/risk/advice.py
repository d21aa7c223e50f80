"""The catch that the control rule advises, and the largest quota that is safe."""

import math

import numpy as np

from harvestfit.model.dynamics import StockState
from harvestfit.risk.policies import quota, rule_rate
from harvestfit.risk.projection import Future, project
from harvestfit.risk.search import largest_quota
from harvestfit.settings.management import Rule


def advised_catch(start: StockState, rule: Rule) -> float:
    """Return the rule's percentile of the catch that its F would take in the advice year."""
    rate = rule_rate(rule, start.depletion, start.dynamics)
    return float(
        np.percentile(start.dynamics.under_effort(start.depletion, rate)[1], rule.percentile)
    )


def describe_rule(rule: Rule) -> str:
    """Return the rule as a formula.

    >>> describe_rule(Rule())
    'F = 1 Fmsy min(1, B / 0.5 Bmsy), 0 below 0.3 Bmsy; percentile 35 of the catch'
    """
    return (
        f"F = {rule.target:g} Fmsy min(1, B / {rule.trigger:g} Bmsy), 0 below {rule.limit:g} Bmsy; "
        f"percentile {rule.percentile:g} of the catch"
    )


def safe_quota(future: Future) -> float | None:
    """Return the largest quota whose risk of collapse, over the first horizon, is tolerated.

    It is ``None`` where even closure is too risky, and otherwise rounded down to three digits.
    """
    horizon = min(future.settings.horizons)

    def is_safe(catch: float) -> bool:
        risk = project(future, quota(catch), [horizon]).risks(horizon)["p_collapse"]
        return risk < future.settings.tolerance

    safe = largest_quota(is_safe, float(np.median(future.start.dynamics.msy)))
    if not safe:
        return safe
    unit = 10.0 ** (math.floor(math.log10(safe)) - 2)
    return math.floor(safe / unit) * unit
