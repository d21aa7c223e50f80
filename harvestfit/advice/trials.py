"""Trials of rules in the closed loop: which are run, and how each is scored."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harvestfit.advice.loop import ClosedLoop, Run
from harvestfit.advice.rules import INDEX_RULES, rule_of
from harvestfit.advice.rules.constant import ConstantCatch
from harvestfit.advice.rules.model import ModelRule
from harvestfit.advice.rules.rule import IndexRule, Rule
from harvestfit.advice.stopgap import StopgapRule, no_index_catch
from harvestfit.advice.worlds import WORLDS
from harvestfit.arrays import Floats
from harvestfit.risk import policies
from harvestfit.risk.policies import Policy
from harvestfit.settings.management import ControlRule, OwnRule

Candidate = Callable[[], Rule | Policy]
"""Makes a rule afresh for each run, since a rule may learn as it goes."""


def own_rule(loop: ClosedLoop, own: OwnRule) -> Rule:
    if own.kind == "model":
        return loop.model_rule(own.over(loop.fit.stock.settings.risk.rule))
    return rule_of(loop.fit.stock, own)


def own_rules(loop: ClosedLoop) -> dict[str, Candidate]:
    return {name: partial(own_rule, loop, o) for name, o in loop.fit.stock.settings.rules.items()}


def yardsticks(loop: ClosedLoop, model: ControlRule) -> dict[str, Candidate]:
    """Return the rules that every assessment tests, with these settings for the model's."""
    stock = loop.fit.stock
    stated, last = stock.settings.risk.rule, lambda: ConstantCatch(stock.last_whole_catch)
    return {
        "closure": lambda: ConstantCatch(0.0),
        **({"last_catch": last} if stock.has_table else {}),
        "known_biomass": partial(policies.control_rule, stated),
        **({"ices_rule": partial(loop.model_rule, stated)} if model != stated else {}),
        "model": partial(loop.model_rule, model),
    }


def stopgaps(loop: ClosedLoop) -> dict[str, Candidate]:
    """Return every stopgap that the stock has the data for."""
    stock = loop.fit.stock

    def stopgap(rule: type[IndexRule]) -> Rule:
        return StopgapRule(rule(stock), stock)

    if not stock.has_table:
        return {}
    usable = INDEX_RULES if stock.running_indices else ()
    candidates: dict[str, Candidate] = {rule.kind: partial(stopgap, rule) for rule in usable}
    return candidates | {"no_index": lambda: ConstantCatch(no_index_catch(stock))}


@dataclass(frozen=True, eq=False)
class Trial:
    """A rule's run in one world, beside a closure's in the very same futures.

    ``rough`` is the share of futures in which the stock survived but its reassessment was rough.
    """

    loop: ClosedLoop
    kind: str
    world: str
    run: Run
    unfished: Run
    rough: float = 0.0

    def _below_limit(self, run: Run) -> NDArray[np.bool_]:
        """Return whether each future starts each year under its own true limit."""
        status = np.array([year.start.model_only.b_bmsy for year in run])
        return status < self.loop.future.settings.rule.limit

    @cached_property
    def _added(self) -> Floats:
        return self._below_limit(self.run).mean(1) - self._below_limit(self.unfished).mean(1)

    @property
    def added_risk(self) -> float:
        """The most that the rule adds, in any year, to the chance of being under the limit."""
        return float(self._added.max())

    def row(self, horizon: int) -> dict[str, Any]:
        run, last = self.run[: horizon + 1], self.run[horizon].model_only
        catch, below = np.array([year.catch for year in run[:-1]]), self._below_limit(run)
        lowest = np.min([year.start.depletion for year in run], axis=0)
        changes, totals = np.abs(np.diff(catch, axis=0)).sum(axis=0), catch[1:].sum(axis=0)
        worst = int(self._added[: horizon + 1].argmax())
        return {
            "kind": self.kind,
            "world": self.world,
            "horizon": horizon,
            "p_collapse": np.mean(lowest < replace(self.loop.future, start=last.start).collapsed),
            "p_extinct": np.mean(lowest == 0),
            "p_below_limit": below[-1].mean(),
            "p_green": last.green,
            "p_ever_below_limit": below[1:].any(axis=0).mean(),
            "added_risk": self._added[worst],
            "worst_year": run[worst].start.year,
            "mean_catch": catch.mean(),
            "variability": np.median(changes / np.where(totals > 0, totals, np.inf)),
            "first_catch": np.median(catch[0]),
            "futures": catch.shape[1],
            "p_thinned": self.rough,
        }

    def rows(self, name: str) -> list[dict[str, Any]]:
        """Return a row for ten years, and one for the loop's own span."""
        horizons = sorted({min(10, self.loop.years), self.loop.years})
        return [{"rule": name, **self.row(horizon)} for horizon in horizons]


def trial(loop: ClosedLoop, rule: Rule | Policy, world: str = "fitted") -> Trial:
    """Run a rule. One that needs no observations is run in every draw."""
    where, closure = WORLDS[world], policies.closure()
    if isinstance(rule, Policy | ConstantCatch):
        policy = rule if isinstance(rule, Policy) else policies.quota(rule.amount)
        kind = "known_biomass" if isinstance(rule, Policy) else rule.kind
        return Trial(
            loop, kind, world, loop.run_policy(policy, where), loop.run_policy(closure, where)
        )
    run, rough = loop.run_rule(rule, where), 0.0
    if isinstance(rule, ModelRule):
        # An empty stock is beyond any model, and what is advised for it no longer matters.
        rough = float(np.mean(rule.reassessment.posteriors.rough & (run[-1].start.biomass > 0)))
    return Trial(loop, rule.kind, world, run, loop.run_policy(closure, where, loop.truths), rough)


def trial_rows(
    loop: ClosedLoop, candidates: dict[str, Candidate], worlds: Iterable[str] = ("fitted",)
) -> list[dict[str, Any]]:
    """Return the rows of each world and rule."""
    trials = ((name, trial(loop, make(), w)) for w in worlds for name, make in candidates.items())
    return [row for name, each in trials for row in each.rows(name)]
