"""A role that a column could have, a doubt about one, and what is known when either is raised."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from harvestfit.errors import Choice, Place, Question
from harvestfit.ingest.asking import offer
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, Values, likely_numbers, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles import evidence
from harvestfit.settings.reading import Columns
from harvestfit.text import Message, message

UNNAMED = (Kind.UNKNOWN, Kind.OTHER, Kind.YEAR)
"""The kinds of header that name no series."""


class Role(StrEnum):
    """What a column is read as. A ``LABEL`` is text, and an ``OPEN`` column waits for an answer."""

    CATCH = "catch"
    EFFORT = "effort"
    INDEX = "index"
    ERROR = "error"
    COVARIATE = "covariate"
    TIME = "time"
    LABEL = "label"
    IGNORED = "ignored"
    SKIPPED = "skipped"
    OPEN = "open"


@dataclass(frozen=True)
class Candidate:
    """A role for a column. ``note`` gives the evidence, where the header alone is not it.

    ``read_as`` stands in for the column if its numbers or its name are worked out. ``owner`` is the
    title of the index that an error or a time belongs to. ``implies`` holds settings that follow
    from the role, which apply unless the user states others.
    """

    column: Column
    role: Role
    note: Message | None = None
    read_as: Column | None = None
    owner: str | None = None
    timing: float | None = None
    implies: Mapping[str, Any] = field(default_factory=dict)

    @property
    def series(self) -> Column:
        return self.read_as or self.column


class Doubt(NamedTuple):
    """A question, and the columns that it is about."""

    columns: Sequence[Column]
    question: Question


Findings = Iterator[Candidate | Doubt]


@dataclass
class Known:
    """A stock's columns, with the roles that have been decided so far and the doubts left open."""

    columns: list[Column]
    config: Config
    decided: dict[Column, Candidate] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    _numbers: dict[Column, Values] = field(default_factory=dict)

    def open(self, *kinds: Kind) -> list[Column]:
        """Return the columns with no role yet: all of them, or those whose header is of a kind."""
        return [c for c in self.columns if c not in self.decided and (not kinds or c.kind in kinds)]

    def candidates(self, *roles: Role) -> list[Candidate]:
        """Return the candidates that won these roles, in the order of the columns."""
        won = (self.decided[column] for column in self.columns if column in self.decided)
        return [candidate for candidate in won if candidate.role in roles]

    def having(self, *roles: Role) -> list[Column]:
        return [candidate.series for candidate in self.candidates(*roles)]

    def values(self, column: Column) -> Values:
        if column not in self._numbers:
            self._numbers[column] = likely_numbers(column, self.config)
        return self._numbers[column]

    def inputs(self) -> dict[str, Values]:
        """Return the catch, the effort and their ratio. Any of them may be empty."""
        catch = evidence.added([self.values(column) for column in self.having(Role.CATCH)])
        factors = [self.values(column) for column in self.having(Role.EFFORT)]
        effort = {t: math.prod(f.get(t, 0.0) for f in factors) for t in (factors or [{}])[0]}
        return {"catch": catch, "effort": effort, "catch ÷ effort": evidence.ratio(catch, effort)}

    def doubt(
        self, columns: Sequence[Column], cause: Message, *choices: Choice, at: Place | None = None
    ) -> Doubt:
        place = at or (columns or self.columns)[0].table.grid.place
        distinct = [choice for n, choice in enumerate(choices) if choice not in choices[:n]]
        return Doubt(columns, self.config.ask(cause, place, *distinct))

    def offer(self, key: str, role: str, columns: Sequence[Column]) -> Choice:
        """Return the choice that adds columns to a list under ``[columns]``."""
        titles, every = list(dict.fromkeys(titles_of(columns))), titles_of(self.columns)
        if sum(map(every.count, titles)) > (len(columns) if role == "ignore" else len(titles)):
            return offer("own_headers")  # No setting can tell apart two columns with one header.
        settings = assigning(self.config.settings.columns, **{role: titles})
        return offer(key, settings, titles=quoted(columns), count=len(columns))


def assigning(stated: Columns, **titles: Sequence[str]) -> dict[str, Any]:
    """Return the settings that add titles to lists under ``[columns]``, and take them from others.

    >>> assigning(Columns(effort="days", ignore="price"), ignore=["Days"])
    {'columns': {'ignore': ['price', 'Days'], 'effort': None}}
    """
    moved, lists = [title for own in titles.values() for title in own], {}
    for role in dict.fromkeys([*titles, "catch", "effort", "indices", "ignore"]):
        old = list(getattr(stated, role))
        new = [name for name in old if not matching(name, moved)] + list(titles.get(role, ()))
        if new != old:
            lists[role] = new or None
    return {"columns": lists}


def skipped(column: Column, why: str, /, **values: Any) -> Candidate:
    """Return the candidate that leaves a column out, with the note of that key."""
    return Candidate(column, Role.SKIPPED, message(f"reading.{why}", title=column.title, **values))


def titles_of(columns: Iterable[Column]) -> list[str]:
    return [column.title for column in columns]


def quoted(columns: Iterable[Column]) -> list[str]:
    return [shown(column.title) for column in columns]
