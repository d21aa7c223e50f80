"""The four answers: can I trust this, how is the stock, how much, and at what risk?"""

import math

from harvestfit.report.case import Case, Row, in_line, limits
from harvestfit.report.document import Answer, Brief, Tone
from harvestfit.text import chance

_MOST_POINTS = 2
_TRUST_TONES: dict[str, Tone] = {"fit": "good", "caution": "warn", "unfit": "bad"}
_STATES: tuple[tuple[float, str, Tone], ...] = (
    (0.95, "overfished", "bad"),
    (0.6, "probably_overfished", "bad"),
    (0.4, "borderline", "warn"),
    (0.05, "probably_healthy", "good"),
    (0.0, "healthy", "good"),
)
"""The least chance of being overfished at which each state is named."""
_CLEAR_RISE = 0.1


def _flip(case: Case) -> str | None:
    """Name the first assumption that would change the status, and count the others."""
    scenarios = case.check("sensitivity").get("details", {}).get("scenarios", [])
    flips = [row for row in scenarios if row.get("flips")]
    if not flips:
        return None
    others = case.say("report.status.others", count=len(flips) - 1) if flips[1:] else ""
    key = "worse" if flips[0]["p_overfished"] > 0.5 else "better"
    return case.say(f"report.status.{key}", condition=flips[0]["condition"], others=others)


def _trust(case: Case) -> Answer:
    verdict = case.summary["verdict"]
    level, results = verdict["level"], [check["result"] for check in verdict["checks"]]
    reasons, sensitivity = verdict["reasons"], case.check("sensitivity")
    if results:
        counts = {result: results.count(result) for result in ("pass", "warn", "fail")}
        made = sum(counts.values())
        lines = [case.say("report.trust.count", made=made, passed=counts["pass"])]
        points = reasons[:_MOST_POINTS]
        if _flip(case) and not sensitivity["decisive"] and len(points) < _MOST_POINTS:
            points.append(case.say("report.trust.flips"))
    else:
        lines, points = reasons, []
        if case.stock.settings.source:
            lines.append(case.say("report.source", source=case.stock.settings.source))
    headline = case.say(f"report.trust.{level}")
    return Answer(case.say("report.trust.question"), headline, _TRUST_TONES[level], lines, points)


def _state(case: Case) -> tuple[str, Tone]:
    if case.unfit:
        return "unknown", "plain"
    if case.collapsed:
        return "collapsed", "bad"
    overfished = case.summary["status"]["p_overfished"]
    return next((name, tone) for least, name, tone in _STATES if overfished >= least)


def interim(case: Case) -> str | None:
    """Name the years between the last catch and the advice, and the catch assumed in them."""
    status = case.summary["status"]
    years, catch = status["interim_years"], status["interim_catch"]
    if not years:
        return None
    span = str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"
    return case.say("report.status.interim", span=span, catch=catch)


def _status(case: Case) -> Answer:
    status = case.summary["status"]
    size, overfished = case.estimate(status["B_Bmsy"]), case.chance(status["p_overfished"])
    lines = [case.say("report.status.doubt")] if case.unfit else []
    lines.append(case.say("report.status.size", size=size, chance=overfished))
    if case.collapsed:
        lines.append(case.say("report.status.low", chance=case.chance(status["p_collapsed"])))
    if status["p_overfishing"] is not None:
        overfishing = case.chance(status["p_overfishing"])
        lines.append(case.say("report.status.pressure", chance=overfishing))
    lines += filter(None, (interim(case), _flip(case)))
    state, tone = _state(case)
    headline = case.say(f"report.status.{state}")
    return Answer(case.say("report.status.question"), headline, tone, lines, mark=case.mark)


def _rebuilding(case: Case) -> str:
    closure = case.options["closure"]
    times, rebuilt = closure["times"]["rebuilding"], case.chance(closure["risk"][0]["p_rebuilt"])
    key = "rebuilds_late" if math.isinf(limits(times)[1]) else "rebuilds"
    return case.say(f"report.catch.{key}", time=in_line(case.time_cell(times)), chance=rebuilt)


def _safety(case: Case) -> tuple[str, bool]:
    """Return what is to be said of the largest safe quota, and whether the advice is within it."""
    safe = case.options.get("safe_quota")
    if safe is None:
        risk = case.chance(case.options["closure"]["risk"][0]["p_collapse"])
        return case.say("report.catch.none_safe", chance=risk), False
    within = case.options["advice"]["level"] <= safe["level"]
    key = "safe" if within else "above_safe"
    sentence = case.say(f"report.catch.{key}", safe=case.catch(safe))
    if (later := safe["risk"][-1]["p_collapse"]) > 0.5:
        sentence += " " + case.say("report.catch.unsafe_later", chance=case.chance(later))
    return sentence, within


def _catch(case: Case) -> Answer:
    question = case.say("report.catch.question")
    if case.unfit:
        helps = case.summary["verdict"]["would_help"][:_MOST_POINTS]
        headline = case.say("report.catch.no_advice")
        return Answer(question, headline, "plain", [case.say("report.catch.would_help")], helps)
    advice, (safety, within) = case.options["advice"], _safety(case)
    key = ("rebuild_" if case.collapsed else "") + ("advice" if advice["level"] else "nothing")
    lines = [_rebuilding(case)] if case.collapsed or not advice["level"] else []
    msy = case.estimate(case.summary["estimates"]["MSY"])
    lines += [safety, case.say("report.catch.msy", msy=msy)]
    tone: Tone = "bad" if case.collapsed else "good" if within else "warn"
    return Answer(question, case.say(f"report.catch.{key}", catch=case.catch(advice)), tone, lines)


def _larger_catches(case: Case, harm: str) -> list[Row]:
    """Return the last catch, if it was larger, or else a quota that clearly adds to the risk."""
    main, last = case.main_option, case.options.get("last_catch")
    chosen = [last] if last and last["level"] > 1.05 * main["level"] else []
    highest = (chosen or [main])[-1]
    clear = main["risk"][0][harm] + _CLEAR_RISE
    rows = case.rows("risk", policy="quota", horizon=case.horizons[0])
    larger = [row for row in rows if row["level"] > 1.05 * highest["level"]]
    if larger and highest["risk"][0][harm] < clear:
        row = next((row for row in larger if row[harm] >= clear), larger[-1])
        times = case.rows("times", policy="quota", level=row["level"])[0]
        chosen.append({"name": "other", "level": row["level"], "risk": [row], "times": times})
    return chosen


def _risk_point(case: Case, option: Row, harm: str) -> str:
    values = {"catch": case.catch(option), "chance": case.chance(option["risk"][0][harm])}
    point = case.say(f"report.more.at_{option['name'] if option['level'] else 'closure'}", **values)
    times = option["times"]["extinction"]
    if not case.stock.has_table and math.isfinite(limits(times)[1]):
        point += " " + case.say("report.more.dies", time=in_line(case.time_cell(times)))
    return point


def _more(case: Case) -> Answer:
    harm = case.harm
    options = [case.main_option, *_larger_catches(case, harm)]
    first, last = (options[at]["risk"][0][harm] for at in (0, -1))
    low, high = chance(first, case.language), chance(last, case.language)
    change = "untried" if len(options) == 1 else "stays" if low == high else "rises"
    key = "unknown" if case.unfit else f"{harm}_{change}"
    risky = last >= case.summary["thresholds"]["tolerance"]
    return Answer(
        case.say("report.more.question"),
        case.say(f"report.more.{key}", low=low, high=high),
        "warn" if risky and not case.unfit else "plain",
        [case.say(f"report.more.{harm}")],
        [_risk_point(case, option, harm) for option in options],
        case.mark,
    )


def brief(case: Case) -> Brief:
    alert = "unfit" if case.unfit else "collapsed" if case.collapsed else None
    alerts = [case.say(f"report.alert.{alert}")] if alert else []
    answers = [_trust(case), _status(case), _catch(case), _more(case)]
    keys = ("key", "key_index") if case.stock.has_table else ("key",)
    return Brief(alerts, answers, " ".join(case.say(f"report.{key}") for key in keys))
