"""From the flags of ``species`` to a community."""

import numpy as np

from harvestfit.errors import InputError
from harvestfit.theory import Pair
from harvestfit.whatif.community import DRAWS, Community
from harvestfit.whatif.flags import Flags
from harvestfit.whatif.layout import amount

_TERMS = {
    "predator-prey": ("a1", "alpha1", "a2", "alpha2"),
    "competition": ("a1", "a2", "b11", "b12", "b21", "b22"),
}
_INTERACTIONS = {"predator-prey": ("alpha1", "alpha2"), "competition": ("b12", "b21")}
_NAMES = {"predator-prey": ("the prey", "the predator"), "competition": ("species 1", "species 2")}
_HARVESTS = ("E1", "E2", "h1", "h2")
_STARTS = ("N1", "N2")


def harvest(flags: Flags) -> dict[str, float]:
    return {name: flags.not_negative(name, 0.0) for name in _HARVESTS}


def _typed(model: str, flags: Flags) -> Community:
    flags.refuse(["dir"], "without two stocks")
    flags.need(_TERMS[model], f"Without two stocks, {model}")
    starts = None
    if any(name in flags for name in (*_STARTS, "years", "lost")):
        purpose = "A path in time (--N1, --N2, --years, --lost)"
        flags.need(_STARTS, purpose)
        starts = np.array([[flags.positive(name) for name in _STARTS]])
    error = flags.share("error", 0.1)
    if not error:
        flags.refuse(["seed"], "with --error 0, which draws nothing")
    rng = np.random.default_rng(flags.not_negative("seed", 1))
    terms = np.array([flags.not_negative(name) for name in _TERMS[model]])
    factors = rng.uniform(1 - error, 1 + error, (DRAWS if error else 1, len(terms)))
    build = Pair.competition if model == "competition" else Pair.predation
    central, draws = (build(*x).harvested(**harvest(flags)) for x in (terms, (terms * factors).T))
    values = ", ".join(f"{k} = {amount(v)}" for k, v in zip(_TERMS[model], terms, strict=True))
    spread = (
        f"Chances assume that each of these is anywhere within {amount(100 * error)}% of its value."
    )
    basis = [f"Typed parameters: {values}.", *([spread] if error else [])]
    return Community(model, _NAMES[model], (None, None), central, draws, starts, basis)


def _assessed(model: str, names: list[str], flags: Flags) -> Community:
    from harvestfit.whatif.finished import find

    stated = _INTERACTIONS[model]
    own = [name for name in _TERMS[model] if name not in stated]
    flags.refuse([*own, *_STARTS, "error"], "with stocks, whose assessments give them")
    flags.need(stated, f"With two stocks, {model}")
    on_first, on_second = map(flags.not_negative, stated)
    stocks = [find(name, flags.get("dir")) for name in names]
    first, second = (stock.summary for stock in stocks)
    rng, samples = np.random.default_rng(flags.not_negative("seed", 1)), []
    for stock in stocks:
        dynamics = stock.start.dynamics
        if not dynamics.has_closed_form:
            raise InputError(
                f"{stock.summary.stock} was not assessed with continuous logistic growth, which "
                "the two-species models need; assess it with the default [model]"
            )
        chosen = rng.choice(len(dynamics), DRAWS, replace=len(dynamics) < DRAWS)
        samples.append((dynamics.r[chosen], dynamics.K[chosen], stock.start.biomass[chosen]))
    (r1, K1, x1), (r2, K2, x2) = samples
    pair = Pair.competition(r1, r2, r1 / K1, on_first, on_second, r2 / K2)
    if model == "predator-prey":
        pair = Pair(pair.g, pair.m * [[1, 1], [-1, 1]], pair.h)
    draws = pair.harvested(**harvest(flags))
    central = Pair(np.median(draws.g, axis=0), np.median(draws.m, axis=0), draws.h)
    basis = [
        f"Stated interaction: {stated[0]} = {amount(on_first)}, {stated[1]} = {amount(on_second)}.",
        "Each stock keeps its assessed logistic growth, and the interaction is added to it.",
        f"Chances are over {DRAWS:,} draws of r, K and stock size, with no process error.",
        f"{first.stock} starts in {first.status.year}, and {second.stock} in {second.status.year}.",
    ]
    unfit = tuple(each.stock for each in (first, second) if each.verdict.level == "unfit")
    labels, units = (first.stock, second.stock), (first.unit, second.unit)
    return Community(model, labels, units, central, draws, np.stack([x1, x2], -1), basis, unfit)


def read(model: str, stocks: list[str], flags: Flags) -> Community:
    if model not in _TERMS:
        raise InputError(f"the model must be {' or '.join(_TERMS)}: got {model!r}")
    foreign = [name for terms in _TERMS.values() for name in terms if name not in _TERMS[model]]
    flags.refuse(foreign, f"with {model}")
    if len(stocks) not in (0, 2):
        raise InputError(f"name two finished stocks, or none to type parameters: got {len(stocks)}")
    return _assessed(model, stocks, flags) if stocks else _typed(model, flags)
