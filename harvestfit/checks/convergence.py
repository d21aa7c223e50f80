"""Do separately started runs of the sampler agree?"""

from harvestfit.checks.check import Check, Result, reason
from harvestfit.checks.review import Review


def check(review: Review) -> Check:
    reached = review.sampling.convergence
    result: Result = "pass" if review.converged else "fail"
    case = "apart" if reached.disagree else result
    said = reason("convergence", case, rhat=reached.rhat, ess=reached.ess)
    remedies = ("fewer_indices", "growth") if len(review.fit.stock.indices) > 1 else ("growth",)
    return Check("convergence", result, reached.rhat, said, {"ess": reached.ess}, remedies=remedies)
