"""Filling a worksheet from the top down, in one look, with text that stays text."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from harvestfit.report import style
from harvestfit.text import say

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{1,4}_)")
_LINE_POINTS = 15
_MAX_ROW_POINTS = 409

_ACCENT = style.BLUE.removeprefix("#")
_TITLE = Font(name="Calibri", size=15, bold=True)
_HEADING = Font(name="Calibri", size=12, bold=True, color=_ACCENT)
_BOLD = Font(name="Calibri", size=11, bold=True)
_WARNING = Font(name="Calibri", size=11, bold=True, color=style.RED.removeprefix("#"))
_HEADER_FILL = PatternFill("solid", fgColor=style.RULE.removeprefix("#"))
_HEADER_RULE = Border(bottom=Side("thin", color=_ACCENT))
_LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
_NUMBER = Alignment(horizontal="right", vertical="center")
_RIGHT = Alignment(horizontal="right", vertical="center", wrap_text=True)


class Shown(NamedTuple):
    """A number with the format to show it in."""

    value: float | None
    form: str


def estimate(value: float | None) -> Shown:
    """Show a number to three significant digits, or as a whole number. The cell keeps them all.

    >>> estimate(0.04567).form, estimate(12345.6).form, estimate(2e-7).form
    ('#,##0.0000', '#,##0', '0.00E+00')
    """
    if not value or not math.isfinite(value):
        return Shown(value, "0")
    decimals = 2 - math.floor(math.log10(abs(value)))
    if not -9 < decimals < 7:
        return Shown(value, "0.00E+00")
    return Shown(value, "#,##0" + ("." + "0" * decimals if decimals > 0 else ""))


def datum(value: float) -> Shown:
    """Show a value as it was typed, or as an estimate if it has the many digits of a quotient."""
    return Shown(value, "General") if float(f"{value:.9g}") == value else estimate(value)


def share(value: float | None) -> Shown:
    return Shown(value, "0.0%")


def storable(text: str) -> str:
    r"""Return text as the file can hold it, with a visible sign for each control character.

    Spreadsheets read ``_x0041_`` as "A", so text of that form is escaped.

    >>> storable("a\x07b"), storable("_x0041_")
    ('a␇b', '_x005F_x0041_')
    """
    visible = _NOT_XML.sub(lambda m: chr(0x2400 + ord(m[0])) if m[0] < " " else "\ufffd", text)
    return _LIKE_AN_ESCAPE.sub("_x005F_", visible)


def _put(cell: Cell, value: Any) -> None:
    if isinstance(value, str):
        cell.value = storable(value)
        # openpyxl takes "=1+1" for a formula and "#N/A" for an error. The prefix outlives an edit.
        cell.data_type = "s"
        cell.alignment = _LEFT
        if value.startswith(("=", "+", "-", "@", "#")):
            cell.quotePrefix = True
        return
    cell.alignment = _NUMBER
    if isinstance(value, Shown):
        value, cell.number_format = value
    if value is not None and math.isfinite(value):
        cell.value = value


def _lines(text: str, width: float) -> int:
    return sum(len(textwrap.wrap(line, int(width) - 2)) or 1 for line in text.split("\n"))


@dataclass(frozen=True)
class Book:
    """A workbook that is being filled, and the summary of its stock."""

    workbook: Workbook
    summary: dict[str, Any]

    def say(self, key: str, /, **values: Any) -> str:
        """Return an entry of the workbook's catalogue, which may name the stock's ``unit``."""
        language = self.summary["language"]
        unit = self.summary["unit"] or say(language, "workbook.no_unit")
        return say(language, f"workbook.{key}", unit=unit, **values)


class Sheet:
    """A new worksheet that starts with the stock's name and, if the stock is unfit, a warning."""

    def __init__(self, book: Book, key: str, widths: Sequence[float]) -> None:
        self.cells = book.workbook.create_sheet(book.say(f"{key}.sheet"))
        self.widths = widths
        self.last_row = 0
        for column, width in enumerate(widths, 1):
            self.cells.column_dimensions[get_column_letter(column)].width = width
        self.cells.sheet_view.showGridLines = False
        self.cells.sheet_properties.pageSetUpPr.fitToPage = True
        self.cells.page_setup.fitToHeight = 0
        self.cells.page_setup.orientation = "landscape" if sum(widths) > 120 else "portrait"
        self.paragraph(book.summary["stock"], _TITLE)
        if book.summary["verdict"]["level"] == "unfit":
            self.paragraph(book.say("illustration"), _WARNING)
        self.cells.print_title_rows = f"1:{self.last_row}"

    def _make_room(self, lines: float) -> None:
        """Set the last row's height, which spreadsheets do not always work out for themselves."""
        height = min(lines * _LINE_POINTS + 3, _MAX_ROW_POINTS)
        self.cells.row_dimensions[self.last_row].height = height

    def merge(self, first: int, last: int) -> None:
        self.cells.merge_cells(None, self.last_row, first, self.last_row, last)

    def row(self, *values: Any) -> list[Cell]:
        """Add a row of text, numbers and ``Shown`` numbers. ``None`` and NaN leave a cell empty."""
        self.last_row += 1
        cells = [self.cells.cell(self.last_row, column + 1) for column in range(len(values))]
        for cell, value in zip(cells, values, strict=True):
            _put(cell, value)
        texts = zip(values, self.widths, strict=False)
        self._make_room(max((_lines(t, w) for t, w in texts if isinstance(t, str)), default=1))
        return cells

    def paragraph(self, text: str, font: Font | None = None) -> None:
        """Add text across the sheet's whole width."""
        (cell,) = self.row(text)
        scale = 1.0
        if font is not None:
            cell.font, scale = font, font.size / 11
        self.merge(1, len(self.widths))
        self._make_room(scale * _lines(text, sum(self.widths) / scale))

    def heading(self, text: str) -> None:
        self.row()
        self.paragraph(text, _HEADING)

    def header(self, names: Sequence[str], texts: Iterable[int] = ()) -> None:
        """Add column headings. ``texts`` are the places of the columns that hold text."""
        for place, cell in enumerate(self.row(*names)):
            cell.font, cell.fill, cell.border = _BOLD, _HEADER_FILL, _HEADER_RULE
            cell.alignment = _LEFT if place in texts else _RIGHT

    def table(
        self, names: Sequence[str], rows: Iterable[Sequence[Any]], texts: Iterable[int] = ()
    ) -> None:
        """End the sheet with a table whose headings stay in view, on screen and in print."""
        self.header(names, texts)
        self.cells.freeze_panes = f"A{self.last_row + 1}"
        self.cells.print_title_rows = f"1:{self.last_row}"
        self.cells.sheet_view.showGridLines = True
        for values in rows:
            self.row(*values)
