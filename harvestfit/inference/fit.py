"""The state-space fit of a stock, and everything that is read from its draws."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from harvestfit.arrays import Floats, quantile_table, rounded
from harvestfit.inference import summary
from harvestfit.inference.posterior import estimates_of, f_fmsy_in, posterior_of, years_of
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.covariates import forcing_of
from harvestfit.model.draws import Draws
from harvestfit.model.error import track_record, with_errors_applied, without_errors
from harvestfit.model.observation import IndexModel
from harvestfit.model.state import StockState
from harvestfit.seeds import stream
from harvestfit.stock import Stock

if TYPE_CHECKING:
    import xarray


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
    shape: float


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
        return years_of(self.stock)

    def b_bmsy(self, year: int) -> Floats:
        """Return B / Bmsy at the start of the year."""
        return self.draws.b_bmsy(year - self.years[0])

    def f_fmsy(self, year: int) -> Floats:
        """Return F / Fmsy over the year."""
        return f_fmsy_in(self.stock, self.draws, year - self.years[0])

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
            deviation = self.model_only.draws.deviation(t)  # The model's error is no process error.
            return StockState(draws.dynamics, year, draws.depletion(t), deviation, forcing)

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

    @cached_property
    def _index_model(self) -> IndexModel:
        return IndexModel(self.stock, self.draws)

    def log_index(self, index: int, t: int) -> Floats:
        """Return the expected log of an index in year t, counted from 0."""
        return self._index_model.log_mean(index, t)

    def observation_sd(self, index: int, t: int) -> Floats:
        """Return the log sd of an index's error in year t, counted from 0."""
        return self._index_model.sd(index, t)

    def forecast(self, catch: float) -> dict[str, float]:
        """Return each index's median log value in the year after the last, if it has this catch.

        Draws that the catch would empty are left out, and with none left there is no forecast.
        """
        start = self.start(self.years[-1] + 1)
        end = start.after(catch, stream(self.stock.settings.seed, "hindcast"))
        alive = end.depletion > 0
        ends = np.log(start.depletion), np.log(np.where(alive, end.depletion, 1.0))
        return {
            each.name: float(np.median(self._index_model.log_mean(i, len(self.years), ends)[alive]))
            for i, each in enumerate(self.stock.indices)
            if alive.any()
        }

    def estimates(self, draws: Draws | None = None) -> dict[str, Floats]:
        """Return the draws of each reported quantity, from this fit's draws or from others."""
        return estimates_of(self.stock, draws or self.draws)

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

    def _sampler(self) -> dict[str, Any] | None:
        if self.sampling is None:
            return None
        convergence = self.sampling.convergence
        apart = [self._chain(chain) for chain in range(0 if self.pooled else self.chains)]
        return {
            "ess_min": convergence.ess_bulk,
            "ess_tail_min": convergence.ess_tail,
            "rhat_max": convergence.rhat,
            "converged": self.sampling.converged,
            "pooled": self.pooled,
            "ensembles": [summary.estimate_quantiles(self.stock, each) for each in apart],
            "draws": len(self.sampled),
            "evaluations": self.sampling.evaluations,
        }

    @cached_property
    def _summary(self) -> dict[str, Any]:
        stock, draws, model = self.stock, self.draws, self.stock.settings.model
        return {
            "model": {
                "growth": model.growth,
                "shape": model.m,
                "dynamics": "discrete" if model.discrete else "continuous",
                "preset": model.preset,
                "error": self.model_only is not self,
            },
            "priors": self.sampling and summary.described_priors(stock),
            "estimates": summary.estimate_quantiles(stock, draws),
            "estimates_model_only": summary.estimate_quantiles(stock, self.model_only.draws),
            "track_record": track_record(stock, draws),
            "covariates": list(summary.covariate_rows(stock, draws)),
            "indices": list(summary.index_rows(stock, draws)),
            "sampler": self._sampler(),
            "index_fit": list(summary.index_fit_rows(stock, draws)),
        }

    def summary(self) -> dict[str, Any]:
        """Return the model, priors, estimates, sampler and index fit, as in ``summary.json``."""
        return dict(rounded(self._summary))

    @property
    def posterior(self) -> "xarray.Dataset":
        """A new copy of every draw. Each chain is one separately started ensemble."""
        return posterior_of(self.stock, self.every_draw, self.chains)
