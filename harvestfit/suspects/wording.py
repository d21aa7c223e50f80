"""What a summary says of its suspect values: a row for each, a check, and the verdict's reasons."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from harvestfit.errors import as_toml
from harvestfit.stock import Stock
from harvestfit.suspects.finding import Suspect, find_suspects
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans
from harvestfit.text.stored import from_json, worded

_MOST_NAMED = 6


@dataclass(frozen=True)
class Outcome:
    """What came of one trial: the catch as the table stood, and with these suspects amended."""

    suspects: Sequence[Suspect]
    catch: float
    amended_catch: float
    matters: bool
    decisive: bool
    is_amended: bool

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield the summary's rows, one for each suspect."""
        for suspect in self.suspects:
            found = {key: item for key, item in vars(suspect).items() if key != "surprise"}
            judged = {"matters": self.matters, "decisive": self.decisive}
            yield found | self._tried(suspect) | judged | worded("reason", self.reason, "en")

    def _tried(self, suspect: Suspect) -> dict[str, Any]:
        """Return both catches. Amending does without a value, but takes a zero as true."""
        if suspect.kind == "zero":
            values = self.amended_catch, self.catch, self.is_amended
        else:
            values = self.catch, self.amended_catch, not self.is_amended
        return dict(zip(("catch_with", "catch_without", "used"), values, strict=True))

    @property
    def reason(self) -> Message:
        """The values, both catches, and which of them is given."""
        tried = self._tried(self.suspects[-1])
        if self.matters:
            case = "used" if tried["used"] else "unused"
        else:
            case = "status" if self.decisive else "slight"
        catches = {key: tried[key] for key in ("catch_with", "catch_without")}
        effect = message(f"suspects.effect.{case}", **catches)
        return message("suspects.said", doubt=_doubt(self.suspects), effect=effect)


def _doubt(suspects: Sequence[Suspect]) -> Message:
    """Return the sentence that names the values of one trial."""
    first = suspects[0]
    if all(suspect.kind == "zero" for suspect in suspects):
        names = list(dict.fromkeys(suspect.series for suspect in suspects))
        years = spans([suspect.year for suspect in suspects])
        return message("suspects.doubt.zero", names=names, count=len(names), years=years)
    named = [
        message(
            "suspects.catch" if suspect.series == "catch" else "suspects.index",
            name=suspect.series,
            year=suspect.year,
            value=suspect.value,
        )
        for suspect in suspects
    ]
    if len(named) == 1:
        return message(f"suspects.doubt.{first.kind}", named=named[0], expected=first.expected)
    if len(named) > _MOST_NAMED + 1:
        named[_MOST_NAMED:] = [message("suspects.more", count=len(named) - _MOST_NAMED)]
    return message("suspects.doubt.several", named=named)


def warning_of_suspects(stock: Stock) -> str:
    """Return a line that names the values in doubt, for the commands that do not try them."""
    suspects = find_suspects(stock)
    return _doubt(suspects).render(stock.settings.language) + "\n" if suspects else ""


def _check(rows: list[dict[str, Any]], is_decisive: bool) -> dict[str, Any]:
    """Return the verdict's row of checks, which says how to settle the doubts."""
    years: dict[str, list[int]] = {}
    for row in rows:
        years.setdefault(row["series"], []).append(row["year"])
    result = "warn" if is_decisive else "pass"
    said = message(f"suspects.check.{result}", count=len(rows), confirmed=as_toml(years))
    check = {"name": "suspects", "result": result, "decisive": True, "value": len(rows)}
    return check | worded("reason", said, "en") | {"details": {}}


def with_outcomes(summary: dict[str, Any], outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """Return the summary with its suspects. A decisive one leads the reasons, and rules out fit."""
    rows = [row for outcome in outcomes for row in outcome.rows()]
    decisive = [each.reason for each in outcomes if each.decisive]
    verdict = summary["verdict"]
    verdict = verdict | {"checks": [*verdict["checks"], _check(rows, bool(decisive))]}
    if decisive:
        remedies = [message("suspects.help"), *from_json(verdict["would_help_messages"])]
        verdict |= worded("reasons", decisive + from_json(verdict["reasons_messages"]), "en")
        verdict |= worded("would_help", remedies, "en")
        verdict["level"] = "caution" if verdict["level"] == "fit" else verdict["level"]
    return summary | {"verdict": verdict, "suspects": rows}
