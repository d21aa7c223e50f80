"""A stock's findings, in a few lines for the terminal."""

import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from harvestfit.arrays import or_infinite
from harvestfit.text import Message, message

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


def findings_text(summary: Summary, folder: Path) -> str:
    """Return the verdict and its reasons, then the numbers, then where the report is."""
    language, verdict = summary["language"], summary["verdict"]
    lines = [line(f"verdict.{verdict['level']}", stock=summary["stock"]).render(language)]
    lines += (wrapped(reason, "  - ", "    ") for reason in verdict["reasons"])
    lines += (wrapped(said.render(language), "  ", "    ") for said in _numbers(summary))
    lines.append("  " + line("report", path=str(folder / "report.html")).render(language))
    return "\n".join(lines)


def _advice(summary: Summary, unit: str) -> Iterator[Message]:
    """Say what to catch, and what following its rule risks. Old results may have no such test."""
    advice, stopgap, test = (summary.get(key) for key in ("advice", "stopgap", "rule_test"))
    if advice:
        yield line("advice", year=advice["year"], catch=advice["catch"], unit=unit)
    elif stopgap:
        rule = message(f"advice.rule.{stopgap['rule']}")
        yield line("stopgap", year=stopgap["year"], catch=stopgap["catch"], unit=unit, rule=rule)
    else:
        yield line("no_advice")
    if advice and test:
        yield line("rule_risk", **test)
        if test["safer"]:
            yield line("safer", **test["safer"]["settings"])


def _numbers(summary: Summary) -> Iterator[Message]:
    unit = f" {summary['unit']}" if summary["unit"] else ""
    note = line("illustration") if summary["verdict"]["level"] == "unfit" else ""
    status = summary["status"]
    yield line("msy", note=note, msy=spread(summary["estimates"]["MSY"]), unit=unit)
    yield line(
        "status",
        note=note,
        year=status["year"],
        ratio=spread(status["B_Bmsy"]),
        p=status["p_overfished"],
    )
    yield from _advice(summary, unit)
    options = {option["name"]: option for option in summary["options"]}
    name = "last_catch" if "last_catch" in options else "msy"
    risk = options[name]["risk"][0]
    yield line(
        "risk",
        note=note,
        policy=line(f"policy.{name}", catch=options[name]["level"], unit=unit),
        years=risk["horizon"],
        threshold=summary["thresholds"]["collapse"],
        collapse=risk["p_collapse"],
        extinct=risk["p_extinct"],
    )
    if status["p_collapsed"] > 0.5:
        yield line("already_collapsed", note=note, p=status["p_collapsed"])
