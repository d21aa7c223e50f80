"""The third answer: how far the assessment can be trusted."""

from harvestfit.report.document import Answer, Tone
from harvestfit.report.stock_report import StockReport

_MOST_REASONS = 2
_MOST_NAMED = 5
# A sound assessment is not green, which would be read as a healthy stock.
_TONES: dict[str, Tone] = {"fit": "plain", "caution": "warn", "unfit": "bad"}


def _track_record(report: StockReport) -> list[str]:
    if (record := report.summary.track_record) is None:
        return []
    factors = {"size": record.factor["B_Bmsy"], "msy": record.factor["MSY"]}
    return [report.say("report.trust.record", stocks=record.stocks, **factors)]


def _reasons(report: StockReport) -> list[str]:
    """Return the main reasons. A failed scenario, and leaning on a prior, are always among them."""
    verdict, scenarios = report.summary.verdict, report.summary.scenarios
    failed = [row for row in scenarios if row.verdict == "failed"]
    causes = [reason for row in failed for reason in row.reasons]
    reasons = [reason for reason in verdict.reasons if reason not in causes][:_MOST_REASONS]
    if failed:
        names = [row.name for row in failed[:_MOST_NAMED]] + ["…"] * (len(failed) > _MOST_NAMED)
        reasons.insert(
            0, report.say("report.trust.failed", count=len(failed), names=", ".join(names))
        )
    leaning = [c.reason for c in verdict.checks if c.name == "exploitation" and c.result == "warn"]
    if not report.unfit:
        reasons += [reason for reason in leaning if not any(reason in each for each in reasons)]
    return reasons


def answer(report: StockReport) -> Answer:
    verdict, source = report.summary.verdict, report.stock.settings.source
    if made := [check.result for check in verdict.checks if check.result != "skipped"]:
        lines = [report.say("report.trust.count", made=len(made), passed=made.count("pass"))]
        if pooled := [row for row in report.summary.scenarios if row.weight]:
            lines = [report.say("report.trust.pool", count=len(pooled))]
        lines = lines if report.fitted_indices else []
        lines += [] if report.unfit else _track_record(report)
        points = _reasons(report)
    else:
        lines, points = list(verdict.reasons), []
        lines += [report.say("report.source", source=source)] if source else []
    question, headline = (report.say(f"report.trust.{key}") for key in ("question", verdict.level))
    return Answer(question, headline, _TONES[verdict.level], lines, points)
