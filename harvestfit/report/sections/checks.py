"""The checks behind the verdict, and the data that would help."""

from harvestfit.report.document import Bullets, Cell, Paragraph, ReportTable, Section, Tone
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport

_TONES: dict[str, Tone] = {"pass": "good", "warn": "warn", "fail": "bad", "skipped": "plain"}


def would_help(report: StockReport) -> Bullets | None:
    remedies = report.summary.verdict.would_help
    return Bullets(report.say("report.checks.would_help"), remedies) if remedies else None


def _table(report: StockReport) -> ReportTable:
    rows = [
        [
            Cell(
                report.say(f"checks.{check.name}.name"),
                report.say(f"checks.{check.name}.asks"),
            ),
            Cell(report.say(f"checks.result.{check.result}"), tone=_TONES[check.result]),
            Cell(check.reason),
        ]
        for check in report.summary.verdict.checks
    ]
    header = report.cells("checks", "check", "result", "finding")
    return ReportTable(report.say("report.checks.table"), header, rows, layout="prose")


def _ensembles(report: StockReport) -> ReportTable | None:
    """Show each run's answer, where the runs disagree."""
    runs = report.summary.sampler and report.summary.sampler.ensembles
    if not runs:
        return None
    header = report.cells("stock", "quantity")
    header += [Cell(report.say("report.checks.run", count=n + 1)) for n in range(len(runs))]
    rows = [
        [*report.cells("quantity", name), *(report.estimate_cell(run[name]) for run in runs)]
        for name in ("MSY", "K", "r", "F_Fmsy")
    ]
    title, note = report.say("report.checks.runs"), report.say("report.checks.runs_note")
    return ReportTable(title, header, rows, note, report.mark)


def checks(report: StockReport) -> Section | None:
    if not report.summary.verdict.checks:
        return None
    shown, total = len(report.shown_indices), len(report.stock.indices)
    some = Paragraph(report.say("report.checks.some_indices", shown=shown, total=total))
    fits = [f"index_fit_{number + 1}" for number in range(shown)]
    refits = "retrospective", "hindcast", "season", "learning", "sensitivity"
    charts = gallery(*fits, "residuals", *refits)
    blocks = _table(report), would_help(report), _ensembles(report), some if shown < total else None
    return section(report, "checks", *blocks, charts)
