"""What every check returns."""

from dataclasses import dataclass, field
from typing import Any, Literal

from harvestfit.text import Message, message

Result = Literal["pass", "warn", "fail", "skipped"]
_WORST_FIRST: tuple[Result, ...] = ("fail", "warn", "pass")


@dataclass(frozen=True)
class Check:
    """A result, the value behind it, a sentence that says why, and what a figure needs.

    A result that is not ``decisive`` is reported, but has no say in the verdict. The verdict
    quotes the ``gist`` of a long reason. ``remedies`` name the data that would help, by their
    keys under ``[help]`` in ``checks.toml``. ``refits`` is the median B/Bmsy in the last year of
    data, under each assumption that the check tried.
    """

    name: str
    result: Result
    value: float | None
    reason: Message
    details: dict[str, Any] = field(default_factory=dict)
    decisive: bool = True
    gist: Message | None = None
    remedies: tuple[str, ...] = ()
    refits: dict[str, float] = field(default_factory=dict)


def grade(value: float, warn: float, fail: float) -> Result:
    """Return "pass" up to ``warn``, "warn" up to ``fail``, and "fail" beyond that."""
    return "pass" if value <= warn else "warn" if value <= fail else "fail"


def worst(*results: Result) -> Result:
    return min(results, key=_WORST_FIRST.index)


def reason(name: str, case: str, /, **values: Any) -> Message:
    """Return the sentence ``case`` under ``[name]`` in ``checks.toml``."""
    return message(f"checks.{name}.{case}", **values)


def skipped(name: str, case: str = "skipped", /, **values: Any) -> Check:
    return Check(name, "skipped", None, reason(name, case, **values))


def not_refitted(name: str) -> Check:
    """Return the skipped result of a check that needs refits, where none are made."""
    return Check(name, "skipped", None, message("checks.no_refits"))
