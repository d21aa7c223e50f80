"""Opening files: their bytes, their grids of cells, and the tables in those."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest import limits
from harvestfit.ingest.columns import matching
from harvestfit.ingest.config import Config
from harvestfit.ingest.crosscheck import check_no_parameters
from harvestfit.ingest.delimited import TextFile, decoded, text_grid
from harvestfit.ingest.disk import read_bytes
from harvestfit.ingest.grid import CellGrid
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, kind_of
from harvestfit.ingest.layout import NoTableError, YearTable, find_table
from harvestfit.ingest.workbook import sheet_grids
from harvestfit.text import Message, message

_TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".inp", ".a7inp")
TABLE_SUFFIXES = (*_TEXT_SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods")
"""What counts as a table in ``data/``. The last two are listed so that they get an error."""

_UNREAD_SUFFIXES = (".xls", ".ods", ".xlsb", ".numbers")
Sheets = dict[str, CellGrid]
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Source:
    """The files of one or more stocks, by path. Text is split into cells only when asked for."""

    config: Config
    files: Mapping[str, TextFile | Sheets]
    inputs: dict[str, str] = field(default_factory=dict)

    @cached_property
    def sheets(self) -> dict[str, Sheets]:
        """The grids of each file, by title. A text file has one, with no title."""
        return {
            path: {"": text_grid(file)} if isinstance(file, TextFile) else file
            for path, file in self.files.items()
        }

    @property
    def grids(self) -> list[CellGrid]:
        return [grid for grids in self.sheets.values() for grid in grids.values()]

    @cached_property
    def tables(self) -> list[YearTable]:
        return [t for path, grids in self.sheets.items() for t in _tables(path, grids, self.config)]

    @property
    def unused(self) -> dict[str, CellGrid]:
        """The sheets that gave no table, by title."""
        used = {table.grid.origin for table in self.tables}
        return {grid.labels[0]: grid for grid in self.grids if grid.origin not in used}

    def check_alone(self, what: str) -> None:
        """Refuse other files beside one that a format reads by itself."""
        if len(self.files) > 1:
            raise InputError(
                f"{', '.join(self.files)}: {what} cannot be joined to other files. Add it alone, "
                "then put the other series into the table that is written."
            )

    def notes(self) -> list[Message]:
        """Start a stock's notes with how its tables were found."""
        notes = [note for table in self.tables for note in table.notes]
        if others := list(self.unused):
            notes.append(message("reading.other_sheets", sheets=others))
        if len(self.tables) == 1:
            title = self.tables[0].titles[self.tables[0].year_at]
            notes.append(message("reading.role.year", title=title or "–"))
        return notes


def open_files(paths: Sequence[Path], config: Config) -> Source:
    check_no_parameters(config)
    files: dict[str, TextFile | Sheets] = {}
    inputs, usable = {}, set()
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
            files[str(path)] = decoded(path, content, config)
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
    if (catch and index) or table.position("tsvalue") is not None:
        return True
    labels = (cell for cell in table.distinct if isinstance(cell, str) and cell[:1].isalpha())
    repeats = len({year for year, _ in table.rows}) < len(table.rows)
    return repeats and Kind.CATCH in map(kind_of, labels)  # A long table names its catch in a cell.
