"""JABBA's tables of catch, indices and standard errors, joined by year."""

import statistics
from dataclasses import replace
from pathlib import PurePath

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers
from harvestfit.ingest.columns import Column, columns_of
from harvestfit.ingest.config import Config
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, fold
from harvestfit.ingest.layout import Table
from harvestfit.ingest.roles import matching
from harvestfit.text import Message, message

_PARTS = (Kind.CATCH, Kind.INDEX, Kind.ERROR)


def join(tables: list[Table], config: Config, notes: list[Message]) -> tuple[list[Column], Config]:
    """Return the columns of all the tables, and settings that add up the fleets' catches."""
    parts = _parts(tables)
    notes += [
        message(f"reading.jabba.{kind.value}", file=parts[kind].grid.name)
        for kind in _PARTS
        if kind in parts
    ]
    notes.append(message("reading.jabba.joined"))
    catch = columns_of(parts[Kind.CATCH])
    if not any(column.kind is Kind.CATCH for column in catch):
        catch = [
            replace(c, kind=Kind.CATCH, title=f"catch {c.title}")
            if c.kind is Kind.UNKNOWN and c in _series(catch) and not _is_named(c, config)
            else c
            for c in catch
        ]
        fleets = [column.title for column in catch if column.kind is Kind.CATCH]
        if not config.settings.columns.catch and not any(map(headers.is_summary, fleets)):
            stated = config.given()
            config = config.holding(
                stated | {"columns": stated.get("columns", {}) | {"catch": fleets}}
            )
    indices = _series(columns_of(parts[Kind.INDEX]))
    keeps = EFFORT_KINDS if Kind.ERROR in parts else (*EFFORT_KINDS, Kind.ERROR)
    indices = [
        c if c.kind in keeps and not _is_region(c, indices) else replace(c, kind=Kind.INDEX)
        for c in indices
    ]
    errors = _errors(parts[Kind.ERROR], indices, notes) if Kind.ERROR in parts else []
    return catch + indices + errors, config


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


def _told(table: Table) -> Kind | None:
    """Return the part that a table's headers, or else its name, give it."""
    if any(headers.kind_of(title) is Kind.CATCH for title in table.titles):
        return Kind.CATCH
    name = table.grid.name
    words = fold(name.rpartition("[")[2] if name.endswith("]") else PurePath(name).stem).split()
    kinds = {headers.kind_of(word) for word in words}
    return next((kind for kind in reversed(_PARTS) if kind in kinds), None)


def _typical(table: Table) -> float:
    filled = [cell for column in _series(columns_of(table)) for cell in column.filled.values()]
    values = [cells.number(cell, ".") or cells.number(cell, ",") or 0.0 for cell in filled]
    return statistics.median(values or [0.0])


def _parts(tables: list[Table]) -> dict[Kind, Table]:
    told = [(_told(table), table) for table in tables]
    parts = {kind: table for kind, table in told if kind is not None}
    rest = sorted((table for kind, table in told if kind is None), key=_typical, reverse=True)
    lacking = [kind for kind in _PARTS[: len(tables)] if kind not in parts]
    # Unnamed tables of an index and its errors are told apart only if the errors are far smaller.
    clear = len(rest) < 2 or (
        lacking == [Kind.INDEX, Kind.ERROR] and _typical(rest[0]) > 2 * _typical(rest[1])
    )
    if not clear or len(rest) != len(lacking) or len(parts) + len(rest) != len(tables):
        raise InputError(
            f"{'; '.join(table.grid.origin for table in tables)}: these are not each a whole "
            "stock, and it is not clear which holds the catch, the indices and their errors. Give "
            "one stock's tables at a time, with catch, cpue and se in their names."
        )
    return parts | dict(zip(lacking, rest, strict=True))


def _errors(table: Table, indices: list[Column], notes: list[Message]) -> list[Column]:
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
