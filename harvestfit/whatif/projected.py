"""One policy on a finished stock, in the same future that its stored risks come from."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, quantiles, rounded
from harvestfit.errors import InputError
from harvestfit.model.harvest import Quota, Rate
from harvestfit.results import Stored
from harvestfit.risk import policies
from harvestfit.risk.interim import last_f
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, project
from harvestfit.risk.search import largest_quota
from harvestfit.risk.tables import risk_rows, times_row
from harvestfit.whatif.flags import Flags
from harvestfit.whatif.layout import amount
from harvestfit.whatif.typed_flags import TYPED_ONLY

_MOST_YEARS = 1000


@dataclass(frozen=True, eq=False)
class Goal:
    """A biomass to reach, in each draw, and with ``by`` the years in which to reach it."""

    biomass: float | Floats
    wording: str
    by: int | None
    chance: float


@dataclass(frozen=True, eq=False)
class Trial:
    """A policy to try, with the words for it. Without one, the quota that meets the goal is."""

    stock: Stored
    policy: tuple[Policy, str] | None
    horizons: list[int]
    goal: Goal | None


def _quota(catch: float, digits: int = 9) -> tuple[Policy, str]:
    return policies.quota(catch), f"a quota of {amount(catch, digits)} a year"


def _effort(stock: Stored, flags: Flags) -> tuple[Policy, str]:
    value, word = flags.multiple("effort", ("fmsy", "last"))
    if word is None:
        return policies.rate(value), f"an effort of {amount(value)} a year"
    rate, table = stock.start.model_only.fmsy, stock.stock
    if word == "last":
        if not table.has_table:
            raise InputError("--effort last needs catches, and this stock is from [parameters]")
        ends_in_catch = table.catch_years == len(table.years)
        rate = stock.start.fmsy * stock.draws("F_Fmsy") if ends_in_catch else last_f(stock.fit)
    name = _times(value, "Fmsy" if word == "fmsy" else "the last F")
    return policies.rate(value * rate), f"fishing at {name}"


def _times(value: float, name: str) -> str:
    return name if value == 1 else f"{amount(value)} × {name}"


def _policy(stock: Stored, flags: Flags) -> tuple[Policy, str] | None:
    chosen = flags.one_of(["quota", "effort", "schedule", "effort-schedule", "rule", "closure"])
    match chosen:
        case "quota":
            value, word = flags.multiple(chosen, ("msy",))
            msy = float(np.median(stock.start.model_only.msy))
            return _quota(value * msy, 4) if word else _quota(value)
        case "effort":
            return _effort(stock, flags)
        case "schedule" | "effort-schedule":
            amounts, kind = flags.numbers(chosen), "quotas" if chosen == "schedule" else "efforts"
            wording = f"a {len(amounts)}-year schedule of {kind}, then {amount(amounts[-1])} a year"
            return policies.schedule(amounts, Rate if kind == "efforts" else Quota), wording
        case "rule":
            return policies.control_rule(stock.risk.rule), "the control rule"
        case "closure":
            return policies.closure(), "a closure"
    if "by" in flags:
        return None
    raise InputError(
        "give a policy to try: --quota, --effort, --schedule, --rule or --closure; "
        "or ask what quota reaches a size, with --level and --by"
    )


def _goal(stock: Stored, flags: Flags) -> Goal | None:
    by, first = None, stock.start.year
    if "chance" in flags:
        flags.need(["level", "by"], "--chance")
    if "by" in flags:
        flags.need(["level"], "--by")
        by = int(flags.get("by")) - first
        if not 0 < by <= _MOST_YEARS:
            span = f"{first + 1} to {first + _MOST_YEARS}"
            raise InputError(f"--by must be a year from {span}: got {flags.get('by'):g}")
    if "level" not in flags:
        return None
    if not (chance := flags.share("chance", 0.5)):
        raise InputError("--chance must be above zero, written as 60% or 0.6")
    value, word = flags.multiple("level", ("bmsy",))
    if word is None:
        return Goal(value, amount(value), by, chance)
    return Goal(value * stock.start.bmsy, _times(value, "Bmsy"), by, chance)


def read(stock: Stored, flags: Flags) -> Trial:
    flags.refuse(
        TYPED_ONLY, "with a finished stock; add --fit, or leave the stock out to type parameters"
    )
    for name in ("years", "by"):
        if flags.get(name, 0) % 1:
            raise InputError(f"--{name} must be a whole number for a finished stock")
    horizons = sorted(set(stock.risk.horizons))
    if "years" in flags:
        horizons = [int(flags.years(0, _MOST_YEARS))]
    return Trial(stock, _policy(stock, flags), horizons, _goal(stock, flags))


def _quota_to_reach(future: Future, goal: Goal, by: int, chance: float) -> float | None:
    """Return the largest quota that leaves more than the goal with this chance, if any does."""

    def gets_there(catch: float) -> bool:
        biomass = project(future, policies.quota(catch), [by]).years[by].start.biomass
        return bool(np.mean(biomass > goal.biomass) >= chance)

    return largest_quota(gets_there, float(np.median(future.start.msy)))


def _level(trial: Trial, goal: Goal, biomass: Floats, quotas: dict[float, Any]) -> dict[str, Any]:
    """Say when the stock first rises to the level, or falls to it if most draws start above."""
    rising = np.median(goal.biomass - biomass[0]) > 0
    there = biomass >= goal.biomass if rising else biomass <= goal.biomass
    years = np.where(there.any(axis=0), there.argmax(axis=0), np.inf)
    horizons = sorted({*trial.horizons, *([goal.by] if goal.by else [])})
    return {
        "level": np.median(goal.biomass),
        "name": goal.wording,
        "rising": rising,
        "years": quantiles(years),
        "reached": [{"horizon": t, "p": np.mean(years <= t)} for t in horizons],
        "by": goal.by and trial.stock.start.year + goal.by,
        "quota_to_reach": goal.by and [{"p": p, "quota": quota} for p, quota in quotas.items()],
    }


def run(trial: Trial) -> dict[str, Any]:
    """Return all that is said of the trial, as JSON can hold it."""
    stock, goal = trial.stock, trial.goal
    last = max(*trial.horizons, (goal and goal.by) or 0)
    summary, future = stock.summary, stock.future(last)
    quota, quotas = None, {}
    if goal and goal.by:
        chances = dict.fromkeys([goal.chance, 1 - future.settings.tolerance])
        quotas = {p: _quota_to_reach(future, goal, goal.by, p) for p in chances}
        quota = quotas[goal.chance]
    policy, wording = trial.policy or (
        _quota(quota, 3) if quota else (policies.closure(), "a closure")
    )
    projection = project(future, policy, range(last + 1))
    bmsy = future.start.bmsy
    biomass = np.array([year.start.biomass for year in projection.years.values()])
    times = times_row(projection)
    return rounded(
        {
            "illustration_only": summary.verdict.level == "unfit",
            "stock": summary.stock,
            "verdict": summary.verdict.level,
            "msy_determined": summary.wildlife is None or summary.wildlife.msy_determined,
            "unit": summary.unit,
            "year": stock.start.year,
            "policy": wording,
            "quota": quota,
            "thresholds": summary.thresholds.model_dump(include={"extinct", "collapse", "limit"}),
            "p_collapsed_at_start": np.mean(projection.collapse.years == 0),
            "risk": risk_rows(projection, trial.horizons, summary.thresholds.effective_draws),
            "years_to": {event: times[event] for event in ("extinction", "collapse", "rebuilding")},
            "to_bmsy": projection.to_bmsy,
            "level": goal and _level(trial, goal, biomass, quotas),
            "Bmsy": quantiles(bmsy),
            "path": [
                {
                    "year": stock.start.year + t,
                    "B": quantiles(biomass[t]),
                    "catch": quantiles(year.catch),
                }
                for t, year in projection.years.items()
            ],
        }
    )
