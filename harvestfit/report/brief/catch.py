"""The first answer: what to catch, and the risk of following the rule that gives it."""

import math
from collections.abc import Iterator

from harvestfit.report.document import Answer, Tone
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.advice import AdviceSummary, StopgapSummary


def _headline(report: StockReport, kind: str, catch: float) -> str:
    if not catch:
        return report.say(f"report.catch.no_{kind}")
    words, change = "", report.stock.change_from_last_catch(catch)
    if change is not None:
        way = "same" if abs(change) < 0.005 else "less" if change < 0 else "more"
        words = report.say(f"report.catch.{way}", share=abs(change))
    return report.say(f"report.catch.{kind}", catch=report.amount(catch), change=words)


def _context(report: StockReport, every: int) -> Iterator[str]:
    if (stock := report.stock).has_table:
        when = stock.years[stock.catch_years - 1]
        yield report.say("report.catch.last", catch=report.amount(stock.last_catch), when=when)
    if every > 1:
        yield report.say("report.catch.every", span=report.years(every))


def _rebuilding(report: StockReport) -> Iterator[str]:
    times = report.options["closure"].times.rebuilding
    if times.q50 is None:
        yield report.say("report.catch.rebuilds_late")
    elif times.q50 > 0:
        time = report.time(times)
        yield report.say("report.catch.rebuilds", time=time, count=1 if time == "1" else 2)


def _risk(report: StockReport) -> str:
    if (test := report.summary.rule_test) is None:
        rule, closed = (report.options[name].risk[0].p_collapse for name in ("rule", "closure"))
        return report.say("report.catch.untested", risk=rule, closure=closed)
    key, harm = "tested", "p_below_limit"
    if not report.summary.thresholds.limit:
        key, harm = "no_limit", "p_collapse"
    risk, closure = (report.rule_chance(report.followed(n)[harm]) for n in (test.rule, "closure"))
    return report.say(
        f"report.catch.{key}", span=report.years(test.horizon), risk=risk, closure=closure
    )


def _warning(report: StockReport) -> str:
    test = report.summary.rule_test
    if test is None or not test.too_risky:
        return ""
    added = math.ceil(1000 * test.added_risk) / 10  # Rounded up, so never down to the tolerance.
    warning = report.say(
        f"report.catch.{'risky_stopgap' if report.unfit else 'too_risky'}", added=added
    )
    own = report.followed(test.rule)
    if test.safer is None or report.unfit or not own.mean_catch:
        return warning
    # Settings are typed with a decimal point in every language.
    settings = [f"{name}\u00a0=\u00a0{value:g}" for name, value in test.safer.settings.items()]
    share = test.safer.mean_catch / own.mean_catch
    return f"{warning} {report.say('report.catch.safer', settings=settings, share=share)}"


def _advice(report: StockReport, advice: AdviceSummary) -> tuple[str, Tone, list[str]]:
    lines = list(_context(report, advice.every))
    if advice.cap:
        lines.append(report.say(f"report.catch.{advice.cap}"))
    if advice.multiplier == 0 and not advice.catch:
        lines.append(report.say("report.catch.closed"))
    if report.collapsed or not advice.catch:
        lines += _rebuilding(report)
    tone: Tone = "plain" if advice.catch else "bad"
    return _headline(report, "advice", advice.catch), tone, [*lines, _risk(report)]


def _stopgap(report: StockReport, stopgap: StopgapSummary) -> tuple[str, Tone, list[str]]:
    lines = [stopgap.reason, *_context(report, stopgap.every)]
    return _headline(report, "stopgap", stopgap.catch), "warn" if stopgap.catch else "bad", lines


def answer(report: StockReport) -> Answer:
    question, summary = report.say("report.catch.question"), report.summary
    if summary.advice:
        return Answer(question, *_advice(report, summary.advice), warning=_warning(report))
    if summary.stopgap:
        return Answer(question, *_stopgap(report, summary.stopgap), warning=_warning(report))
    lines = [report.say("report.catch.older")]
    return Answer(question, report.say("report.catch.none"), "plain", lines)
