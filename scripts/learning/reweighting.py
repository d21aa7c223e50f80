"""The terms of the prior, chosen so that our answers match the assessments'.

Each stock is fitted once, under wider terms. Its posterior under any others is then those same
draws with new weights, so trying a set of values takes milliseconds.
"""

from typing import Any

import numpy as np
from assessed_stocks import QUANTITIES, WIDEST_RATIO, AssessedStock
from scipy.optimize import minimize
from scipy.special import softmax

import harvestfit
from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.model.distributions import LogT
from harvestfit.model.error import FREEDOM
from harvestfit.model.history import CatchHistory, history_of
from harvestfit.model.learnt import centre, using
from harvestfit.model.terms import ceiling, exploitation, terms_of

_DRAWS = 1500
_WIDE = {
    "MSY": {"centre": -0.05, "by_recent": 0.55, "scale": 0.38},
    "exploitation": {"centre": 0.45, "by_start": 0.4, "by_recent": -0.2, "scale": 0.42},
    "ceiling": {"scale": 0.14},
}
_PULL = 0.2  # The sd of a penalty that keeps the terms where the wide fits have draws.


def fit_widely(assessed: AssessedStock, read_directly: dict[str, Any]) -> dict[str, Any]:
    """Return what the terms read from each draw, and each draw's log gap from the assessment."""
    stock = assessed.stock(ess=800, model={"error": False})
    with using(read_directly | _WIDE), np.errstate(divide="ignore"):
        fit = harvestfit.fit(stock)
        draws = fit.draws.select(evenly_spaced(len(fit.draws), _DRAWS))
        log_prior = sum(term.log_density(draws) for term in terms_of(stock))
        history, ours = history_of(stock.catch), fit.estimates(draws)
        gaps = np.log([ours[name] / assessed.theirs[name] for name in QUANTITIES])
    return {
        "start": [history.start],
        "recent": [history.recent],
        "MSY": np.log(draws.dynamics.msy / history.typical),
        "exploitation": exploitation.log_exploitation(draws),
        "ceiling": ceiling.mean_square_excess(draws),
        "log_prior": log_prior,
        "gaps": gaps.clip(-WIDEST_RATIO, WIDEST_RATIO),
    }


def _weights(fits: dict[str, Floats], terms: dict[str, Any]) -> Floats:
    history = CatchHistory(1.0, fits["start"], fits["recent"])
    logs = -0.5 * fits["ceiling"] / terms["ceiling"]["scale"] ** 2 - fits["log_prior"]
    for name in ("MSY", "exploitation"):
        logs += LogT(centre(terms[name], history), terms[name]["scale"]).log_density(fits[name])
    return softmax(logs, axis=1)


def _terms_at(steps: Floats) -> dict[str, Any]:
    """Return the wide terms, moved by these steps. A scale moves on its log."""
    step = iter(steps)
    return {
        name: {
            k: v * np.exp(next(step)) if k == "scale" else v + next(step) for k, v in term.items()
        }
        for name, term in _WIDE.items()
    }


def _best_terms(fits: dict[str, Floats]) -> dict[str, Any]:
    """Maximise the log density that our answers, blurred by t errors, give the assessments'."""
    known, gaps = np.isfinite(fits["gaps"][:, :, 0]), np.nan_to_num(fits["gaps"])
    count = sum(map(len, _WIDE.values()))
    steps, blur = np.zeros(count), np.log([0.3, 0.3, 0.4])

    def densities(log_scales: Floats) -> Floats:
        z = gaps * np.exp(-log_scales)[:, None]
        return (1 + z * z / FREEDOM) ** (-(FREEDOM + 1) / 2) * np.exp(-log_scales)[:, None]

    def loss(weights: Floats, density: Floats) -> float:
        return -np.log(np.einsum("sd,sqd->sq", weights, density))[known].sum()

    for _ in range(2):  # The terms and the blur are fitted in turn.
        steps = minimize(
            lambda x, density: loss(_weights(fits, _terms_at(x)), density) + x @ x / (2 * _PULL**2),
            steps,
            args=(densities(blur),),
            method="L-BFGS-B",
            tol=1e-4,
        ).x
        weights = _weights(fits, _terms_at(steps))
        blur = minimize(
            lambda x, w: loss(w, densities(x)), blur, args=(weights,), method="L-BFGS-B", tol=1e-4
        ).x
    return _terms_at(steps)


def learn(fitted: list[dict[str, Any]]) -> dict[str, Any]:
    return _best_terms({name: np.array([each[name] for each in fitted]) for name in fitted[0]})
