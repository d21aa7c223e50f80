"""Assessing a stock with and without its suspect values, and keeping the lower catch."""

import json
from collections.abc import Callable, Iterable
from functools import reduce
from statistics import median
from typing import Any

from harvestfit.errors import InputError
from harvestfit.files import json_text
from harvestfit.stock import Stock
from harvestfit.suspects.amending import amended
from harvestfit.suspects.finding import Suspect, find_suspects
from harvestfit.suspects.wording import Outcome, with_outcomes

Files = dict[str, bytes]

MOST_TRIALS = 3
"""The most assessments that a table's suspects can add to its own."""
_CATCH_FACTOR = 1.2
_ESTIMATE_FACTOR = 1.5
"""A value that leaves the catch alone still needs a word if it moves MSY or the status this far."""


def weighed(stock: Stock, files: Files, assess: Callable[[Stock], Files]) -> Files:
    """Return a stock's results once its suspects are tried. With none, they are its ``files``.

    Each trial amends the stock that has given the lowest catch so far. The files returned are all
    of that one assessment, and its summary gains ``suspects`` and a verdict that names them.
    """
    outcomes = []
    for suspects in _trials(find_suspects(stock)):
        other = reduce(amended, suspects, stock)
        try:
            other_files = assess(other)
        except InputError:  # The stated priors rule out the other reading.
            continue
        before, after = (json.loads(each["summary.json"]) for each in (files, other_files))
        catch, other_catch = catch_of(before), catch_of(after)
        matters = _differ(catch, other_catch, _CATCH_FACTOR)
        is_amended = matters and other_catch < catch
        if is_amended:
            stock, files = other, other_files
        decisive = matters or _estimates_differ(before, after)
        outcomes.append(Outcome(suspects, catch, other_catch, matters, decisive, is_amended))
    if not outcomes:
        return files
    summary = with_outcomes(json.loads(files["summary.json"]), outcomes)
    return files | {"summary.json": json_text(summary).encode()}


def catch_of(summary: dict[str, Any]) -> float:
    """Return the catch that a summary gives: the advice, or else the stopgap.

    Advice that waits for a survey is a table, whose median catch stands for it.
    """
    given = summary["advice"] or summary["stopgap"]
    if given["catch"] is None:
        return float(median(row["catch"] for row in given["by_survey"]))
    return float(given["catch"])


def _trials(suspects: Iterable[Suspect]) -> list[list[Suspect]]:
    """Group the values of one year, and the closing zeros. The last trial takes what is left."""
    by_year: dict[int, list[Suspect]] = {}
    zeros = []
    for suspect in suspects:
        (zeros if suspect.kind == "zero" else by_year.setdefault(suspect.year, [])).append(suspect)
    groups = [*filter(None, [zeros]), *by_year.values()]
    rest = [suspect for group in groups[MOST_TRIALS - 1 :] for suspect in group]
    return [*groups[: MOST_TRIALS - 1], *filter(None, [rest])]


def _differ(one: float, other: float, factor: float) -> bool:
    return max(one, other) > factor * min(one, other)


def _estimates_differ(*summaries: dict[str, Any]) -> bool:
    """Return whether the median MSY, B/Bmsy or F/Fmsy moves much between two summaries."""
    medians = (
        [summary["estimates"][name]["q50"] or 0.0 for summary in summaries]
        for name in ("MSY", "B_Bmsy", "F_Fmsy")
    )
    return any(_differ(one, other, _ESTIMATE_FACTOR) for one, other in medians)
