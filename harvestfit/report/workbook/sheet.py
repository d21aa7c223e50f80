"""Filling a worksheet from the top down, in one look, with text that stays text."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from xlsxwriter import Workbook

from harvestfit.plotting import style
from harvestfit.text import numbers

if TYPE_CHECKING:
    from harvestfit.report.stock_report import StockReport

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_FONT_POINTS, _LINE_POINTS, _MAX_ROW_POINTS = 11, 15, 409

RANGE = ("q50", "q025", "q975")
"""The quantiles that the sheets give of an estimate."""

_TEXT = {"align": "left", "valign": "vcenter", "text_wrap": True, "indent": 1}
_NUMBER = {"align": "right", "valign": "vcenter"}
_HEADER = {"bold": True, "bg_color": style.RULE, "bottom": 1, "bottom_color": style.BLUE}


class Formatted(NamedTuple):
    """A number with the spreadsheet format to show it in."""

    value: float | None
    form: str


def estimate(value: float | None) -> Formatted:
    """Show a number to three significant digits, or as a whole number. The cell keeps them all.

    >>> estimate(0.04567).form, estimate(12345.6).form, estimate(2e-7).form
    ('#,##0.0000', '#,##0', '0.00E+00')
    """
    if not value or not math.isfinite(value):
        return Formatted(value, "0")
    decimals = 2 - math.floor(math.log10(abs(value)))
    if not -9 < decimals < 7:
        return Formatted(value, "0.00E+00")
    return Formatted(value, "#,##0" + ("." + "0" * decimals if decimals > 0 else ""))


def amount(value: float | None) -> Formatted:
    """Round a catch, an MSY or a size to the three significant digits that the report prints.

    >>> amount(12345.6), amount(9.5004).form
    (Formatted(value=12300.0, form='#,##0'), '#,##0.0')
    """
    if not value or not math.isfinite(value):
        return Formatted(value, "0")
    rounded = float(f"{value:.3g}")
    whole, _, decimals = f"{rounded:.12f}".rstrip("0").partition(".")
    if len(whole) > 12 or len(decimals) > 7:
        return Formatted(rounded, "0.00E+00")
    return Formatted(rounded, "#,##0" + ("." + "0" * len(decimals) if decimals else ""))


def ratio(value: float | None) -> Formatted:
    return Formatted(value, "0.00") if value and 0.01 <= value < 10 else amount(value)


def datum(value: float) -> Formatted:
    """Show a value as it was typed, or as an estimate if it has the many digits of a quotient."""
    return Formatted(value, "General") if float(f"{value:.9g}") == value else estimate(value)


def share(value: float, words: str = "0") -> Formatted:
    """Show a share as the report does. Its ``words`` there are shown if they are not a number.

    >>> share(0.204).form, share(0.004).form, share(0.0, "under 1%").form
    ('0%', '0.0%', '"under 1%"')
    """
    if not words[0].isdigit():
        return Formatted(value, f'"{words}"')
    return Formatted(value, "0.0%" if "." in numbers.percent(value) else "0%")


def change(value: float | None) -> Formatted:
    return Formatted(value, "+0%;-0%;0%" if abs(value or 0) >= 0.005 else '"0%";"0%"')


def storable(text: str) -> str:
    r"""Return text as the file can hold it, with a visible sign for each control character.

    >>> storable("a\x07b")
    'a␇b'
    """
    return _NOT_XML.sub(lambda m: chr(0x2400 + ord(m[0])) if m[0] < " " else "\ufffd", text)


def _lines(text: str, width: float) -> int:
    return sum(len(textwrap.wrap(line, int(width) - 2)) or 1 for line in text.split("\n"))


class Book:
    """A workbook that is being filled, and the report of its stock."""

    def __init__(self, workbook: Workbook, report: "StockReport") -> None:
        self.workbook, self.report, self.summary = workbook, report, report.summary
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def say(self, key: str, /, **values: Any) -> str:
        """Return an entry of the workbook's own catalogue."""
        return self.report.say(f"workbook.{key}", **values)

    def chance(self, value: float) -> Formatted:
        return share(value, self.report.chance(value))

    def rule_chance(self, value: float) -> Formatted:
        return share(value, self.report.rule_chance(value))

    def format(self, look: dict[str, Any]) -> Any:
        """Return the workbook's one format with these properties."""
        if (key := frozenset(look.items())) not in self._formats:
            self._formats[key] = self.workbook.add_format(look)
        return self._formats[key]


class Sheet:
    """A new worksheet that starts with the stock's name and, if the stock is unfit, a warning.

    ``at`` is the row that was added last. Rows and columns count from 0.
    """

    def __init__(self, book: Book, key: str, widths: Sequence[float]) -> None:
        self.book, self.widths, self.at = book, widths, -1
        self.cells = book.workbook.add_worksheet(book.say(f"{key}.sheet"))
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)
        self.cells.hide_gridlines(2)
        self.cells.fit_to_pages(1, 0)
        if sum(widths) > 120:
            self.cells.set_landscape()
        self.paragraph(book.summary.stock, font_size=15, bold=True)
        if book.report.unfit:
            self.paragraph(book.say("illustration"), bold=True, font_color=style.RED)
        self.cells.repeat_rows(0, self.at)

    def _add_row(self, lines: float) -> None:
        """Start a row and set its height, which spreadsheets do not always work out themselves."""
        self.at += 1
        self.cells.set_row(self.at, min(lines * _LINE_POINTS + 3, _MAX_ROW_POINTS))

    def put(self, column: int, value: Any, **look: Any) -> None:
        """Write one cell of the last row. ``None`` and NaN leave it empty."""
        if isinstance(value, str):
            # The prefix keeps "=1+1" from turning into a formula when the user edits the cell.
            look = _TEXT | {"quote_prefix": value.startswith(tuple("=+-@#"))} | look
            self.cells.write_string(self.at, column, storable(value), self.book.format(look))
            return
        if isinstance(value, Formatted):
            value, look["num_format"] = value
        if value is not None and math.isfinite(value):
            self.cells.write_number(self.at, column, value, self.book.format(_NUMBER | look))

    def row(self, *values: Any) -> None:
        """Add a row of text, numbers and ``Formatted`` numbers."""
        texts = zip(values, self.widths, strict=False)
        self._add_row(max((_lines(t, w) for t, w in texts if isinstance(t, str)), default=1))
        for column, value in enumerate(values):
            self.put(column, value)

    def paragraph(self, text: str, **look: Any) -> None:
        """Add text across the sheet's whole width."""
        scale = look.get("font_size", _FONT_POINTS) / _FONT_POINTS
        self._add_row(scale * _lines(text, sum(self.widths) / scale))
        self.cells.merge_range(self.at, 0, self.at, len(self.widths) - 1, "")
        self.put(0, text, **look)

    def heading(self, text: str) -> None:
        self.row()
        self.paragraph(text, font_size=12, bold=True, font_color=style.BLUE)

    def header(self, names: Sequence[str], texts: int = 0) -> None:
        """Add column headings. The first ``texts`` columns hold text, and the rest numbers."""
        self._add_row(max(map(_lines, names, self.widths)))
        for column, name in enumerate(names):
            side = {} if column < texts else {"align": "right", "indent": 0}
            self.put(column, name, **_HEADER, **side)

    def table(self, names: Sequence[str], rows: Iterable[Sequence[Any]], texts: int = 0) -> None:
        """End the sheet with a table whose headings stay in view, on screen and in print."""
        self.header(names, texts)
        self.cells.freeze_panes(self.at + 1, 0)
        self.cells.repeat_rows(0, self.at)
        self.cells.hide_gridlines(1)
        for values in rows:
            self.row(*values)
