"""One policy on a finished stock, in the same future that its stored risks come from."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats, quantiles, rounded
from harvestfit.errors import InputError
from harvestfit.results import Stored
from harvestfit.risk import policies
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, project
from harvestfit.risk.search import largest_quota
from harvestfit.risk.tables import risk_rows, times_row
from harvestfit.whatif.flags import Flags
from harvestfit.whatif.layout import amount
from harvestfit.whatif.typed_flags import TYPED_ONLY

_MOST_YEARS = 1000


@dataclass(frozen=True, eq=False)
class Trial:
    """A policy to try. ``by`` is in years from the start of the advice year."""

    stock: Stored
    policy: Policy
    wording: str
    horizons: list[int]
    level: float | None
    by: int | None


def _policy(stock: Stored, flags: Flags) -> tuple[Policy, str]:
    chosen = flags.one_of(["quota", "effort", "schedule", "effort-schedule", "rule", "closure"])
    match chosen:
        case "quota":
            catch = flags.not_negative(chosen)
            return policies.quota(catch), f"a quota of {amount(catch, 9)} a year"
        case "effort":
            rate = flags.not_negative(chosen)
            return policies.effort(rate), f"an effort of {amount(rate)} a year"
        case "schedule" | "effort-schedule":
            amounts, kind = flags.numbers(chosen), "quotas" if chosen == "schedule" else "efforts"
            wording = f"a {len(amounts)}-year schedule of {kind}, then {amount(amounts[-1])} a year"
            return policies.schedule(amounts, is_effort=kind == "efforts"), wording
        case "rule":
            return policies.control_rule(stock.risk.rule), "the control rule"
        case "closure":
            return policies.closure(), "a closure"
    raise InputError("give a policy to try: --quota, --effort, --schedule, --rule or --closure")


def read(stock: Stored, flags: Flags) -> Trial:
    flags.refuse(TYPED_ONLY, "with a finished stock; leave the stock out to type parameters")
    for name in ("years", "by"):
        if flags.get(name, 0) % 1:
            raise InputError(f"--{name} must be a whole number for a finished stock")
    horizons = sorted(set(stock.risk.horizons))
    if "years" in flags:
        horizons = [int(flags.years(0, _MOST_YEARS))]
    by = None
    if "by" in flags:
        flags.need(["level"], "--by")
        by = int(flags.get("by")) - stock.start.year
        if not 0 < by <= _MOST_YEARS:
            first, last = stock.start.year + 1, stock.start.year + _MOST_YEARS
            raise InputError(f"--by must be a year from {first} to {last}: got {flags.get('by'):g}")
    return Trial(stock, *_policy(stock, flags), horizons, flags.not_negative("level"), by)


def _quota_to_reach(future: Future, level: float, by: int, confidence: float) -> float | None:
    """Return the largest quota that leaves over ``level`` with this chance, if any does."""
    dynamics = future.start.dynamics

    def gets_there(catch: float) -> bool:
        biomass = project(future, policies.quota(catch), [by]).years[by].b_bmsy * dynamics.bmsy
        return bool(np.mean(biomass > level) >= confidence)

    return largest_quota(gets_there, float(np.median(dynamics.msy)))


def _level(trial: Trial, future: Future, biomass: Floats, level: float) -> dict[str, Any]:
    """Say when the stock first rises to the level, or falls to it if its median starts above."""
    rising = level > np.median(biomass[0])
    there = biomass >= level if rising else biomass <= level
    years = np.where(there.any(axis=0), there.argmax(axis=0), np.inf)
    horizons = sorted({*trial.horizons, *([trial.by] if trial.by else [])})
    confidences = (0.5, 1 - future.settings.tolerance)
    return {
        "level": level,
        "rising": rising,
        "years": quantiles(years),
        "reached": [{"horizon": t, "p": np.mean(years <= t)} for t in horizons],
        "by": trial.by and trial.stock.start.year + trial.by,
        "quota_to_reach": trial.by
        and [{"p": p, "quota": _quota_to_reach(future, level, trial.by, p)} for p in confidences],
    }


def run(trial: Trial) -> dict[str, Any]:
    """Return all that is said of the trial, as JSON can hold it."""
    stock, last = trial.stock, max(*trial.horizons, trial.by or 0)
    summary, future = stock.summary, stock.future(last)
    projection = project(future, trial.policy, range(last + 1))
    bmsy = future.start.dynamics.bmsy
    biomass = np.array([year.b_bmsy * bmsy for year in projection.years.values()])
    times = times_row(projection)
    return rounded(
        {
            "illustration_only": summary.verdict.level == "unfit",
            "stock": summary.stock,
            "verdict": summary.verdict.level,
            "unit": summary.unit,
            "year": stock.start.year,
            "policy": trial.wording,
            "thresholds": summary.thresholds.model_dump(include={"extinct", "collapse", "limit"}),
            "p_collapsed_at_start": np.mean(projection.collapse == 0),
            "risk": risk_rows(projection, trial.horizons, summary.thresholds.effective_draws),
            "years_to": {event: times[event] for event in ("extinction", "collapse", "rebuilding")},
            "level": None if trial.level is None else _level(trial, future, biomass, trial.level),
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
