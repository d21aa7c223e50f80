"""Columns of times: a second copy of the year, or the date of each survey."""

import statistics

from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.cells import shown
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles.unassigned import NO_ROLE, Unassigned
from harvestfit.text import message

_TIME_WORDS = (words.TIME, *words.PARTS_OF_YEAR)


def take_timings(free: Unassigned, named: list[Column], marked: set[str]) -> dict[str, float]:
    """Take the columns of times. Return when in its year each index is taken, by its header."""
    unmarked = [column for column in free.columns if column.title not in marked]
    dated = {c: shares for c in unmarked if (shares := _shares(c, free)) is not None}
    indices = [c for c in named + free.of_kind(Kind.INDEX) if c not in dated]
    timings = {}
    for column, shares in dated.items():
        owner = _owner(column, indices)
        if not _holds_dates(column) and owner is None:
            continue  # A number from 1 to 12 is a month only if there is a survey to have one.
        if owner is None or not shares:
            free.skip(column, "dates")
            continue
        free.take([column])
        timings[owner.title] = statistics.fmean(shares)
        free.notes.append(message("reading.role.time", title=column.title, index=owner.title))
    return timings


def _stamps(column: Column) -> dict[float, cells.Cell]:
    return {time: times.from_serial(cell) for time, cell in column.filled.items()}


def _holds_dates(column: Column) -> bool:
    return all(map(times.year_of, _stamps(column).values()))


def _shares(column: Column, free: Unassigned) -> list[float] | None:
    """Return how far into its year each time is: none if unknown, ``None`` if they are no times."""
    if not column.filled or column.computed is not None:
        return None
    says_time = any(headers.says(column.title, pattern) for pattern in _TIME_WORDS)
    if _holds_dates(column):
        stamps = _stamps(column)
        offsets = {(times.year_of(cell) or 0) - int(time) for time, cell in stamps.items()}
        in_seasons = any(
            cells.is_season(row.at(column.table.year_at)) for row in column.rows.values()
        )
        if offsets == {0} and (len(stamps) > 2 or says_time):
            return [] if in_seasons else times.shares_of_year(list(stamps.values())) or []
        if column.kind is Kind.YEAR or (says_time and in_seasons and offsets <= {0, 1}):
            return []
        if len(stamps) > 3 and (len(offsets) == 1 or (says_time and max(map(abs, offsets)) < 50)):
            raise free.question(
                f"{shown(column.title)} holds years that are not those of its rows. To leave it "
                f"out, {free.config.advise_adding('ignore', column.title)}. If the columns after "
                "it go by these years, head it year."
            )
    if not says_time or column.kind not in (*NO_ROLE, Kind.INDEX):
        return None
    values = list(free.values(column).values())
    if (parts := headers.parts_of_year(column.title)) and _only_time_words(column):
        numbers = [times.period_number(cell) or 0 for cell in column.filled.values()]
        return (
            [(n - 0.5) / parts for n in numbers]
            if 0 < min(numbers) <= max(numbers) <= parts
            else None
        )
    is_share = values and 0 <= min(values) <= max(values) <= 1
    return values if is_share and _only_time_words(column) else None


def _only_time_words(column: Column) -> bool:
    """Tell ``survey month`` from ``Q1 survey``, ``CPUE per day`` and ``survey time series``."""
    last = headers.fold(column.title).split()[-1]
    return (
        not headers.is_unit(column.title)
        and not headers.is_plain_cpue(column.title)
        and (
            (
                any(pattern.fullmatch(last) for pattern in _TIME_WORDS)
                and not headers.says(column.title, words.MASS)
            )
            or headers.says(column.title, words.LEADING_TIME)
        )
    )


def _owner(column: Column, indices: list[Column]) -> Column | None:
    """Return the index that the header names, or else the one beside a column of decimal years."""
    subject = headers.other_words(column.title, *_TIME_WORDS)
    owners = [c for c in indices if subject and subject == headers.other_words(c.title)]
    owners = owners or [c for c in indices if subject and subject <= headers.other_words(c.title)]
    if not owners and headers.says(column.title, words.SURVEY):
        owners = [c for c in indices if not headers.says(c.title, words.CPUE)]
    if not owners and all(map(times.is_decimal_year, column.filled.values())):
        owners = [c for c in indices if abs(c.at - column.at) == 1]
    if len(owners) > 1:
        owners = [c for c in owners if c.filled.keys() == column.filled.keys()]
    return owners[0] if len(owners) == 1 else None
