"""The checks behind the verdict, and the data that would help."""

from harvestfit.report.document import Bullets, Cell, Paragraph, ReportSection, ReportTable, Tone
from harvestfit.report.sections.parts import section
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
    return ReportTable("", header, rows, layout="prose")


def checks(report: StockReport) -> ReportSection | None:
    if not report.summary.verdict.checks:
        return None
    name = report.summary.verdict.checks_from
    whose = Paragraph(report.say("report.checks.from_scenario", name=name)) if name else None
    return section(report, "checks", whose, _table(report), would_help(report), marked=False)
