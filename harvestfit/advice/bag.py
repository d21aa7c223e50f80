"""What to take from a counted population. None of it needs K to be known."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, quantiles, spread
from harvestfit.inference.fit import Fit
from harvestfit.model.harvest import Quota
from harvestfit.risk import policies
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, project
from harvestfit.risk.red_list import generation_time, red_list
from harvestfit.risk.search import largest_quota
from harvestfit.risk.tables import round_grid

_PERCENTILE = 20
_TREND_YEARS = 5
_GUARDED_YEARS = 20
_UNDETERMINED = 4.0  # The ratio of the ends of K's 95% range, beyond which MSY is not given.


@dataclass(frozen=True, eq=False)
class Herd:
    """A counted population at the start of the advice year, with its past and its futures."""

    fit: Fit
    future: Future

    @cached_property
    def _sizes(self) -> Floats:
        """The number of animals, as (year of the table, draw)."""
        return np.array([self.fit.b_bmsy(year) for year in self.fit.years]) * self.future.start.bmsy

    @cached_property
    def growth(self) -> Floats:
        """What each draw adds in a year at its present size, which is the bag that holds it."""
        start = self.future.start
        return np.maximum(
            start.without_process_error().under(Quota(0.0)).biomass - start.biomass, 0
        )

    @property
    def bearable(self) -> Floats:
        """The largest bag that each draw can give every year: its growth, or MSY above Bmsy."""
        start = self.future.start
        return np.where(start.b_bmsy < 1, self.growth, start.msy)

    @cached_property
    def pbr_steps(self) -> dict[str, float]:
        start = self.future.start
        return {
            "least_size": float(np.percentile(start.biomass, _PERCENTILE)),
            "half_growth": float(np.median(start.dynamics.greatest_growth) / 2),
            "recovery_factor": self.fit.stock.settings.wildlife.recovery_factor,
        }

    @property
    def pbr(self) -> float:
        """Potential biological removal: the product of ``pbr_steps``.

        See Wade (1998), doi:10.1111/j.1748-7692.1998.tb00688.x.
        """
        return math.prod(self.pbr_steps.values())

    def as_share(self, bag: float) -> Policy:
        """Return the policy of taking, every year, the share of the animals that this bag is."""
        return policies.rate(bag / float(np.median(self.future.start.biomass)))

    def _to_target(self, target: float, years: int) -> float:
        """Return the yearly bag that brings the median size to the target, or 0 if none does."""
        start = self.future.start.without_process_error()

        def stays_above(bag: float) -> bool:
            state = start
            for _ in range(years):
                state = state.under(Quota(bag))
            return bool(np.median(state.biomass) >= target)

        return largest_quota(stays_above, float(np.median(start.biomass))) or 0.0

    def _share_allowed(self) -> float:
        """Return the control rule's cut. A young herd far below K has lost nothing, and has none.

        So the yardstick is the former size where that is under Bmsy, unless K itself is stated.
        """
        start, rule = self.future.start, self.future.settings.rule
        former = self._sizes.max(axis=0) if self.fit.stock.has_table else np.inf
        left = float(np.median(start.biomass / np.minimum(former, start.bmsy)))
        return 0.0 if left < rule.limit else min(1.0, left / rule.trigger)

    def _extinction(self, bag: float) -> float:
        projection = project(self.future, self.as_share(bag), [_GUARDED_YEARS])
        return projection.risks(_GUARDED_YEARS)["p_extinct"]

    def advised(self) -> tuple[str, int]:
        """Return what sets the bag, and the bag in whole animals.

        A stated ``target`` sets it. Otherwise it is one that is ``bearable`` with a chance of 80%,
        cut if the population is ``depleted``, or has so ``few`` animals that it could be lost.
        """
        wildlife = self.fit.stock.settings.wildlife
        if wildlife.target is not None:
            return "target", math.floor(self._to_target(wildlife.target, wildlife.target_years))
        share = self._share_allowed()
        bag = math.floor(share * np.percentile(self.bearable, _PERCENTILE))
        most = self._extinction(0) + self.future.settings.tolerance
        if self._extinction(bag) > most:
            safe = largest_quota(lambda each: self._extinction(each) <= most, bag, halvings=8)
            return "few", math.floor(safe or 0)
        return "bearable" if share == 1 else "depleted", bag

    def with_whole_bags(self) -> Future:
        """Return the future with a grid of bags that follows today's growth, if none is stated."""
        stock, risk = self.fit.stock, self.future.settings
        last = stock.last_whole_catch if stock.has_table else 0
        grid = round_grid(max(1.5 * float(np.median(self.bearable)), 1.2 * last, 4))
        bags = risk.quotas or tuple(sorted({float(round(bag)) for bag in grid}))
        return replace(self.future, settings=risk.model_copy(update={"quotas": bags}))

    def options(self, advised: float | None) -> dict[str, Policy]:
        """Return the choices to show. With no ``advised`` bag, none of them suggests one."""
        stock = self.fit.stock
        bags = {"last_catch": stock.last_whole_catch} if stock.has_table else {}
        if advised is not None:
            steady = round(np.median(self.growth))
            bags |= {"advice": advised, "steady": steady, "pbr": math.floor(self.pbr)}
        share = {} if advised is None else {"share": self.as_share(advised)}
        quotas = {name: policies.quota(bag) for name, bag in bags.items()}
        return {"closure": policies.closure(), **quotas, **share}

    def summary(self, bag: float) -> dict[str, Any]:
        """Return the summary's ``wildlife``, for a population from which this bag is taken."""
        start, sizes = self.future.start, self._sizes
        years, generation = min(_TREND_YEARS, len(sizes) - 1), generation_time(self.fit.stock)
        trend = (sizes[-1] / sizes[-1 - years]) ** (1 / max(years, 1)) - 1
        return {
            "pbr": self.pbr,
            "greatest_growth": quantiles(start.dynamics.greatest_growth),
            "steady_bag": quantiles(self.growth),
            "bearable_bag": quantiles(self.bearable),
            "trend": quantiles(trend) if years else None,
            "trend_years": years,
            "share_of_peak": quantiles(np.minimum(start.biomass / sizes.max(axis=0), 1)),
            "msy_determined": spread(start.capacity) <= _UNDETERMINED,
            "generation_time": generation,
            "red_list": list(red_list(self.future, generation, self.as_share(bag))),
        }
