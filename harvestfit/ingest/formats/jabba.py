"""JABBA's tables of catch, indices and standard errors, joined by year."""

import statistics
from dataclasses import replace

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers
from harvestfit.ingest.columns import Column, columns_of, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.text import Message, message

_PARTS = (Kind.CATCH, Kind.INDEX, Kind.ERROR)


def recognises(source: Source) -> bool:
    return len(source.tables) > 1


def stocks(source: Source) -> Readers:
    return {"": lambda: _read(source.tables, source.config, source.notes())}


def _read(tables: list[YearTable], config: Config, notes: list[Message]) -> Record:
    parts = _parts(tables)
    ordered = sorted(parts, key=_PARTS.index)
    notes += [message(f"reading.jabba.{k.value}", file=parts[k].grid.name) for k in ordered]
    notes.append(message("reading.jabba.joined"))
    catch, config = _catches(parts[Kind.CATCH], config)
    indices = _indices(parts[Kind.INDEX], has_errors=Kind.ERROR in parts)
    errors = _errors(parts[Kind.ERROR], indices, notes) if Kind.ERROR in parts else []
    return read_record(catch + indices + errors, config, notes)


def _catches(table: YearTable, config: Config) -> tuple[list[Column], Config]:
    """Where no header says catch, take each column as a fleet's, to be added up as JABBA does."""
    columns = columns_of(table)
    if config.settings.columns.catch or any(column.kind is Kind.CATCH for column in columns):
        return columns, config
    fleets = {
        column: replace(column, kind=Kind.CATCH, title=f"catch {column.title}")
        for column in _series(columns)
        if column.kind is Kind.UNKNOWN and not _is_named(column, config)
    }
    titles, stated = [fleet.title for fleet in fleets.values()], config.given()
    if not any(map(headers.is_summary, titles)):
        stated.setdefault("columns", {})["catch"] = titles
    return [fleets.get(column, column) for column in columns], config.holding(stated)


def _indices(table: YearTable, has_errors: bool) -> list[Column]:
    """Take every column as an index, but for effort or errors that have no table of their own."""
    columns = _series(columns_of(table))
    kept = [] if has_errors else [Kind.ERROR]
    if not has_errors and _labelled(table) is None:
        kept += EFFORT_KINDS
    others = [c for c in columns if c.kind in kept and not _is_region(c, columns)]
    return [c if c in others else replace(c, kind=Kind.INDEX) for c in columns]


def _is_named(column: Column, config: Config) -> bool:
    stated = config.settings.columns
    names = (*stated.catch, *stated.effort, *stated.indices, *stated.ignore)
    return any(matching(name, [column.title]) for name in names)


def _is_region(column: Column, others: list[Column]) -> bool:
    """Tell the south-east of ``Survey_SE`` from the standard error of a column ``Survey``."""
    subject = headers.error_subject(column.title)
    owned = not subject or matching(subject, [other.title for other in others])
    return column.kind is Kind.ERROR and not owned


def _series(columns: list[Column]) -> list[Column]:
    """Leave out R's row names, and columns of text."""
    return [
        column
        for column in columns
        if not (column.at < column.table.year_at and column.table.titles[column.at] in ("", "X"))
        and (not column.filled or any(map(cells.is_number, column.filled.values())))
    ]


def _labelled(table: YearTable) -> Kind | None:
    """Return the part that a sheet's or a file's name gives, as ``cpue`` or ``seSWO`` does."""
    for label in table.grid.labels:
        words = fold(label).split()
        kinds = {headers.kind_of(word) for word in words} & set(_PARTS)
        if kinds == {Kind.INDEX, Kind.ERROR}:
            return Kind.ERROR
        if len(kinds) == 1:
            return kinds.pop()
        for start, kind in (("catch", Kind.CATCH), ("cpue", Kind.INDEX)):
            if not kinds and label.lower().startswith(start):
                return kind
    return None


def _evident_part(table: YearTable) -> Kind | None:
    """Return the part that a table's name, or else its headers, give it."""
    has_catch = any(headers.kind_of(title) is Kind.CATCH for title in table.titles)
    return _labelled(table) or (Kind.CATCH if has_catch else None)


def _is_unrelated(table: YearTable) -> bool:
    """Say whether this is a sheet, of prices say, that shows no sign of being an index."""
    kinds = set(map(headers.kind_of, table.titles))
    return table.grid.separator is None and not kinds & {Kind.INDEX, *EFFORT_KINDS}


def _median(table: YearTable) -> float:
    filled = [cell for column in _series(columns_of(table)) for cell in column.filled.values()]
    values = [cells.number(cell, ".") or cells.number(cell, ",") or 0.0 for cell in filled]
    return statistics.median(values or [0.0])


def _parts(tables: list[YearTable]) -> dict[Kind, YearTable]:
    evident = [(_evident_part(table), table) for table in tables]
    parts = {kind: table for kind, table in evident if kind is not None}
    rest = sorted((table for kind, table in evident if not kind), key=_median, reverse=True)
    lacking = [kind for kind in _PARTS[: len(tables)] if kind not in parts]
    # Unnamed tables of an index and its errors are told apart only if the errors are far smaller.
    clear = len(rest) < 2 or (
        lacking == [Kind.INDEX, Kind.ERROR] and _median(rest[0]) > 2 * _median(rest[1])
    )
    clear = clear and not any(map(_is_unrelated, rest))
    if not clear or len(rest) != len(lacking) or len(parts) + len(rest) != len(tables):
        raise InputError(
            f"{'; '.join(table.grid.origin for table in tables)}: these are not each a whole "
            "stock, and it is not clear which holds the catch, the indices and their errors. Give "
            "one stock's tables at a time, with catch, cpue and se in their names."
        )
    return parts | dict(zip(lacking, rest, strict=True))


def _errors(table: YearTable, indices: list[Column], notes: list[Message]) -> list[Column]:
    columns, titles = _series(columns_of(table)), [index.title for index in indices]
    owners = [
        matching(column.title, titles) or matching(headers.error_subject(column.title), titles)
        for column in columns
    ]
    if not any(owners) and len(columns) == len(titles):
        owners = [[title] for title in titles]
        notes.append(message("reading.jabba.by_position"))
    for column, owner in zip(columns, owners, strict=True):
        if len(owner) != 1:
            raise InputError(
                f"{table.grid.origin}: the column {cells.shown(column.title)} matches no one "
                f"index. Head the errors as the indices are headed: {', '.join(titles)}."
            )
    return [
        replace(column, kind=Kind.ERROR, title=f"{owner}_se", error_of=owner)
        for column, (owner,) in zip(columns, owners, strict=True)
    ]
