"""The sheet where the user types a stock and a harvest, and formulas give what follows."""

import math
import re
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from harvestfit.report.workbook import formulas
from harvestfit.report.workbook.chart import path_chart
from harvestfit.report.workbook.evaluate import Value, evaluate
from harvestfit.report.workbook.formulas import if_ready
from harvestfit.report.workbook.sheet import Book, Sheet
from harvestfit.results.schema import Summary

_STEPS = 100
_MAY_BE_ZERO = ("starting_stock", "quota", "effort")
_USED_UNDER = {"quota": "quota", "effort": "effort", "extinct_level": "effort"}
_LIKE_ADVICE = ("msy", "no_fall_quota", "survivable_quota")
"""The results that an unfit stock's sheet leaves out, since they could be quoted as quotas."""
_ANY_SIZE = "[>=100]#,##0;[>=0.1]0.00;General"
_INPUT = {"bg_color": "#fff6d5", "border": 1, "border_color": "#999999", "align": "right"}


def _is_logistic(summary: Summary) -> bool:
    return summary.model.shape == 2 and summary.estimates.shape is None


def _typable(value: float) -> float:
    """Round an estimate to three digits, as the report does. A typed number stays as it is.

    >>> _typable(0.07958123241), _typable(123456.0)
    (0.0796, 123456.0)
    """
    return value if float(f"{value:.7g}") == value else float(f"{value:.3g}")


def _first_inputs(book: Book) -> dict[str, float | str]:
    """Return the medians of the draws that are projected, under the given or the last catch."""
    summary = book.summary
    estimates, status = summary.estimates, summary.status
    if summary.status_model_only and summary.estimates_model_only:
        estimates, status = summary.estimates_model_only, summary.status_model_only
    r, capacity, msy = (estimates[name].q50 for name in ("r", "K", "MSY"))
    r = _typable(r if _is_logistic(summary) else 4 * msy / capacity)
    # Unless the settings say otherwise, a stock is extinct under about a millionth of K.
    extinct = summary.thresholds.extinct or 10.0 ** math.ceil(math.log10(capacity) - 6)
    given, stock = book.report.given, book.report.stock
    catch = given.catch if given and given.catch is not None else stock.last_catch
    return {
        "growth_rate": r,
        "capacity": _typable(capacity),
        "starting_stock": _typable(status.B.q50 or 0.0),
        "policy": book.say("policy.quota"),
        "quota": float(f"{catch:.3g}"),
        "effort": r / 2,
        "extinct_level": extinct,
        "time_span": 10 * math.ceil(1 / r),
    }


def _validation(book: Book, name: str) -> dict[str, Any]:
    if name == "policy":
        choices = [book.say("policy.quota"), book.say("policy.effort")]
        return {"validate": "list", "source": choices, "error_message": book.say("refusal.policy")}
    sign, key = (">=", "not_negative") if name in _MAY_BE_ZERO else (">", "positive")
    refusal = book.say(f"refusal.{key}")
    return {"validate": "decimal", "criteria": sign, "value": 0, "error_message": refusal}


class _WhatIfSheet(Sheet):
    """Labels are in column A, named cells in B, and units in C."""

    def __init__(self, book: Book) -> None:
        super().__init__(book, "whatif", [46, 20, 28, 70])
        self._values: dict[str, Value] = dict(_first_inputs(book))
        self._inputs = list(self._values)

    def _words(self, key: str) -> str:
        return self.book.say(f"{'policy' if key in ('quota', 'effort') else 'words'}.{key}")

    def _value(self, cell: str) -> Value:
        """Return what a cell holds, by its name or its address."""
        if cell not in self._values:
            self._values[cell] = evaluate(formulas.NAMED[cell], self._value, self._words)
        return self._values[cell]

    def _name(self, name: str, *corners: int) -> None:
        place = f"={quote_sheetname(self.cells.name)}!{xl_range_abs(*corners)}"
        self.book.workbook.define_name(name, place)

    def _worded(self, template: str) -> str:
        """Fill in the catalogue's words, as string constants."""

        def quoted(key: re.Match[str]) -> str:
            return '"' + self._words(key[1]).replace('"', '""') + '"'

        return "=" + re.sub(r"{(\w+)}", quoted, template)

    def _formula(self, column: int, template: str, **look: Any) -> None:
        """Write a formula with its result, for programs that show a file without calculating."""
        address = xl_rowcol_to_cell(self.at, column)
        try:
            result = evaluate(template, self._value, self._words)
        except (ArithmeticError, TypeError, ValueError):  # The spreadsheet would give an error too.
            result = "#NUM!"
        self._values[address] = result
        look = self.book.format({"valign": "vcenter"} | look)
        self.cells.write_formula(address, self._worded(template), look, result)

    def _label(self, name: str, unit: bool = False) -> None:
        self.row(
            self.book.say(f"cell.{name}"), None, self.book.say(f"unit.{name}") if unit else None
        )
        self._name(name, self.at, 1, self.at, 1)

    def inputs(self) -> None:
        self.heading(self.book.say("whatif.inputs"))
        faded = self.book.format({"font_color": "#808080", "italic": True})
        for name in self._inputs:
            self._label(name, unit=True)
            self.put(1, self._values[name], **_INPUT)
            self.cells.data_validation(self.at, 1, self.at, 1, _validation(self.book, name))
            if name in _USED_UNDER:
                unused = self._worded(f"policy<>{{{_USED_UNDER[name]}}}")
                fading = {"type": "formula", "criteria": unused, "format": faded}
                self.cells.conditional_format(self.at, 0, self.at, 2, fading)

    def results(self) -> None:
        self.heading(self.book.say("whatif.results"))
        for name in "regime", "outcome":
            self._label(name)
            self.cells.merge_range(self.at, 1, self.at, 2, "")
            self._formula(1, formulas.NAMED[name])
        for name in formulas.RESULTS:
            if not (self.book.report.unfit and name in _LIKE_ADVICE):
                self._label(name, unit=True)
                self._formula(1, formulas.NAMED[name], num_format=_ANY_SIZE)

    def working(self) -> None:
        self.heading(self.book.say("whatif.working"))
        for name in "inputs_ready", *formulas.WORKING:
            self._label(name)
            self._formula(1, formulas.NAMED[name])

    def _point(self, time: str, stock: str) -> None:
        self.row()
        self._formula(0, time)
        self._formula(1, stock, num_format=_ANY_SIZE)

    def path(self) -> range:
        self.heading(self.book.say("whatif.path"))
        self.header([self.book.say("whatif.time"), self.book.say("whatif.stock")])
        rows = range(self.at + 1, self.at + _STEPS + 2)
        for step, row in enumerate(rows):
            time, stock = f"time_span*{step}/{_STEPS}", formulas.stock_at(f"A{row + 1}")
            self._point(if_ready(time), if_ready(stock))
        self._name("path", rows[0], 0, rows[-1], 1)
        return rows

    def equilibrium(self, name: str) -> range:
        """Add the two ends of a dashed line, which has no length if there is no such equilibrium.

        Blank ends would be drawn as zeros, and ends of #N/A would look like a fault in the sheet.
        """
        self.row()
        self.header([self.book.say("whatif.time")])
        self._formula(1, f"IF(ISNUMBER({name}),{{{name}}},{{no_{name}}})", bold=True)
        for time in 0, "time_span":
            self._point(f"IF(ISNUMBER({name}),{time},0)", f"N({name})")
        return range(self.at - 1, self.at + 1)


def add_whatif(book: Book) -> None:
    sheet, summary = _WhatIfSheet(book), book.summary
    sheet.paragraph(book.say("whatif.note"))
    sheet.paragraph(book.say("whatif.unfit" if book.report.unfit else "whatif.advised"))
    if not _is_logistic(summary) or summary.model.dynamics == "discrete":
        sheet.paragraph(book.say("whatif.other_model"))
    chart_row = sheet.at + 3
    sheet.inputs()
    sheet.results()
    sheet.row()
    sheet.paragraph(book.say("whatif.blanks"))
    sheet.cells.set_h_pagebreaks([sheet.at + 1])
    lines = {"path": sheet.path()}
    sheet.working()
    lines |= {name: sheet.equilibrium(name) for name in ("stable_level", "tipping_point")}
    sheet.cells.insert_chart(chart_row, 3, path_chart(sheet, lines))
