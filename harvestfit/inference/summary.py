"""The parts of ``summary.json`` that describe a state-space fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from harvestfit.arrays import Quantiles, labelled, quantile_table, quantiles
from harvestfit.inference.posterior import estimates_of, is_estimated
from harvestfit.model.draws import Draws
from harvestfit.model.observation import IndexModel
from harvestfit.model.priors import depletion_priors, priors_of
from harvestfit.model.terms import terms_of
from harvestfit.seeds import stream
from harvestfit.stock import Stock

Row = dict[str, Any]


def estimate_quantiles(stock: Stock, draws: Draws) -> dict[str, Quantiles]:
    """Return the quantiles of each reported quantity."""
    return {name: quantiles(values) for name, values in estimates_of(stock, draws).items()}


def described_priors(stock: Stock) -> dict[str, Row]:
    """Return every prior of the stock's fit, with where it came from."""
    terms = {term.name: term.describe() for term in terms_of(stock)}
    years = {f"depletion[{y}]": p.describe() for y, p in depletion_priors(stock).items()}
    return priors_of(stock).describe() | years | terms


def covariate_rows(stock: Stock, draws: Draws) -> Iterator[Row]:
    """Yield each covariate's lag, and its effect on log growth."""
    for name, effect in zip(stock.covariates, draws.values.get("effect", ()), strict=True):
        lag = stock.settings.covariate[name].lag
        yield {"covariate": name, "lag": lag, "effect": quantiles(effect)}


def index_rows(stock: Stock, draws: Draws) -> Iterator[Row]:
    """Yield each index's parameters, over the draws whose scenario uses that index."""
    for i, index in enumerate(stock.indices):
        using = ~np.isnan(draws.log_q[i])
        optional = {name: draws.values[name][i, using] for name in ("creep", "hyperstability")}
        yield {
            "index": index.name,
            "q": quantiles(np.exp(draws.log_q[i, using])),
            "tau": quantiles(draws.tau[i, using]),
            "catchability": stock.settings.of_index(index.name).catchability,
        } | {name: quantiles(values) for name, values in optional.items() if is_estimated(values)}


def index_fit_rows(stock: Stock, draws: Draws) -> Iterator[Row]:
    """Yield each index in each year, as observed and as the model would have it observed."""
    model = IndexModel(stock, draws)
    noise = stream(stock.settings.seed, "index").standard_normal(len(draws))
    for i, index in enumerate(stock.indices):
        using = ~np.isnan(draws.log_q[i])
        for t, year in enumerate(stock.years.tolist()):
            logs = model.log_mean(i, t) + model.sd(i, t) * noise
            yield {
                "index": index.name,
                "year": year,
                "observed": float(index.values[t]),
                "predicted": labelled(np.exp(quantile_table(logs[using]))),
            }
