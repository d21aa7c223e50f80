"""The choice of the model's rule: the least caution that passes the closed loop's test.

Caution is one dial, from 0 at ``[risk.rule]`` to 1 at the safest setting. It is set in futures of
its own, so that the futures in which the choice is then tested had no say in it.
"""

import math
from dataclasses import dataclass

import numpy as np

from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.trials import Trial, trial
from harvestfit.settings.management import ControlRule

_SAFEST_TARGET, _SAFEST_TRIGGER = 0.2, 1.5
_USUAL_FALL = 5.0  # By how much the log of the added risk falls over the whole dial, at a guess.
_SEARCHES = 3
_MARGIN = 2.0  # In Monte Carlo errors, so that other futures would pass the choice too.


def at_caution(rule: ControlRule, caution: float) -> ControlRule:
    """Return the rule with its target lowered and its trigger raised, in straight lines.

    >>> rule = at_caution(ControlRule(), 0.25)
    >>> rule.target, rule.trigger
    (0.8, 0.75)
    """
    target = rule.target + caution * min(_SAFEST_TARGET - rule.target, 0)
    trigger = rule.trigger + caution * max(_SAFEST_TRIGGER - rule.trigger, 0)
    moved = {"target": round(target, 3), "trigger": round(trigger, 3)}
    return rule.model_copy(update=moved) if caution else rule


@dataclass(frozen=True)
class Choice:
    """The settings, and their trial in the loop's own futures."""

    settings: ControlRule
    trial: Trial

    @property
    def passes(self) -> bool:
        return self.trial.added_risk <= self.trial.loop.future.settings.tolerance


def _next_caution(risks: dict[float, float], aim: float) -> float:
    """Return where the added risk should meet the aim. Its log falls about in a line."""
    logs = {caution: math.log(max(risk, aim / 10) / aim) for caution, risk in risks.items()}
    nearest, *others = sorted(logs, key=lambda caution: abs(logs[caution]))
    fall = (logs[others[0]] - logs[nearest]) / (nearest - others[0]) if others else _USUAL_FALL
    # Two close trials differ mostly by chance, so their slope is held near the usual one.
    step = logs[nearest] / np.clip(fall, _USUAL_FALL / 3, _USUAL_FALL * 3)
    return round(float(np.clip(nearest + step, 0, 1)), 3)


def best_rule(loop: ClosedLoop, boldest: Choice) -> Choice:
    """Return the rule with the most catch that passes, from ``boldest`` down; or the safest."""
    tolerance = loop.future.settings.tolerance
    error = math.sqrt(tolerance * (1 - tolerance) / loop.futures)
    aim = max(tolerance - _MARGIN * error, tolerance / 2)
    if boldest.trial.added_risk <= aim:
        return boldest

    def tried(where: ClosedLoop, caution: float) -> Choice:
        settings = at_caution(boldest.settings, caution)
        return Choice(settings, trial(where, where.model_rule(settings)))

    search, risks = loop.with_other_luck("choice"), {0.0: boldest.trial.added_risk}
    caution = _next_caution(risks, aim)
    while len(risks) <= _SEARCHES and all(
        abs(caution - each) > 0.02 for each in risks.keys() - {0}
    ):
        risks[caution] = tried(search, caution).trial.added_risk
        caution = _next_caution(risks, aim)
        if caution == 0:
            break
    choice = tried(loop, caution)
    while not choice.passes and caution < 1:
        caution = _next_caution({caution: choice.trial.added_risk}, aim)
        choice = tried(loop, caution)
    return choice
