"""The checks stage: run every check, and combine them into one verdict."""

from collections.abc import Collection
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

from harvestfit.arrays import rounded
from harvestfit.checks import CATCH_ONLY_CHECKS, CHECKS, WILDLIFE_CHECKS
from harvestfit.checks.check import Check, reason
from harvestfit.checks.remedies import already_given
from harvestfit.checks.review import Review
from harvestfit.inference.fit import Fit
from harvestfit.text import Message, message
from harvestfit.text.stored import worded

Level = Literal["fit", "caution", "unfit"]
_STORED = ("name", "result", "decisive", "value", "reason", "details")


def _in_words(value: Any, language: str) -> Any:
    """Return a copy in which each message is a sentence, with its stored form beside it."""
    if isinstance(value, list):
        return [_in_words(item, language) for item in value]
    if not isinstance(value, dict):
        return value
    copy: dict[str, Any] = {}
    for key, item in value.items():
        is_message = isinstance(item, Message)
        copy |= worded(key, item, language) if is_message else {key: _in_words(item, language)}
    return copy


@dataclass(frozen=True)
class Verdict:
    """The level, the checks, the ``reasons`` that decided it, and the data that would help."""

    level: Level
    checks: tuple[Check, ...]
    reasons: tuple[Message, ...]
    would_help: tuple[Message, ...]

    @property
    def refits(self) -> list[dict[str, Any]]:
        """The last year's median B/Bmsy in the main fit, and under each other assumption."""
        sizes = (item for check in self.checks for item in check.refits.items())
        return [{"name": name, "B_Bmsy": size} for name, size in sizes]

    def summary(self, language: str) -> dict[str, Any]:
        """Return the verdict as JSON holds it. ``text.stored.reworded`` changes its language."""
        rows = [{key: getattr(check, key) for key in _STORED} for check in self.checks]
        return {
            "level": self.level,
            **worded("reasons", self.reasons, language),
            **worded("would_help", self.would_help, language),
            "checks": rounded(_in_words(rows, language)),
            "refits": rounded(self.refits),
        }


def judge(checks: tuple[Check, ...], given: Collection[str] = ()) -> Verdict:
    """Return the verdict: unfit if a decisive check fails, caution if one warns, and else fit.

    The remedies that are ``given`` already are not asked for.
    """
    failed = [check for check in checks if check.decisive and check.result == "fail"]
    warned = [check for check in checks if check.decisive and check.result == "warn"]
    level: Level = "unfit" if failed else "caution" if warned else "fit"
    reasons = tuple(check.gist or check.reason for check in failed + warned)
    remedies = dict.fromkeys(name for check in failed + warned for name in check.remedies)
    would_help = tuple(reason("help", name) for name in remedies if name not in given)
    return Verdict(level, checks, reasons, would_help)


def check_fit(fit: Fit) -> Verdict:
    """Return the verdict. A stock from parameters cannot be checked, which calls for caution."""
    if fit.sampling is None:
        return Verdict("caution", (), (message("checks.unchecked"),), (reason("help", "series"),))
    review = Review(fit.model_only.without_risk_settings(), fit.sampling)
    names = WILDLIFE_CHECKS if fit.stock.settings.is_wildlife else CHECKS
    names = names if fit.stock.has_index else CATCH_ONLY_CHECKS
    checks = (import_module(f"{__package__}.{name}").check(review) for name in names)
    return judge(tuple(filter(None, checks)), already_given(fit.stock))
