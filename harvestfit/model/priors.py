"""The priors of the state-space model, from the settings and their defaults."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, ClassVar

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.settings.fitting import Correlation
from harvestfit.settings.values import Prior
from harvestfit.stock import Stock

RESILIENCE = {
    "very low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}
TAU_FLOOR = 0.02
LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Normal:
    """A normal prior on a parameter's sampling scale: its log, or atanh for autocorrelation.

    ``source`` is ``settings``, ``resilience``, ``preset`` or ``default``.
    """

    mean: float
    sd: float
    source: str = "default"

    @classmethod
    def lognormal(cls, median: float, log_sd: float, source: str = "default") -> "Normal":
        return cls(math.log(median), log_sd, source)

    def relative_to(self, unit: float) -> "Normal":
        """Return the prior of the parameter over ``unit``, rounded so that units leave no trace."""
        return Normal(round(self.mean - math.log(unit), 9), round(self.sd, 9), self.source)

    def log_density(self, x: Floats) -> Floats:
        return -0.5 * ((x - self.mean) / self.sd) ** 2 - (math.log(self.sd) + LOG_ROOT_2PI)

    def draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        return rng.normal(self.mean, self.sd, size)


class Ceiled(Normal):
    """A lognormal that fades out above 1.

    Without that, a fall in the index can be read as a stock coming down from twice its capacity,
    which makes a fished stock look unfished.
    """

    FADE: ClassVar[float] = 0.1  # The log sd of the half-normal that multiplies it there.

    def log_density(self, x: Floats) -> Floats:
        both = math.hypot(self.sd, self.FADE)
        below = NormalDist(self.mean, self.sd).cdf(0.0)
        above = self.FADE / both * math.exp(-0.5 * (self.mean / both) ** 2)
        above *= NormalDist().cdf(self.mean * self.FADE / (self.sd * both))
        fading = 0.5 * (np.maximum(x, 0.0) / self.FADE) ** 2
        return super().log_density(x) - fading - math.log(below + above)

    def draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        """Return starting points."""
        return -np.abs(super().draw(rng, size))


@dataclass(frozen=True)
class GammaPrecision:
    """JABBA's prior on a log sd: 1 / sd² is gamma, with a soft wall above ``cap``."""

    shape: float
    rate: float
    cap: float
    typical: float
    source: str = "preset"

    def log_density(self, x: Floats) -> Floats:
        over = np.maximum(x - math.log(self.cap), 0.0)
        return -2 * self.shape * x - self.rate * np.exp(-2 * x) - 500 * over**2

    def draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        """Return starting points. The prior itself can be too wide to start from."""
        return rng.normal(math.log(self.typical), 0.5, size)


@dataclass(frozen=True)
class Floored:
    """A lognormal cut off below ``TAU_FLOOR``, sampled as the log of the excess over it."""

    whole: Normal

    @property
    def source(self) -> str:
        return self.whole.source

    def log_density(self, x: Floats) -> Floats:
        log_tau = np.log(TAU_FLOOR + np.exp(x))
        return self.whole.log_density(log_tau) + x - log_tau

    def draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        """Return starting points."""
        return self.whole.draw(rng, size)


@dataclass(frozen=True)
class PriorSet:
    """Every prior of one fit. ``rho`` is ``None`` where process error is independent."""

    r: Normal
    K: Normal
    depletion: Normal
    sigma: Normal | GammaPrecision
    tau: Floored | GammaPrecision
    rho: Normal | None

    def describe(self) -> dict[str, dict[str, float | str]]:
        """Return the priors as the summary holds them."""
        named = {
            "r": self.r,
            "K": self.K,
            "initial_depletion": self.depletion,
            "sigma": self.sigma,
            "tau": self.tau.whole if isinstance(self.tau, Floored) else self.tau,
        }
        described: dict[str, dict[str, float | str]] = {
            name: {"median": math.exp(prior.mean), "log_sd": prior.sd, "source": prior.source}
            if isinstance(prior, Normal)
            else {"gamma_shape": prior.shape, "gamma_rate": prior.rate, "source": prior.source}
            for name, prior in named.items()
        }
        if isinstance(self.depletion, Ceiled):
            described["initial_depletion"]["fade_above_1"] = Ceiled.FADE
        if self.rho is not None:
            rho = self.rho
            described["rho"] = {"atanh_mean": rho.mean, "atanh_sd": rho.sd, "source": rho.source}
        return described


def described_density(prior: dict[str, Any], values: Floats) -> Floats:
    """Return the density of log ``values`` under a lognormal prior that ``describe`` gave."""
    kind = Ceiled if "fade_above_1" in prior else Normal
    return np.exp(kind.lognormal(prior["median"], prior["log_sd"]).log_density(np.log(values)))


def stated(prior: Prior | None) -> Normal | None:
    return None if prior is None else Normal.lognormal(*prior.lognormal(), source="settings")


def logistic_r(stock: Stock) -> Normal:
    """Return the prior on r as it is stated, which is for logistic growth."""
    priors = stock.settings.priors
    if prior := stated(priors.r):
        return prior
    if priors.resilience is not None:
        return Normal.lognormal(
            *Prior(range=RESILIENCE[priors.resilience]).lognormal(), source="resilience"
        )
    if stock.settings.model.preset:
        return Normal.lognormal(0.2, 0.5, "preset")
    return Normal.lognormal(0.3, 1.0)


def _atanh_rho(stock: Stock) -> Normal | None:
    given = stock.settings.priors.autocorrelation
    if isinstance(given, Correlation):
        return Normal(math.atanh(given.median), given.sd, "settings")
    correlated = not stock.settings.model.preset if given is None else given
    return Normal(0.6, 0.4) if correlated else None


def priors_of(stock: Stock) -> PriorSet:
    """Return the stock's priors. That on r is scaled by m / 2, so Fmsy's is free of the shape."""
    settings, model = stock.settings.priors, stock.settings.model
    r = logistic_r(stock)
    eight_catches = 8 * float(np.nanmax(stock.catch))
    sigma: Normal | GammaPrecision
    tau: Floored | GammaPrecision
    if model.preset:
        capacity = Normal.lognormal(eight_catches, 0.8326, "preset")
        depletion = Normal.lognormal(0.9, 0.2462, "preset")
        sigma = GammaPrecision(4.0, 0.01, cap=0.2, typical=0.06)
        tau = GammaPrecision(0.001, 0.001, cap=1.0, typical=0.15)
    else:
        capacity = Normal.lognormal(eight_catches, 1.0)
        depletion = Ceiled.lognormal(0.6, 0.6)
        sigma = Normal.lognormal(0.16, 0.45)
        tau = Floored(Normal.lognormal(0.12, 1.0))
    stated_tau = stated(settings.observation_error)
    return PriorSet(
        r=Normal(r.mean + math.log(model.m / 2), r.sd, r.source),
        K=stated(settings.K) or capacity,
        depletion=stated(settings.initial_depletion) or depletion,
        sigma=stated(settings.process_error) or sigma,
        tau=Floored(stated_tau) if stated_tau else tau,
        rho=_atanh_rho(stock),
    )
