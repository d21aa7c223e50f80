"""Does the default model, which does better on real stocks, agree with the chosen preset?"""

from harvestfit.checks.check import Check, Result, not_refitted, reason, skipped
from harvestfit.checks.refits import answer_of, is_overfished, refit, shift, with_settings
from harvestfit.checks.review import Review

_FAR = 1.5
_CLEAR_CHANGE = 0.25  # In the chance of being overfished. Less is a borderline stock's wobble.


def check(review: Review) -> Check | None:
    stock = review.fit.stock
    if stock.settings.model.preset is None:
        return None
    if not review.worth_refitting:
        return not_refitted("preset")
    default = refit(with_settings(stock, "model", preset=None), near=None)
    if default is None:
        return skipped("preset")
    ours, theirs = review.answer, answer_of(default.draws)
    flips = is_overfished(ours) != is_overfished(theirs)
    flips &= abs(ours["p_overfished"] - theirs["p_overfished"]) > _CLEAR_CHANGE
    factor = shift(ours, theirs)
    result: Result = "warn" if flips or factor > _FAR else "pass"
    said = reason(
        "preset",
        result,
        msy=theirs["MSY"]["q50"] / ours["MSY"]["q50"],
        default=theirs["B_Bmsy"]["q50"],
        preset=ours["B_Bmsy"]["q50"],
    )
    return Check("preset", result, factor, said, {"default": theirs}, remedies=("first_stock",))
