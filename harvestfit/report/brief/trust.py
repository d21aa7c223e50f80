"""The third answer: how far the assessment can be trusted."""

from harvestfit.report.document import Answer, Tone
from harvestfit.report.stock_report import StockReport

_MOST_REASONS = 2
# A sound assessment is not green, which would be read as a healthy stock.
_TONES: dict[str, Tone] = {"fit": "plain", "caution": "warn", "unfit": "bad"}


def answer(report: StockReport) -> Answer:
    verdict, source = report.summary.verdict, report.stock.settings.source
    if made := [check.result for check in verdict.checks if check.result != "skipped"]:
        lines = [report.say("report.trust.count", made=len(made), passed=made.count("pass"))]
        points = verdict.reasons[:_MOST_REASONS]
    else:
        lines, points = list(verdict.reasons), []
        lines += [report.say("report.source", source=source)] if source else []
    question, headline = (report.say(f"report.trust.{key}") for key in ("question", verdict.level))
    return Answer(question, headline, _TONES[verdict.level], lines, points)
