"""The closed loop: the stock is observed, a rule sets the quota, and the catch changes the stock.

Each future takes one of the fit's own draws as the truth. It is projected by the same code and
with the same process error as the table of risks.
"""

from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.advice.observation import Observer
from harvestfit.advice.reassessment import Reassessment
from harvestfit.advice.rules.model import ModelRule
from harvestfit.advice.rules.rule import Rule
from harvestfit.advice.worlds import World
from harvestfit.arrays import midpoints
from harvestfit.inference.fit import Fit
from harvestfit.inference.updating.indices import FutureIndex, future_indices
from harvestfit.model.harvest import Harvest, Quota
from harvestfit.model.state import FishedYear, StockState
from harvestfit.risk import policies
from harvestfit.risk.interim import advice_start
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future
from harvestfit.seeds import stream
from harvestfit.settings.management import ControlRule

YEARS = 20
_FEWEST_FUTURES = 1000

Run = list[FishedYear]
"""Each year from the advice year to the loop's horizon, both included."""


class ClosedLoop:
    """A fit's futures over some years, in which any rule can be run in any world.

    By default there are as many futures as ``[sampler] ess`` asks of the fit, and 1,000 at least.
    """

    def __init__(self, fit: Fit, future: Future, years: int = YEARS, futures: int = 0) -> None:
        self.fit, self.years = fit, years
        self.futures = futures or max(fit.stock.settings.sampler.ess, _FEWEST_FUTURES)
        self.future = replace(future, years=max(years, YEARS))

    def with_other_luck(self, purpose: str) -> Self:
        """Return a loop whose process and observation errors are independent of this one's."""
        seed = int(stream(self.future.seed, purpose).integers(2**62))
        return type(self)(self.fit, replace(self.future, seed=seed), self.years, self.futures)

    @cached_property
    def truths(self) -> NDArray[np.intp]:
        """The draws in which the rules that need observations are run.

        They are spread evenly over all draws, sorted by how low they fall without fishing and
        under the default rule, so that they stand for all as well as their number allows.
        """
        unfished, fished = (
            np.min(
                [year.start.depletion for year in islice(self.future.under(policy), YEARS + 1)], 0
            )
            for policy in (policies.closure(), policies.control_rule(ControlRule()))
        )
        order = np.lexsort([fished, unfished < self.future.collapsed])
        return order[midpoints(len(order), self.futures)]

    @cached_property
    def _assessed(self) -> StockState:
        return advice_start(self.fit)

    @cached_property
    def _indices(self) -> list[FutureIndex]:
        return future_indices(self.fit, self.truths)

    def model_rule(self, settings: ControlRule) -> ModelRule:
        """Return the model's rule, for one run: it learns as it goes."""
        reassessment = Reassessment(self.fit, self._assessed, self.futures)
        return ModelRule(self.fit.stock, self._assessed, settings, reassessment)

    def observer(self, world: World) -> Observer:
        return Observer(self.fit.stock, self._indices, world, self.future.seed)

    def run_policy(
        self, policy: Policy, world: World, chosen: slice | NDArray = slice(None)
    ) -> Run:
        """Run a policy in the ``chosen`` draws, by default all."""

        def takes(t: int, now: StockState) -> Harvest:
            harvest = policy.takes(t, now)
            return replace(harvest, amount=world.overcatch * harvest.amount)

        whole = world.truth(self.future)
        truth = replace(
            whole, start=whole.start.select(chosen), given_shocks=whole.shocks[:, chosen]
        )
        return list(islice(truth.under(replace(policy, takes=takes)), self.years + 1))

    def run_rule(self, rule: Rule, world: World, observer: Observer | None = None) -> Run:
        """Run a rule in the ``truths``. It sees only what the observer records."""
        observer = observer or self.observer(world)
        record = observer.record

        def manage(t: int, now: StockState) -> Harvest:
            observer.begin_year(now.biomass)
            if t % rule.every == 0:
                record.quota = rule.catch(record)
            quota = np.full(len(now), record.quota, dtype=float)
            record.catches[record.year] = world.overcatch * quota
            return Quota(quota)

        return self.run_policy(Policy(rule.kind, None, manage), world, self.truths)
