"""Excel workbooks: each visible sheet as a grid."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from harvestfit.errors import InputError, Place, printable
from harvestfit.ingest import limits
from harvestfit.ingest.asking import fault
from harvestfit.ingest.cells import Percentage
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import CellGrid, GridRow, cell_of, column_letters, gather
from harvestfit.ingest.setting_errors import nearest
from harvestfit.text import message


def sheet_grids(path: Path, content: bytes, config: Config) -> dict[str, CellGrid]:
    """Return the sheet that the settings name, or else every visible one, by title."""
    try:
        # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if size > limits.UNPACKED_BYTES:
            size, limit = size // limits.MEGABYTE, limits.UNPACKED_BYTES // limits.MEGABYTE
            raise fault(Place(str(path)), "file.unpacked", size=size, limit=limit)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, not values.
            return _grids(path, content, config)
    except InputError:
        raise
    except Exception as error:  # A damaged archive can fail anywhere in zipfile or openpyxl.
        raise fault(Place(str(path)), "file.damaged", reason=type(error).__name__) from None


def _grids(path: Path, content: bytes, config: Config) -> dict[str, CellGrid]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=saved, keep_links=False)
        for saved in (True, False)
    )
    titles = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    if (wanted := config.settings.table.sheet) is not None:
        known = [sheet.title for sheet in values.worksheets]
        titles = [title for title in known if title.strip().casefold() == wanted.strip().casefold()]
        if not titles:
            hint = nearest(wanted, known)
            cause = message("misset.no_sheet", file=str(path), name=wanted, hint=hint)
            raise config.refuse(["table", "sheet"], cause)
    grids = {}
    for title in titles:
        place, name = Place(str(path), sheet=title), printable(f"{path.name} [{title}]")
        rows = gather(_rows(values[title], formulas[title], place), place)
        note = message("reading.sheet", file=printable(path.name), sheet=title)
        grids[title] = CellGrid(place, name, rows, (note,), (title, path.stem))
    return grids


def _rows(values: Any, formulas: Any, place: Place) -> Iterator[GridRow]:
    values.reset_dimensions()  # Many programs record a wrong size.
    formulas.reset_dimensions()
    for number, (saved, typed) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if not saved:
            continue
        for at, cell in enumerate(saved, 1):
            if isinstance(cell.value, str) and len(cell.value) > limits.CELL_LETTERS:
                place = replace(place, row=number, letter=column_letters(at))
                raise fault(place, "file.long_cell", limit=limits.CELL_LETTERS)
        yield GridRow(number, [cell_of(_value(*pair)) for pair in zip(saved, typed, strict=True)])


def _value(saved: Any, typed: Any) -> Any:
    """Keep a formula that was never worked out as its text, so that it is not taken as empty."""
    if saved.value is None and typed.data_type == "f" and saved.data_type != "str":
        return typed.value if isinstance(typed.value, str) else "=…"
    # A percent sign that is quoted or escaped in the format is only shown, and scales nothing.
    if type(saved.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", saved.number_format):
        return Percentage(saved.value)
    return saved.value
