"""Opening files: their bytes, their grids of cells, and the tables in those."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest import limits
from harvestfit.ingest.columns import matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.crosscheck import check_no_parameters
from harvestfit.ingest.delimited import text_grid
from harvestfit.ingest.disk import read_bytes
from harvestfit.ingest.grid import CellGrid
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, kind_of
from harvestfit.ingest.layout import NoTableError, YearTable, find_table
from harvestfit.ingest.workbook import sheet_grids
from harvestfit.text import Message, message

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")
"""What counts as a table in ``data/``. The last two are listed so that they get an error."""

_UNREAD_SUFFIXES = (".xls", ".ods", ".xlsb", ".numbers")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Source:
    """The files of one or more stocks. ``files`` has the grids of each, by the sheet's title."""

    config: Config
    files: dict[str, dict[str, CellGrid]]
    inputs: dict[str, str] = field(default_factory=dict)

    @property
    def grids(self) -> list[CellGrid]:
        return [grid for grids in self.files.values() for grid in grids.values()]

    @cached_property
    def tables(self) -> list[YearTable]:
        return [t for path, grids in self.files.items() for t in _tables(path, grids, self.config)]

    def notes(self) -> list[Message]:
        """Start a stock's notes with how its tables were found."""
        notes = [note for table in self.tables for note in table.notes]
        used = {table.grid.origin for table in self.tables}
        if others := [grid.labels[0] for grid in self.grids if grid.origin not in used]:
            notes.append(message("reading.other_sheets", sheets=others))
        if len(self.tables) == 1:
            title = self.tables[0].titles[self.tables[0].year_at]
            notes.append(message("reading.role.year", title=title or "–"))
        return notes


def open_files(paths: Sequence[Path], config: Config) -> Source:
    check_no_parameters(config)
    files, inputs, usable = {}, {}, set()
    for path in paths:
        content = read_bytes(path, limits.FILE_BYTES)
        inputs[path.name] = hashlib.sha256(content).hexdigest()
        if path.suffix.lower() in _UNREAD_SUFFIXES or content.startswith(_OLD_EXCEL):
            raise InputError(
                f"{path}: .xls, .ods and password-protected workbooks are not read. "
                "Open it in a spreadsheet, and save it as xlsx or CSV."
            )
        if content.startswith(b"PK\x03\x04"):
            usable.add("sheet")
            files[str(path)] = sheet_grids(path, content, config)
        else:
            usable.add("encoding")
            files[str(path)] = {"": text_grid(path, content, config)}
    check_file_settings(config, usable)
    return Source(config, files, inputs)


def check_file_settings(config: Config, usable: set[str]) -> None:
    for key, what in (("sheet", "a workbook"), ("encoding", "a text file")):
        if getattr(config.settings.table, key) is not None and key not in usable:
            raise config.refuse(["table", key], f"the table is not {what}. Remove this setting.")


def _tables(path: str, grids: dict[str, CellGrid], config: Config) -> list[YearTable]:
    """Return a file's table. Of several sheets, take the one that is a whole stock, or else all."""
    tables, failures = {}, []
    for title, grid in grids.items():
        try:
            tables[title] = find_table(grid, config)
        except InputError as error:
            if not isinstance(error, NoTableError) and len(grids) > 1:
                fix = f"To read another sheet, name it as sheet under [table] in {config.home}."
                raise InputError(f"{error} {fix}") from None
            failures.append(error)
    if not tables:
        raise failures[0] if failures else InputError(f"{path}: no sheet is visible. Unhide one.")
    whole = {title: table for title, table in tables.items() if is_whole(table, config)}
    if len(whole) > 1 or (not whole and len(tables) > 3):
        titles = list(whole or tables)
        raise InputError(
            f"{path}: several sheets hold a table: {', '.join(titles)}. "
            f"Choose one: for the first, {config.advise('table', sheet=titles[0])}."
        )
    return list((whole or tables).values())


def is_whole(table: YearTable, config: Config) -> bool:
    """Say whether a table has both a catch and something to fit, and so needs no other."""
    kinds, stated = set(map(kind_of, table.titles)), config.settings.columns

    def has(*names: str) -> bool:
        return any(matching(name, table.titles) for name in names)

    catch = Kind.CATCH in kinds or has(*stated.catch)
    index = bool(kinds & {Kind.INDEX, *EFFORT_KINDS}) or has(*stated.effort, *stated.indices)
    return (catch and index) or table.position("tsvalue") is not None
