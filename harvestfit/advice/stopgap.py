"""The catch for a stock whose assessment is unfit for advice. It rests on no estimate of MSY."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from harvestfit.advice.record import Amount, FisheryRecord, recent_catch
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.rules.rule import IndexRule, Rule
from harvestfit.stock import Stock
from harvestfit.text import message
from harvestfit.text.stored import worded

DEFAULT_RULE: type[IndexRule] = HarvestRate
"""The rule that did best over the assessed stocks; see docs/benchmarks.md."""

NO_INDEX_SHARE = 0.8


class StopgapRule(Rule):
    """An index rule that never raises the catch above what was taken before it began.

    The ceiling is the recent catch, or the last one if that was lower: a catch that has just
    crashed is no reason to go back to the mean. A stated last advice stands for both.
    """

    def __init__(self, rule: IndexRule, stock: Stock) -> None:
        self.rule, self.kind, self.every = rule, rule.kind, rule.every
        self.ceiling = recent_catch(stock)
        if stock.settings.risk.last_advice is None and stock.last_catch > 0:
            self.ceiling = min(self.ceiling, stock.last_catch)

    def catch(self, record: FisheryRecord) -> Amount:
        return np.minimum(self.rule.catch(record), self.ceiling)


def _by_rule(stock: Stock) -> dict[str, Any]:
    if not stock.running_indices:
        recent = recent_catch(stock)
        catch = NO_INDEX_SHARE * recent
        working = {"recent_catch": recent, "multiplier": NO_INDEX_SHARE, "rule_catch": catch}
        return {"catch": catch, "rule": "no_index", "every": 1, "indices": [], "working": working}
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


def stopgap_catch(stock: Stock) -> float:
    """Return the stopgap from the table alone, which cannot close the fishery as a fit can."""
    return float(_by_rule(stock)["catch"])


def stopgap(stock: Stock, refits: Sequence[float]) -> dict[str, Any]:
    """Return the summary's stopgap. ``refits`` has the median B/Bmsy of the fit and each refit."""
    limit = stock.settings.risk.rule.limit
    chosen: dict[str, Any]
    if stock.has_index and refits and max(refits) < limit:
        working = {"highest_status": max(refits), "limit": limit, "rule_catch": 0.0}
        chosen = {"catch": 0.0, "rule": "closure", "every": 1, "indices": [], "working": working}
        reason = message("advice.reason.below_limit", limit=limit)
    else:
        chosen = _by_rule(stock)
        case = "index" if chosen["indices"] else "old_index" if stock.has_index else "no_index"
        reason = message(f"advice.reason.{case}")
    return {
        "year": stock.advice_year,
        **chosen,
        "change": stock.change_from_last_catch(chosen["catch"]),
        **worded("reason", reason, stock.settings.language),
    }
