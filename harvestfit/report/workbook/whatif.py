"""The sheet where the user types a stock and a harvest, and formulas give what follows."""

import math
import re
from typing import Any

from openpyxl.cell import Cell
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from harvestfit.report.workbook import formulas
from harvestfit.report.workbook.chart import path_chart
from harvestfit.report.workbook.formulas import if_ready
from harvestfit.report.workbook.sheet import Book, Sheet
from harvestfit.stock import Stock

_STEPS = 100
_MAY_BE_ZERO = ("starting_stock", "quota", "effort")
_USED_UNDER = {"quota": "quota", "effort": "effort", "extinct_level": "effort"}
_ANY_SIZE = "[>=100]#,##0;[>=0.1]0.00;General"
_INPUT_FILL = PatternFill("solid", fgColor="FFF6D5")
_INPUT_BORDER = Border(*[Side("thin", color="999999")] * 4)


def _is_logistic(summary: dict[str, Any]) -> bool:
    return bool(summary["model"]["shape"] == 2)


def _typable(value: float) -> float:
    """Round an estimate to four digits, and leave a number that was typed as it is.

    >>> _typable(0.07958123241), _typable(123456.0)
    (0.07958, 123456.0)
    """
    return value if float(f"{value:.7g}") == value else float(f"{value:.4g}")


def _first_inputs(book: Book, stock: Stock) -> dict[str, float | str]:
    """Return the medians, under the advised catch or, for an unfit stock, the last one."""
    summary = book.summary
    r, capacity, msy = (summary["estimates"][name]["q50"] for name in ("r", "K", "MSY"))
    r = _typable(r if _is_logistic(summary) else 4 * msy / capacity)
    advice = summary["advice"]
    speck = 10.0 ** math.ceil(math.log10(capacity) - 6)  # A round number near the risks' default.
    return {
        "growth_rate": r,
        "capacity": _typable(capacity),
        "starting_stock": _typable(summary["status"]["B"]["q50"]),
        "policy": book.say("policy.quota"),
        "quota": _typable(advice["catch"] if advice else stock.last_catch),
        "effort": r / 2,
        "extinct_level": summary["thresholds"]["extinct"] or speck,
        "time_span": 10 * math.ceil(1 / r),
    }


def _validation(book: Book, name: str) -> DataValidation:
    if name == "policy":
        choices = f'"{book.say("policy.quota")},{book.say("policy.effort")}"'
        rule, key = DataValidation("list", choices), "policy"
    else:
        key = "greaterThanOrEqual" if name in _MAY_BE_ZERO else "greaterThan"
        rule = DataValidation("decimal", "0", operator=key)
    rule.showErrorMessage, rule.error = True, book.say(f"refusal.{key}")
    return rule


class _WhatIf:
    """Lays the sheet out: labels in column A, named cells in B, and units in C."""

    def __init__(self, book: Book) -> None:
        self.book, self.sheet = book, Sheet(book, "whatif", [46, 20, 28, 70])

    def _name(self, name: str, cells: str) -> None:
        place = f"{quote_sheetname(self.sheet.cells.title)}!{absolute_coordinate(cells)}"
        self.book.workbook.defined_names[name] = DefinedName(name, attr_text=place)

    def _formula(self, template: str) -> str:
        """Fill in the catalogue's words, as string constants."""

        def words(key: re.Match[str]) -> str:
            section = "policy" if key[1] in ("quota", "effort") else "words"
            return '"' + self.book.say(f"{section}.{key[1]}").replace('"', '""') + '"'

        return "=" + re.sub(r"{(\w+)}", words, template)

    def _line(self, name: str, value: float | str, unit: str | None = None) -> Cell:
        cell = self.sheet.row(self.book.say(f"cell.{name}"), None, unit)[1]
        cell.value = value
        self._name(name, cell.coordinate)
        return cell

    def inputs(self, values: dict[str, float | str]) -> None:
        book, cells = self.book, self.sheet.cells
        self.sheet.heading(book.say("whatif.inputs"))
        for name, value in values.items():
            cell = self._line(name, value, book.say(f"unit.{name}"))
            cell.fill, cell.border = _INPUT_FILL, _INPUT_BORDER
            rule = _validation(book, name)
            rule.add(cell)
            cells.add_data_validation(rule)
            if name in _USED_UNDER:
                unused = self._formula(f"policy<>{{{_USED_UNDER[name]}}}").removeprefix("=")
                faded = FormulaRule([unused], font=Font(color="808080", italic=True))
                cells.conditional_formatting.add(f"A{cell.row}:C{cell.row}", faded)

    def results(self) -> None:
        self.sheet.heading(self.book.say("whatif.results"))
        for name, formula in ("regime", formulas.REGIME), ("outcome", if_ready(formulas.OUTCOME)):
            cell = self._line(name, self._formula(formula))
            cell.alignment = Alignment(horizontal="left", vertical="center")
            self.sheet.merge(2, 3)
        for name, formula in formulas.RESULTS.items():
            cell = self._line(name, self._formula(if_ready(formula)), self.book.say(f"unit.{name}"))
            cell.number_format = _ANY_SIZE

    def working(self) -> None:
        self.sheet.heading(self.book.say("whatif.working"))
        self._line("inputs_ready", self._formula(formulas.READY))
        for name, formula in formulas.WORKING.items():
            self._line(name, self._formula(if_ready(formula)))

    def _point(self, time: str, stock: str) -> int:
        cells = self.sheet.row(None, None)
        cells[0].value, cells[1].value = f"={time}", f"={stock}"
        cells[1].number_format = _ANY_SIZE
        return self.sheet.last_row

    def path(self) -> range:
        self.sheet.heading(self.book.say("whatif.path"))
        self.sheet.header([self.book.say("whatif.time"), self.book.say("whatif.stock")])
        rows = range(self.sheet.last_row + 1, self.sheet.last_row + _STEPS + 2)
        for step, row in enumerate(rows):
            time, stock = f"time_span*{step}/{_STEPS}", formulas.stock_at(f"A{row}")
            self._point(if_ready(time), if_ready(stock))
        self._name("path", f"A{rows[0]}:B{rows[-1]}")
        return rows

    def equilibrium(self, name: str) -> range:
        """Add the ends of a dashed line. Without the equilibrium it has no length.

        Charts draw an empty text as zero, and the usual cure, #N/A, would look like a fault.
        """
        self.sheet.row()
        self.sheet.header([self.book.say("whatif.time"), self.book.say(f"words.no_{name}")])
        legend = self._formula(f"IF(ISNUMBER({name}),{{{name}}},{{no_{name}}})")
        self.sheet.cells.cell(self.sheet.last_row, 2).value = legend
        ends = [self._point(f"IF(ISNUMBER({name}),{t},0)", f"N({name})") for t in (0, "time_span")]
        return range(ends[0], ends[1] + 1)


def add_whatif(book: Book, stock: Stock) -> None:
    page = _WhatIf(book)
    sheet = page.sheet
    sheet.paragraph(book.say("whatif.note"))
    if not _is_logistic(book.summary) or book.summary["model"]["dynamics"] == "discrete":
        sheet.paragraph(book.say("whatif.other_model"))
    top = AnchorMarker(col=3, row=sheet.last_row + 2)
    page.inputs(_first_inputs(book, stock))
    page.results()
    beside = TwoCellAnchor(_from=top, to=AnchorMarker(col=4, row=sheet.last_row))
    sheet.row()
    sheet.paragraph(book.say("whatif.blanks"))
    sheet.cells.row_breaks.append(Break(sheet.last_row))
    lines = {"path": page.path()}
    page.working()
    lines |= {name: page.equilibrium(name) for name in ("stable_level", "tipping_point")}
    sheet.cells.add_chart(path_chart(book, sheet.cells, lines), beside)
