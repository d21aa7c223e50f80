"""Harvest policies: what is taken from each draw in each year."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics
from harvestfit.settings.management import Rule


class Removal(NamedTuple):
    """One year's harvest: a quota, or a removal rate if ``is_effort``."""

    amount: float | Floats
    is_effort: bool = False


@dataclass(frozen=True)
class Policy:
    """A named policy. ``harvest`` takes the years gone by, the depletion and the dynamics."""

    name: str
    level: float | None
    harvest: Callable[[int, Floats, Dynamics], Removal]


def closure() -> Policy:
    return Policy("closure", 0.0, lambda *_: Removal(0.0))


def quota(catch: float) -> Policy:
    return Policy("quota", catch, lambda *_: Removal(catch))


def effort(rate: float | Floats) -> Policy:
    """Fish at one removal rate, or at each draw's own."""
    level = None if isinstance(rate, np.ndarray) else rate
    return Policy("effort", level, lambda *_: Removal(rate, is_effort=True))


def schedule(amounts: tuple[float, ...], is_effort: bool = False) -> Policy:
    """Take each year's amount in turn, and the last one from then on."""
    last = len(amounts) - 1
    return Policy("schedule", None, lambda t, *_: Removal(amounts[min(t, last)], is_effort))


def share_of_fmsy(rule: Rule, b_bmsy: float | Floats) -> Floats:
    """Return the rule's F over Fmsy: target · min(1, B / trigger), and 0 below the limit."""
    share = rule.target * np.minimum(1.0, b_bmsy / rule.trigger)
    return np.where(b_bmsy < rule.limit, 0.0, share)


def rule_rate(rule: Rule, depletion: Floats, dynamics: Dynamics) -> Floats:
    return dynamics.fmsy * share_of_fmsy(rule, depletion / dynamics.msy_depletion)


def control_rule(rule: Rule) -> Policy:
    """Set F anew each year from that year's biomass, which is taken as known."""
    return Policy(
        "rule", None, lambda _, u, dynamics: Removal(rule_rate(rule, u, dynamics), is_effort=True)
    )


def feedback(name: str, harvest: Callable[[Floats], Floats]) -> Policy:
    """Fish each year at the rate harvest(B) / B that the year's first biomass gives."""

    def yearly(_: int, depletion: Floats, dynamics: Dynamics) -> Removal:
        biomass = np.maximum(depletion, 1e-300) * dynamics.K
        return Removal(harvest(biomass) / biomass, is_effort=True)

    return Policy(name, None, yearly)
