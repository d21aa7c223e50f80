"""The verdict on a pool of scenarios, from the verdict on each."""

from collections.abc import Mapping
from typing import Any

from harvestfit.text import Message, message
from harvestfit.text.stored import from_json, worded

_WORST_FIRST = ("unfit", "caution", "fit")
_MOST_NAMED = 4


def _named(names: list[str]) -> list[Any]:
    more = len(names) - _MOST_NAMED
    return [*names[:_MOST_NAMED], message("scenarios.more", count=more)] if more > 1 else names


def pooled_verdict(
    verdicts: Mapping[str, dict[str, Any]], shares: Mapping[str, float], failed: list[Message]
) -> dict[str, Any]:
    """Return the level that at least half of the weight reaches, counting from the worst.

    Any unfit or ``failed`` scenario calls for caution at least. The checks shown are those of the
    heaviest scenario at the pool's level, or else at the nearest worse one. ``shares`` are of the
    scenarios in the pool, and add up to 1.
    """
    at = {lv: [name for name in shares if verdicts[name]["level"] == lv] for lv in _WORST_FIRST}
    weight = {level: round(sum(shares[name] for name in names), 9) for level, names in at.items()}
    if weight["unfit"] >= 0.5:
        level = "unfit"
    else:
        level = "caution" if failed or at["unfit"] or weight["caution"] >= 0.5 else "fit"
    typical = max(at[level] or at["unfit"] or at["fit"], key=shares.__getitem__)
    reasons = [
        message(f"scenarios.all_{lv}")
        if len(at[lv]) == len(shares) > 1
        else message(f"scenarios.{lv}", names=_named(at[lv]), count=len(at[lv]), share=weight[lv])
        for lv in ("unfit", "caution")
        if at[lv] and level != "fit"
    ]
    reasons += failed
    for reason in from_json(verdicts[typical]["reasons_messages"]):
        reasons.append(message("scenarios.reason", name=typical, reason=reason))
    return verdicts[typical] | {
        "level": level,
        **worded("reasons", reasons, "en"),
        "checks_from": typical,
        "refits": [
            refit | {"name": f"{name}: {refit['name']}"}
            for name in shares
            for refit in verdicts[name]["refits"]
        ],
    }
