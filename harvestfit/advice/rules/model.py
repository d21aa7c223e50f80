"""The ICES rule for production models, which rests on the assessment.

As in SPiCT's ``manage``, the share of Fmsy comes once from the median B/Bmsy, and only the catch
takes the percentile.
"""

from typing import Any

import numpy as np

from harvestfit.advice.reassessment import Reassessment
from harvestfit.advice.record import Amount, FisheryRecord, last_advice
from harvestfit.advice.rules.rule import Rule
from harvestfit.model.state import StockState
from harvestfit.risk.policies.hockey_stick import share_of_fmsy
from harvestfit.settings.management import ControlRule
from harvestfit.stock import Stock


def _capped(
    rule: ControlRule, catch: Amount, b_bmsy: Amount, previous: Amount | None, largest: float | None
) -> Amount:
    """Apply the cap on change, then the cap at the largest catch on record.

    A stock under the trigger can be cut by any amount, and a closed fishery reopens at any catch.
    """
    if rule.most_change is not None and previous is not None:
        low = np.where(np.less(b_bmsy, rule.trigger), 0.0, (1 - rule.most_change) * previous)
        high = np.where(np.greater(previous, 0), (1 + rule.most_change) * previous, np.inf)
        catch = np.clip(catch, low, high)
    return np.minimum(catch, largest) if rule.cap_at_record and largest else catch


def model_advice(
    state: StockState,
    rule: ControlRule,
    previous: float | None = None,
    largest: float | None = None,
) -> dict[str, Any]:
    """Return the catch and its working, given the ``previous`` advice and the ``largest`` catch."""
    b_bmsy = float(np.median(state.b_bmsy))
    multiplier = float(share_of_fmsy(rule, b_bmsy))
    catches = state.catch_at(multiplier * state.fmsy)
    uncapped = float(np.percentile(catches, rule.percentile))
    if uncapped == 0 < multiplier:  # The interim catch emptied many draws, but not the median one.
        uncapped = float(np.percentile(catches[catches > 0], rule.percentile))
    catch = float(_capped(rule, uncapped, b_bmsy, previous, largest))
    at_record = rule.cap_at_record and catch == largest
    cap = None if catch == uncapped else "record" if at_record else "most_change"
    return {"catch": catch, "multiplier": multiplier, "uncapped": uncapped, "cap": cap}


def advised_catch(
    state: StockState,
    rule: ControlRule,
    previous: float | None = None,
    largest: float | None = None,
) -> float:
    return float(model_advice(state, rule, previous, largest)["catch"])


def past_catches(stock: Stock) -> tuple[float | None, float | None]:
    """Return what the two caps are measured from: the last advice or catch, and the largest."""
    previous = last_advice(stock)
    if not stock.has_table:
        return previous, None
    return stock.last_whole_catch if previous is None else previous, float(stock.whole_catch.max())


def describe_rule(rule: ControlRule) -> str:
    """Return the rule as a formula.

    >>> describe_rule(ControlRule())
    'F = 1 Fmsy min(1, B / 0.5 Bmsy), 0 below 0.3 Bmsy, at the median B; percentile 35 of the catch'
    """
    return (
        f"F = {rule.target:g} Fmsy min(1, B / {rule.trigger:g} Bmsy), 0 below {rule.limit:g} Bmsy, "
        f"at the median B; percentile {rule.percentile:g} of the catch"
    )


class ModelRule(Rule):
    """The rule in the closed loop: the real advice at first, and then a reassessment's."""

    kind = "model"

    def __init__(
        self, stock: Stock, start: StockState, rule: ControlRule, reassessment: Reassessment
    ) -> None:
        self.every, self.reassessment, self._rule = rule.every, reassessment, rule
        previous, self._largest = past_catches(stock)
        self._first = advised_catch(start, rule, previous, self._largest)

    def catch(self, record: FisheryRecord) -> Amount:
        if record.quota is None:
            return self._first
        b_bmsy, catch = self.reassessment.advise(record, self._rule)
        return _capped(self._rule, catch, b_bmsy, record.quota, self._largest)
