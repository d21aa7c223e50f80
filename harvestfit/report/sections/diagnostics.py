"""The working behind the checks, under the names that reviewers know."""

from collections.abc import Iterator

from harvestfit.report.document import Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport
from harvestfit.text import numbers


def _statistics(report: StockReport) -> Iterator[tuple[str, str, str]]:
    """Yield each statistic's key, its value, and the value that is usually wanted."""

    def written(value: float, form: str) -> str:
        return numbers.localised(format(value, form), report.language)

    values = {check.name: check.value for check in report.summary.verdict.checks}
    details = report.details("retrospective")
    for name, rho in details.get("rho", {"B_Bmsy": values.get("retrospective")}).items():
        if rho is not None:
            wanted = report.say("report.diagnostics.near_zero")
            if name == "B_Bmsy" and "limits" in details:
                low, high = (written(limit, "+.2f") for limit in details["limits"])
                wanted = report.say("report.range", low=low, high=high)
            yield f"rho_{name}", written(rho, "+.3f"), wanted
    if (mase := values.get("hindcast")) is not None:
        yield "mase", written(mase, ".2f"), report.say("report.diagnostics.under_one")
    sampler = None if report.summary.scenarios else report.summary.sampler
    if sampler and sampler.rhat_max and sampler.ess_min:
        yield "rhat", written(sampler.rhat_max, ".3f"), report.say("report.diagnostics.near_one")
        ess = min(sampler.ess_min, sampler.ess_tail_min or sampler.ess_min)
        yield "ess", report.number(ess, 2), report.say("report.diagnostics.hundreds")


def _indices(report: StockReport) -> ReportTable | None:
    if not report.summary.indices:
        return None
    tested = {row["index"]: row for row in report.details("residuals").get("indices", [])}
    tests = [
        t for t in ("p", "p_bias", "p_autocorrelation") if any(r.get(t) for r in tested.values())
    ]
    counts = {index.name: index.seen.sum() for index in report.stock.indices}
    rows = []
    for row in report.summary.indices:
        chances = (tested.get(row.index, {}).get(test) for test in tests)
        rows.append(
            [
                Cell(row.index),
                Cell(report.number(counts[row.index], 4)),
                *(report.estimate_cell(each, report.number) for each in (row.q, row.tau)),
                *(Cell("–" if p is None else report.number(p, 2)) for p in chances),
            ]
        )
    header = report.cells("indices", "index", "years", "q", "tau", *tests)
    title, note = report.say("report.indices.title"), report.say("report.indices.note")
    return ReportTable(title, header, rows, note)


def _runs(report: StockReport) -> ReportTable | None:
    """Show each run's answer, where the runs disagree."""
    if not (runs := report.summary.sampler and report.summary.sampler.ensembles):
        return None
    header = report.cells("stock", "quantity")
    header += [Cell(report.say("report.checks.run", count=n + 1)) for n in range(len(runs))]
    rows = [
        [*report.cells("quantity", name), *(report.estimate_cell(run[name]) for run in runs)]
        for name in ("MSY", "K", "r", "F_Fmsy")
    ]
    title, note = report.say("report.checks.runs"), report.say("report.checks.runs_note")
    return ReportTable(title, header, rows, note)


def diagnostics(report: StockReport) -> ReportSection | None:
    if not report.stock.has_table:
        return None
    rows = [
        [*report.cells("diagnostics", key), *map(Cell, rest)] for key, *rest in _statistics(report)
    ]
    header = report.cells("diagnostics", "statistic", "value", "wanted")
    shown, total = len(report.shown_indices), len(report.fitted_indices)
    some = Paragraph(report.say("report.checks.some_indices", shown=shown, total=total))
    charts = gallery(
        *(f"index_fit_{number + 1}" for number in range(shown)),
        *("residuals", "deviations", "hindcast", "retrospective", "retrospective_f"),
        *(f"scenario_peels_{number + 1}" for number in range(len(report.summary.scenarios))),
        *("season", "traces", "learning", "sensitivity"),
    )
    tables = ReportTable("", header, rows) if rows else None, _indices(report), _runs(report)
    name = report.summary.verdict.checks_from
    whose = Paragraph(report.say("report.diagnostics.from_scenario", name=name)) if name else None
    return section(report, "diagnostics", whose, *tables, some if shown < total else None, charts)
