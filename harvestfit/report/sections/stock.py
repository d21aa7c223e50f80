"""The stock's size and productivity."""

import math

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.priors import quantity_name
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport, limits
from harvestfit.results.schema.fits import CovariateRow


def _table(report: StockReport) -> ReportTable:
    summary, own = report.summary, report.model_only
    rows = {
        name: (summary.estimates[name], own[name] if own else None)
        for name in ("MSY", "Bmsy", "Fmsy", "K", "r")
    }
    if report.stock.has_table:
        rows["F_Fmsy"] = summary.estimates.F_Fmsy, own.F_Fmsy if own else None
        rows["B_Bmsy_last"] = summary.estimates.B_Bmsy, own.B_Bmsy if own else None
    rows |= {"B_Bmsy": (summary.status.B_Bmsy, None), "B": (summary.status.B, None)}
    cells = []
    for name, pair in rows.items():
        whole, narrower = (report.estimate_cell(quantiles, ratio="_" in name) for quantiles in pair)
        texts = [whole.text, whole.note or report.say("report.exact")]
        texts += [narrower.note or "–"] if own else []
        cells.append([*report.cells("quantity", name), *map(Cell, texts)])
    header = report.cells(
        "stock", "quantity", "median", "interval", *(["model_only"] if own else [])
    )
    return ReportTable("", header, cells, report.say("report.stock.note") if own else "")


def _extras(report: StockReport) -> ReportTable | None:
    """List what is estimated only when the settings ask for it."""
    summary = report.summary
    extras = {name: summary.estimates[name] for name in ("shape", "catch_multiplier")}
    for name in "creep", "hyperstability":
        extras |= {f"{name}[{row.index}]": row[name] for row in summary.indices}
    extras |= {f"effect[{row.covariate}]": row.effect for row in summary.covariates}
    if summary.scenarios:
        # A value that each scenario fixes differently varies in the pool, but is no estimate.
        own = [key for row in summary.scenarios for key, value in row.estimates or () if value]
        extras = {
            key: value for key, value in extras.items() if key in (*own, *(summary.priors or ()))
        }
    cells = {key: report.estimate_cell(quantiles) for key, quantiles in extras.items() if quantiles}
    rows = [[Cell(quantity_name(report, k)), Cell(c.text), Cell(c.note)] for k, c in cells.items()]
    header = report.cells("stock", "quantity", "median", "interval")
    note = " ".join(_effect(report, row) for row in summary.covariates)
    return ReportTable(report.say("report.stock.extras"), header, rows, note) if rows else None


def _effect(report: StockReport, row: CovariateRow) -> str:
    low, middle, high = limits(row.effect)
    way = "unclear" if low < 0 < high else "better" if middle > 0 else "worse"
    return report.say(f"report.stock.{way}", name=row.covariate, share=abs(math.expm1(middle)))


def _quadrants(report: StockReport) -> ReportTable | None:
    status, names = report.summary.status, ("green", "yellow", "orange", "red")
    if status.kobe is None or report.unfit:
        return None
    row = [Cell(str(status.kobe_year)), *(report.chance_cell(status.kobe[name]) for name in names)]
    header = report.cells("stock", "year") + report.cells("quadrant", *names)
    return ReportTable(report.say("report.stock.quadrants"), header, [row])


def estimates(report: StockReport) -> ReportSection:
    charts = ("biomass", "kobe") if report.unfit else ("catch", "production", "biomass", "pressure")
    return section(
        report, "stock", _table(report), _extras(report), _quadrants(report), gallery(*charts)
    )
