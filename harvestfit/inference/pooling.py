"""One fit from the fits of several scenarios: a mixture of their draws, by stated weights."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from harvestfit.arrays import Floats, midpoints
from harvestfit.inference.fit import Fit, Sampling
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.draws import Draws
from harvestfit.model.observation import as_observed, links_of
from harvestfit.stock import Stock

_CHAINS = 4
_FEWEST_FOR_EACH = 40
_BY_INDEX = ("log_q", "tau", "creep", "hyperstability", "timing", "fixed_error", "index_weight")
_ZERO_WHERE_ABSENT = ("growth_shift", "Bmsy_error", "MSY_error")
_WHERE_ABSENT = dict.fromkeys(_ZERO_WHERE_ABSENT, 0.0) | {"catch_factor": 1.0}


def pool(fits: Iterable[Fit | None], weights: Sequence[float], stock: Stock) -> Fit:
    """Return a fit of ``stock`` whose draws come from each of the ``fits`` by its weight.

    The fits are taken one at a time, so a large grid never sits in memory, and one with no weight
    can be ``None``. Each draw keeps its ``scenario``, a position in ``fits``. An index that its
    scenario does not use is NaN in it.
    """
    shares = np.divide(weights, sum(weights))
    size = max(2 * stock.settings.sampler.ess, _FEWEST_FOR_EACH * len(shares))
    size = _CHAINS * math.ceil(size / _CHAINS)
    counts = np.diff(np.round(np.cumsum([0, *shares]) * size)).astype(int)
    parts, runs, in_use = [], [], set[str]()
    for position, (fit, count) in enumerate(zip(fits, counts, strict=True)):
        if count and fit is not None:
            parts.append(_part(fit, count, stock) | {"scenario": np.full(count, float(position))})
            runs.append((count, fit.effective_draws, fit.sampling))
            in_use |= {index.name for index in fit.stock.indices}
    values = _joined(parts)
    rows = [index.name in in_use for index in stock.indices]
    values |= {name: values[name][rows] for name in _BY_INDEX}
    # The draws are dealt out like cards, so that every chain holds the same mixture.
    dealt = np.arange(size).reshape(-1, _CHAINS).T.ravel()
    values = {name: np.ascontiguousarray(each[..., dealt]) for name, each in values.items()}
    draws = Draws(values, stock.fitted_catch)
    return Fit(as_observed(stock, in_use), draws, _CHAINS, _sampling(runs, size))


def _part(fit: Fit, count: int, stock: Stock) -> dict[str, Floats]:
    """Return so many of a fit's draws, with a row for every index and covariate of the stock."""
    usable = np.arange(len(fit.sampled))[fit.usable]
    chosen = usable[midpoints(len(usable), count)]
    values, own = dict(fit.sampled.select(chosen).values), [i.name for i in fit.stock.indices]
    stated = [fit.stock.settings.of_index(name) for name in own]
    values["timing"] = np.array([link.timing for link in links_of(fit.stock)])[:, None]
    values["fixed_error"] = np.array([each.fixed_error for each in stated])[:, None]
    values["index_weight"] = np.array([each.weight for each in stated])[:, None]

    def in_rows(name: str, present: list[str], wanted: list[str], absent: float) -> Floats:
        table = np.full((len(wanted), count), absent)
        for row, label in enumerate(present):
            table[wanted.index(label)] = values[name][row]
        return table

    indices = [index.name for index in stock.indices]
    rows = {name: in_rows(name, own, indices, np.nan) for name in _BY_INDEX}
    if stock.covariates:
        rows["effect"] = in_rows("effect", list(fit.stock.covariates), list(stock.covariates), 0.0)
    return values | rows


def _joined(parts: list[dict[str, Floats]]) -> dict[str, Floats]:
    """Return the parts end to end. An option that only some have is neutral in the rest."""
    values = {}
    for name, example in {name: each for part in parts for name, each in part.items()}.items():
        if name in _WHERE_ABSENT or all(name in part for part in parts):
            pieces = [
                part[name]
                if name in part
                else np.full((*example.shape[:-1], len(part["r"])), _WHERE_ABSENT[name])
                for part in parts
            ]
            values[name] = np.concatenate(pieces, axis=-1)
    return values


def _sampling(runs: list[tuple[int, float, Sampling | None]], size: int) -> Sampling:
    """Return the worst scenario's convergence, with the effective size of the weighted mixture."""
    each = [sampling for _, _, sampling in runs if sampling is not None]
    ess = 1 / sum((count / size) ** 2 / max(min(count, own), 1) for count, own, _ in runs)
    tail = min(ess, *(sampling.convergence.ess_tail for sampling in each))
    return Sampling(
        convergence=Convergence(float(ess), float(tail), max(s.convergence.rhat for s in each)),
        converged=all(sampling.converged for sampling in each),
        mean_log_prob=[],
        log_evidence=math.nan,
        evaluations=sum(sampling.evaluations for sampling in each),
    )
