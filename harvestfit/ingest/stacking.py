"""From a table's rows to its columns, where a year may have several rows.

Rows of one year can differ by their part of the year, and by labels such as a fleet or the name of
a series. Each label gets columns of its own, so that a long table is read as a wide one.
"""

from dataclasses import replace
from itertools import combinations

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, limits, times, words
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column, rows_by_time
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind, fold, kind_of
from harvestfit.ingest.layout import Rows, YearTable, column_letters

Timed = list[tuple[float, GridRow]]
_FEWEST_REPEATS = 3
"""Fewer repeated rows than this are taken for a slip, and not for the table's layout."""
_MOST_LABEL_COLUMNS = 8


def columns_of(
    table: YearTable, rows: Rows | None = None, stock_at: int | None = None
) -> list[Column]:
    """Return the series of the given rows, or of all the table and the blocks beside it."""
    if rows is None:
        return [c for block in (table, *table.beside) for c in columns_of(block, block.rows)]
    places = [
        at
        for at, title in enumerate(table.titles)
        if at not in (table.year_at, stock_at) and (title or any(r.at(at) != "" for _, r in rows))
    ]
    timed_rows, period_at, timed = _with_times(table, rows, places)
    places = [at for at in places if at != period_at]
    if labels := _label_places(table, timed_rows, places):
        columns = _spread(table, timed_rows, places, labels)
    else:
        by_time = rows_by_time(table, timed_rows)
        columns = [
            Column(table, _title(table, at), kind_of(table.titles[at]), at, by_time)
            for at in places
        ]
    return [replace(column, timed=timed) for column in columns]


def _title(table: YearTable, at: int) -> str:
    return table.titles[at] or f"unnamed {column_letters(at + 1)}"


def _with_times(table: YearTable, rows: Rows, places: list[int]) -> tuple[Timed, int | None, bool]:
    """Return the rows by time, the column of the part of the year, and whether times are true."""
    stamps = [row.at(table.year_at) for _, row in rows]
    repeats = len(rows) - len({year for year, _ in rows}) >= _FEWEST_REPEATS
    decimals = [row for _, row in rows if times.is_decimal_year(row.at(table.year_at))]
    if 0 < len(decimals) < min(_FEWEST_REPEATS, len(rows)):
        raise InputError(
            f"{table.grid.origin}, {table.place(decimals[0])}: "
            f"{shown(decimals[0].at(table.year_at))} is not a year, as the others are. Correct it."
        )
    is_finer = repeats and len(set(stamps)) > len({year for year, _ in rows})
    shares = times.shares_of_year(stamps) if is_finer or decimals else None
    period_at, timed = None, shares is not None
    for at in places if repeats and shares is None else ():
        if parts := _parts(table.titles[at], [row.at(at) for _, row in rows]):
            period_at, (shares, timed) = at, parts
            break
    pairs = zip(rows, shares or [0] * len(rows), strict=True)
    return [(year + share, row) for (year, row), share in pairs], period_at, timed


def _parts(title: str, column: list[cells.Cell]) -> tuple[list[float], bool] | None:
    """Return the middle of each row's month, quarter or season, if the column holds those."""
    if len(set(column)) < 2 or any(map(cells.is_missing, column)):
        return None
    is_period = headers.is_period(title)
    if (is_period or headers.says(title, words.TIME)) and all(map(times.year_of, column)):
        shares = times.shares_of_year(column)
        return (shares, True) if shares else None
    if not is_period:
        return None
    numbers = [times.period_number(cell) or 0 for cell in column]
    parts = headers.parts_of_year(title)
    if all(numbers) and max(numbers) <= (parts or 12):
        return [(number - 0.5) / (parts or max(numbers)) for number in numbers], True
    # When spring comes depends on the hemisphere, so a season's name gives only an order.
    names = list(dict.fromkeys(fold(text_of(cell)) for cell in column))
    if len(names) > 4 or any(map(cells.is_number, column)):
        return None
    return [(names.index(fold(text_of(cell))) + 0.5) / len(names) for cell in column], False


def _is_label(table: YearTable, rows: Timed, at: int) -> bool:
    filled = {cell for _, row in rows if not cells.is_missing(cell := row.at(at))}
    if headers.says(table.titles[at], words.GROUP) and all(map(cells.ordinal, filled)):
        return not headers.other_words(table.titles[at], words.GROUP) - {"id", "code", "no"}
    return bool(filled) and not any(map(cells.is_number, filled))


def _label_places(table: YearTable, rows: Timed, places: list[int]) -> tuple[int, ...]:
    """Return the fewest columns of labels that tell apart the rows of each time."""
    if len(rows) - len({time for time, _ in rows}) < _FEWEST_REPEATS:
        return ()
    labels = [at for at in places if _is_label(table, rows, at)]
    naming = [at for at in labels if any(_names_a_series(row.at(at)) for _, row in rows)]
    labels = [at for at in labels if at in naming or not _is_aside(table.titles[at])]
    labels = sorted(labels, key=lambda at: at not in naming)[:_MOST_LABEL_COLUMNS]
    for size in (1, 2, 3):
        for chosen in combinations(labels, size):
            keys = [(time, *(row.at(at) for at in chosen)) for time, row in rows]
            if len(set(keys)) == len(keys) and len({key[1:] for key in keys}) <= limits.INDICES:
                return tuple(dict.fromkeys([*naming[:1], *chosen]))
    return tuple(naming[:1])  # The repeated row of a long table is then named by its series.


def _names_a_series(cell: cells.Cell) -> bool:
    return kind_of(text_of(cell)) in (Kind.CATCH, Kind.INDEX, Kind.EFFORT)


def _is_aside(title: str) -> bool:
    is_remark = headers.says(title, words.REMARK) and not headers.says(title, words.GROUP)
    return is_remark or headers.says(title, words.UNIT_TITLE)


def _spread(
    table: YearTable, rows: Timed, places: list[int], labels: tuple[int, ...]
) -> list[Column]:
    """Give each label a column for each of the table's columns that it has values in."""
    groups: dict[str, Timed] = {}
    spellings: dict[str, str] = {}
    for time, row in rows:
        parts = [text_of(row.at(at)) for at in labels if not cells.is_missing(row.at(at))]
        label = " ".join(dict.fromkeys(parts))
        groups.setdefault(spellings.setdefault(fold(label), label), []).append((time, row))
    units = [at for at in places if headers.says(table.titles[at], words.UNIT_TITLE)]
    series = [at for at in places if at not in labels and not _is_label(table, rows, at)]
    values = [at for at in series if not headers.other_words(table.titles[at], words.VALUE)]
    unknown = [at for at in series if kind_of(table.titles[at]) in (Kind.UNKNOWN, Kind.OTHER)]
    if not values and len(unknown) == 1 and any(map(_names_a_series, groups)):
        values = unknown
    of_surveys = any(headers.says(table.titles[at], words.INDEX) for at in labels)
    columns = []
    for label, members in groups.items():
        by_time, last = rows_by_time(table, members), None
        for at in series + units:
            own = _title(table, at)
            title = label if at in values[:1] and label else f"{own} {label}".strip()
            kind = kind_of(title if at in values[:1] else own)
            kind = Kind.INDEX if of_surveys and at in values[:1] and kind is Kind.UNKNOWN else kind
            column = Column(table, title, kind, at, by_time)
            if kind is Kind.ERROR and at not in values and last is not None:
                column = replace(column, error_of=last.title, spare=last.kind is not Kind.INDEX)
            elif column.filled and kind not in (Kind.UNKNOWN, Kind.OTHER):
                last = column
            if column.filled:
                columns.append(column)
    return columns
