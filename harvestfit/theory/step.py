"""The growth step, written once for theory, fitting and projection.

Everything here is scalar and compiled. ``u`` is the stock as a share of K, ``removal`` is a yearly
quota as a share of K, ``rate`` is the fishing rate F, and ``shape`` is the Pella–Tomlinson m (2 is
logistic, 1 is Fox). The page's ``projection.js`` repeats it; both must give tests/report/steps.csv.
"""

import math
from typing import Any

import numpy as np

from harvestfit.compiled import kernel

LOGISTIC = 2.0
FOX = 1.0


@kernel
def quota_map(r: float, removal: float, years: float) -> tuple[float, float, float, float]:
    """Return (a, b, c, d) such that logistic growth under a quota takes u to (au + b) / (cu + d).

    The stock dies on the way if au + b <= 0. One formula holds below, at and above MSY. Keep
    r * years below about 20, where tanh starts to round to 1.
    """
    tau = r * years
    eta = removal / r
    gap = 0.25 - eta
    w = math.sqrt(abs(gap))
    if gap > 0.0:
        cosine, sine = 1.0, math.tanh(w * tau) / w
    elif gap == 0.0:
        cosine, sine = 1.0, tau
    elif w * tau < math.pi:
        cosine, sine = math.cos(w * tau), math.sin(w * tau) / w
    else:
        return 0.0, -1.0, 0.0, 1.0
    return cosine + 0.5 * sine, -eta * sine, sine, cosine - 0.5 * sine


@kernel
def quota_step(u: float, r: float, removal: float, years: float) -> float:
    """Return the logistic stock after ``years`` of a constant quota: exact, and 0 once dead."""
    substeps = max(1, math.ceil(r * years / 2.0))
    a, b, c, d = quota_map(r, removal, years / substeps)
    for _ in range(substeps):
        top = a * u + b
        if top <= 0.0:
            return 0.0
        previous, u = u, top / (c * u + d)
        if u == previous:
            break
    return u


@kernel
def rate_step(u: float, r: float, rate: float, years: float) -> float:
    """Return the logistic stock after ``years`` of a constant removal rate: exact."""
    if u <= 0.0:
        return 0.0
    net = r - rate
    if net > 0.0:
        return u / (math.exp(-net * years) - r * u * math.expm1(-net * years) / net)
    growth = years if net == 0.0 else math.expm1(net * years) / net
    return u * math.exp(net * years) / (1.0 + r * u * growth)


@kernel
def per_capita(u: float, r: float, shape: float) -> float:
    """Return Pella–Tomlinson growth per unit of stock, r (1 - u^(m-1)) / (m - 1), for u > 0."""
    if shape == LOGISTIC:
        return r * (1.0 - u)
    if shape == FOX:
        return -r * math.log(u)
    return -r * math.expm1((shape - 1.0) * math.log(u)) / (shape - 1.0)


@kernel
def _flow(u: float, r: float, shape: float, removal: float, rate: float) -> tuple[float, float]:
    """Return du/dt and its derivative in u. Below zero only the quota acts."""
    if u <= 0.0:
        return -removal, 0.0
    growth = per_capita(u, r, shape)
    return u * (growth - rate) - removal, shape * growth - r - rate


@kernel
def integrate_year(
    u: float, r: float, shape: float, removal: float, rate: float
) -> tuple[float, float, float]:
    """Return the stock after a year, its derivative in u, and the year's mean stock.

    Runge–Kutta, for the shapes that have no closed form. An emptied stock comes out negative,
    by the part of the quota that was not there.
    """
    stiffness = abs(_flow(u, r, shape, removal, rate)[1])
    # Below Fox's shape, the flow stiffens fast as the stock falls within the year.
    substeps = min(64, max(1, math.ceil((8.0 if shape < FOX else 2.0) * max(r, stiffness))))
    h = 1.0 / substeps
    stretch = 0.0
    mean = 0.0
    for _ in range(substeps):
        k1, s1 = _flow(u, r, shape, removal, rate)
        k2, s2 = _flow(u + 0.5 * h * k1, r, shape, removal, rate)
        k3, s3 = _flow(u + 0.5 * h * k2, r, shape, removal, rate)
        k4, s4 = _flow(u + h * k3, r, shape, removal, rate)
        mean += h * (u + h * (k1 + k2 + k3) / 6.0)
        u += h * (k1 + 2.0 * (k2 + k3) + k4) / 6.0
        stretch += h * (s1 + 2.0 * (s2 + s3) + s4) / 6.0
    return u, math.exp(stretch), mean


@kernel
def discrete_year(u: float, r: float, shape: float, removal: float) -> tuple[float, float]:
    """Return stock + growth - catch, which may be negative, and its derivative in u."""
    change, slope = _flow(u, r, shape, removal, 0.0)
    return u + change, 1.0 + slope


@kernel
def quota_year(u: float, r: float, shape: float, discrete: bool, removal: float) -> float:
    """Return the stock after one year's quota, under any growth law; 0 once dead."""
    if u <= 0.0:
        return 0.0
    if discrete:
        return max(discrete_year(u, r, shape, removal)[0], 0.0)
    if shape == LOGISTIC:
        return quota_step(u, r, removal, 1.0)
    return max(integrate_year(u, r, shape, removal, 0.0)[0], 0.0)


@kernel
def rate_year(u: float, r: float, shape: float, discrete: bool, rate: float) -> tuple[float, float]:
    """Return the stock after one year at a removal rate, and the catch as a share of K."""
    if u <= 0.0:
        return 0.0, 0.0
    if discrete:
        grown = max(discrete_year(u, r, shape, 0.0)[0], 0.0)
        taken = min(rate * u, grown)
        return grown - taken, taken
    if shape == LOGISTIC:
        after = rate_step(u, r, rate, 1.0)
        if after <= 0.0:
            return 0.0, u
        # d(log u)/dt = r - rate - r u, so the year's mean u follows from the two ends.
        return after, max(rate * (r - rate - math.log(after / u)) / r, 0.0)
    after, _, mean = integrate_year(u, r, shape, 0.0, rate)
    return max(after, 0.0), rate * max(mean, 0.0)


def msy_depletion(shape: Any) -> Any:
    """Return Bmsy / K, for one shape or for an array of them."""
    if np.ndim(shape) == 0:
        return 1.0 / math.e if shape == FOX else float(shape ** (-1.0 / (shape - 1.0)))
    excess = np.where(shape == FOX, 1e-300, shape - 1.0)
    return np.exp(-np.log1p(excess) / excess)
