"""A stock's findings, in a few lines for the terminal."""

import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harvestfit.arrays import or_infinite
from harvestfit.text import Message, message

if TYPE_CHECKING:
    from harvestfit.results import schema

Summary = Mapping[str, Any]

_WIDTH = 100


def line(key: str, /, **values: Any) -> Message:
    return message(f"terminal.{key}", **values)


def spread(quantiles: Summary) -> Message:
    """Word a median with its 95% interval."""
    low, median, high = (or_infinite(quantiles[level]) for level in ("q025", "q50", "q975"))
    return line("spread", median=median, low=low, high=high)


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def aligned(rows: list[list[str]]) -> list[str]:
    """Return the lines of a table, with each column as wide as its longest cell."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def findings_text(summary: "schema.Summary", folder: Path) -> str:
    """Return the verdict and its reasons, then the headlines, then where the report is."""
    from harvestfit.report.headlines import Headlines

    facts, verdict = Headlines(summary), summary.verdict
    lines = [facts.say(f"terminal.verdict.{verdict.level}", stock=summary.stock)]
    lines += (wrapped(reason, "  - ", "    ") for reason in verdict.reasons)
    lines += (wrapped(f"{label}: {text}", "  ", "    ") for label, text in facts.labelled().items())
    lines.append("  " + facts.say("terminal.report", path=str(folder / "report.html")))
    return "\n".join(lines)
