"""The stock's size and productivity."""

import math
from collections.abc import Iterator

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.priors import quantity_name
from harvestfit.report.sections.parts import gallery, paragraph, section
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import ABSENT, limits
from harvestfit.results.schema import Quantiles


def reference_points(report: StockReport) -> ReportTable:
    """Return each quantity's one median, with the model's own range and the wider one."""
    quantities = [
        *(("estimates", name, report.amount) for name in ("MSY", "Bmsy", "K")),
        *(("estimates", name, report.rate) for name in ("Fmsy", "r")),
        ("status", "B", report.amount),
        ("status", "B_Bmsy", report.ratio),
        *[("estimates", "F_Fmsy", report.ratio)] * report.stock.has_table,
    ]
    two = report.own("estimates", "MSY") is not None
    rows = []
    for part, name, form in quantities:
        whole, own = report.summary[part][name], report.own(part, name)
        ranges = [report.range(whole, form) or report.say("report.exact")]
        if two:  # The model's error leaves the absolute size alone, which then has one range.
            bare = report.range(own, form) if own else ABSENT
            ranges = [bare, ABSENT if ranges == [bare] else ranges[0]]
        texts = report.median(whole, form), *ranges
        rows.append([*report.cells("quantity", name), *map(Cell, texts)])
    header = report.cells("stock", "quantity", "median", *(["own", "wider"] if two else ["range"]))
    return ReportTable("", header, rows, report.say("report.stock.note") if two else "")


def _extras(report: StockReport) -> dict[str, Quantiles]:
    """Return what is estimated only when the settings ask for it."""
    summary = report.summary
    extras = {name: summary.estimates[name] for name in ("shape", "catch_multiplier")}
    for name in "creep", "hyperstability":
        extras |= {f"{name}[{row.index}]": row[name] for row in summary.indices}
    extras |= {f"effect[{row.covariate}]": row.effect for row in summary.covariates}
    if summary.scenarios:
        # A value that each scenario fixes differently varies in the pool, but is no estimate.
        own = [key for row in summary.scenarios for key, value in row.estimates or () if value]
        extras = {key: q for key, q in extras.items() if key in (*own, *(summary.priors or ()))}
    return {key: quantiles for key, quantiles in extras.items() if quantiles}


def _effects(report: StockReport) -> Iterator[str]:
    for row in report.summary.covariates:
        low, middle, high = limits(row.effect)
        way = "unclear" if low < 0 < high else "better" if middle > 0 else "worse"
        yield report.say(f"report.stock.{way}", name=row.covariate, share=abs(math.expm1(middle)))


def _extras_table(report: StockReport) -> ReportTable | None:
    rows = [
        [*map(Cell, (quantity_name(report, key), report.median(q), report.range(q)))]
        for key, q in _extras(report).items()
    ]
    header, note = report.cells("stock", "quantity", "median", "range"), " ".join(_effects(report))
    return ReportTable(report.say("report.stock.extras"), header, rows, note) if rows else None


def _quadrants(report: StockReport) -> Iterator[str]:
    if (kobe := report.summary.status.kobe) and not report.unfit:
        yield report.say("report.stock.quadrants", **dict(kobe))


def estimates(report: StockReport) -> ReportSection:
    charts = ("biomass", "kobe") if report.unfit else ("catch", "production", "biomass", "pressure")
    return section(
        report,
        "stock",
        reference_points(report),
        _extras_table(report),
        paragraph(*_quadrants(report)),
        gallery(*charts) if report.stock.has_table else None,
    )
