"""The closed loop: the stock is observed, a rule sets the quota, and the catch changes the stock.

Each future takes one posterior draw, with the model's error, as the truth. It is projected by the
same code and with the same process error as the table of risks.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from harvestfit.advice.observation import Observer, future_indices
from harvestfit.advice.reassessment import Reassessment
from harvestfit.advice.rules.rule import Rule
from harvestfit.advice.worlds import World
from harvestfit.arrays import evenly_spaced, midpoints
from harvestfit.inference.fit import Fit
from harvestfit.model.harvest import Harvest, Quota
from harvestfit.model.state import StockState
from harvestfit.risk import policies
from harvestfit.risk.interim import advice_start
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, Projection, project
from harvestfit.settings.management import ControlRule

FUTURES = 320
_REASSESSED_DRAWS = 1200
_SORTING_YEARS = 20


class ClosedLoop:
    """A fit's futures over some years, in which any rule can be run in any world."""

    def __init__(self, fit: Fit, years: int, futures: int = FUTURES) -> None:
        settings = fit.stock.settings
        self.fit, self.years, self._count = fit, years, min(futures, len(fit.draws) // 2)
        span = max(years, _SORTING_YEARS)
        self.future = Future(advice_start(fit), settings.risk, settings.seed, span)

    @cached_property
    def truths(self) -> NDArray[np.intp]:
        """The draws in which the rules that need observations are run.

        They are spread evenly over all draws, sorted by their fate without fishing and under the
        default rule. That lets a few futures stand for all, and be compared with a closure in all.
        """
        fates = []
        for policy in (policies.closure(), policies.control_rule(ControlRule())):
            run = project(self.future, policy, [_SORTING_YEARS])
            status = run.years[_SORTING_YEARS].b_bmsy
            fates += [status < run.limit, np.isfinite(run.collapse)]
        order = np.lexsort([status, *reversed(fates)])
        return order[midpoints(len(order), self._count)]

    @property
    def assessed_draws(self) -> NDArray[np.intp]:
        """The draws from which each future's assessment starts. None is the truth in any."""
        others = np.setdiff1d(np.arange(len(self.fit.draws)), self.truths)
        return others[evenly_spaced(len(others), _REASSESSED_DRAWS)]

    def reassessment(self) -> Reassessment:
        return Reassessment(self.fit, self.assessed_draws, len(self.truths))

    def observer(self, world: World) -> Observer:
        return Observer(self.fit.stock, future_indices(self.fit, self.truths), world)

    def run_policy(self, policy: Policy, world: World) -> Projection:
        """Run a policy that needs no observations, in every draw."""
        return self._run(
            replace(self.future, given_shocks=world.shocks(self.future)), policy, world
        )

    def run_rule(self, rule: Rule, world: World, observer: Observer | None = None) -> Projection:
        """Run a rule that sees only what the observer records."""
        observer = observer or self.observer(world)
        record = observer.record

        def manage(t: int, now: StockState) -> Harvest:
            observer.begin_year(now.biomass)
            if t % rule.every == 0:
                record.quota = rule.catch(record)
            quota = np.full(len(now), record.quota, dtype=float)
            record.catches[record.year] = world.overcatch * quota
            return Quota(quota)

        start = self.future.start.select(self.truths)
        shocks = world.shocks(self.future)[:, self.truths]
        future = replace(self.future, start=start, given_shocks=shocks)
        return self._run(future, Policy(rule.kind, None, manage), world)

    def _run(self, future: Future, policy: Policy, world: World) -> Projection:
        def take(t: int, now: StockState) -> Harvest:
            harvest = policy.takes(t, now)
            return replace(harvest, amount=world.overcatch * harvest.amount)

        return project(future, replace(policy, takes=take), range(self.years + 1))
