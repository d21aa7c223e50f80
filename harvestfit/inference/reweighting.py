"""A fit's posterior under other priors, by weighting its draws anew in place of a refit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.distributions import Implied, LogNormal, LogT
from harvestfit.model.draws import Draws
from harvestfit.model.priors import msy_prior, priors_of
from harvestfit.model.terms import exploitation, msy

_LEAST_WEIGHTED_DRAWS = 50


@dataclass(frozen=True, eq=False)
class PriorAndDraws:
    """A prior on the log of a quantity, and the posterior draws of that log."""

    name: str
    prior: LogNormal | LogT
    logs: Floats

    def weights_if_moved(self, sds: float) -> Floats:
        """Return each draw's weight under the prior moved up by so many of its sd."""
        moved = replace(self.prior, mean=self.prior.mean + sds * self.prior.sd)
        return np.exp(moved.log_density(self.logs) - self.prior.log_density(self.logs))


def size_and_growth_priors(fit: Fit) -> Iterator[PriorAndDraws]:
    """Yield the priors on r, on K or MSY or both, and on the first B/K."""
    priors, draws = priors_of(fit.stock), fit.draws
    for name in ("r", "K", "initial_depletion"):
        if not isinstance(priors[name], Implied):
            yield PriorAndDraws(name, priors[name], np.log(draws.values[name]))
    if prior := msy_prior(fit.stock):
        logs = msy.log_msy(draws, prior.source != "settings") + math.log(fit.stock.largest_catch)
        yield PriorAndDraws("MSY", prior, logs)


def resampled(fit: Fit, weights: Floats) -> Draws | None:
    """Return draws in proportion to the weights, or ``None`` if too few carry them."""
    if fit.effective_draws * weights.mean() ** 2 / np.mean(weights**2) < _LEAST_WEIGHTED_DRAWS:
        return None
    shares = (np.arange(len(weights)) + 0.5) / len(weights)
    return fit.draws.select(np.searchsorted(np.cumsum(weights) / weights.sum(), shares))


def exploitation_pull(fit: Fit, term: exploitation.ExploitationTerm) -> float:
    """Return the share of a change in the assumed past fishing that reaches its estimate.

    The prior is moved one sd each way, by reweighting. Lighter fishing for the same catches means
    a larger MSY, so the learnt prior on MSY moves too.
    """
    terms: list[tuple[Any, int]] = [(term, 1)]
    if (of_msy := msy.term(fit.stock)) and of_msy.prior.source != "settings":
        terms.append((of_msy, -1))
    logs, means = exploitation.log_exploitation(fit.draws), []
    for step in (-term.prior.sd, term.prior.sd):
        log_weights = np.zeros(len(fit.draws))
        for each, sign in terms:
            moved = replace(each, prior=replace(each.prior, mean=each.prior.mean + sign * step))
            log_weights += moved.log_density(fit.draws) - each.log_density(fit.draws)
        means.append(np.average(logs, weights=np.exp(log_weights)))
    return float((means[1] - means[0]) / (2 * term.prior.sd))
