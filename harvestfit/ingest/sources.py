"""Opening files, and finding the stocks in them."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest import cmsy, jabba, limits, ram
from harvestfit.ingest.assemble import NoIndexError
from harvestfit.ingest.columns import columns_of, matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.crosscheck import check_no_parameters
from harvestfit.ingest.delimited import text_grid
from harvestfit.ingest.disk import read_bytes
from harvestfit.ingest.grid import Grid
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, kind_of
from harvestfit.ingest.layout import NoTableError, Table, find_table
from harvestfit.ingest.record import Record, read_record
from harvestfit.ingest.workbook import sheet_grids
from harvestfit.text import Message, message

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")
"""What counts as a table in ``data/``. The last two are there to be refused, not overlooked."""

_UNREAD_SUFFIXES = (".xls", ".ods", ".xlsb", ".numbers")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_STOCK_TITLES = (
    "stockid",
    "stock",
    "stockname",
    "fishstock",
    "stockkeylabel",
    "species",
    "especie",
)


@dataclass
class Source:
    """What one or more files hold: tables of years, and the rows of a CMSY ID table."""

    tables: list[Table] = field(default_factory=list)
    entries: dict[str, cmsy.Entry] | None = None
    notes: list[Message] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)


def open_files(paths: Sequence[Path], config: Config) -> Source:
    check_no_parameters(config)
    source, kinds = Source(), set()
    for path in paths:
        content = read_bytes(path, limits.FILE_BYTES)
        source.inputs[path.name] = hashlib.sha256(content).hexdigest()
        if path.suffix.lower() in _UNREAD_SUFFIXES or content.startswith(_OLD_EXCEL):
            raise InputError(
                f"{path}: .xls, .ods and password-protected workbooks are not read. "
                "Open it in a spreadsheet, and save it as xlsx or CSV."
            )
        is_workbook = content.startswith(b"PK\x03\x04")
        kinds.add("sheet" if is_workbook else "encoding")
        grids = (
            sheet_grids(path, content, config)
            if is_workbook
            else {"": text_grid(path, content, config)}
        )
        _take(source, path, grids, config)
    check_file_settings(config, kinds)
    return source


def check_file_settings(config: Config, usable: set[str]) -> None:
    for key, what in (("sheet", "a workbook"), ("encoding", "a text file")):
        if getattr(config.settings.table, key) is not None and key not in usable:
            raise config.refuse(["table", key], f"the table is not {what}. Remove this setting.")


def _take(source: Source, path: Path, grids: dict[str, Grid], config: Config) -> None:
    """Add a file's table. Of several sheets, take the one that is a stock, or all of JABBA's."""
    tables, failures = {}, []
    for title, grid in grids.items():
        if header := cmsy.id_header(grid):
            source.entries = (source.entries or {}) | cmsy.entries(grid, header)
            continue
        try:
            tables[title] = find_table(grid, config)
        except InputError as error:
            if not isinstance(error, NoTableError) and len(grids) > 1:
                fix = f"To read another sheet, name it as sheet under [table] in {config.home}."
                raise InputError(f"{error} {fix}") from None
            failures.append(error)
    if not tables and (failures or not grids):
        raise failures[0] if failures else InputError(f"{path}: no sheet is visible. Unhide one.")
    whole = {title: table for title, table in tables.items() if is_whole(table, config)}
    if len(whole) > 1 or (not whole and len(tables) > 3):
        titles = list(whole or tables)
        raise InputError(
            f"{path}: several sheets hold a table: {', '.join(titles)}. "
            f"Choose one: for the first, {config.advise('table', sheet=titles[0])}."
        )
    used = whole or tables
    source.tables += used.values()
    others = [title for title in grids if title not in used and not cmsy.id_header(grids[title])]
    if others:
        source.notes.append(message("reading.other_sheets", sheets=others))


def is_whole(table: Table, config: Config) -> bool:
    """Say whether a table has both a catch and something to fit, and so needs no other."""
    kinds, stated = set(map(kind_of, table.titles)), config.settings.columns

    def has(*names: str) -> bool:
        return any(matching(name, table.titles) for name in names)

    catch = Kind.CATCH in kinds or has(*stated.catch)
    index = bool(kinds & {Kind.INDEX, *EFFORT_KINDS}) or has(*stated.effort, *stated.indices)
    return ram.is_long(table) or (catch and index)


def stocks_in(source: Source, config: Config) -> dict[str, Callable[[], Record]]:
    """Return a reader for each stock, by name. A stock that the files do not name is ``""``."""
    if not source.tables or (source.entries is not None and len(source.tables) > 1):
        raise InputError(
            f"{', '.join(source.inputs)}: a CMSY ID table goes with one catch table. "
            "Give the two together: harvestfit add CATCH ID"
        )
    if len(source.tables) > 1:
        return {"": partial(_joined, source, config)}
    table = source.tables[0]
    at = table.position(*_STOCK_TITLES)
    repeats = len({year for year, _ in table.rows}) < len(table.rows)
    is_tool = ram.is_long(table) or source.entries is not None or table.position("ct") is not None
    groups = ram.grouped(table.rows, at if repeats or is_tool else None)
    if source.entries is not None and at is None:
        raise InputError(f"{table.grid.origin}: there is no Stock column to match the ID table by.")
    if "" in groups and len(groups) > 1:
        raise InputError(
            f"{table.grid.origin}, {table.place(groups[''][0][1])}: the stock is not named. "
            "Name it in every row."
        )
    names = dict.fromkeys([*groups, *(source.entries or ())])
    return {name: partial(_one, source, name, groups.get(name, []), config) for name in names}


def _joined(source: Source, config: Config) -> Record:
    notes = [note for table in source.tables for note in table.notes] + source.notes
    columns, config = jabba.join(source.tables, config, notes)
    return read_record(columns, config, notes)


def _one(source: Source, name: str, rows: ram.Rows, config: Config) -> Record:
    table = source.tables[0]
    notes = [
        *table.notes,
        *source.notes,
        message("reading.role.year", title=table.titles[table.year_at] or "–"),
    ]
    if not rows:
        raise NoIndexError(f"{table.grid.origin}: there are no rows for it, and so no index.")
    if ram.is_long(table):
        columns, config = ram.pivot(table, rows, config, notes)
        return read_record(columns, config, notes)
    at = table.position(*_STOCK_TITLES) if name else None
    columns = [column for column in columns_of(table, rows) if column.at != at]
    if not columns:
        raise InputError(f"{table.grid.origin}: there are only years. Add a catch and an index.")
    if source.entries is not None and name in source.entries:
        columns, config = cmsy.carry_over(source.entries[name], columns, config, notes)
    elif source.entries is not None:
        notes.append(message("reading.cmsy.no_entry"))
    return read_record(columns, config, notes)
