"""Project every draw under a policy, with the same random numbers for all policies."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.passages import Passage, Strain
from harvestfit.model.state import FishedYear, StockState
from harvestfit.risk.policies import Policy
from harvestfit.seeds import stream
from harvestfit.settings.management import Risk

RISKS = ("p_extinct", "p_collapse", "p_below_limit", "p_rebuilt", "p_green")
"""The chances that the page and the workbook give too."""
FLEET_REACH = 1.5
"""A fleet is unlikely to manage an F over this many times the greater of Fmsy and its highest."""

_EXTINCT_SHARE = 1e-6
_FEWEST_ANIMALS = 2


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
    def extinct_size(self) -> float | None:
        """The size under which the stock counts as extinct, unless that is a share of K."""
        return self.settings.extinct or (_FEWEST_ANIMALS if self.start.births else None)

    @property
    def extinct(self) -> float | Floats:
        """The B/K under which the stock counts as extinct."""
        return self.extinct_size / self.start.capacity if self.extinct_size else _EXTINCT_SHARE

    @property
    def collapsed(self) -> float | Floats:
        """The B/K under which the stock counts as collapsed."""
        return np.maximum(self.settings.collapse, self.extinct)

    def under(self, policy: Policy) -> Iterator[FishedYear]:
        """Yield each year in turn, from the advice year on. An extinct draw stays extinct."""
        extinct, depletion = self.extinct, self.start.depletion
        now = replace(self.start, depletion=depletion * (depletion >= extinct))
        for t, shock in enumerate(self.shocks):
            harvest = policy.takes(t, now)
            year = FishedYear(now, harvest, now.under(harvest, shock, extinct))
            yield year
            now = year.end

    def losses(self, policy: Policy, horizons: Collection[int]) -> dict[int, dict[str, float]]:
        """Return ``p_collapse`` and ``p_extinct`` by horizon, at less cost than ``project``."""
        lowest, found = self.start.depletion.copy(), {}
        for t, year in enumerate(islice(self.under(policy), max(horizons)), start=1):
            np.minimum(lowest, year.end.depletion, out=lowest)
            if t in horizons:
                events = {"p_collapse": lowest < self.collapsed, "p_extinct": lowest == 0}
                found[t] = {name: float(event.mean()) for name, event in events.items()}
        return found


@dataclass(frozen=True, eq=False)
class Projection:
    """What a policy does to every draw.

    ``years`` holds the years that were asked for, counted from 0, the advice year. ``to_bmsy`` is
    the first that most draws start at or above Bmsy. ``strain`` needs the highest past F.
    """

    policy: Policy
    future: Future
    years: dict[int, FishedYear]
    extinction: Passage
    collapse: Passage
    rebuilding: Passage
    strain: Strain | None
    to_bmsy: int | None

    def risks(self, horizon: int) -> dict[str, float]:
        """Return each chance, ``horizon`` years after the start of the advice year."""
        year = self.years[horizon]
        events = {
            "p_extinct": self.extinction.years <= horizon,
            "p_collapse": self.collapse.years <= horizon,
            "p_below_limit": year.b_bmsy < self.future.settings.rule.limit,
            "p_rebuilt": year.not_overfished,
            "p_green": year.not_overfished & year.not_overfishing,
            "p_halved": year.start.depletion < self.future.start.depletion / 2,
            **({"p_beyond_fleet": self.strain.years <= horizon} if self.strain else {}),
        }
        return {name: float(event.mean()) for name, event in events.items()}


def project(
    future: Future, policy: Policy, keep: Collection[int], until: int | None = None
) -> Projection:
    """Run the policy through the last year of ``keep``, and keep those years.

    Events are timed for ``until`` years, by default to the last year kept.
    """
    start, peak = future.start, future.start.yardstick.peak
    passages = (
        Passage(start, future.extinct),
        Passage(start, future.collapsed),
        Passage(start, peak, rising=True),
    )
    strain = None
    if start.highest_rate is not None:
        strain = Strain(start, FLEET_REACH * np.maximum(start.model_only.fmsy, start.highest_rate))
    watchers: list[Passage | Strain] = [*passages, *([strain] if strain else [])]
    years, to_bmsy, until = {}, None, max(keep) if until is None else until
    for t, year in enumerate(islice(future.under(policy), max(keep) + 1)):
        if t in keep:
            years[t] = year
        if to_bmsy is None and t <= until:
            to_bmsy = (
                t if 2 * np.count_nonzero(year.start.depletion >= peak) >= len(start) else None
            )
        for watcher in watchers if t < until else ():
            watcher.watch(year)
    return Projection(policy, future, years, *passages, strain, to_bmsy)


def sampling_error(share: float, draws: float) -> float:
    """Return a simulated probability's standard error, which is never zero.

    >>> round(sampling_error(0.5, 9998), 4), sampling_error(0.0, 9998) > 0
    (0.005, True)
    """
    shrunk = (share * draws + 1) / (draws + 2)
    return float(np.sqrt(shrunk * (1 - shrunk) / (draws + 2)))
