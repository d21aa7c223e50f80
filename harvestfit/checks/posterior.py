"""Checks on the posterior: has it converged, is it precise, and did the data shape it?"""

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.checks.check import Check, Result, grade, reason
from harvestfit.inference.fit import Fit, Sampling

_MIN_ESS = 400
# Where each check warns, and where it fails.
_EXTRAPOLATION = 1.0, 1.5
_MSY_RATIO = 8.0, 25.0
_STATUS_RATIO = 15.0, 50.0
_PRIOR_SHARE = 0.25, 0.4


def convergence(sampling: Sampling) -> Check:
    found = sampling.convergence
    result: Result = "pass" if found.reaches(_MIN_ESS) else "fail"
    case = "apart" if found.disagree else result
    said = reason("convergence", case, rhat=found.rhat, ess=found.ess)
    return Check("convergence", result, found.rhat, said, {"ess": found.ess})


def extrapolation(fit: Fit) -> Check:
    """Is MSY far above every catch ever taken, so that no year has put it to the test?"""
    ratio = float(np.median(fit.draws.dynamics.msy) / np.nanmax(fit.stock.catch))
    result = grade(ratio, *_EXTRAPOLATION)
    return Check("extrapolation", result, ratio, reason("extrapolation", result, ratio=ratio))


def _spread(draws: Floats) -> float:
    low, high = np.quantile(draws, [0.025, 0.975], method="nearest")
    return float(high / low) if low > 0 else 1.0  # With no catch, F is known exactly.


def precision(fit: Fit) -> Check:
    """How many times the upper 95% limit is the lower, for MSY and for the status."""
    estimates = fit.estimates()
    ratios = {name: _spread(estimates[name]) for name in ("MSY", "B_Bmsy", "F_Fmsy")}
    status = max(ratios["B_Bmsy"], ratios["F_Fmsy"])
    grades = grade(ratios["MSY"], *_MSY_RATIO), grade(status, *_STATUS_RATIO)
    result: Result = "fail" if "fail" in grades else "warn" if "warn" in grades else "pass"
    said = reason("precision", result, msy=ratios["MSY"], b=ratios["B_Bmsy"], f=ratios["F_Fmsy"])
    return Check("precision", result, ratios["MSY"], said, ratios)


def learning(fit: Fit, sampling: Sampling) -> Check:
    """The posterior variance of log r, K and MSY over the prior's. MSY's decides."""
    estimates, priors = fit.estimates(), sampling.priors
    variances = {"r": priors.r.sd**2, "K": priors.K.sd**2}
    variances["MSY"] = variances["r"] + variances["K"]
    shares = {name: float(np.log(estimates[name]).var() / v) for name, v in variances.items()}
    result = grade(shares["MSY"], *_PRIOR_SHARE)
    left = {name.lower(): min(share, 1.0) for name, share in shares.items()}
    return Check("learning", result, shares["MSY"], reason("learning", result, **left), shares)
