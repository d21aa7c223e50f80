"""From a table's rows to its columns, where a year may have several rows.

Rows of one year can differ by their part of the year, and by labels such as a fleet or the name of
a series. Each label gets columns of its own, so that a long table is read as a wide one.
"""

from dataclasses import replace
from itertools import combinations

from harvestfit.ingest import cells, headers, limits, times, words
from harvestfit.ingest.asking import fault
from harvestfit.ingest.cells import Cell, shown, text_of
from harvestfit.ingest.columns import Column, rows_by_time
from harvestfit.ingest.grid import GridRow, column_letters
from harvestfit.ingest.headers import Kind, fold, kind_of
from harvestfit.ingest.layout import Rows, YearTable

Timed = list[tuple[float, GridRow]]
_FEWEST_REPEATS = 3
"""Fewer repeated rows than this are taken for a slip, and not for the table's layout."""
_MOST_LABEL_COLUMNS = 8
_MOST_CODES = 12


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
    if len(rows) - len({time for time, _ in timed_rows}) >= _FEWEST_REPEATS:
        return [replace(column, timed=timed) for column in _spread(table, timed_rows, places)]
    by_time = rows_by_time(table, timed_rows)
    return [
        Column(table, _title(table, at), kind_of(table.titles[at]), at, by_time, timed=timed)
        for at in places
    ]


def _title(table: YearTable, at: int) -> str:
    return table.titles[at] or f"unnamed {column_letters(at + 1)}"


def _with_times(table: YearTable, rows: Rows, places: list[int]) -> tuple[Timed, int | None, bool]:
    """Return the rows by time, the column of the part of the year, and whether times are true."""
    stamps, years = [row.at(table.year_at) for _, row in rows], {year for year, _ in rows}
    repeats = len(rows) - len(years) >= _FEWEST_REPEATS
    decimal = set(filter(times.is_decimal_year, set(stamps)))
    odd = [row for _, row in rows if row.at(table.year_at) in decimal]
    if 0 < len(odd) < min(_FEWEST_REPEATS, len(rows)):
        raise fault(table.place(odd[0]), "row.odd_year", cell=shown(odd[0].at(table.year_at)))
    at, shares, timed = table.year_at, None, True
    if decimal or (repeats and len(set(stamps)) > len(years)):
        shares = _by_cell(list(dict.fromkeys(stamps)))
    for other in places if repeats and shares is None else ():
        distinct = list(dict.fromkeys(row.at(other) for _, row in rows))
        if parts := _parts(table.titles[other], distinct):
            at, (shares, timed) = other, parts
            break
    if shares is None:
        return list(rows), None, False
    return [(year + shares.get(row.at(at), 0), row) for year, row in rows], at, timed


def _by_cell(stamps: list[Cell]) -> dict[Cell, float] | None:
    shares = times.shares_of_year(stamps)
    return None if shares is None else dict(zip(stamps, shares, strict=True))


def _parts(title: str, distinct: list[Cell]) -> tuple[dict[Cell, float], bool] | None:
    """Return the middle of each month, quarter or season, if the column holds those.

    A row that names none, or says total, is for the whole year.
    """
    is_period = headers.is_period(title)
    if not is_period and not headers.says(title, words.TIME):
        return None
    named = [c for c in distinct if not (cells.is_missing(c) or headers.says(str(c), words.TOTAL))]
    if len(named) < 2:
        return None
    if all(map(times.year_of, named)):
        return (shares, True) if (shares := _by_cell(named)) else None
    if not is_period:
        return None
    numbers, parts = {c: times.period_number(c) or 0 for c in named}, headers.parts_of_year(title)
    if min(numbers.values()) > 0 and (last := max(numbers.values())) <= (parts or 12):
        return {cell: (number - 0.5) / (parts or last) for cell, number in numbers.items()}, True
    # When spring comes depends on the hemisphere, so a season's name gives only an order.
    names = list(dict.fromkeys(fold(text_of(cell)) for cell in named))
    if len(names) > 4 or any(map(cells.is_number, named)):
        return None
    return {cell: (names.index(fold(text_of(cell))) + 0.5) / len(names) for cell in named}, False


def _is_label(title: str, filled: set[Cell]) -> bool:
    is_coded = len(filled) <= _MOST_CODES or all(map(cells.ordinal, filled))  # Such as area 27.4.
    if is_coded and headers.is_just(title, words.GROUP, words.CODE):
        return True
    return bool(filled) and not any(map(cells.is_number, filled))


def _names_a_series(cell: Cell) -> bool:
    return kind_of(text_of(cell)) in (Kind.CATCH, Kind.INDEX, Kind.EFFORT)


def _is_aside(title: str) -> bool:
    is_remark = headers.says(title, words.REMARK) and not headers.says(title, words.GROUP)
    return is_remark or headers.says(title, words.UNIT_TITLE)


def _telling_labels(table: YearTable, rows: Timed, labels: dict[int, set[Cell]]) -> list[int]:
    """Return the fewest columns of labels that tell apart the rows of each time."""
    naming = [at for at, texts in labels.items() if any(map(_names_a_series, texts))]
    others = [at for at in labels if at not in naming and not _is_aside(table.titles[at])]
    if not naming and not others:
        # A remark that every row has, such as its source, may be all that tells rival series apart.
        remarks = (at for at in labels if headers.says(table.titles[at], words.REMARK))
        others = [at for at in remarks if not any(cells.is_missing(r.at(at)) for _, r in rows)]
    for size in (1, 2, 3):
        for chosen in combinations([*naming, *others][:_MOST_LABEL_COLUMNS], size):
            keys = {(time, *map(row.at, chosen)) for time, row in rows}
            if len(keys) == len(rows) and len({key[1:] for key in keys}) <= limits.INDICES:
                return list(dict.fromkeys([*naming[:1], *chosen]))
    return naming[:1]  # The repeated row of a long table is then named by its series.


def _spread(table: YearTable, rows: Timed, places: list[int]) -> list[Column]:
    """Give each label a column for each of the table's columns that it has values in."""
    titles = table.titles
    held = {at: {r.at(at) for _, r in rows} for at in places}
    held = {at: {cell for cell in held[at] if not cells.is_missing(cell)} for at in places}
    texts = {at: held[at] for at in places if _is_label(titles[at], held[at])}
    labels = _telling_labels(table, rows, texts)
    groups = _grouped(rows, labels)
    series = [at for at in places if at not in texts]
    values = [at for at in series if not headers.other_words(titles[at], words.VALUE)]
    unknown = [at for at in series if kind_of(titles[at]) in (Kind.UNKNOWN, Kind.OTHER)]
    if not values and len(unknown) == 1 and any(map(_names_a_series, groups)):
        values = unknown
    by = " ".join(titles[at] for at in labels if not any(map(_names_a_series, texts[at])))
    of_surveys = any(headers.says(titles[at], words.INDEX) for at in labels)
    columns = []
    for label, members in groups.items():
        by_time, last = rows_by_time(table, members), None
        for at in series + [at for at in texts if at not in labels]:
            own, is_value = _title(table, at), at in values[:1]
            title = label if is_value and label else f"{own} {label}".strip()
            kind = kind_of(title if is_value else own)
            kind = Kind.INDEX if of_surveys and is_value and kind is Kind.UNKNOWN else kind
            column = Column(table, title, kind, at, by_time, by=by)
            if kind is Kind.ERROR and at not in values and last is not None:
                column = replace(column, error_of=last.title, spare=last.kind is not Kind.INDEX)
            elif column.filled and kind not in (Kind.UNKNOWN, Kind.OTHER):
                last = column
            # Other text matters only as a unit, or where it changes, as a new vessel does.
            is_idle = at in texts and not headers.says(own, words.UNIT_TITLE)
            if len(set(column.filled.values())) > is_idle:
                columns.append(column)
    return columns


def _grouped(rows: Timed, labels: list[int]) -> dict[str, Timed]:
    """Return the rows of each label, under the spelling that it first has."""
    by_cells: dict[tuple[Cell, ...], Timed] = {}
    for time, row in rows:
        by_cells.setdefault(tuple(map(row.at, labels)), []).append((time, row))
    groups: dict[str, Timed] = {}
    spellings: dict[str, str] = {}
    for key, members in by_cells.items():
        label = " ".join(dict.fromkeys(text_of(c) for c in key if not cells.is_missing(c)))
        groups.setdefault(spellings.setdefault(fold(label), label), []).extend(members)
    return groups
