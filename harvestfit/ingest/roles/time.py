"""Columns of times: a second copy of the year, or the date of each survey."""

import statistics

from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles.candidate import UNNAMED, Candidate, Findings, Known, Role, skipped
from harvestfit.text import message

_TIME_WORDS = (words.TIME, *words.PARTS_OF_YEAR)


def candidates(known: Known) -> Findings:
    dated: dict[Column, list[float]] = {}
    for column in (c for c in known.open() if c.filled and c.computed is None):
        offsets = _years_off(column)
        if (shares := _shares(column, offsets, known)) is not None:
            dated[column] = shares
        elif len(column.filled) > 3 and (
            len(offsets) == 1 or (offsets and _says_time(column) and max(map(abs, offsets)) < 50)
        ):
            leave = known.offer("leave_out", "ignore", [column])
            cause = doubt("time.other_years", title=column.title)
            yield known.doubt([column], cause, leave, offer("time.own_years"))
    indices = [c for c in known.having(Role.INDEX) + known.open(Kind.INDEX) if c not in dated]
    for column, shares in dated.items():
        if (owner := _owner(column, indices)) and shares:
            note = message("reading.role.time", title=column.title, index=owner.title)
            timing = statistics.fmean(shares)
            yield Candidate(column, Role.TIME, note, owner=owner.title, timing=timing)
        elif _years_off(column):  # A number from 1 to 12 is a month only if a survey has it.
            yield skipped(column, "dates")


def _says_time(column: Column) -> bool:
    return any(headers.says(column.title, pattern) for pattern in _TIME_WORDS)


def _years_off(column: Column) -> set[int]:
    """Return by how many years the column's dates differ from their rows', if all are dates."""
    offsets = set()
    for time, cell in column.filled.items():
        if (year := times.year_of(times.from_serial(cell))) is None:
            return set()
        offsets.add(year - int(time))
    return offsets


def _shares(column: Column, offsets: set[int], known: Known) -> list[float] | None:
    """Return how far into its year each time is: none if unknown, ``None`` if they are no times."""
    if offsets:
        stamps = (row.at(column.table.year_at) for row in column.rows.values())
        in_seasons = any(map(cells.is_season, stamps))
        if offsets == {0} and (len(column.filled) > 2 or _says_time(column)):
            dates = list(map(times.from_serial, column.filled.values()))
            return [] if in_seasons else times.shares_of_year(dates) or []
        if column.kind is Kind.YEAR or (_says_time(column) and in_seasons and offsets <= {0, 1}):
            return []
    if column.kind not in (*UNNAMED, Kind.INDEX) or not _names_only_a_time(column):
        return None
    if parts := headers.parts_of_year(column.title):
        numbers = [times.period_number(cell) or 0 for cell in column.filled.values()]
        fits = 0 < min(numbers) <= max(numbers) <= parts
        return [(number - 0.5) / parts for number in numbers] if fits else None
    values = list(known.values(column).values())
    return values if values and 0 <= min(values) <= max(values) <= 1 else None


def _names_only_a_time(column: Column) -> bool:
    """Tell ``survey month`` from ``Q1 survey``, ``CPUE per day`` and ``survey time series``."""
    title = column.title
    if not _says_time(column) or headers.is_unit(title) or headers.is_plain_cpue(title):
        return False
    ends_in_time = any(
        pattern.fullmatch(headers.fold(title).split()[-1]) for pattern in _TIME_WORDS
    )
    is_rate = headers.says(title, words.MASS)
    return (ends_in_time and not is_rate) or headers.says(title, words.LEADING_TIME)


def _owner(column: Column, indices: list[Column]) -> Column | None:
    """Return the index that the header names, or else the one beside a column of decimal years."""
    owners = headers.named_by(column.title, {c: c.title for c in indices}, *_TIME_WORDS)
    if not owners and headers.says(column.title, words.SURVEY):
        owners = [c for c in indices if not headers.says(c.title, words.CPUE)]
    if not owners and all(map(times.is_decimal_year, column.filled.values())):
        owners = [c for c in indices if abs(c.at - column.at) == 1]
    if len(owners) > 1:
        owners = [c for c in owners if c.filled.keys() == column.filled.keys()]
    return owners[0] if len(owners) == 1 else None
