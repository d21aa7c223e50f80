"""The table of catch options: what each catch in the advice year would leave for the next."""

from harvestfit.report.document import Cell, ReportTable
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.advice import CatchOptionRow

_MAIN = "advice", "zero", "last_catch", "fmsy"
_NEAR = 0.03
"""Any other option whose catch is within this share of one of those would only repeat its row."""


def _distinct(options: list[CatchOptionRow]) -> list[CatchOptionRow]:
    """Return the options from the smallest catch up, without those that repeat another."""
    kept: list[CatchOptionRow] = []
    for option in sorted(options, key=lambda o: (*_MAIN, o.name).index(o.name)):
        near = 0 if option.name in _MAIN else _NEAR
        if all(abs(option.catch - other.catch) > near * other.catch for other in kept):
            kept.append(option)
    return sorted(kept, key=lambda option: option.catch)


def _row(report: StockReport, option: CatchOptionRow) -> dict[str, Cell]:
    return {
        "choice": Cell(report.say(f"advice.option.{option.name}"), chosen=option.name == "advice"),
        "catch": Cell(report.amount(option.catch)),
        "change": Cell(report.change(option.change)),
        "pressure": Cell(report.ratio(option.F_Fmsy)),
        "size": Cell(report.median(option.B_Bmsy_next, report.ratio)),
        "risk": report.chance_cell(option.p_below_limit),
    }


def table(report: StockReport) -> ReportTable | None:
    if report.unfit or not (options := report.summary.catch_options):
        return None
    rows = [_row(report, option) for option in _distinct(options)]
    absent = {"change": options[0].change is None, "risk": not report.summary.thresholds.limit}
    columns = [name for name in rows[0] if not absent.get(name)]
    cells = [[row[name] for name in columns] for row in rows]
    return ReportTable(report.say("report.options.title"), report.cells("options", *columns), cells)
