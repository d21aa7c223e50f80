"""A harvest that is stated year by year."""

from harvestfit.model.harvest import Quota, Rate
from harvestfit.risk.policies.policy import Policy


def schedule(amounts: tuple[float, ...], kind: type[Quota | Rate] = Quota) -> Policy:
    """Take each year's amount in turn, and the last one from then on."""
    return Policy("schedule", None, lambda t, _: kind(amounts[min(t, len(amounts) - 1)]))
