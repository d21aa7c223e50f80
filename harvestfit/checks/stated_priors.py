"""Does the fit keep to what the user stated, or do the data overrule it?

A prior is only one voice in a fit. An absolute survey that saw a third of the fitted stock, or a
growth rate far outside the species' range, means that the statement or the model is wrong.
"""

from harvestfit.checks.check import Check, grade, reason
from harvestfit.checks.review import Review
from harvestfit.inference.stated import departures


def check(review: Review) -> Check | None:
    """Warn of a median outside its prior's 95% range, and fail one outside its 99% range."""
    if not (rows := list(departures(review.fit))):
        return None
    name, label, stated, fitted, sds = max(rows, key=lambda row: abs(row.sds))
    result = grade(abs(sds), warn=1.96, fail=2.58)
    if result == "pass":
        said = reason("stated_priors", "pass")
    elif name == "q" and review.fit.stock.settings.of_index(str(label)).absolute:
        said = reason("stated_priors", "survey", index=label, ratio=stated / fitted)
    else:
        what = reason("stated_priors", f"of.{name}", label=label)
        said = reason("stated_priors", "overruled", what=what, stated=stated, fitted=fitted)
    details = {"priors": [row._asdict() for row in rows]}
    return Check("stated_priors", result, abs(sds), said, details, remedies=("stated",))
