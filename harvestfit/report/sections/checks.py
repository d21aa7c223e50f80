"""The checks behind the verdict, the values in doubt, and the data that would help."""

from harvestfit.report.document import Bullets, Cell, Paragraph, ReportSection, ReportTable, Tone
from harvestfit.report.sections.parts import section
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.verdict import CheckRow

_TONES: dict[str, Tone] = {"pass": "good", "warn": "warn", "fail": "bad", "skipped": "plain"}


def _listed(report: StockReport, key: str, lines: list[str]) -> Bullets | None:
    return Bullets(report.say(f"report.checks.{key}"), lines) if lines else None


def _row(report: StockReport, check: CheckRow) -> list[Cell]:
    is_aside = check.result in ("warn", "fail") and not check.decisive
    return [
        Cell(report.say(f"checks.{check.name}.name"), report.say(f"checks.{check.name}.asks")),
        Cell(report.say(f"checks.result.{check.result}"), tone=_TONES[check.result]),
        Cell(check.reason, report.say("report.checks.no_say") if is_aside else ""),
    ]


def _table(report: StockReport) -> ReportTable:
    rows = [_row(report, check) for check in report.summary.verdict.checks]
    header = report.cells("checks", "check", "result", "finding")
    return ReportTable("", header, rows, layout="prose")


def _error_rates(report: StockReport) -> Paragraph | None:
    record = report.summary.track_record
    if record is None or record.off_by_two is None:
        return None
    return Paragraph(report.say("report.checks.rates", stocks=record.stocks, **record.off_by_two))


def checks(report: StockReport) -> ReportSection | None:
    verdict = report.summary.verdict
    if not verdict.checks:
        return None
    name = verdict.checks_from
    failures = [each for row in report.rows("scenarios", verdict="failed") for each in row.reasons]
    return section(
        report,
        "checks",
        Paragraph(report.say("report.checks.from_scenario", name=name)) if name else None,
        _table(report),
        _error_rates(report),
        _listed(report, "failed", failures),
        _listed(report, "suspects", [row.reason for row in report.summary.suspects]),
        _listed(report, "would_help", verdict.would_help),
        marked=False,
    )
