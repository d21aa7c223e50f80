"""The arithmetic of an unfit stock's stopgap."""

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import section
from harvestfit.report.stock_report import StockReport


def stopgap(report: StockReport) -> ReportSection | None:
    if (chosen := report.summary.stopgap) is None:
        return None
    # A step has one more digit than the result, so that the sum can be checked by hand.
    rows = [
        [
            Cell(report.say(f"advice.working.{step}")),
            Cell(report.amount(value, 3 if value == chosen.catch else 4)),
        ]
        for step, value in chosen.working.items()
        if step != "rule_catch" or value != chosen.catch
    ]
    result = Cell(report.say("report.stopgap.result"), chosen=True)
    rows.append([result, Cell(report.amount(chosen.catch))])
    note = report.say(f"advice.formula.{chosen.rule}")
    if chosen.indices:
        note += " " + report.say("report.stopgap.indices", names=chosen.indices)
    header = report.cells("stopgap", "step", "value")
    table = ReportTable(report.say(f"advice.rule.{chosen.rule}"), header, rows, note)
    return section(report, "stopgap", table, marked=False)
