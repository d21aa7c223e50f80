"""The four answers: can I trust this, how is the stock, how much, and at what risk?"""

import math
from typing import Any

from harvestfit.report.document import Answer, Brief, Tone
from harvestfit.report.state import state_of
from harvestfit.report.stock_report import StockReport, in_line, limits
from harvestfit.text import chance

_MOST_POINTS = 2
_TRUST_TONES: dict[str, Tone] = {"fit": "good", "caution": "warn", "unfit": "bad"}
_CLEAR_RISE = 0.1


def _flip(report: StockReport) -> str | None:
    """Name the first assumption that would change the status, and count the others."""
    scenarios = report.details("sensitivity").get("scenarios", [])
    flips = [row for row in scenarios if row.get("flips")]
    if not flips:
        return None
    others = report.say("report.status.others", count=len(flips) - 1) if flips[1:] else ""
    key = "worse" if flips[0]["p_overfished"] > 0.5 else "better"
    return report.say(f"report.status.{key}", condition=flips[0]["condition"], others=others)


def _trust(report: StockReport) -> Answer:
    verdict = report.summary.verdict
    level, results = verdict.level, [check.result for check in verdict.checks]
    reasons = verdict.reasons
    decisive = any(check.decisive for check in verdict.checks if check.name == "sensitivity")
    if results:
        counts = {result: results.count(result) for result in ("pass", "warn", "fail")}
        made = sum(counts.values())
        lines = [report.say("report.trust.count", made=made, passed=counts["pass"])]
        points = reasons[:_MOST_POINTS]
        if _flip(report) and not decisive and len(points) < _MOST_POINTS:
            points.append(report.say("report.trust.flips"))
    else:
        lines, points = reasons, []
        if report.stock.settings.source:
            lines.append(report.say("report.source", source=report.stock.settings.source))
    headline = report.say(f"report.trust.{level}")
    return Answer(report.say("report.trust.question"), headline, _TRUST_TONES[level], lines, points)


def interim(report: StockReport) -> str | None:
    """Name the years between the last catch and the advice, and the catch assumed in them."""
    status = report.summary.status
    years, catch = status.interim_years, status.interim_catch
    if not years:
        return None
    span = str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"
    return report.say("report.status.interim", span=span, catch=catch)


def _status(report: StockReport) -> Answer:
    status = report.summary.status
    size, overfished = report.estimate(status.B_Bmsy), report.chance(status.p_overfished)
    lines = [report.say("report.status.doubt")] if report.unfit else []
    lines.append(report.say("report.status.size", size=size, chance=overfished))
    if report.collapsed:
        lines.append(report.say("report.status.low", chance=report.chance(status.p_collapsed)))
    if status.p_overfishing is not None:
        overfishing = report.chance(status.p_overfishing)
        lines.append(report.say("report.status.pressure", chance=overfishing))
    lines += filter(None, (interim(report), _flip(report)))
    state, tone = state_of(report.summary)
    headline = report.say(f"report.status.{state}")
    return Answer(report.say("report.status.question"), headline, tone, lines, mark=report.mark)


def _rebuilding(report: StockReport) -> str:
    closure = report.options["closure"]
    times, rebuilt = closure.times.rebuilding, report.chance(closure.risk[0].p_rebuilt)
    key = "rebuilds_late" if math.isinf(limits(times)[1]) else "rebuilds"
    return report.say(f"report.catch.{key}", time=in_line(report.time_cell(times)), chance=rebuilt)


def _safety(report: StockReport) -> tuple[str, bool]:
    """Return what is to be said of the largest safe quota, and whether the advice is within it."""
    safe = report.options.get("safe_quota")
    if safe is None:
        risk = report.chance(report.options["closure"].risk[0].p_collapse)
        return report.say("report.catch.none_safe", chance=risk), False
    within = (report.options["advice"].level or 0) <= (safe.level or 0)
    key = "safe" if within else "above_safe"
    sentence = report.say(f"report.catch.{key}", safe=report.catch(safe))
    if (later := safe.risk[-1].p_collapse) > 0.5:
        sentence += " " + report.say("report.catch.unsafe_later", chance=report.chance(later))
    return sentence, within


def _catch(report: StockReport) -> Answer:
    question = report.say("report.catch.question")
    if report.unfit:
        helps = report.summary.verdict.would_help[:_MOST_POINTS]
        headline = report.say("report.catch.no_advice")
        return Answer(question, headline, "plain", [report.say("report.catch.would_help")], helps)
    advice, (safety, within) = report.options["advice"], _safety(report)
    key = ("rebuild_" if report.collapsed else "") + ("advice" if advice.level else "nothing")
    lines = [_rebuilding(report)] if report.collapsed or not advice.level else []
    msy = report.estimate(report.summary.estimates.MSY)
    lines += [safety, report.say("report.catch.msy", msy=msy)]
    tone: Tone = "bad" if report.collapsed else "good" if within else "warn"
    return Answer(
        question, report.say(f"report.catch.{key}", catch=report.catch(advice)), tone, lines
    )


def _larger_catches(report: StockReport, harm: str) -> list[Any]:
    """Return the last catch, if it was larger, or else a quota that clearly adds to the risk."""
    main: Any
    main, last = report.main_option, report.options.get("last_catch")
    chosen: list[Any] = [last] if last and (last.level or 0) > 1.05 * main.level else []
    highest = (chosen or [main])[-1]
    clear = main.risk[0][harm] + _CLEAR_RISE
    rows = report.rows("risk", policy="quota", horizon=report.horizons[0])
    larger = [row for row in rows if row.level > 1.05 * highest.level]
    if larger and highest.risk[0][harm] < clear:
        row = next((row for row in larger if row[harm] >= clear), larger[-1])
        times = report.rows("times", policy="quota", level=row.level)[0]
        chosen.append(
            main.model_copy(
                update={"name": "other", "level": row.level, "risk": [row], "times": times}
            )
        )
    return chosen


def _risk_point(report: StockReport, option: Any, harm: str) -> str:
    values = {"catch": report.catch(option), "chance": report.chance(option.risk[0][harm])}
    point = report.say(f"report.more.at_{option.name if option.level else 'closure'}", **values)
    times = option.times.extinction
    if not report.stock.has_table and math.isfinite(limits(times)[1]):
        point += " " + report.say("report.more.dies", time=in_line(report.time_cell(times)))
    return point


def _more(report: StockReport) -> Answer:
    harm = report.harm
    options = [report.main_option, *_larger_catches(report, harm)]
    first, last = (options[at].risk[0][harm] for at in (0, -1))
    low, high = chance(first, report.language), chance(last, report.language)
    change = "untried" if len(options) == 1 else "stays" if low == high else "rises"
    key = "unknown" if report.unfit else f"{harm}_{change}"
    risky = last >= report.summary.thresholds.tolerance
    return Answer(
        report.say("report.more.question"),
        report.say(f"report.more.{key}", low=low, high=high),
        "warn" if risky and not report.unfit else "plain",
        [report.say(f"report.more.{harm}")],
        [_risk_point(report, option, harm) for option in options],
        report.mark,
    )


def brief(report: StockReport) -> Brief:
    alert = "unfit" if report.unfit else "collapsed" if report.collapsed else None
    alerts = [report.say(f"report.alert.{alert}")] if alert else []
    answers = [_trust(report), _status(report), _catch(report), _more(report)]
    keys = ("key", "key_index") if report.stock.has_table else ("key",)
    return Brief(alerts, answers, " ".join(report.say(f"report.{key}") for key in keys))
