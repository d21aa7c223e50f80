"""The catch for a stock whose assessment is unfit for advice. It rests on no estimate of MSY."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from harvestfit.advice.adoption import as_adopted
from harvestfit.advice.record import Amount, FisheryRecord, recent_catch
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.rules.rule import IndexRule, Rule
from harvestfit.stock import Stock
from harvestfit.text import Message, message
from harvestfit.text.stored import worded

DEFAULT_RULE: type[IndexRule] = HarvestRate
"""The rule that did best over the assessed stocks; see docs/benchmarks.md."""

NO_INDEX_SHARE = 0.8
_ROUNDING = 0.005  # A catch that was taken as advised is recorded to about three digits.


class StopgapRule(Rule):
    """An index rule that never raises the catch above what was taken before it began.

    The ceiling is the recent catch, or the last one if that was lower: a catch that has just
    crashed is no reason to go back to the mean. A stated last advice stands for both.
    """

    def __init__(self, rule: IndexRule, stock: Stock) -> None:
        self.rule, self.kind, self.every = rule, rule.kind, rule.every
        then = as_adopted(stock)
        kinds = [kind for _, kind in then.past_advice.values()]
        self.ceiling = recent_catch(then)
        if kinds[-1:] != ["stated"]:
            self.ceiling = min(self.ceiling, then.last_whole_catch)

    def catch(self, record: FisheryRecord) -> Amount:
        return np.minimum(self.rule.catch(record), self.ceiling)


def _no_index_working(stock: Stock) -> dict[str, float]:
    recent = recent_catch(as_adopted(stock))
    steps = {"recent_catch": recent, "multiplier": NO_INDEX_SHARE}
    return steps | {"rule_catch": NO_INDEX_SHARE * recent, "ceiling": stock.last_whole_catch}


def no_index_catch(stock: Stock) -> float:
    """Return a share of the recent catch, cut once and never above the last catch."""
    steps = _no_index_working(stock)
    return min(steps["rule_catch"], steps["ceiling"])


def _by_rule(stock: Stock) -> dict[str, Any]:
    if not stock.running_indices:
        facts = {"rule": "no_index", "every": 1, "indices": []}
        return {"catch": no_index_catch(stock), **facts, "working": _no_index_working(stock)}
    rule, record = DEFAULT_RULE(stock), FisheryRecord.of(stock)
    capped = StopgapRule(rule, stock)
    steps = rule.working(record) | {"ceiling": capped.ceiling}
    return {
        "catch": float(capped.catch(record)),
        "rule": rule.kind,
        "every": rule.every,
        "indices": rule.abundance.names,
        "working": {step: float(value) for step, value in steps.items()},
    }


def _reason(stock: Stock, chosen: dict[str, Any], since: int) -> Message:
    """Return what set the catch: a closed fishery, the ceiling, or the rule."""
    working, follows_index = chosen["working"], bool(chosen["indices"])
    if working["ceiling"] == 0:
        return message("years.stopgap.closed")
    if working["rule_catch"] > working["ceiling"] * (1 + _ROUNDING):
        return message(f"years.stopgap.{'ceiling' if follows_index else 'last_catch'}")
    if since < stock.advice_year:
        return message(f"years.stopgap.{'kept' if follows_index else 'kept_cut'}", since=since)
    case = "index" if follows_index else "old_index" if stock.has_index else "no_index"
    return message(f"advice.reason.{case}")


def stopgap_catch(stock: Stock) -> float:
    """Return the stopgap from the table alone, which cannot close the fishery as a fit can."""
    return float(_by_rule(stock)["catch"])


def stopgap(stock: Stock, refits: Sequence[float]) -> dict[str, Any]:
    """Return the summary's stopgap. ``refits`` has the median B/Bmsy of the fit and each refit."""
    limit, since = stock.settings.risk.rule.limit, as_adopted(stock).advice_year
    chosen: dict[str, Any]
    if stock.has_index and refits and max(refits) < limit:
        working = {"highest_status": max(refits), "limit": limit, "rule_catch": 0.0}
        chosen = {"catch": 0.0, "rule": "closure", "every": 1, "indices": [], "working": working}
        reason = message("advice.reason.below_limit", limit=limit)
    else:
        chosen = _by_rule(stock)
        reason = _reason(stock, chosen, since)
    return {
        "year": stock.advice_year,
        **chosen,
        "since": since,
        "change": stock.change_from_last_catch(chosen["catch"]),
        **worded("reason", reason, stock.settings.language),
    }
