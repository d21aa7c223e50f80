"""How much of the prior variance of log r, K and MSY is left? MSY's share decides."""

import numpy as np

from harvestfit.checks.check import Check, grade, reason
from harvestfit.checks.review import Review
from harvestfit.model.priors import priors_of


def check(review: Review) -> Check:
    estimates, priors = review.fit.estimates(), priors_of(review.fit.stock)
    variances = {name: priors[name].sd ** 2 for name in ("r", "K")}
    variances["MSY"] = variances["r"] + variances["K"]
    shares = {name: float(np.log(estimates[name]).var() / v) for name, v in variances.items()}
    result = grade(shares["MSY"], warn=0.25, fail=0.4)
    left = {name.lower(): min(share, 1.0) for name, share in shares.items()}
    said = reason("learning", result, **left)
    return Check(
        "learning", result, shares["MSY"], said, shares, remedies=("growth", "first_stock")
    )
