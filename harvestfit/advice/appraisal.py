"""The test that every assessment makes of the rule behind its own catch."""

from functools import partial
from typing import Any

from harvestfit.advice import trials
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.observation import lag_of
from harvestfit.inference.fit import Fit

SAFER_SETTINGS = ({"target": 0.75, "trigger": 1.0}, {"target": 0.5, "trigger": 1.0})
"""Settings of ``[risk.rule]`` to offer, in turn, where the stock's own add too much risk."""


def _safer(loop: ClosedLoop) -> dict[str, Any] | None:
    """Return the first of the safer settings that keeps the added risk within the tolerance."""
    risk = loop.fit.stock.settings.risk
    for offer in SAFER_SETTINGS:
        target, trigger = risk.rule.target, risk.rule.trigger
        settings = {
            "target": min(offer["target"], target),
            "trigger": max(offer["trigger"], trigger),
        }
        if settings != {"target": target, "trigger": trigger}:
            rule = partial(trials.model_rule, loop, risk.rule.model_copy(update=settings))
            row = trials.trial_rows(loop, {"safer": rule})[-1]
            if row["added_risk"] <= risk.tolerance:
                scores = {key: row[key] for key in ("added_risk", "mean_catch", "first_catch")}
                return {"settings": settings, **scores}
    return None


def rule_sections(fit: Fit, advised: str) -> dict[str, Any]:
    """Return the summary's ``rules`` and ``rule_test``. ``advised`` is "model" or a stopgap."""
    stock, loop = fit.stock, ClosedLoop(fit, trials.YEARS)
    candidates, own = trials.yardsticks(loop), trials.own_rules(loop)
    if advised not in candidates:
        stopgap = trials.stopgaps(loop)[advised]
        advised = "stopgap" if advised in own else advised
        candidates[advised] = stopgap
    rows = trials.trial_rows(loop, candidates | own)
    last = {row["rule"]: row for row in rows}
    too_risky = last[advised]["added_risk"] > stock.settings.risk.tolerance
    test = {
        "rule": advised,
        **{k: last[advised][k] for k in ("horizon", "p_below_limit", "added_risk", "p_thinned")},
        "closure_p_below_limit": last["closure"]["p_below_limit"],
        "too_risky": too_risky,
        "safer": _safer(loop) if too_risky and advised == "model" else None,
        "own_rules": list(own),
        "lag": lag_of(stock),
        "indices": [index.name for index in stock.running_indices],
        "assumed_survey": not stock.has_table,
    }
    return {"rules": rows, "rule_test": test}
