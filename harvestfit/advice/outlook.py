"""The risk stage: status, risk tables, the choices open to a manager, and a tested catch."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from harvestfit.advice.appraisal import Appraisal
from harvestfit.advice.bag import Herd
from harvestfit.advice.effort import effort_for
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.options import catch_options
from harvestfit.advice.rules import rule_of
from harvestfit.advice.rules.model import describe_rule, model_advice, past_catches
from harvestfit.advice.stopgap import stopgap
from harvestfit.arrays import rounded
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk.future import future_of
from harvestfit.risk.projection import Future
from harvestfit.risk.safe_quota import safe_quotas
from harvestfit.risk.sections import risk_sections, usual_options
from harvestfit.settings.management import ControlRule
from harvestfit.stock import Stock
from harvestfit.text import message
from harvestfit.text.stored import worded

Keys = dict[str, Any]
_BY_PBR = message("wildlife.basis.pbr")


@dataclass(frozen=True, eq=False)
class Outlook:
    """The draws at the start of the advice year, and the summary's sections on the future."""

    start: StockState
    sections: Keys


def _by_named_rule(stock: Stock) -> Keys | None:
    """Return the catch of the user's named rule, if that is one which needs no model."""
    own = stock.settings.named_rule
    if own is None or own.kind == "model":
        return None
    rule = rule_of(stock, own)
    facts = {"rule": stock.settings.advice_rule, "kind": own.kind, "every": rule.every}
    return {"indices": [], **facts, **rule.advice(stock), "chosen": "stated"}


def _by_model(stock: Stock, start: StockState, rule: ControlRule) -> Keys:
    return {
        **model_advice(start, rule, *past_catches(stock)),
        "rule": stock.settings.advice_rule if stock.settings.named_rule else describe_rule(rule),
        "kind": "model",
        "every": rule.every,
        "settings": rule.model_dump(include={"target", "trigger", "limit", "percentile"}),
    }


def _advice(future: Future, appraisal: Appraisal) -> Keys:
    stock = appraisal.loop.fit.stock
    given = _by_named_rule(stock) or _by_model(stock, future.start, appraisal.advised_settings)
    ices = _by_model(stock, future.start, future.settings.rule)["catch"]
    return {**given, "chosen": appraisal.chosen, "ices_catch": ices, **safe_quotas(future)}


def _stopgap(stock: Stock, verdict: Mapping[str, Any]) -> Keys:
    if named := _by_named_rule(stock):
        reason = message("advice.reason.named", name=named["rule"])
        return named | worded("reason", reason, stock.settings.language)
    gap = stopgap(stock, [refit["B_Bmsy"] for refit in verdict.get("refits", [])])
    return gap | {"kind": gap["rule"]}


def _in_other_terms(fit: Fit, future: Future, catch: float | None) -> Keys:
    """Return the year, and the catch as a change, as a quota to set and as effort."""
    year = future.start.year
    if catch is None:
        return {"year": year, "change": None}
    factor = fit.stock.true_over_recorded(year)
    return {
        "year": year,
        "change": fit.stock.change_from_last_catch(catch),
        "recorded": None if factor == 1 else catch / factor,
        "effort": effort_for(fit, future, catch),
    }


def _bag(herd: Herd, unfit: bool) -> Keys:
    """Return a counted population's bag: by a rule that is named, or else by its own rule."""
    stock = herd.fit.stock
    settings, named = stock.settings, _by_named_rule(stock)
    if unfit:
        pbr = {"rule": "pbr", "catch": herd.pbr, "working": herd.pbr_steps, "indices": []}
        reason = message("advice.reason.named", name=named["rule"]) if named else _BY_PBR
        given: Keys = (named or pbr) | worded("reason", reason, settings.language)
    elif settings.advice_rule == "best":
        name, bag = herd.advised()
        given = {"rule": name, "catch": bag}
    else:
        own = settings.named_rule
        rule = own.over(settings.risk.rule) if own and not named else settings.risk.rule
        given = (named or _by_model(stock, herd.future.start, rule)) | {"chosen": "stated"}
    return given | {"catch": given["catch"] and math.floor(given["catch"])}


def _for_wildlife(herd: Herd, unfit: bool) -> Keys:
    """Return the sections of a counted population. The closed loop's priors are of fish."""
    fit, future, given = herd.fit, herd.future, _bag(herd, unfit)
    bag = given["catch"]
    given |= _in_other_terms(fit, future, bag)
    return {
        **risk_sections(fit, herd.with_whole_bags(), herd.options(None if unfit else bag)),
        "advice": None if unfit else given | {"safe_quota": None},
        "stopgap": given if unfit else None,
        "wildlife": herd.summary(bag or 0),
    }


def look_ahead(fit: Fit, verdict: Mapping[str, Any]) -> Outlook:
    """Project the fit and advise a catch. ``verdict`` is as the summary has it."""
    future, unfit = future_of(fit), verdict["level"] == "unfit"
    if fit.stock.settings.is_wildlife:
        return Outlook(future.start, rounded(_for_wildlife(Herd(fit, future), unfit)))
    gap = _stopgap(fit.stock, verdict) if unfit else None
    appraisal = Appraisal(ClosedLoop(fit, future), gap)
    kind, given = ("stopgap", gap) if gap else ("advice", _advice(future, appraisal))
    given |= _in_other_terms(fit, future, given["catch"])
    catches = {} if given["catch"] is None else {kind: given["catch"]}
    sections = {
        **risk_sections(fit, future, usual_options(fit, future, None if unfit else given)),
        **{"advice": None, "stopgap": None, kind: given},
        "catch_options": catch_options(fit, future, catches),
        **appraisal.sections(),
    }
    return Outlook(future.start, rounded(sections))
