"""Do the index and the stated priors add anything to a guess from the catches?

The guess is a refit with no index and no stated prior. It has the learnt priors too, so they earn
a stock nothing here, while a prior that the user knows to be tight counts as knowledge.
The precision check judges the same widths, so this one has no say in the verdict.
"""

import math
from dataclasses import replace

from harvestfit.checks.check import Check, grade, not_refitted, reason, skipped
from harvestfit.checks.refits import Answer, answer_of, refit
from harvestfit.checks.review import Review
from harvestfit.settings.fitting import Priors
from harvestfit.stock import Stock


def _catches_alone(stock: Stock) -> Stock:
    priors = Priors(exploitation=stock.settings.priors.exploitation)
    return replace(stock, indices=(), settings=stock.settings.model_copy(update={"priors": priors}))


def _width(answer: Answer, name: str) -> float:
    return math.log(answer[name]["q95"] / answer[name]["q05"])


def check(review: Review) -> Check:
    """Grade the share of the guess's 90% interval that is left, for MSY or B/Bmsy if less."""
    if not review.worth_refitting:
        return not_refitted("learning")
    if (guessed := refit(_catches_alone(review.fit.stock), near=None)) is None:
        return skipped("learning")
    guess = answer_of(guessed.draws)
    shares = {name: _width(review.answer, name) / _width(guess, name) for name in ("MSY", "B_Bmsy")}
    least = min(shares.values())
    result = grade(least, warn=0.7, fail=0.9)
    said = reason("learning", result, msy=shares["MSY"], b=shares["B_Bmsy"])
    details = shares | {"guess": guess}
    return Check("learning", result, least, said, details, decisive=False)
