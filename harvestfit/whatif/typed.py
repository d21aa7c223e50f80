"""One policy on typed parameters: what happens, and how an error in r or K changes it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from harvestfit import theory
from harvestfit.arrays import Floats
from harvestfit.risk.search import largest_quota
from harvestfit.theory import Growth
from harvestfit.whatif.harvests import Harvest, Quota

_VARIANTS = {
    "r low": (-1, 0),
    "r high": (1, 0),
    "K low": (0, -1),
    "K high": (0, 1),
    "both low": (-1, -1),
    "both high": (1, 1),
}


@dataclass(frozen=True)
class Fishery:
    """A stock, and a harvest for each year, of which the last goes on for ever."""

    growth: Growth
    x0: float
    plan: tuple[Harvest, ...]

    @cached_property
    def starts(self) -> list[float]:
        """The stock as each harvest of the plan begins."""
        stocks = [self.x0]
        for harvest in self.plan[:-1]:
            stocks.append(harvest.stock(self.growth, stocks[-1], 1.0))
        return stocks

    def path(self, times: Floats) -> Floats:
        """Return the stock at these times, in years from the start."""
        stage = np.minimum(times.astype(int), len(self.plan) - 1)
        stocks = np.empty(times.shape)
        for year in np.unique(stage):
            within = times[stage == year] - year
            stocks[stage == year] = self.plan[year].stock(self.growth, self.starts[year], within)
        return stocks

    def time_to(self, level: float) -> float:
        """Return when the stock is first at a level; infinite if it never is."""
        for year, (harvest, start) in enumerate(zip(self.plan, self.starts, strict=True)):
            wait = harvest.time_to(self.growth, start, level)
            if wait <= 1 + 1e-9:
                return year + wait
        return year + wait

    def quota_to_reach(self, level: float, years: float) -> float:
        """Return the constant quota that leaves ``level`` after ``years``; NaN if none does."""
        growth, x0 = self.growth, self.x0
        if growth.law == "logistic":
            return theory.quota_to_reach(growth.r, growth.K, x0, level, years)
        quota = largest_quota(lambda h: Quota(h).stock(growth, x0, years) > level, x0 / years, 45)
        return math.nan if quota is None else quota

    def variants(self, error: float) -> dict[str, "Fishery"]:
        """Return the fishery with r, K and both too low and too high by the share ``error``."""
        growth, variants = self.growth, {}
        for name, (in_r, in_K) in _VARIANTS.items():
            if error and not (in_K and growth.K is None):
                K = growth.K and growth.K * (1 + in_K * error)
                wrong = replace(growth, r=growth.r * (1 + in_r * error), K=K)
                variants[name] = replace(self, growth=wrong)
        return variants


@dataclass(frozen=True)
class Question:
    """What is asked. ``by`` is in years from the start, which is the calendar ``year``."""

    years: float
    level: float | None = None
    by: float | None = None
    error: float = 0.1
    year: int | None = None


@dataclass(frozen=True)
class Answers:
    """The answers for one r and K: infinite for never, NaN for none, ``None`` if not asked."""

    msy: float
    msy_stock: float
    max_safe_quota: float
    tipping_point: float
    long_run_stock: float
    long_run_yield: float
    recovery_time: float
    extinction_time: float
    time_to_one: float | None
    final_stock: float
    time_to_level: float | None
    quota_to_reach: float | None

    @property
    def survives(self) -> bool:
        return self.long_run_stock > 0


def _answers(fishery: Fishery, question: Question) -> Answers:
    growth, last = fishery.growth, fishery.plan[-1]
    points = last.equilibria(growth)
    limit = last.limit(growth, fishery.starts[-1])
    settled = [point.recovery_time for point in points if point.stock == limit and point.slope <= 0]
    death = fishery.time_to(0.0)
    dwindles = limit == 0 and math.isinf(death) and fishery.x0 > 1
    level, by = question.level, question.by
    return Answers(
        msy=growth(growth.peak),
        msy_stock=growth.peak,
        max_safe_quota=growth.max_safe_quota(fishery.x0),
        tipping_point=min((point.stock for point in points if not point.stable), default=math.nan),
        long_run_stock=limit,
        long_run_yield=0.0 if limit == 0 else last(min(limit, 1e100)),
        recovery_time=min(settled, default=math.nan),
        extinction_time=death,
        time_to_one=fishery.time_to(1.0) if dwindles else None,
        final_stock=float(fishery.path(np.array([question.years]))[0]),
        time_to_level=None if level is None else fishery.time_to(level),
        quota_to_reach=None if level is None or by is None else fishery.quota_to_reach(level, by),
    )


def _equal_yield(growth: Growth, catch: float) -> dict[str, float] | None:
    """Compare the quota and the two efforts that sustain one yield from a logistic stock."""
    if growth.law != "logistic" or catch == 0:
        return None
    r, K = growth.r, growth.K
    low, high = theory.efforts_for_yield(r, K, catch)
    return {
        "yield": catch,
        "low_effort": low,
        "high_effort": high,
        "recovery_time_unharvested": theory.recovery_time_effort(r, 0.0),
        "recovery_time_quota": theory.recovery_time_quota(r, K, catch),
        "recovery_time_low_effort": theory.recovery_time_effort(r, low),
        "recovery_time_high_effort": theory.recovery_time_effort(r, high),
    }


@dataclass(frozen=True)
class Analysis:
    """The answers as typed, and for each error in r and K."""

    fishery: Fishery
    question: Question
    answers: Answers
    variants: dict[str, Answers]
    equilibria: list[theory.Equilibrium]
    equal_yield: dict[str, float] | None

    @property
    def robust_quota(self) -> float:
        """The largest quota that is survived whichever way r and K are wrong."""
        cases = (self.answers, *self.variants.values())
        return float(np.min([case.max_safe_quota for case in cases]))

    @property
    def regime(self) -> str | None:
        """Whether a lasting quota is "below MSY", "at MSY" or "above MSY"."""
        last = self.fishery.plan[-1]
        if not isinstance(last, Quota) or not last.h:
            return None
        if math.isclose(last.h, self.answers.msy, rel_tol=1e-15):
            return "at MSY"
        return "below MSY" if last.h < self.answers.msy else "above MSY"


def analyse(fishery: Fishery, question: Question) -> Analysis:
    answers = _answers(fishery, question)
    variants = fishery.variants(question.error)
    return Analysis(
        fishery,
        question,
        answers,
        {name: _answers(variant, question) for name, variant in variants.items()},
        fishery.plan[-1].equilibria(fishery.growth),
        _equal_yield(fishery.growth, answers.long_run_yield),
    )
