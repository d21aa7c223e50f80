"""One stock in several tables, joined by year: JABBA's catch, indices and errors, or effort."""

import statistics
from dataclasses import replace

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.columns import Column, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.record import Readers, Record, read_record
from harvestfit.ingest.sources import Source
from harvestfit.ingest.stacking import columns_of
from harvestfit.text import Message, message

_PARTS = (Kind.CATCH, Kind.EFFORT, Kind.INDEX, Kind.ERROR)


def recognises(source: Source) -> bool:
    return len(source.tables) > 1


def stocks(source: Source) -> Readers:
    return {"": lambda: _read(source.tables, source.config, source.notes())}


def _read(tables: list[YearTable], config: Config, notes: list[Message]) -> Record:
    covariates = [table for table in tables if _is_of_covariates(table, config)]
    parts = _parts([table for table in tables if table not in covariates])
    notes += [message(f"reading.jabba.{kind.value}", file=table.grid.name) for kind, table in parts]
    notes.append(message("reading.jabba.joined"))
    kinds, (_, catch_table) = [kind for kind, _ in parts], parts[0]
    columns, config = _catches(catch_table, config)
    for kind, table in parts[1:]:
        if kind is Kind.EFFORT:
            columns += _efforts(table, config)
        elif kind is Kind.INDEX:
            columns += _indices(table, catch_table, has_errors=Kind.ERROR in kinds)
        else:
            columns += _errors(table, [c for c in columns if c.kind is Kind.INDEX], notes)
    return read_record(columns + [c for t in covariates for c in columns_of(t)], config, notes)


def _is_of_covariates(table: YearTable, config: Config) -> bool:
    is_claimed = any(matching(name, table.titles) for name in config.settings.covariate)
    return (
        is_claimed
        and _evident_part(table) in (None, Kind.OTHER)
        and not {Kind.INDEX, *EFFORT_KINDS} & set(map(headers.kind_of, table.titles))
    )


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
    if not any(headers.says(title, words.SUMMARY) for title in titles):
        stated.setdefault("columns", {})["catch"] = titles
    return [fleets.get(column, column) for column in columns], config.holding(stated)


def _efforts(table: YearTable, config: Config) -> list[Column]:
    """Take each column that says nothing else as effort, of the fleet that it is named for."""
    return [
        replace(column, kind=Kind.EFFORT, title=f"effort {column.title}")
        if column.kind is Kind.UNKNOWN and not _is_named(column, config)
        else column
        for column in _series(columns_of(table))
    ]


def _indices(table: YearTable, catch: YearTable, has_errors: bool) -> list[Column]:
    """Take each column as an index, unless its header says otherwise and could be right."""
    columns = _series(columns_of(table))
    if has_errors:
        return [replace(column, kind=Kind.INDEX) for column in columns]
    kept = [Kind.ERROR, Kind.OTHER, Kind.YEAR]
    if _labelled(table) is None:
        kept += EFFORT_KINDS
        # A table that is headed as the catch is, and whose name says nothing, may be the effort.
        if any(c.kind is Kind.UNKNOWN and c.title in catch.titles for c in columns):
            return [replace(c, title=f"{table.grid.labels[0]} {c.title}") for c in columns]
    others = [c for c in columns if c.kind in kept and not _is_region(c, columns)]
    return [c if c in others else replace(c, kind=Kind.INDEX) for c in columns]


def _is_named(column: Column, config: Config) -> bool:
    stated = config.settings.columns
    names = (
        *stated.catch,
        *stated.effort,
        *stated.indices,
        *stated.ignore,
        *config.settings.covariate,
    )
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
        every = {headers.kind_of(word) for word in fold(label).split()}
        kinds = every & {Kind.CATCH, Kind.INDEX, Kind.ERROR}
        if not kinds and every & set(EFFORT_KINDS):
            return Kind.EFFORT
        if headers.says(label, words.NO_ABUNDANCE) and not kinds:
            return Kind.OTHER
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
    kinds = set(map(headers.kind_of, table.titles)) - {Kind.YEAR}
    if (labelled := _labelled(table)) and (labelled is not Kind.OTHER or Kind.CATCH not in kinds):
        return labelled
    if Kind.CATCH in kinds:
        return Kind.CATCH
    return Kind.EFFORT if kinds and kinds <= {Kind.EFFORT, Kind.DAYS} else None


def _is_unrelated(table: YearTable) -> bool:
    """Say whether this is a sheet, of prices say, that shows no sign of being an index."""
    kinds = set(map(headers.kind_of, table.titles))
    return table.grid.separator is None and not kinds & {Kind.INDEX, *EFFORT_KINDS}


def _median(table: YearTable) -> float:
    filled = [cell for column in _series(columns_of(table)) for cell in column.filled.values()]
    values = [cells.number(cell, ".") or cells.number(cell, ",") or 0.0 for cell in filled]
    return statistics.median(values or [0.0])


def _parts(tables: list[YearTable]) -> list[tuple[Kind, YearTable]]:
    """Return each table with what it holds, the catch first."""
    evident = [(_evident_part(table), table) for table in tables]
    parts = [(kind, table) for kind, table in evident if kind is not None]
    kinds = [kind for kind, _ in parts]
    rest = sorted((table for kind, table in evident if not kind), key=_median, reverse=True)
    lacking = [kind for kind in (Kind.CATCH, Kind.INDEX, Kind.ERROR) if kind not in kinds]
    # Unnamed tables of an index and its errors are told apart only if the errors are far smaller.
    clear = len(rest) < 2 or (Kind.CATCH in kinds and _median(rest[0]) > 2 * _median(rest[1]))
    parts += zip(lacking, rest, strict=False)
    if parts[-1:] and parts[-1][0] is Kind.ERROR and rest and _median(rest[-1]) > limits.LOG_SE:
        clear = False
    kinds = [kind for kind, _ in parts]
    is_one_stock = (
        kinds.count(Kind.CATCH) == 1 and kinds.count(Kind.ERROR) < 2 and Kind.OTHER not in kinds
    )
    if not clear or not is_one_stock or len(parts) != len(tables) or any(map(_is_unrelated, rest)):
        raise InputError(
            f"{'; '.join(table.grid.origin for table in tables)}: these are not each a whole "
            "stock, and it is not clear which holds the catch, the indices and their errors. Give "
            "one stock's tables at a time, with catch, effort, cpue and se in their names."
        )
    return sorted(parts, key=lambda part: _PARTS.index(part[0]))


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
