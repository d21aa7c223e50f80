"""The analysis of typed parameters, in words and as JSON."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

from harvestfit.theory import Equilibrium, Growth
from harvestfit.theory.laws import LAWS
from harvestfit.whatif.harvests import Harvest, Quota, Rate
from harvestfit.whatif.layout import amount, duration, paragraph, table
from harvestfit.whatif.typed import Analysis, Answers, Question


def _parameters(growth: Growth) -> dict[str, float]:
    return {name: getattr(growth, name) for name in ("r", *LAWS[growth.law])}


def _harvest(harvest: Harvest) -> str:
    if isinstance(harvest, Quota):
        return f"a quota of {amount(harvest.h, 9)} a year" if harvest.h else "no harvest"
    if isinstance(harvest, Rate):
        return f"an effort of {amount(harvest.F)} a year"
    return "the harvest of one firm that maximises its profit"


def policy(plan: tuple[Harvest, ...]) -> str:
    if len(plan) == 1:
        return _harvest(plan[0])
    return f"a {len(plan)}-year schedule that ends with, and keeps, {_harvest(plan[-1])}"


def _after(years: float, question: Question) -> str:
    dated = question.year is not None and years < 10_000
    calendar = f" (in {math.floor((question.year or 0) + years)})" if dated else ""
    return f"{duration(years)} years{calendar}"


def _fate(answers: Answers, question: Question) -> str:
    if math.isfinite(answers.extinction_time):
        return f"The stock dies out in {_after(answers.extinction_time, question)}."
    if answers.time_to_one is not None:
        fall = _after(answers.time_to_one, question)
        return f"The stock dwindles towards zero, and is down to 1 in {fall}."
    if not answers.survives:
        return "The stock dwindles towards zero."
    if math.isinf(answers.long_run_stock):
        return "The stock grows without limit."
    level, catch = amount(answers.long_run_stock), amount(answers.long_run_yield)
    if answers.long_run_stock == answers.tipping_point:
        return f"The stock tends to {level}, a tipping point: any dip below it is fatal."
    return f"The stock survives and tends to {level}, where it yields {catch} a year."


def _events(analysis: Analysis) -> Iterator[str]:
    answers, question, fishery = analysis.answers, analysis.question, analysis.fishery
    yield _fate(answers, question)
    yield f"It starts with a catch of {amount(fishery.plan[0](fishery.x0))} a year."
    yield f"After {_after(question.years, question)} it is at {amount(answers.final_stock)}."
    if question.level is None or answers.time_to_level is None:
        return
    level = amount(question.level)
    if math.isinf(answers.time_to_level):
        yield f"It never reaches {level}."
    else:
        yield f"It reaches {level} in {_after(answers.time_to_level, question)}."
    if question.by is None or answers.quota_to_reach is None:
        return
    target = f"at {level} after {_after(question.by, question)}"
    if math.isnan(answers.quota_to_reach):
        yield f"No quota puts it {target}: even a closure leaves less."
    else:
        yield f"A quota of {amount(answers.quota_to_reach)} puts it {target}."


def _stability(point: Equilibrium) -> str:
    if point.slope == 0:
        return "stable from above only"
    return "stable" if point.stable else "unstable"


def _limits(analysis: Analysis) -> Iterator[str]:
    answers = analysis.answers
    if 0 < answers.msy < math.inf:
        yield f"MSY is {amount(answers.msy)} a year, at a stock of {amount(answers.msy_stock)}."
    if analysis.regime and math.isfinite(answers.msy):
        yield f"The quota is {analysis.regime}."
    points = [f"{amount(point.stock)} ({_stability(point)})" for point in analysis.equilibria]
    yield f"Equilibria above zero: {', '.join(points) or 'none'}."
    if math.isnan(answers.max_safe_quota):
        yield "The stock survives no quota: it declines even unharvested."
    else:
        yield f"The largest quota that this stock survives is {amount(answers.max_safe_quota)}."
    if analysis.variants and not math.isnan(answers.max_safe_quota):
        robust = amount(analysis.robust_quota)
        yield f"The robust quota, survived under every error below, is {robust}."


def _recovery(analysis: Analysis) -> Iterator[str]:
    if math.isfinite(years := analysis.answers.recovery_time):
        yield f"Recovery time (a small shock shrinks by a factor e): {duration(years)} years."
    if same := analysis.equal_yield:
        times = {key.removeprefix("recovery_time_"): duration(same[key]) for key in same}
        yield (
            f"Years to recover at the same yield: {times['quota']} under a quota, "
            f"{times['low_effort']} under an effort of {amount(same['low_effort'], 4)}, "
            f"{times['high_effort']} under an effort of {amount(same['high_effort'], 4)}; "
            f"unharvested, {times['unharvested']}."
        )


def _sensitivity(analysis: Analysis) -> str:
    question = analysis.question
    cases = {"as typed": analysis.answers} | analysis.variants
    rows: dict[str, tuple[str, Callable[[float], str]]] = {
        "MSY": ("msy", amount),
        "Largest survivable quota": ("max_safe_quota", amount),
        "Tipping point": ("tipping_point", amount),
        "Long-run stock": ("long_run_stock", amount),
        "Long-run yield": ("long_run_yield", amount),
        "Years to recover": ("recovery_time", duration),
        "Years to extinction": ("extinction_time", duration),
        "Years to fall to 1": ("time_to_one", duration),
        f"Stock after {duration(question.years)} years": ("final_stock", amount),
        "Years to the level": ("time_to_level", duration),
        "Quota that reaches it": ("quota_to_reach", amount),
    }
    lines = [["", *cases]]
    for label, (field, write) in rows.items():
        values = [getattr(case, field) for case in cases.values()]
        if any(value is not None and math.isfinite(value) for value in values):
            lines.append([label, *(write(math.inf if v is None else v) for v in values)])
    wrong = "r" if analysis.fishery.growth.K is None else "r or K"
    return f"If {wrong} is off by {amount(100 * question.error)}%:\n{table(lines)}"


def describe(analysis: Analysis) -> str:
    fishery, year = analysis.fishery, analysis.question.year
    values = ", ".join(f"{k} = {amount(v, 9)}" for k, v in _parameters(fishery.growth).items())
    start = amount(fishery.x0, 9) + ("" if year is None else f" in {year}")
    heading = [
        f"{fishery.growth.law.capitalize()} growth with {values}, from a stock of {start}.",
        f"Policy: {policy(fishery.plan)}.",
    ]
    parts = [paragraph(part) for part in (heading, _events(analysis))]
    parts.append(paragraph([*_limits(analysis), *_recovery(analysis)]))
    if analysis.variants:
        parts.append(_sensitivity(analysis))
    return "\n\n".join(parts)


def summary(analysis: Analysis) -> dict[str, Any]:
    def answered(answers: Answers) -> dict[str, Any]:
        return {"survives": bool(answers.survives)} | asdict(answers)

    fishery = analysis.fishery
    return {
        "law": fishery.growth.law,
        "parameters": _parameters(fishery.growth) | {"population": fishery.x0},
        "policy": policy(fishery.plan),
        "question": asdict(analysis.question),
        "regime": analysis.regime,
        "equilibria": [{"stock": p.stock, "stable": p.stable} for p in analysis.equilibria],
        **answered(analysis.answers),
        "robust_quota": analysis.robust_quota,
        "equal_yield": analysis.equal_yield,
        "sensitivity": {name: answered(case) for name, case in analysis.variants.items()},
    }
