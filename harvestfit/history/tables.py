"""How a stock's table differs from an earlier one."""

import csv
import io
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import groupby
from math import isclose
from typing import Any

from harvestfit.files import uninert
from harvestfit.text import Message, message, numbers

Table = dict[str, dict[int, float]]
"""Each column's values by year, without the empty cells."""

_MOST_REVISIONS = 8
"""How many revised values of one column are listed."""


def by_year(text: str) -> Table:
    """Read a tidy table, as ``table.csv`` holds it.

    >>> by_year("year,catch,survey\\n2001,5,\\n")
    {'catch': {2001: 5.0}, 'survey': {}}
    """
    (_, *names), *rows = csv.reader(io.StringIO(text, newline=""))
    return {
        uninert(name): {int(row[0]): float(row[at]) for row in rows if row[at]}
        for at, name in enumerate(names, 1)
    }


@dataclass(frozen=True)
class Revision:
    """A cell that differs. ``None`` is an empty one."""

    column: str
    year: int
    old: float | None
    new: float | None


@dataclass(frozen=True)
class TableChange:
    """The years and columns that came or went, and the cells that differ in the rest."""

    years_added: list[int]
    years_removed: list[int]
    columns_added: list[str]
    columns_removed: list[str]
    revised: list[Revision]

    @classmethod
    def between(cls, old: Table, new: Table) -> "TableChange":
        old_years, new_years = (set().union(*table.values()) for table in (old, new))
        return cls(
            sorted(new_years - old_years),
            sorted(old_years - new_years),
            [name for name in new if name not in old],
            [name for name in old if name not in new],
            [
                Revision(name, year, values.get(year), new[name].get(year))
                for name, values in old.items()
                for year in sorted(old_years & new_years)
                if name in new and values.get(year) != new[name].get(year)
            ],
        )

    def __bool__(self) -> bool:
        return any(asdict(self).values())

    @property
    def loses_values(self) -> bool:
        """Whether any old value is changed or gone. Filling an empty cell loses nothing."""
        changed = any(cell.old is not None for cell in self.revised)
        return changed or bool(self.years_removed or self.columns_removed)

    def lines(self) -> Iterator[Message]:
        """Yield a line for each kind of change, and for the first revised cells of each column."""
        listed: dict[str, Any] = {
            "years_added": numbers.spans(self.years_added),
            "years_removed": numbers.spans(self.years_removed),
            "columns_added": self.columns_added,
            "columns_removed": self.columns_removed,
        }
        yield from (message(f"years.table.{key}", items=x) for key, x in listed.items() if x)
        for column, group in groupby(self.revised, lambda cell: cell.column):
            cells = list(group)
            if len(cells) > 2 and (factor := _common_factor(cells)):
                years = numbers.spans([cell.year for cell in cells])
                yield message("years.table.scaled", column=column, years=years, factor=factor)
                continue
            for cell in cells[:_MOST_REVISIONS]:
                empty = message("years.table.empty")
                sides = {side: empty if x is None else x for side, x in asdict(cell).items()}
                yield message("years.table.revised", **sides)
            if len(cells) > _MOST_REVISIONS:
                yield message("years.table.more", column=column, count=len(cells) - _MOST_REVISIONS)


def _common_factor(cells: list[Revision]) -> float | None:
    """Return the factor that all these revisions share, as they do after a change of unit."""
    factors = [cell.new / cell.old for cell in cells if cell.old and cell.new]
    shared = len(factors) == len(cells) and all(isclose(factors[0], x) for x in factors)
    return factors[0] if shared else None
