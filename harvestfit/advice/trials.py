"""Trials of rules in the closed loop: which are run, and how each is scored."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.rules.constant import ConstantCatch
from harvestfit.advice.rules.escapement import Escapement
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.rules.model import ModelRule
from harvestfit.advice.rules.rb import Rb
from harvestfit.advice.rules.rule import IndexRule, Rule
from harvestfit.advice.rules.two_over_three import TwoOverThree
from harvestfit.advice.stopgap import StopgapRule, no_index_catch
from harvestfit.advice.worlds import WORLDS, World
from harvestfit.risk import policies
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Projection
from harvestfit.settings.management import ControlRule, OwnRule

YEARS = 20
INDEX_RULES: dict[str, type[IndexRule]] = {r.kind: r for r in (Rb, TwoOverThree, HarvestRate)}

Candidate = Callable[[], Rule | Policy]
"""Makes a rule afresh for each run, since a rule may learn as it goes."""


def model_rule(loop: ClosedLoop, rule: ControlRule) -> ModelRule:
    return ModelRule(loop.fit.stock, loop.future.start, rule, loop.reassessment())


def _own_rule(loop: ClosedLoop, own: OwnRule) -> Rule:
    stock, stated = loop.fit.stock, own.stated()
    if own.kind == "model":
        return model_rule(loop, own.over(stock.settings.risk.rule))
    every = stated.pop("every", None)
    makers: dict[str, Callable[..., Rule]] = {
        "constant": ConstantCatch,
        "escapement": Escapement,
        **{kind: partial(rule, stock) for kind, rule in INDEX_RULES.items()},
    }
    rule = makers[own.kind](**stated)
    rule.every = every or rule.every
    return rule


def yardsticks(loop: ClosedLoop) -> dict[str, Candidate]:
    """Return the rules that every assessment tests."""
    stock = loop.fit.stock
    rule = stock.settings.risk.rule
    last = {"last_catch": lambda: ConstantCatch(stock.last_catch)} if stock.has_table else {}
    return {
        "closure": lambda: ConstantCatch(0.0),
        **last,
        "known_biomass": partial(policies.control_rule, rule),
        "model": partial(model_rule, loop, rule),
    }


def stopgaps(loop: ClosedLoop) -> dict[str, Candidate]:
    """Return every stopgap that the stock has the data for."""
    stock = loop.fit.stock

    def stopgap(rule: type[IndexRule]) -> Rule:
        return StopgapRule(rule(stock), stock)

    if not stock.has_table:
        return {}
    usable = INDEX_RULES if stock.running_indices else {}
    candidates: dict[str, Candidate] = {k: partial(stopgap, rule) for k, rule in usable.items()}
    return candidates | {"no_index": lambda: ConstantCatch(no_index_catch(stock))}


def own_rules(loop: ClosedLoop) -> dict[str, Candidate]:
    return {name: partial(_own_rule, loop, o) for name, o in loop.fit.stock.settings.rules.items()}


def _scores(projection: Projection, horizon: int) -> dict[str, Any]:
    risks, years = projection.risks(horizon), projection.years
    catch = np.array([years[t].catch for t in range(horizon)])
    lowest = np.min([years[t + 1].b_bmsy for t in range(horizon)], axis=0)
    changes, totals = np.abs(np.diff(catch, axis=0)).sum(axis=0), catch[1:].sum(axis=0)
    return {
        "horizon": horizon,
        **{name: risks[name] for name in ("p_collapse", "p_below_limit", "p_green")},
        "p_ever_below_limit": np.mean(lowest < projection.limit),
        "mean_catch": catch.mean(),
        "variability": np.median(changes / np.where(totals > 0, totals, np.inf)),
        "first_catch": np.median(catch[0]),
        "futures": catch.shape[1],
    }


def _run(loop: ClosedLoop, rule: Rule | Policy, world: World) -> tuple[Projection, float]:
    """Return the projection, and the share of futures whose reassessment collapsed first."""
    if isinstance(rule, Policy):
        return loop.run_policy(rule, world), 0.0
    if isinstance(rule, ConstantCatch):
        return loop.run_policy(policies.quota(rule.amount), world), 0.0
    projection = loop.run_rule(rule, world)
    if not isinstance(rule, ModelRule):
        return projection, 0.0
    # An empty stock is beyond any model, and what is advised for it no longer matters.
    thinned = rule.reassessment.thinned & np.isinf(projection.extinction)
    return projection, float(thinned.mean())


def trial_rows(
    loop: ClosedLoop, candidates: dict[str, Candidate], worlds: Iterable[str] = ("fitted",)
) -> list[dict[str, Any]]:
    """Return a row for each world, rule and horizon: ten years, and the loop's own span."""
    rows, horizons = [], sorted({min(10, loop.years), loop.years})
    for world in worlds:
        unfished = loop.run_policy(policies.closure(), WORLDS[world])
        for name, make in candidates.items():
            rule = make()
            kind = "known_biomass" if isinstance(rule, Policy) else rule.kind
            projection, thinned = _run(loop, rule, WORLDS[world])
            for horizon in horizons:
                scores = _scores(projection, horizon)
                added = scores["p_below_limit"] - unfished.risks(horizon)["p_below_limit"]
                extras = {"added_risk": max(added, 0.0), "p_thinned": thinned}
                rows.append({"rule": name, "kind": kind, "world": world, **scores, **extras})
    return rows
