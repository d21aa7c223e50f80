"""The summary's keys on the checks."""

from typing import Any, Literal

from harvestfit.results.schema.parts import Part, StoredMessage


class CheckRow(Part):
    name: str
    result: Literal["pass", "warn", "fail", "skipped"]
    decisive: bool = True
    """Whether it has a say in the verdict."""
    value: float | None
    reason: str
    reason_message: StoredMessage | None = None
    details: dict[str, Any]
    """The check's working, whose form may change."""


class RefitRow(Part):
    name: str
    B_Bmsy: float


class VerdictSummary(Part):
    level: Literal["fit", "caution", "unfit"]
    reasons: list[str]
    reasons_messages: list[StoredMessage] | None = None
    would_help: list[str]
    would_help_messages: list[StoredMessage] | None = None
    checks: list[CheckRow]
    checks_from: str | None = None
    """With scenarios, the one whose checks these are."""
    refits: tuple[RefitRow, ...] = ()
    """The last year's median B/Bmsy, without model error, under other assumptions."""
