"""Priors on one parameter. Each is a density on an unbounded scale, on which the sampler moves.

``value`` turns a point of that scale into the parameter. ``source`` says where the prior came
from: ``settings``, ``preset``, ``learnt``, ``default``, or the setting that it follows from.
"""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, ClassVar, Self

import numpy as np

from harvestfit.arrays import Floats

Size = int | tuple[int, ...]
_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Normal:
    """A normal density. Each subclass says how the parameter follows from it."""

    mean: float
    sd: float
    source: str = "default"

    def value(self, x: Floats) -> Floats:
        return x

    def log_density(self, x: Floats) -> Floats:
        return -0.5 * ((x - self.mean) / self.sd) ** 2 - (math.log(self.sd) + _LOG_ROOT_2PI)

    def starts(self, rng: np.random.Generator, size: Size) -> Floats:
        """Return points for the sampler to start from."""
        return rng.normal(self.mean, self.sd, size)

    def describe(self) -> dict[str, Any]:
        """Return the prior as the summary holds it."""
        return {"mean": self.mean, "sd": self.sd, "source": self.source}


class LogNormal(Normal):
    """A prior on a positive parameter, whose log is normal."""

    @classmethod
    def around(cls, median: float, log_sd: float, source: str = "default") -> Self:
        return cls(math.log(median), log_sd, source)

    def relative_to(self, unit: float) -> Self:
        """Return the prior of the parameter over ``unit``, rounded so that units leave no trace."""
        return replace(self, mean=round(self.mean - math.log(unit), 9), sd=round(self.sd, 9))

    def value(self, x: Floats) -> Floats:
        return np.exp(x)

    def describe(self) -> dict[str, Any]:
        return {"median": math.exp(self.mean), "log_sd": self.sd, "source": self.source}


class FadingLogNormal(LogNormal):
    """A lognormal that fades out above 1, for the first B/K.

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

    def starts(self, rng: np.random.Generator, size: Size) -> Floats:
        return -np.abs(super().starts(rng, size))

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"fade_above_1": self.FADE}


class FlooredLogNormal(LogNormal):
    """A lognormal cut off below a floor. The sampler moves the log of the excess over it."""

    FLOOR: ClassVar[float] = 0.02

    def value(self, x: Floats) -> Floats:
        return np.exp(x) + self.FLOOR

    def log_density(self, x: Floats) -> Floats:
        log_value = np.log(self.value(x))
        return super().log_density(log_value) + x - log_value


class Implied(LogNormal):
    """A prior flat on the log, for a parameter that a term of the prior constrains instead.

    The mean and sd are about what that term implies. The sampler starts from them.
    """

    def log_density(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"implied": True}


class FlatBelowOne(Implied):
    """A prior on the first B/K that is flat on the log, and fades out above 1."""

    def log_density(self, x: Floats) -> Floats:
        return -0.5 * (np.maximum(x, 0.0) / FadingLogNormal.FADE) ** 2


@dataclass(frozen=True)
class Flat(Implied):
    """A prior that is flat from ``low`` to ``high``, and fades out within a few percent of them."""

    low: float = 0.0
    high: float = 1.0
    EDGE: ClassVar[float] = 0.03  # The log sd of the half-normal beyond each bound.

    @classmethod
    def between(cls, low: float, high: float) -> Self:
        """Return the prior. Its mean and sd are of a wider lognormal, which guides the sampler."""
        logs = np.log(np.linspace(low, high, 101))
        return cls(float(np.median(logs)), 1.5 * float(logs.std()), "settings", low, high)

    def log_density(self, x: Floats) -> Floats:
        inside = np.clip(x, math.log(self.low), math.log(self.high))
        return x - math.log(self.high - self.low) - 0.5 * ((x - inside) / self.EDGE) ** 2

    def starts(self, rng: np.random.Generator, size: Size) -> Floats:
        return np.log(rng.uniform(self.low, self.high, size))

    def describe(self) -> dict[str, Any]:
        return LogNormal.describe(self) | {"flat_from": self.low, "flat_to": self.high}


@dataclass(frozen=True)
class LogT:
    """A prior whose log is Student's t. Its long tails let clear data overrule it."""

    mean: Any
    sd: Any
    source: str = "learnt"
    FREEDOM: ClassVar[int] = 5

    def log_density(self, x: Floats) -> Floats:
        n, z = self.FREEDOM, (x - self.mean) / self.sd
        height = math.lgamma((n + 1) / 2) - math.lgamma(n / 2) - 0.5 * math.log(n * math.pi)
        return height - np.log(self.sd) - (n + 1) / 2 * np.log1p(z * z / n)

    def describe(self) -> dict[str, Any]:
        shape = {"median": math.exp(self.mean), "log_sd": self.sd}
        return shape | {"degrees_of_freedom": self.FREEDOM, "source": self.source}


class TanhNormal(Normal):
    """A prior on a correlation, whose inverse hyperbolic tangent is normal."""

    def value(self, x: Floats) -> Floats:
        return np.tanh(x)

    def describe(self) -> dict[str, Any]:
        return {"atanh_mean": self.mean, "atanh_sd": self.sd, "source": self.source}


@dataclass(frozen=True)
class GammaPrecision:
    """JABBA's prior on an sd: 1 / sd² is gamma, with a soft wall above ``cap``."""

    shape: float
    rate: float
    cap: float
    typical: float
    source: str = "preset"

    def value(self, x: Floats) -> Floats:
        return np.exp(x)

    def log_density(self, x: Floats) -> Floats:
        over = np.maximum(x - math.log(self.cap), 0.0)
        return -2 * self.shape * x - self.rate * np.exp(-2 * x) - 500 * over**2

    def starts(self, rng: np.random.Generator, size: Size) -> Floats:
        """Start near the ``typical`` sd, since the prior itself can be too wide to start from."""
        return rng.normal(math.log(self.typical), 0.5, size)

    def describe(self) -> dict[str, Any]:
        return {"gamma_shape": self.shape, "gamma_rate": self.rate, "source": self.source}


Distribution = Normal | GammaPrecision


def described_density(prior: dict[str, Any], values: Floats) -> Floats:
    """Return the density of log ``values`` under a lognormal prior that ``describe`` gave."""
    if prior.get("degrees_of_freedom"):
        return np.exp(LogT(math.log(prior["median"]), prior["log_sd"]).log_density(np.log(values)))
    if "flat_from" in prior:
        return np.exp(
            Flat.between(prior["flat_from"], prior["flat_to"]).log_density(np.log(values))
        )
    kind = FadingLogNormal if prior.get("fade_above_1") else LogNormal
    return np.exp(kind.around(prior["median"], prior["log_sd"]).log_density(np.log(values)))
