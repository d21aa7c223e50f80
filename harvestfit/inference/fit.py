"""The state-space fit of a stock, and everything that is read from its draws."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from harvestfit.arrays import Floats, labelled, quantile_table, quantiles, rounded
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.model.dynamics import Dynamics, StockState
from harvestfit.model.observation import links_of, stated_variances
from harvestfit.model.priors import PriorSet
from harvestfit.seeds import stream
from harvestfit.stock import Stock

if TYPE_CHECKING:
    import xarray

    from harvestfit.inference.state_space import Landmark


@dataclass(frozen=True, eq=False)
class Draws:
    """Draws of one stock. ``log_depletion`` is (year, draw), and runs to the year after the last.

    ``log_q`` and ``tau`` are (index, draw). A stock from parameters has one year and no index.
    """

    dynamics: Dynamics
    log_depletion: Floats
    log_q: Floats
    tau: Floats

    def depletion(self, t: int) -> Floats:
        return np.exp(self.log_depletion[t], dtype=float)

    def select(self, chosen: slice) -> "Draws":
        d = self.dynamics
        return Draws(
            Dynamics(d.r[chosen], d.K[chosen], d.sigma[chosen], d.rho[chosen], d.shape, d.discrete),
            self.log_depletion[:, chosen],
            self.log_q[:, chosen],
            self.tau[:, chosen],
        )


@dataclass(frozen=True)
class Sampling:
    """How the draws were come by."""

    priors: PriorSet
    convergence: Convergence
    converged: bool
    mean_log_prob: tuple[float, ...]
    log_evidence: float
    evaluations: int
    landmark: "Landmark"


@dataclass(frozen=True, eq=False)
class Fit:
    """A stock's posterior. ``summary()`` and ``posterior`` are its public parts.

    ``sampling`` is ``None`` for a stock from parameters, whose draws are from its priors.
    """

    stock: Stock
    every_draw: Draws
    chains: int
    sampling: Sampling | None = None

    def _chain(self, chain: int) -> Draws:
        length = len(self.every_draw.dynamics) // self.chains
        return self.every_draw.select(slice(chain * length, (chain + 1) * length))

    @property
    def converged(self) -> bool:
        return self.sampling is None or self.sampling.converged

    @property
    def pooled(self) -> bool:
        return self.sampling is None or not self.sampling.convergence.disagree

    @property
    def draws(self) -> Draws:
        """The draws behind every result. If ensembles disagree, the likeliest one's alone."""
        if self.sampling is None or self.pooled:
            return self.every_draw
        return self._chain(int(np.argmax(self.sampling.mean_log_prob)))

    @property
    def effective_draws(self) -> float:
        """How many independent draws they are worth."""
        size = len(self.draws.dynamics)
        return size if self.sampling is None else min(size, self.sampling.convergence.ess_bulk)

    @property
    def years(self) -> list[int]:
        return self.stock.years.tolist() or [self.stock.advice_year]

    def b_bmsy(self, year: int, draws: Draws | None = None) -> Floats:
        """Return B / Bmsy at the start of the year."""
        draws = draws or self.draws
        return draws.depletion(year - self.years[0]) / draws.dynamics.msy_depletion

    def f_fmsy(self, year: int, draws: Draws | None = None) -> Floats:
        """Return F / Fmsy over the year."""
        draws, t = draws or self.draws, year - self.years[0]
        if not self.stock.has_table:
            return np.full(len(draws.dynamics), np.nan)
        ends = draws.depletion(t), draws.depletion(t + 1)
        return draws.dynamics.fishing_rate(self.stock.removals[t], *ends) / draws.dynamics.fmsy

    def start(self, year: int) -> StockState:
        """Return the draws at the start of a year. Years after the table take the interim catch."""
        draws = self.draws
        t = min(year - self.years[0], len(self.stock.years))
        depletion = draws.depletion(t)
        deviation = np.zeros_like(depletion)
        if t > 0:
            expected = draws.dynamics.under_quota(
                draws.depletion(t - 1), self.stock.removals[t - 1]
            )
            alive = expected > 0
            deviation[alive] = np.log(depletion[alive] / expected[alive])
        start = StockState(draws.dynamics, self.years[0] + t, depletion, deviation)
        rng = stream(self.stock.settings.seed, "interim")
        while start.year < year:
            start = start.after(self.stock.interim_catch, rng)
        return start

    def log_index(self, index: int, t: int, ends: tuple[Floats, Floats] | None = None) -> Floats:
        """Return the expected log index in year t, from that year's first and last log B / K."""
        draws, link = self.draws, links_of(self.stock)[index]
        first, last = draws.log_depletion[t : t + 2] if ends is None else ends
        log_biomass = self._log_k + (1 - link.timing) * first + link.timing * last
        return draws.log_q[index] + link.beta * log_biomass + t * link.drift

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
        }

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
        draws, variances = self.draws, stated_variances(self.stock)
        noise = stream(self.stock.settings.seed, "index").standard_normal(len(draws.dynamics))
        for i, index in enumerate(self.stock.indices):
            for t, year in enumerate(self.years):
                error = np.sqrt(variances[i, t] + draws.tau[i] ** 2) * noise
                yield {
                    "index": index.name,
                    "year": year,
                    "observed": float(index.values[t]),
                    "predicted": labelled(np.exp(quantile_table(self.log_index(i, t) + error))),
                }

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
            "draws": len(self.every_draw.dynamics),
            "evaluations": self.sampling.evaluations,
        }

    @cached_property
    def _summary(self) -> dict[str, Any]:
        draws, model = self.draws, self.stock.settings.model
        estimates = {name: quantiles(values) for name, values in self.estimates().items()}
        return {
            "model": {
                "growth": model.growth,
                "shape": model.m,
                "dynamics": "discrete" if model.discrete else "continuous",
                "preset": model.preset,
            },
            "priors": self.sampling and self.sampling.priors.describe(),
            "estimates": estimates,
            "indices": [
                {
                    "index": index.name,
                    "q": quantiles(np.exp(draws.log_q[i])),
                    "tau": quantiles(draws.tau[i]),
                    "catchability": self.stock.settings.of_index(index.name).catchability,
                }
                for i, index in enumerate(self.stock.indices)
            ],
            "sampler": self._sampler(),
            "index_fit": list(self._index_rows()),
        }

    def summary(self) -> dict[str, Any]:
        """Return the model, priors, estimates, sampler and index fit, as in ``summary.json``."""
        return dict(rounded(self._summary))

    @cached_property
    def posterior(self) -> "xarray.Dataset":
        """Every draw, by chain and draw. Each chain is one separately started ensemble."""
        import xarray

        draws, years = self.every_draw, self.years
        length = len(draws.dynamics) // self.chains

        def variable(values: Floats, *more: str) -> tuple[tuple[str, ...], Floats]:
            return ("chain", "draw", *more), values.T.reshape(
                self.chains, length, *values.shape[:-1]
            )

        biomass = np.exp(draws.log_depletion[: len(years)], dtype=float)
        biomass *= draws.dynamics.K
        variables = {name: variable(values) for name, values in self.estimates(draws).items()}
        variables["B"] = variable(biomass, "year")
        coords: dict[str, Any] = {"chain": range(self.chains), "draw": range(length), "year": years}
        if self.stock.has_table:
            variables["q"] = variable(np.exp(draws.log_q), "index")
            variables["tau"] = variable(draws.tau, "index")
            coords["index"] = [index.name for index in self.stock.indices]
        else:
            del variables["F_Fmsy"]
        return xarray.Dataset(variables, coords)
