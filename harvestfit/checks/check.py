"""What every check returns."""

from dataclasses import dataclass, field
from typing import Any, Literal

from harvestfit.text import Message, message

Result = Literal["pass", "warn", "fail", "skipped"]

REFIT_ESS = 500
"""The effective sample size of a refit, which only has to place a median."""


@dataclass(frozen=True)
class Check:
    """A result, the value behind it, a sentence that says why, and what a figure needs.

    A result that is not ``decisive`` is reported, but has no say in the verdict. The verdict
    quotes the ``gist`` of a long reason. ``remedy`` is a key under ``[help]`` in ``checks.toml``.
    """

    name: str
    result: Result
    value: float | None
    reason: Message
    details: dict[str, Any] = field(default_factory=dict)
    decisive: bool = True
    gist: Message | None = None
    remedy: str | None = None


def grade(value: float, warn: float, fail: float) -> Result:
    """Grade a value for which higher is worse."""
    return "pass" if value <= warn else "warn" if value <= fail else "fail"


def reason(name: str, case: str, /, **values: Any) -> Message:
    return message(f"checks.{name}.{case}", **values)


def skipped(name: str, case: str = "skipped", /, **values: Any) -> Check:
    return Check(name, "skipped", None, reason(name, case, **values))


def not_refitted(name: str) -> Check:
    return Check(name, "skipped", None, message("checks.no_refits"))
