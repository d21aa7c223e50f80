"""Refits under other assumptions: does the status survive them?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from harvestfit.arrays import quantiles
from harvestfit.checks.check import REFIT_ESS, Check, Result, not_refitted, reason, skipped
from harvestfit.checks.review import Review
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.inference.fitting import fit_stock
from harvestfit.model.distributions import FadingLogNormal
from harvestfit.model.priors import logistic_r, priors_of
from harvestfit.settings.values import Prior
from harvestfit.stock import MIN_INDEX_YEARS, Stock
from harvestfit.text import Message, message

_CREEPS = 0.02, 0.04
_HYPERSTABILITIES = 0.7, 0.4
_PRIOR_SHIFT = 1.5  # In prior standard deviations.
_MOST_LEFT_OUT = 12
# The Bayes factor that makes an assumption credible. Creep needs less, since most fleets have some.
_CREDIBLE, _CREDIBLE_CREEP = 2.0, 0.5
_FAR = 1.4
_LEAST_STATUS = 0.1  # Below this B/Bmsy, a factor makes no difference to anyone.


@dataclass(frozen=True)
class Alternative:
    """Another assumption, and the stock under it. ``condition`` completes "overfished if ..."."""

    name: str
    kind: str
    condition: Message
    stock: Stock


def _with(stock: Stock, **sections: Any) -> Stock:
    return replace(stock, settings=stock.settings.model_copy(update=sections))


def _index_alternatives(stock: Stock) -> Iterator[Alternative]:
    """Doubt every index but the absolute surveys, on top of what the settings already allow."""
    stated = {index.name: stock.settings.of_index(index.name) for index in stock.indices}
    doubted = {name: s for name, s in stated.items() if s.q is None}
    if not doubted:
        return
    for creep in _CREEPS:
        changed = {n: s.model_copy(update={"creep": s.creep + creep}) for n, s in doubted.items()}
        kind = "more_creep" if any(s.creep for s in doubted.values()) else "creep"
        condition = message(f"checks.alternative.{kind}", creep=creep)
        yield Alternative(
            f"creep_{creep:g}", "creep", condition, _with(stock, index=stated | changed)
        )
    for beta in _HYPERSTABILITIES:
        changed = {
            name: s.model_copy(update={"hyperstability": s.hyperstability * beta})
            for name, s in doubted.items()
        }
        condition = message("checks.alternative.hyperstability", fall=1 - 0.5**beta)
        other = _with(stock, index=stated | changed)
        yield Alternative(f"hyperstability_{beta:g}", "hyperstability", condition, other)


def _prior_alternatives(stock: Stock) -> Iterator[Alternative]:
    priors = priors_of(stock)
    for name, prior in {
        "r": logistic_r(stock),
        "K": priors["K"],
        "initial_depletion": priors["initial_depletion"],
    }.items():
        for side, sign in (("low", -1), ("high", 1)):
            median, log_sd = math.exp(prior.mean + sign * _PRIOR_SHIFT * prior.sd), prior.sd
            if isinstance(prior, FadingLogNormal) and median > 1:
                median, log_sd = 1.0, prior.FADE
            shifted = stock.settings.priors.model_copy(
                update={name: Prior(median=median, log_sd=log_sd)}
            )
            condition = message(f"checks.alternative.{name}_{side}")
            yield Alternative(f"{name}_{side}", "prior", condition, _with(stock, priors=shifted))


def alternatives(stock: Stock) -> Iterator[Alternative]:
    yield from _index_alternatives(stock)
    growth = "logistic" if stock.settings.model.m == 1 else "fox"
    model = stock.settings.model.model_copy(update={"growth": growth, "shape": None})
    yield Alternative(
        growth, "growth", message(f"checks.alternative.{growth}"), _with(stock, model=model)
    )
    yield from _prior_alternatives(stock)
    for index in sorted(stock.indices, key=lambda index: -index.seen.sum())[:_MOST_LEFT_OUT]:
        rest = replace(stock, indices=tuple(i for i in stock.indices if i is not index))
        if rest.indices and rest.index_years >= MIN_INDEX_YEARS:
            condition = message("checks.alternative.without", index=index.name)
            yield Alternative(f"without_{index.name}", "index", condition, rest)


def _outcome(fit: Fit) -> dict[str, Any]:
    b_bmsy = fit.start(fit.stock.advice_year).b_bmsy
    return {
        "MSY": quantiles(fit.draws.dynamics.msy),
        "B_Bmsy": quantiles(b_bmsy),
        "F_Fmsy": quantiles(fit.f_fmsy(fit.years[-1])),
        "p_overfished": float(np.mean(b_bmsy < 1)),
    }


def _shift(one: dict[str, Any], other: dict[str, Any]) -> float:
    """Return the larger of the factors by which the medians of MSY and of B/Bmsy differ."""
    yields = [each["MSY"]["q50"] for each in (one, other)]
    sizes = [max(each["B_Bmsy"]["q50"], _LEAST_STATUS) for each in (one, other)]
    return float(max(max(pair) / min(pair) for pair in (yields, sizes)))


def _row(alternative: Alternative, fit: Fit, base: dict[str, Any]) -> dict[str, Any]:
    """Refit. ``log_support`` is the log Bayes factor over the main fit, on the same data."""
    row = {
        "name": alternative.name,
        "kind": alternative.kind,
        "condition": alternative.condition,
    }
    try:
        refit = fit_stock(alternative.stock, REFIT_ESS, near=fit)
    except InputError:
        return row | {"usable": False}
    if not refit.converged or refit.sampling is None or fit.sampling is None:
        return row | {"usable": False}
    outcome = _outcome(refit)
    support = refit.sampling.log_evidence - fit.sampling.log_evidence
    needed = _CREDIBLE_CREEP if alternative.kind == "creep" else _CREDIBLE
    return (
        row
        | outcome
        | {
            "usable": True,
            "flips": (outcome["p_overfished"] > 0.5) != (base["p_overfished"] > 0.5),
            "shift": _shift(outcome, base),
            "log_support": None if alternative.kind == "index" else support,
            "credible": alternative.kind == "index" or support > math.log(needed),
        }
    )


def check(review: Review) -> Check:
    """Name what flips the status, and what is credible and moves the answer far.

    Nearly every healthy stock is overfished under some assumption, so only the latter decides.
    """
    if not review.converged:
        return not_refitted("sensitivity")
    base = _outcome(review.fit)
    tried = [_row(each, review.fit, base) for each in alternatives(review.fit.stock)]
    usable = [row for row in tried if row["usable"]]
    if not usable:
        return skipped("sensitivity")
    flips = [row["condition"] for row in usable if row["flips"]]
    case = "pass" if not flips else "better" if base["p_overfished"] > 0.5 else "worse"
    said = reason("sensitivity", case, conditions=flips)
    doubts = (
        reason("sensitivity", "doubt", condition=row["condition"], shift=row["shift"])
        for row in usable
        if row["credible"] and row["shift"] > _FAR
    )
    if doubt := next(doubts, None):
        said = reason("sensitivity", "both", doubt=doubt, flips=said) if flips else doubt
    if len(usable) < len(tried):
        said = reason("sensitivity", "partly", finding=said, used=len(usable), tried=len(tried))
    result: Result = "warn" if flips or doubt else "pass"
    details = {"base": base, "scenarios": tried}
    return Check("sensitivity", result, len(flips), said, details, bool(doubt), doubt, "survey")
