"""The stock's size and productivity."""

from harvestfit.report.case import Case
from harvestfit.report.document import Cell, Section, Table
from harvestfit.report.figures import data, posterior, status
from harvestfit.report.sections.parts import gallery, section


def _table(case: Case) -> Table:
    found, now = case.summary["estimates"], case.summary["status"]
    estimates = {name: found[name] for name in ("MSY", "Bmsy", "Fmsy", "K", "r")}
    estimates |= {"B": now["B"], "B_Bmsy": now["B_Bmsy"]}
    if case.stock.has_table:
        estimates["F_Fmsy"] = found["F_Fmsy"]
    rows = []
    for name, quantiles in estimates.items():
        cell = case.estimate_cell(quantiles)
        interval = Cell(cell.note or case.say("report.exact"))
        rows.append([Cell(case.say(f"report.quantity.{name}")), Cell(cell.text), interval])
    header = case.cells("stock", "quantity", "median", "interval")
    return Table(case.say("report.stock.table"), header, rows, mark=case.mark)


def estimates(case: Case) -> Section:
    charts = data.catch(case), status.biomass(case), posterior.msy(case), status.production(case)
    return section(case, "stock", _table(case), gallery(*charts))
