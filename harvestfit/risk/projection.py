"""Project every draw under a policy, with the same random numbers for all policies."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.state import FishedYear, Passage, StockState
from harvestfit.risk.policies import Policy
from harvestfit.seeds import stream
from harvestfit.settings.management import Risk

_EXTINCT_SHARE = 1e-6
RISKS = ("p_extinct", "p_collapse", "p_below_limit", "p_rebuilt", "p_green")


@dataclass(frozen=True, eq=False)
class Future:
    """What all policies share: the start, the thresholds, and ``years`` of process error.

    A year's error does not depend on how many years follow it. ``given_shocks`` take the place of
    the error that would be drawn.
    """

    start: StockState
    settings: Risk
    seed: int
    years: int
    given_shocks: Floats | None = None

    @cached_property
    def shocks(self) -> Floats:
        """The factor exp(ε) at the end of each year, as (year, draw), to one year past the last."""
        if self.given_shocks is not None:
            return self.given_shocks
        return self.start.shocks(self.years + 1, stream(self.seed, "projection"))

    @property
    def extinct(self) -> float | Floats:
        """The depletion under which the stock counts as extinct."""
        size = self.settings.extinct
        return _EXTINCT_SHARE if size is None else size / self.start.capacity


@dataclass(frozen=True, eq=False)
class Projection:
    """Years until each draw is extinct, collapsed or at Bmsy; infinite if not in the years run.

    ``years`` holds the years that were asked for, counted from 0, the advice year.
    """

    policy: Policy
    limit: float
    extinction: Floats
    collapse: Floats
    rebuilding: Floats
    years: dict[int, FishedYear]

    def risks(self, horizon: int) -> dict[str, float]:
        """Return each of ``RISKS``, ``horizon`` years after the start of the advice year."""
        year = self.years[horizon]
        events = (
            self.extinction <= horizon,
            self.collapse <= horizon,
            year.b_bmsy < self.limit,
            year.b_bmsy >= 1,
        )
        return dict(zip(RISKS, [*(float(e.mean()) for e in events), year.green], strict=True))


def project(
    future: Future, policy: Policy, keep: Collection[int], until: int | None = None
) -> Projection:
    """Run the policy through the last year of ``keep``, and keep those years.

    An extinct draw stays extinct. Events are timed for ``until`` years, by default to the last
    year kept.
    """
    start, extinct = future.start, future.extinct
    passages = (
        Passage(start, extinct),
        Passage(start, np.maximum(future.settings.collapse, extinct)),
        Passage(start, start.dynamics.msy_depletion, rising=True),
    )
    years, last = {}, max(keep)
    now = replace(start, depletion=np.where(start.depletion < extinct, 0.0, start.depletion))
    for t in range(last + 1):
        harvest = policy.takes(t, now)
        year = FishedYear(now, harvest, now.under(harvest, future.shocks[t], extinct))
        if t in keep:
            years[t] = year
        if t < (last if until is None else until):
            for passage in passages:
                passage.watch(year)
        now = year.end
    extinction, collapse, rebuilding = (passage.times() for passage in passages)
    return Projection(policy, future.settings.rule.limit, extinction, collapse, rebuilding, years)


def sampling_error(share: float, draws: float) -> float:
    """Return a simulated probability's standard error, which is never zero.

    >>> round(sampling_error(0.5, 9998), 4), sampling_error(0.0, 9998) > 0
    (0.005, True)
    """
    shrunk = (share * draws + 1) / (draws + 2)
    return float(np.sqrt(shrunk * (1 - shrunk) / (draws + 2)))
