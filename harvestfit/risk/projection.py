"""Project every draw under a policy, with the same random numbers for all policies."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from harvestfit import theory
from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics, StockState
from harvestfit.risk.policies import Policy, Removal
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
        return _EXTINCT_SHARE if size is None else size / self.start.dynamics.K


@dataclass(frozen=True, eq=False)
class ProjectedYear:
    """Each draw in one projected year: B/Bmsy at its start, and F/Fmsy and catch over it."""

    b_bmsy: Floats
    f_fmsy: Floats
    catch: Floats

    @property
    def not_overfished(self) -> NDArray[np.bool_]:
        return self.b_bmsy >= 1

    @property
    def not_overfishing(self) -> NDArray[np.bool_]:
        # The rule fishes at exactly Fmsy, which rounding must not turn into overfishing.
        return self.f_fmsy <= 1 + 1e-9

    @property
    def green(self) -> float:
        return float(np.mean(self.not_overfished & self.not_overfishing))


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
    years: dict[int, ProjectedYear]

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


class _Passage:
    """When each draw first passes a level."""

    def __init__(self, start: StockState, level: float | Floats, rising: bool = False) -> None:
        self._dynamics, self._level = start.dynamics, level
        self._beyond = np.greater_equal if rising else np.less
        self._waiting = ~self._beyond(start.depletion, level)
        self._year = np.where(self._waiting, np.inf, 0.0)
        self._before, self._amount = np.zeros((2, len(start.depletion)))
        self._is_effort = False

    def watch(self, t: int, before: Floats, after: Floats, harvest: Removal) -> None:
        passed = np.flatnonzero(self._beyond(after, self._level) & self._waiting)
        if len(passed):
            self._waiting[passed] = False
            self._year[passed], self._before[passed] = t + 1, before[passed]
            self._amount[passed] = np.broadcast_to(harvest.amount, before.shape)[passed]
            self._is_effort = harvest.is_effort

    def times(self) -> Floats:
        """Return the end of the year of passage, or the exact moment where a formula gives it."""
        dynamics, timed = self._dynamics, self._before > 0
        if not dynamics.has_closed_form:
            return self._year
        to_level = theory.effort_time_to_level if self._is_effort else theory.quota_time_to_level
        capacity = dynamics.K[timed]
        x0, level = self._before[timed] * capacity, (self._level * dynamics.K)[timed]
        within = to_level(dynamics.r[timed], capacity, x0, self._amount[timed], level)
        times = self._year.copy()
        times[timed] += np.clip(within, 1e-9, 1.0) - 1
        return times


def _year(dynamics: Dynamics, harvest: Removal, before: Floats, after: Floats) -> ProjectedYear:
    if harvest.is_effort:
        rate = np.broadcast_to(harvest.amount, after.shape)
        catch = dynamics.under_effort(before, harvest.amount)[1]
    else:
        rate = dynamics.fishing_rate(harvest.amount, before, after)
        left = np.minimum(harvest.amount, before * dynamics.K)
        catch = np.where(after > 0, harvest.amount, left)
    return ProjectedYear(before / dynamics.msy_depletion, rate / dynamics.fmsy, catch)


def project(
    future: Future, policy: Policy, keep: Collection[int], until: int | None = None
) -> Projection:
    """Run the policy through the last year of ``keep``, and keep those years.

    An extinct draw stays extinct. Events are timed for ``until`` years, by default to the last
    year kept.
    """
    start, extinct = future.start, future.extinct
    dynamics, last = start.dynamics, max(keep)
    passages = (
        _Passage(start, extinct),
        _Passage(start, np.maximum(future.settings.collapse, extinct)),
        _Passage(start, dynamics.msy_depletion, rising=True),
    )
    years, steady_year = {}, lru_cache(maxsize=1)(dynamics.steady_year)
    depletion = np.where(start.depletion < extinct, 0.0, start.depletion)
    for t in range(last + 1):
        harvest = policy.harvest(t, depletion, dynamics)
        if isinstance(harvest.amount, np.ndarray):
            after = dynamics.after_year(depletion, *harvest)
        else:
            after = steady_year(harvest.amount, harvest.is_effort)(depletion)
        after *= future.shocks[t]
        after[after < extinct] = 0.0
        if t in keep:
            years[t] = _year(dynamics, harvest, depletion, after)
        if t < (last if until is None else until):
            for passage in passages:
                passage.watch(t, depletion, after, harvest)
        depletion = after
    extinction, collapse, rebuilding = (passage.times() for passage in passages)
    return Projection(policy, future.settings.rule.limit, extinction, collapse, rebuilding, years)


def sampling_error(share: float, draws: float) -> float:
    """Return a simulated probability's standard error, which is never zero.

    >>> round(sampling_error(0.5, 9998), 4), sampling_error(0.0, 9998) > 0
    (0.005, True)
    """
    shrunk = (share * draws + 1) / (draws + 2)
    return float(np.sqrt(shrunk * (1 - shrunk) / (draws + 2)))
