"""The one decision: a role for each column, from the candidates, or the questions that are left."""

from collections.abc import Mapping

from harvestfit.errors import Place
from harvestfit.ingest.columns import Column, Values
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import kind_of
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.roles import (
    catch,
    companion,
    composition,
    continuity,
    count,
    effort,
    error,
    index,
    label,
    marked,
    stated,
    time,
    unknown,
)
from harvestfit.ingest.roles.candidate import Candidate, Doubt, Known, Role

ROLES = [
    *(stated, count, marked),  # What the user says,
    *(time, label, composition, companion),  # then what is plainly no series,
    *(catch, effort, index, error),  # then the series, each held against those before it,
    *(unknown, continuity),  # and then whatever is still in doubt.
]
"""The roles, from the surest evidence to the weakest. Each sees what those before it left open."""


def decide(columns: list[Column], config: Config) -> Known:
    """Return each column's role, and the doubts. A column in doubt with no role is ``OPEN``."""
    known = Known(columns, config)
    for role in ROLES:
        for found in role.candidates(known):
            if isinstance(found, Doubt):
                known.doubts.append(found)
                waiting = [column for column in found.columns if column in columns]
                known.decided = {c: Candidate(c, Role.OPEN) for c in waiting} | known.decided
            else:
                known.decided[found.column] = found
    return known


def unclear_indices(indices: Mapping[str, Values], inputs: Mapping[str, Values]) -> list[str]:
    """Return the indices that a table of these series would not yield, unless it marked them.

    ``inputs`` are the catch and any effort.
    """
    series = {**inputs, **indices}
    table = YearTable(CellGrid(Place(), "", []), list(series), len(series), [], ())
    rows = {time: GridRow(0, []) for values in series.values() for time in values}
    columns = [
        Column(table, title, kind_of(title), at, rows, computed=values)
        for at, (title, values) in enumerate(series.items())
    ]
    names, unclear = [n for n in indices if n != "cpue" or "effort" not in inputs], list[str]()
    while True:  # To mark one index can cast doubt on another.
        known = decide(columns, Config().holding({"columns": {"indices": unclear}}))
        taken = {column.title for column in known.having(Role.INDEX) if column.name is None}
        if not (more := [name for name in names if name not in taken and name not in unclear]):
            return [name for name in names if name in unclear]
        unclear += more
