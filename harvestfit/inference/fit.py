"""The state-space fit of a stock, and everything that is read from its draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats, labelled, quantile_table, quantiles, rounded
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.covariates import forcing_of
from harvestfit.model.draws import Draws
from harvestfit.model.dynamics import StockState
from harvestfit.model.error import track_record, with_errors_applied, without_errors
from harvestfit.model.observation import links_of, stated_variances
from harvestfit.model.priors import depletion_priors, priors_of
from harvestfit.model.terms import terms_of
from harvestfit.seeds import stream
from harvestfit.stock import Stock

if TYPE_CHECKING:
    import xarray


_OPTIONAL = ("shape", "catch_multiplier")
"""Parameters that are reported only where they are estimated."""


@dataclass(frozen=True)
class Sampling:
    """How the sampler fared. ``mean_log_prob`` is by ensemble."""

    convergence: Convergence
    converged: bool
    mean_log_prob: list[float]
    log_evidence: float
    evaluations: int


@dataclass(frozen=True, eq=False)
class WarmStart:
    """Some points of a finished fit, for a fit of much the same stock to start from."""

    columns: dict[tuple[str, str | None], Floats]
    catch_unit: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A stock's posterior. ``summary()`` and ``posterior`` are its public parts.

    ``sampling`` is ``None`` for a stock from parameters, whose draws are from its priors.
    """

    stock: Stock
    sampled: Draws
    chains: int
    sampling: Sampling | None = None
    warm_start: WarmStart | None = None

    def __repr__(self) -> str:
        span, msy = f"{self.years[0]}-{self.years[-1]}", np.median(self.draws.dynamics.msy)
        state = "" if self.converged else ", not converged"
        return f"<Fit of {self.stock.name!r}, {span}: median MSY {msy:.3g}{state}>"

    @cached_property
    def model_only(self) -> Self:
        """The same draws, in the same order, as the model alone gives them."""
        bare = without_errors(self.sampled)
        return self if bare is self.sampled else replace(self, sampled=bare)

    @cached_property
    def every_draw(self) -> Draws:
        """The draws of all ensembles, with the model's error where the fit has it."""
        return with_errors_applied(self.sampled)

    def without_risk_settings(self) -> Self:
        """Return the fit as the checks judge it, so that nothing under ``[risk]`` moves them."""
        return replace(self, stock=self.stock.without_risk_settings())

    def _span(self, chain: int) -> slice:
        length = len(self.sampled) // self.chains
        return slice(chain * length, (chain + 1) * length)

    def _chain(self, chain: int) -> Draws:
        return self.every_draw.select(self._span(chain))

    @property
    def converged(self) -> bool:
        return self.sampling is None or self.sampling.converged

    @property
    def pooled(self) -> bool:
        """Whether all ensembles are used. A pool of scenarios has settled that for each."""
        if self.sampling is None or "scenario" in self.sampled.values:
            return True
        return not self.sampling.convergence.disagree

    @property
    def usable(self) -> slice:
        """Which draws lie behind the results. If ensembles disagree, the likeliest one's alone."""
        if self.sampling is None or self.pooled:
            return slice(None)
        return self._span(int(np.argmax(self.sampling.mean_log_prob)))

    @cached_property
    def draws(self) -> Draws:
        """The draws behind every result."""
        return self.every_draw if self.pooled else self.every_draw.select(self.usable)

    @property
    def effective_draws(self) -> float:
        """How many independent draws they are worth."""
        size = len(self.draws)
        return size if self.sampling is None else min(size, self.sampling.convergence.ess_bulk)

    @property
    def years(self) -> list[int]:
        return self.stock.years.tolist() or [self.stock.advice_year]

    def b_bmsy(self, year: int, draws: Draws | None = None) -> Floats:
        """Return B / Bmsy at the start of the year."""
        return (draws or self.draws).b_bmsy(year - self.years[0])

    def f_fmsy(self, year: int, draws: Draws | None = None) -> Floats:
        """Return F / Fmsy over the year."""
        draws, t = draws or self.draws, year - self.years[0]
        if not self.stock.has_table:
            return np.full(len(draws), np.nan)
        return draws.f_fmsy(t, self.stock.removals[t])

    def start(
        self, year: int, catch_in: Callable[[StockState], float | Floats] | None = None
    ) -> StockState:
        """Return the draws at the start of a year.

        A year with no recorded catch takes ``catch_in`` of its state, or else the interim catch.
        Where the table's last year is such a one, it keeps the process error that was fitted.
        """
        draws, stock = self.draws, self.stock

        def state_at(t: int) -> StockState:
            year, effects = self.years[0] + t, draws.values.get("effect")
            forcing = None if effects is None else forcing_of(stock, effects, year)
            return StockState(draws.dynamics, year, draws.depletion(t), draws.deviation(t), forcing)

        def catch(state: StockState) -> float | Floats:
            if catch_in is not None:
                return catch_in(state)
            goes_on = (stock.settings.catch.until or state.year) >= state.year
            return stock.interim_catch * (draws.values["catch_multiplier"] if goes_on else 1.0)

        t = min(year - self.years[0], len(stock.years))
        state = state_at(t)
        if t == len(stock.years) > stock.catch_years:
            before = state_at(t - 1)
            after = draws.dynamics.under_quota(before.depletion, catch(before))
            state = replace(
                state, depletion=after * np.exp(state.deviation + draws.growth_shift(t - 1))
            )
        rng = stream(stock.settings.seed, "interim")
        while state.year < year:
            state = state.after(catch(state), rng)
        return state

    def log_index(self, index: int, t: int, ends: tuple[Floats, Floats] | None = None) -> Floats:
        """Return the expected log index in year t, from that year's first and last log B / K."""
        draws, timing = self.draws, self.draws.values.get("timing", self._timings)[index]
        first, last = draws.log_depletion[t : t + 2] if ends is None else ends
        log_biomass = self._log_k + (1 - timing) * first + timing * last
        return draws.log_q[index] + draws.beta[index] * log_biomass + t * draws.drift[index]

    def observation_sd(self, index: int, t: int) -> Floats:
        """Return the log sd of an index's error in year t. Later years are like its usual one."""
        variances = self._variances[index]
        stated = variances[t] if t < len(variances) else np.median(variances)
        own, values = (
            self.stock.settings.of_index(self.stock.indices[index].name),
            self.draws.values,
        )
        if "scenario" in values:  # Each draw has its scenario's settings in place of the stock's.
            stated = np.maximum(stated - own.fixed_error**2, 0) + values["fixed_error"][index] ** 2
        weight = values["index_weight"][index] if "scenario" in values else own.weight
        return np.sqrt((stated + self.draws.tau[index] ** 2) / weight)

    @cached_property
    def _timings(self) -> list[float]:
        return [link.timing for link in links_of(self.stock)]

    @cached_property
    def _variances(self) -> Floats:
        return stated_variances(self.stock)

    @cached_property
    def _log_k(self) -> Floats:
        return np.log(self.draws.dynamics.K)

    def estimates(self, draws: Draws | None = None) -> dict[str, Floats]:
        draws = draws or self.draws
        dynamics, last = draws.dynamics, self.years[-1]
        return {
            "r": dynamics.r,
            "K": dynamics.K,
            "MSY": dynamics.msy,
            "Bmsy": dynamics.bmsy,
            "Fmsy": dynamics.fmsy,
            "B_Bmsy": self.b_bmsy(last, draws),
            "F_Fmsy": self.f_fmsy(last, draws),
            "initial_depletion": draws.depletion(0),
            "sigma": dynamics.sigma,
            "rho": dynamics.rho,
        } | {name: draws.values[name] for name in _OPTIONAL if self.varies(name)}

    def varies(self, name: str, row: int | slice = slice(None)) -> bool:
        values = self.sampled.values.get(name)
        return values is not None and bool(np.nanmax(values[row]) > np.nanmin(values[row]))

    def _using(self, index: int) -> NDArray[np.bool_]:
        """Which draws have an index. In a pool, some scenarios may leave it out."""
        return ~np.isnan(self.draws.log_q[index])

    @cached_property
    def trajectory(self) -> dict[str, Floats]:
        """Quantiles of B, B/Bmsy and F/Fmsy, each as (quantile, year)."""
        bmsy = self.draws.dynamics.bmsy
        series = {
            "B": lambda year: self.b_bmsy(year) * bmsy,
            "B_Bmsy": self.b_bmsy,
            "F_Fmsy": self.f_fmsy,
        }
        return {
            name: np.column_stack([quantile_table(of(year)) for year in self.years])
            for name, of in series.items()
        }

    def _index_rows(self) -> Iterator[dict[str, Any]]:
        noise = stream(self.stock.settings.seed, "index").standard_normal(len(self.draws))
        for i, index in enumerate(self.stock.indices):
            for t, year in enumerate(self.years):
                seen = (self.log_index(i, t) + self.observation_sd(i, t) * noise)[self._using(i)]
                yield {
                    "index": index.name,
                    "year": year,
                    "observed": float(index.values[t]),
                    "predicted": labelled(np.exp(quantile_table(seen))),
                }

    def _priors(self) -> dict[str, Any]:
        terms = {term.name: term.describe() for term in terms_of(self.stock)}
        years = {f"depletion[{y}]": p.describe() for y, p in depletion_priors(self.stock).items()}
        return priors_of(self.stock).describe() | years | terms

    def _sampler(self) -> dict[str, Any] | None:
        if self.sampling is None:
            return None
        convergence = self.sampling.convergence
        apart = [] if self.pooled else map(self.estimates, map(self._chain, range(self.chains)))
        return {
            "ess_min": convergence.ess_bulk,
            "ess_tail_min": convergence.ess_tail,
            "rhat_max": convergence.rhat,
            "converged": self.sampling.converged,
            "pooled": self.pooled,
            "ensembles": [{name: quantiles(v) for name, v in each.items()} for each in apart],
            "draws": len(self.sampled),
            "evaluations": self.sampling.evaluations,
        }

    @cached_property
    def _summary(self) -> dict[str, Any]:
        draws, model = self.draws, self.stock.settings.model
        estimates, own = (
            {name: quantiles(values) for name, values in fit.estimates().items()}
            for fit in (self, self.model_only)
        )
        names = list(self.stock.covariates)
        return {
            "model": {
                "growth": model.growth,
                "shape": model.m,
                "dynamics": "discrete" if model.discrete else "continuous",
                "preset": model.preset,
                "error": self.model_only is not self,
            },
            "priors": self.sampling and self._priors(),
            "estimates": estimates,
            "estimates_model_only": own,
            "track_record": track_record(self.stock),
            "covariates": [
                {
                    "covariate": name,
                    "lag": self.stock.settings.covariate[name].lag,
                    "effect": quantiles(draws.values["effect"][c]),
                }
                for c, name in enumerate(names)
            ],
            "indices": [
                {
                    "index": index.name,
                    "q": quantiles(np.exp(draws.log_q[i, self._using(i)])),
                    "tau": quantiles(draws.tau[i, self._using(i)]),
                    "catchability": self.stock.settings.of_index(index.name).catchability,
                }
                | {
                    name: quantiles(draws.values[name][i, self._using(i)])
                    for name in ("creep", "hyperstability")
                    if self.varies(name, i)
                }
                for i, index in enumerate(self.stock.indices)
            ],
            "sampler": self._sampler(),
            "index_fit": list(self._index_rows()),
        }

    def summary(self) -> dict[str, Any]:
        """Return the model, priors, estimates, sampler and index fit, as in ``summary.json``."""
        return dict(rounded(self._summary))

    @property
    def posterior(self) -> "xarray.Dataset":
        """A new copy of every draw. Each chain is one separately started ensemble."""
        from harvestfit.inference.posterior import posterior_of

        return posterior_of(self)
