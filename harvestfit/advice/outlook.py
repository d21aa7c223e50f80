"""The risk stage: status, risk tables, the choices open to a manager, and a tested catch."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from harvestfit.advice.appraisal import rule_sections
from harvestfit.advice.options import catch_options
from harvestfit.advice.rules.model import describe_rule, model_advice, past_catches
from harvestfit.advice.stopgap import stopgap
from harvestfit.arrays import rounded
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk.projection import Future
from harvestfit.risk.safe_quota import safe_quotas
from harvestfit.risk.sections import future_of, risk_sections


@dataclass(frozen=True, eq=False)
class Outlook:
    """The draws at the start of the advice year, and the summary's sections on the future."""

    start: StockState
    sections: dict[str, Any]


def _advice(fit: Fit, future: Future) -> dict[str, Any]:
    stock, rule = fit.stock, future.settings.rule
    advice = model_advice(future.start, rule, *past_catches(stock))
    return {
        "year": future.start.year,
        **advice,
        "change": stock.change_from_last_catch(advice["catch"]),
        "rule": describe_rule(rule),
        "every": rule.every,
        **safe_quotas(future),
    }


def look_ahead(fit: Fit, verdict: Mapping[str, Any]) -> Outlook:
    """Project the fit and advise a catch. ``verdict`` is as the summary has it."""
    future = future_of(fit)
    advice = gap = None
    if verdict["level"] == "unfit":
        gap = stopgap(fit.stock, [refit["B_Bmsy"] for refit in verdict.get("refits", [])])
        advised, rule = {"stopgap": gap["catch"]}, gap["rule"]
    else:
        advice = _advice(fit, future)
        advised, rule = {"advice": advice["catch"]}, "model"
    sections = {
        **risk_sections(fit, future, advice),
        "advice": advice,
        "stopgap": gap,
        "catch_options": catch_options(fit, future, advised),
        **rule_sections(fit, rule),
    }
    return Outlook(future.start, rounded(sections))
