"""Opening files: their bytes, their grids of cells, and the tables in those."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from harvestfit.errors import InputError, Place
from harvestfit.ingest import limits
from harvestfit.ingest.asking import fault, offer
from harvestfit.ingest.config import Config
from harvestfit.ingest.crosscheck import check_no_parameters
from harvestfit.ingest.delimited import TextFile, decoded, text_grid
from harvestfit.ingest.disk import read_bytes
from harvestfit.ingest.grid import CellGrid
from harvestfit.ingest.layout import NoTableError, YearTable, find_table
from harvestfit.ingest.workbook import sheet_grids
from harvestfit.text import Message, message

_TEXT_SUFFIXES = (
    ".csv",
    ".tsv",
    ".tab",
    ".txt",
    ".dat",
    ".prn",
    ".inp",
    ".a7inp",
    ".ss",
    ".ss_new",
)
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
    def place(self) -> Place:
        return Place(", ".join(self.files))

    @property
    def grids(self) -> list[CellGrid]:
        return [grid for grids in self.sheets.values() for grid in grids.values()]

    @cached_property
    def tables(self) -> list[YearTable]:
        return [t for path, grids in self.sheets.items() for t in _tables(path, grids, self.config)]

    @property
    def unused(self) -> list[CellGrid]:
        """The sheets that gave no table."""
        return [grid for grid in self.grids if all(t.grid is not grid for t in self.tables)]

    def check_alone(self, what: str | Message) -> None:
        """Refuse other files beside one that a format reads by itself."""
        if len(self.files) > 1:
            raise fault(self.place, "file.not_alone", what=what)

    def notes(self, tables: Sequence[YearTable] = ()) -> list[Message]:
        """Return the first notes of a stock: how these tables, or all, were found."""
        tables = tables or self.tables
        notes = [note for table in tables for note in table.notes]
        if others := [grid.labels[0] for grid in self.unused]:
            notes.append(message("reading.other_sheets", sheets=others))
        if len(tables) == 1:
            title = tables[0].titles[tables[0].year_at]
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
            raise fault(Place(str(path)), "file.old_workbook")
        if content.startswith(b"PK\x03\x04"):
            usable.add("sheet")
            files[str(path)] = sheet_grids(path, content, config)
        else:
            usable.add("encoding")
            files[str(path)] = decoded(path, content, config)
    check_file_settings(config, usable)
    return Source(config, files, inputs)


def check_file_settings(config: Config, usable: set[str]) -> None:
    for key in ("sheet", "encoding"):
        if (
            getattr(config.settings.table, key) is not None
            and key not in usable
            and not config.inherits("table", key)
        ):
            raise config.refuse(["table", key], message(f"misset.idle_{key}"))


def _tables(path: str, grids: Sheets, config: Config) -> list[YearTable]:
    """Return the table of each sheet that has one."""
    tables: list[YearTable] = []
    failures: list[InputError] = []
    for title, grid in grids.items():
        try:
            tables.append(find_table(grid, config))
        except NoTableError as error:
            failures.append(error)
        except InputError as error:
            if len(grids) == 1 or not isinstance(error.cause, Message):
                raise
            others = (
                offer("sheet.only", {"table": {"sheet": t}}, sheet=t) for t in grids if t != title
            )
            own = getattr(error, "choices", [offer("sheet.mend")])
            raise config.ask(error.cause, error.place or grid.place, *own, *others) from None
    if not tables:
        raise failures[0] if failures else fault(Place(path), "file.hidden")
    return tables
