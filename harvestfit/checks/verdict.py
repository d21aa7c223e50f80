"""The checks stage: run every check, and combine them into one verdict."""

from dataclasses import dataclass
from typing import Any, Literal

from harvestfit.arrays import rounded
from harvestfit.checks import data, posterior
from harvestfit.checks.check import Check
from harvestfit.checks.residuals import residuals
from harvestfit.checks.retrospective import hindcast, peels_of, retrospective
from harvestfit.checks.sensitivity import sensitivity
from harvestfit.inference.fit import Fit
from harvestfit.text import Message, message

Level = Literal["fit", "caution", "unfit"]

_REMEDIES = {
    "convergence": "simpler",
    "contrast": "contrast",
    "extrapolation": "absolute",
    "precision": "absolute",
    "learning": "history",
    "residuals": "standardise",
    "retrospective": "catch",
    "effort": "survey",
    "sensitivity": "survey",
}


@dataclass(frozen=True)
class Verdict:
    """The level, the checks, the ``reasons`` that decided it, and the data that would help."""

    level: Level
    checks: tuple[Check, ...]
    reasons: tuple[Message, ...]
    would_help: tuple[Message, ...]

    def summary(self, language: str) -> dict[str, Any]:
        return {
            "level": self.level,
            "reasons": [reason.render(language) for reason in self.reasons],
            "would_help": [remedy.render(language) for remedy in self.would_help],
            "checks": rounded([check.summary(language) for check in self.checks]),
        }


def judge(checks: tuple[Check, ...]) -> Verdict:
    """Any decisive check that fails makes a stock unfit, and any that warns calls for caution."""
    failed = [check for check in checks if check.decisive and check.result == "fail"]
    warned = [check for check in checks if check.decisive and check.result == "warn"]
    level: Level = "unfit" if failed else "caution" if warned else "fit"
    deciding = failed + warned
    remedies = dict.fromkeys(_REMEDIES[check.name] for check in deciding)
    return Verdict(
        level,
        checks,
        tuple(check.gist or check.reason for check in deciding),
        tuple(message(f"checks.help.{remedy}") for remedy in remedies),
    )


def check_fit(fit: Fit) -> Verdict:
    """Return the verdict. A stock from parameters cannot be checked, which calls for caution."""
    if fit.sampling is None:
        return Verdict(
            "caution", (), (message("checks.unchecked"),), (message("checks.help.series"),)
        )
    stock, settled = fit.stock, posterior.convergence(fit.sampling)
    if settled.result == "pass":
        peels = peels_of(stock)
        refits = [retrospective(fit, peels), hindcast(stock, peels), sensitivity(fit)]
    else:  # Each refit would take long to fail too, and there is no answer to compare it with.
        names = ("retrospective", "hindcast", "sensitivity")
        refits = [Check(name, "skipped", None, message("checks.no_refits")) for name in names]
    return judge(
        (
            settled,
            data.contrast(stock),
            posterior.extrapolation(fit),
            posterior.precision(fit),
            posterior.learning(fit, fit.sampling),
            residuals(fit),
            data.effort(stock),
            *refits,
        )
    )
