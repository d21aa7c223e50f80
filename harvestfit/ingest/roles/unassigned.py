"""The columns that still wait for a role."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from harvestfit.errors import InputError
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column, Values, likely_numbers
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import Kind
from harvestfit.text import Message, message

NO_ROLE = (Kind.UNKNOWN, Kind.OTHER, Kind.YEAR)


@dataclass
class Unassigned:
    """Each step takes the columns that it can account for. Any that are left stop the read."""

    columns: list[Column]
    origin: str
    config: Config
    notes: list[Message]
    _numbers: dict[Column, Values] = field(default_factory=dict)

    def values(self, column: Column) -> Values:
        if column not in self._numbers:
            self._numbers[column] = likely_numbers(column, self.config)
        return self._numbers[column]

    def of_kind(self, *kinds: Kind) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def take(self, columns: Iterable[Column]) -> list[Column]:
        taken = list(columns)
        self.columns = [column for column in self.columns if column not in taken]
        return taken

    def skip(self, column: Column, why: str, **values: Any) -> None:
        """Leave a column out, with the note of that key."""
        self.take([column])
        self.notes.append(message(f"reading.{why}", title=column.title, **values))

    def change(self, column: Column, **changes: Any) -> Column:
        changed = replace(column, **changes)
        self.columns = [changed if other is column else other for other in self.columns]
        return changed

    def question(self, text: str) -> InputError:
        return InputError(f"{self.origin}: {text}")


def listed(columns: Iterable[Column]) -> str:
    return ", ".join(shown(column.title) for column in columns)


def titles_of(columns: Iterable[Column]) -> list[str]:
    return [column.title for column in columns]
