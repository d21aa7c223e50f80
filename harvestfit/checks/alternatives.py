"""The other assumptions under which the sensitivity check tries a stock."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from harvestfit.checks.check import reason
from harvestfit.checks.refits import refit, with_settings
from harvestfit.inference.fit import Fit
from harvestfit.inference.reweighting import resampled, size_and_growth_priors
from harvestfit.model.draws import Draws
from harvestfit.stock import MIN_INDEX_YEARS, Stock
from harvestfit.text import Message

_CREEPS = 0.02, 0.04
_HYPERSTABILITIES = (0.5,)
_PRIOR_SHIFT = 1.5  # In prior standard deviations.
_MOST_LEFT_OUT = 12


@dataclass(frozen=True)
class Alternative:
    """Another assumption. ``condition`` completes "the stock would be overfished ...".

    ``draws`` are ``None`` if there was no clear answer. ``log_support`` is the log Bayes factor
    over the main fit, and ``None`` where the data differ.
    """

    name: str
    kind: str
    condition: Message
    draws: Draws | None
    log_support: float | None = None


def _with_indices(stock: Stock, changes: dict[str, dict[str, float]]) -> Stock:
    changed = {
        name: stock.settings.of_index(name).model_copy(update=c) for name, c in changes.items()
    }
    settings = stock.settings.model_copy(update={"index": stock.settings.index | changed})
    return replace(stock, settings=settings)


def other_stocks(stock: Stock) -> Iterator[tuple[str, str, Message, Stock]]:
    """Yield the name, kind, condition and stock of each assumption that needs a refit.

    Every index but an absolute survey is doubted, on top of what the settings already allow.
    """
    stated = {index.name: stock.settings.of_index(index.name) for index in stock.indices}
    doubted = {name: s for name, s in stated.items() if s.q_prior is None}
    creeps = {n: s.creep for n, s in doubted.items() if isinstance(s.creep, float)}
    powers = {
        n: s.hyperstability for n, s in doubted.items() if isinstance(s.hyperstability, float)
    }
    for creep in _CREEPS if creeps else ():
        case = "more_creep" if any(creeps.values()) else "creep"
        other = _with_indices(stock, {n: {"creep": known + creep} for n, known in creeps.items()})
        yield f"creep_{creep:g}", "creep", reason("alternative", case, creep=creep), other
    for beta in _HYPERSTABILITIES if powers else ():
        changes = {n: {"hyperstability": known * beta} for n, known in powers.items()}
        condition = reason("alternative", "hyperstability", fall=1 - 0.5**beta)
        yield f"hyperstability_{beta:g}", "hyperstability", condition, _with_indices(stock, changes)
    growth = "logistic" if stock.settings.model.m == 1 else "fox"
    other = with_settings(stock, "model", growth=growth, shape=None)
    yield growth, "growth", reason("alternative", growth), other
    for index in sorted(stock.indices, key=lambda index: -index.seen.sum())[:_MOST_LEFT_OUT]:
        rest = replace(stock, indices=tuple(i for i in stock.indices if i is not index))
        if rest.indices and rest.index_years >= MIN_INDEX_YEARS:
            condition = reason("alternative", "without", index=index.name)
            yield f"without_{index.name}", "index", condition, rest


def refitted(fit: Fit) -> Iterator[Alternative]:
    """Yield a refit of the stock under each assumption of ``other_stocks``."""
    for name, kind, condition, stock in other_stocks(fit.stock):
        other = refit(stock, near=fit)
        if other is None or other.sampling is None or fit.sampling is None:
            yield Alternative(name, kind, condition, None)
            continue
        support = other.sampling.log_evidence - fit.sampling.log_evidence
        yield Alternative(name, kind, condition, other.draws, None if kind == "index" else support)


def reweighted(fit: Fit) -> Iterator[Alternative]:
    """Yield the fit with each prior on size or growth moved down, and then up."""
    for each in size_and_growth_priors(fit):
        for side, sign in (("low", -1), ("high", 1)):
            weights, key = each.weights_if_moved(sign * _PRIOR_SHIFT), f"{each.name}_{side}"
            draws, support = resampled(fit, weights), math.log(weights.mean())
            yield Alternative(key, "prior", reason("alternative", key), draws, support)
