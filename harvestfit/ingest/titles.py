"""Headers of more than one row: units below the names, or headings above them."""

import re
from collections.abc import Sequence

from harvestfit.ingest import cells, headers
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind, kind_of

_HEADING_WORDS = 4


def continues_header(row: GridRow, year_at: int) -> bool:
    """Say whether a row between the header and the first year is a part of the header."""
    others = [cell for at, cell in enumerate(row.cells) if at != year_at and cell != ""]
    is_comment = text_of(row.cells[0]).startswith("#")
    return bool(others) and not is_comment and not any(map(cells.is_number, others))


def groups_header(row: GridRow, header: GridRow, year_at: int) -> bool:
    """Say whether the row above the header holds headings for its columns, and not a title."""
    names = [headers.without_unit(text_of(cell)) for cell in row.cells]
    return (
        row.number == header.number - 1
        and not any(names[: year_at + 1])
        and all(len(name.split()) <= _HEADING_WORDS for name in names)
        and continues_header(row, year_at)
    )


def joined(parts: Sequence[str]) -> str:
    """Make one title of its parts.

    >>> joined(["Catch", "", "t"]), joined(["CPUE", "Japan"])
    ('Catch (t)', 'CPUE Japan')
    """
    first, *rest = [part for part in dict.fromkeys(parts) if part] or [""]
    rest = [f"({part})" if headers.is_unit(part) and part[0] not in "([" else part for part in rest]
    return " ".join([first, *rest])


def column_titles(above: Sequence[GridRow], rows: Sequence[GridRow]) -> list[str]:
    """Join the header's rows. A heading spans the empty cells to its right, as if merged."""
    width = max(len(row.cells) for row in (*above, *rows))
    stacks = [[text_of(row.at(column)) for row in rows] for column in range(width)]
    lower = [joined(stack[1:]) for stack in stacks]
    tops = _spread([stack[0] for stack in stacks], lower)
    own = [joined([top, *stack[1:]]) for top, stack in zip(tops, stacks, strict=True)]
    groups = _spread([joined([text_of(row.at(at)) for row in above]) for at in range(width)], own)
    titles = [
        joined([group, title]) if kind_of(title) is Kind.UNKNOWN or own.count(title) > 1 else title
        for group, title in zip(groups, own, strict=True)
    ]
    return [re.sub(r"^'(?=[-=+@])", "", title) for title in titles]


def _spread(headings: list[str], below: list[str]) -> list[str]:
    """Carry each heading to the right, up to a column that is plainly about something else."""
    spread, last = [], ""
    for heading, title in zip(headings, below, strict=True):
        belongs = kind_of(title) in (Kind.UNKNOWN, Kind.ERROR, kind_of(last))
        carries = title and kind_of(last) is not Kind.YEAR and (belongs or below.count(title) > 1)
        last = heading or (last if carries else "")
        spread.append(last)
    return spread
