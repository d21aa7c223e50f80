"""Growth laws F(x), their peaks, and their equilibria under a quota."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from harvestfit.errors import InputError
from harvestfit.theory._arguments import (
    ROUNDING,
    Values,
    checked,
    common_shape,
    finite_array,
    plain,
    require,
)
from harvestfit.theory._roots import boundary

LAWS = {
    "logistic": ("K",),
    "exponential": (),
    "power": ("K", "alpha"),
    "gompertz": ("K",),
    "allee": ("K", "K0"),
}
"""Each growth law, and the parameters that it takes beside r."""


class Equilibria(NamedTuple):
    """A stock above ``threshold`` settles at ``stable``; one below it is lost. NaN if absent."""

    threshold: Values
    stable: Values

    def limit(self, x0: Values) -> Values:
        """Return where a stock that starts at ``x0`` ends, under a law with a peak."""
        x0 = checked("x0", x0)
        fates = [x0 > self.threshold, x0 == self.threshold]
        return plain(np.select(fates, [self.stable, x0], 0.0))


@dataclass(frozen=True, eq=False)
class Growth:
    """A growth law, in the stock's unit per year. Call it for F(x).

    ===========  =========================
    logistic     r x (1 − x/K)
    exponential  r x, with r of any sign
    power        r x^alpha (1 − x/K)
    gompertz     r x ln(K/x)
    allee        r x (x/K0 − 1)(1 − x/K)
    ===========  =========================

    >>> Growth(0.5, 100, "allee", K0=20)([10, 60]).round(2).tolist()
    [-2.25, 24.0]
    """

    r: Values
    K: Values = None
    law: str = "logistic"
    alpha: Values = None
    K0: Values = None

    def __post_init__(self) -> None:
        if self.law not in LAWS:
            raise InputError(f"there is no growth law {self.law!r}; use one of {', '.join(LAWS)}")
        arrays = {"r": (finite_array if self.law == "exponential" else checked)("r", self.r)}
        for name in ("K", "alpha", "K0"):
            value, needed = getattr(self, name), name in LAWS[self.law]
            if needed != (value is not None):
                problem = f"needs {name}" if needed else f"has no {name}; leave it out"
                raise InputError(f"the {self.law} law {problem}")
            if needed:
                arrays[name] = checked(name, value)
        shape = common_shape(arrays)
        for name, array in arrays.items():
            object.__setattr__(self, name, plain(np.broadcast_to(array, shape)))
        if self.law == "allee":
            require(np.less(self.K0, self.K), "K0 must be below K", self.K0)

    def __call__(self, x: Values) -> Values:
        x, r, K = np.asarray(x, dtype=float), self.r, self.K
        match self.law:
            case "exponential":
                return plain(r * x)
            case "power":
                return plain(r * x**self.alpha * (1 - x / K))
            case "gompertz":
                return plain(r * x * (np.log(K) - np.log(np.where(x > 0, x, K))))
            case "allee":
                return plain(r * x * (x / self.K0 - 1) * (1 - x / K))
        return plain(r * x * (1 - x / K))

    @property
    def peak(self) -> Values:
        """The stock at which growth is greatest."""
        K, K0 = self.K, self.K0
        match self.law:
            case "exponential":
                return plain(np.where(self.r > 0, np.inf, 0.0))
            case "power":
                return self.alpha * K / (self.alpha + 1)
            case "gompertz":
                return K / np.e
            case "allee":
                return (K + K0 + (K * K - K * K0 + K0 * K0) ** 0.5) / 3
        return K / 2

    def max_safe_quota(self, x0: Values) -> Values:
        """Return the largest quota that ``x0`` survives; NaN if it dwindles even unharvested."""
        x0 = checked("x0", x0)
        quota = self(np.minimum(x0, self.peak))
        dwindles = (quota < 0) | (self.r < 0)
        return plain(np.where(dwindles, np.nan, quota))

    def quota_equilibria(self, h: Values) -> Equilibria:
        """Return the roots of F = h on either side of the peak.

        >>> [round(x, 2) for x in Growth(0.5, 100, "gompertz").quota_equilibria(10)]
        [7.87, 77.17]
        """
        h = checked("h", h)
        if self.law == "exponential":
            threshold = h / np.where(self.r > 0, self.r, np.nan)
            return Equilibria(plain(threshold), plain(threshold * np.nan))
        peak = self.peak
        lower = boundary(lambda x: self(x) < h, self.K0 if self.law == "allee" else 0.0, peak)
        upper = boundary(lambda x: self(x) >= h, peak, self.K)
        spare = 1 - h / self(peak)
        regimes = [spare > ROUNDING, spare >= -ROUNDING]
        return Equilibria(*(plain(np.select(regimes, [x, peak], np.nan)) for x in (lower, upper)))


def msy_stock(
    r: Values, K: Values, law: str = "logistic", *, alpha: Values = None, K0: Values = None
) -> Values:
    """Return the stock at which growth peaks: K/2 for the logistic, K/e for Gompertz.

    >>> msy_stock(0.08, 400_000)
    200000.0
    """
    return Growth(r, K, law, alpha, K0).peak


def msy(
    r: Values, K: Values, law: str = "logistic", *, alpha: Values = None, K0: Values = None
) -> Values:
    """Return the maximum sustainable yield per year: rK/4 for the logistic, rK/e for Gompertz.

    >>> msy(0.08, 400_000), round(msy(0.5, 100, "gompertz"), 2)
    (8000.0, 18.39)
    """
    growth = Growth(r, K, law, alpha, K0)
    return growth(growth.peak)
