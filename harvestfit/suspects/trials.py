"""Assessing a stock with and without its suspect values, and keeping the lower catch."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import prod
from statistics import median
from typing import Any

from harvestfit.errors import InputError
from harvestfit.files import json_text
from harvestfit.stock import Stock
from harvestfit.suspects.amending import amended
from harvestfit.suspects.finding import Suspect, find_suspects
from harvestfit.suspects.wording import Outcome, with_outcomes

Files = dict[str, bytes]

_MOST_GROUPS = 3
MOST_TRIALS = _MOST_GROUPS + 1
"""The most assessments that a table's suspects can add to its own."""
_CATCH_FACTOR = 1.2
_ESTIMATE_FACTOR = 1.5
"""A value that leaves the catch alone still needs a word if it moves MSY or the status this far."""


@dataclass
class _Trials:
    """The stock that has given the lowest catch so far, its files, and what each trial found."""

    stock: Stock
    files: Files
    assess: Callable[[Stock], Files]
    outcomes: list[Outcome] = field(default_factory=list)

    def run(self, suspects: Sequence[Suspect]) -> None:
        """Assess the stock with these values amended, and keep that if its catch is much lower."""
        other = reduce(amended, suspects, self.stock)
        try:
            files = self.assess(other)
        except InputError:  # The stated priors rule out the other reading.
            return
        before, after = (json.loads(each["summary.json"]) for each in (self.files, files))
        catch, other_catch = catch_of(before), catch_of(after)
        matters = _differ(catch, other_catch, _CATCH_FACTOR)
        if is_amended := matters and other_catch < catch:
            self.stock, self.files = other, files
        decisive = matters or _estimates_differ(before, after)
        self.outcomes = [each for each in self.outcomes if each.suspects[0] not in suspects]
        self.outcomes.append(Outcome(suspects, catch, other_catch, matters, decisive, is_amended))


def weighed(stock: Stock, files: Files, assess: Callable[[Stock], Files]) -> Files:
    """Return a stock's results once its suspects are tried. With none, they are its ``files``.

    The files returned are all of the one assessment whose catch is given. Its summary gains
    ``suspects``, and a verdict that names them.
    """
    trials = _Trials(stock, files, assess)
    for group in _groups(find_suspects(stock)):
        trials.run(group)
    # Values that each raise the catch a little may matter together.
    slight = [o for o in trials.outcomes if o.amended_catch < o.catch and not o.matters]
    if prod(each.catch / each.amended_catch for each in slight) > _CATCH_FACTOR:
        trials.run([suspect for each in slight for suspect in each.suspects])
    if not trials.outcomes:
        return files
    summary = with_outcomes(json.loads(trials.files["summary.json"]), trials.outcomes)
    return trials.files | {"summary.json": json_text(summary).encode()}


def catch_of(summary: dict[str, Any]) -> float:
    """Return the catch that a summary gives: the advice, or else the stopgap.

    Advice that waits for a survey is a table, whose median catch stands for it.
    """
    given = summary["advice"] or summary["stopgap"]
    if given["catch"] is None:
        return float(median(row["catch"] for row in given["by_survey"]))
    return float(given["catch"])


def _groups(suspects: Iterable[Suspect]) -> list[list[Suspect]]:
    """Group the values of one year, and the closing zeros. The last group takes what is left."""
    by_year: dict[int, list[Suspect]] = {}
    zeros: list[Suspect] = []
    for suspect in suspects:
        (zeros if suspect.kind == "zero" else by_year.setdefault(suspect.year, [])).append(suspect)
    groups = [*filter(None, [zeros]), *by_year.values()]
    rest = [suspect for group in groups[_MOST_GROUPS - 1 :] for suspect in group]
    return [*groups[: _MOST_GROUPS - 1], *filter(None, [rest])]


def _differ(one: float, other: float, factor: float) -> bool:
    return max(one, other) > factor * min(one, other)


def _estimates_differ(*summaries: dict[str, Any]) -> bool:
    """Return whether the median MSY, B/Bmsy or F/Fmsy moves much between two summaries."""
    medians = (
        [summary["estimates"][name]["q50"] or 0.0 for summary in summaries]
        for name in ("MSY", "B_Bmsy", "F_Fmsy")
    )
    return any(_differ(one, other, _ESTIMATE_FACTOR) for one, other in medians)
