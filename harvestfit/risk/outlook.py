"""The risk stage: status, risk tables, the choices open to a manager, and advice."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from harvestfit.arrays import quantiles, rounded
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.model.dynamics import StockState
from harvestfit.risk import policies
from harvestfit.risk.advice import advised_catch, describe_rule, safe_quota
from harvestfit.risk.economics import market_outcomes
from harvestfit.risk.equilibrium import steady_states
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, Projection, project
from harvestfit.risk.tables import fan_rows, risk_rows, round_grid, times_row
from harvestfit.settings.management import Risk

_KOBE_YEARS = 10
_FAN_YEARS = 20
_ADVICE_OPTIONS = ("advice", "safe_quota", "rule")


@dataclass(frozen=True, eq=False)
class Outlook:
    """The draws at the start of the advice year, and the summary's sections on the future."""

    start: StockState
    sections: dict[str, Any]

    def summary(self, advise: bool) -> dict[str, Any]:
        """Return the sections. Without ``advise``, none of them recommends a catch."""
        if advise:
            return dict(self.sections)
        options = [o for o in self.sections["options"] if o["name"] not in _ADVICE_OPTIONS]
        return {**self.sections, "options": options, "advice": None}


def _status(fit: Fit, start: StockState) -> dict[str, Any]:
    stock = fit.stock
    risk = stock.settings.risk
    interim = list(range(fit.years[0] + stock.catch_years, start.year))
    return {
        "year": start.year,
        "B": quantiles(start.biomass),
        "B_Bmsy": quantiles(start.b_bmsy),
        "p_overfished": np.mean(start.b_bmsy < 1),
        "p_overfishing": np.mean(fit.f_fmsy(fit.years[-1]) > 1) if stock.has_table else None,
        "p_below_limit": np.mean(start.b_bmsy < risk.rule.limit),
        "p_collapsed": np.mean(start.depletion < risk.collapse),
        "interim_years": interim,
        "interim_catch": stock.interim_catch if interim else None,
    }


def _grid(risk: Risk, start: StockState, last_catch: float | None) -> list[Policy]:
    """Return the policies of the risk table. The default levels reach past MSY and last catch."""
    msy, fmsy = np.median([start.dynamics.msy, start.dynamics.fmsy], axis=1)
    recent = [] if last_catch is None else [last_catch]
    quotas = risk.quotas or [*round_grid(max([1.5 * msy, *(1.2 * c for c in recent)])), *recent]
    return [
        policies.closure(),
        *map(policies.quota, sorted(set(quotas))),
        *map(policies.effort, sorted(set(risk.efforts or round_grid(2.2 * fmsy)))),
        *([policies.schedule(risk.schedule)] if risk.schedule else []),
        policies.control_rule(risk.rule),
    ]


def _source_rows(
    simpler: dict[str, Future], whole: Projection, horizons: list[int]
) -> list[dict[str, Any]]:
    """Give a policy's risk from the best estimates, then with each kind of uncertainty added."""
    steps = {name: project(future, whole.policy, horizons) for name, future in simpler.items()}
    steps["process_error"] = whole
    return [
        {
            "policy": whole.policy.name,
            "level": whole.policy.level,
            "horizon": horizon,
            **{
                risk: {name: step.risks(horizon)[risk] for name, step in steps.items()}
                for risk in ("p_collapse", "p_extinct")
            },
        }
        for horizon in horizons
    ]


def _tables(future: Future, grid: list[Policy], draws: float) -> dict[str, Any]:
    horizons, kobe_years = sorted(set(future.settings.horizons)), range(_KOBE_YEARS + 1)
    simpler = {
        "best_estimates": replace(future, start=future.start.best_estimates()),
        "parameters": replace(future, start=future.start.without_process_error()),
    }
    tables: dict[str, Any] = {"risk": [], "times": [], "risk_sources": [], "kobe_matrix": []}
    for policy in grid:
        is_quota = policy.name == "quota"
        keep = {*horizons, *(kobe_years if is_quota else ())}
        projection = project(future, policy, keep, until=max(horizons))
        tables["risk"] += risk_rows(projection, horizons, draws)
        tables["times"].append(times_row(projection))
        if is_quota:
            tables["risk_sources"] += _source_rows(simpler, projection, horizons)
            tables["kobe_matrix"] += [
                {
                    "quota": policy.level,
                    "year": future.start.year + t,
                    "p_green": projection.years[t].green,
                }
                for t in kobe_years
            ]
    return tables


def _option(future: Future, name: str, policy: Policy, draws: float) -> dict[str, Any]:
    horizons, years = future.settings.horizons, range(_FAN_YEARS + 1)
    projection = project(future, policy, {*horizons, *years}, until=max(horizons))
    return {
        "name": name,
        "policy": policy.name,
        "level": policy.level,
        "risk": risk_rows(projection, horizons, draws),
        "times": times_row(projection),
        "fan": fan_rows(projection, future.start.year, years),
    }


def _check_extinct(fit: Fit) -> None:
    size, capacity = fit.stock.settings.risk.extinct, np.median(fit.draws.dynamics.K)
    if size is not None and size >= capacity:
        raise InputError(
            f"{fit.stock.origin}: [risk] extinct is {size:g}, but K is only about {capacity:.3g}, "
            "so even an unfished stock would count as extinct. Give it in the stock's unit."
        )


def look_ahead(fit: Fit) -> Outlook:
    """Project the fit under every policy, from the start of the advice year."""
    _check_extinct(fit)
    stock, draws = fit.stock, fit.effective_draws
    settings, risk = stock.settings, stock.settings.risk
    start = fit.start(stock.advice_year)
    future = Future(start, risk, settings.seed, max(*risk.horizons, _FAN_YEARS))
    last_catch = stock.last_catch if stock.has_table else None
    advice, safe = advised_catch(start, risk.rule), safe_quota(future)
    msy = float(np.median(start.dynamics.msy))
    catches = {"advice": advice, "safe_quota": safe, "last_catch": last_catch, "msy": msy}
    options = {
        "closure": policies.closure(),
        **{name: policies.quota(catch) for name, catch in catches.items() if catch is not None},
        "rule": policies.control_rule(risk.rule),
    }
    sections = {
        "status": _status(fit, start),
        "thresholds": {
            "collapse": risk.collapse,
            "extinct": risk.extinct,
            "limit": risk.rule.limit,
            "tolerance": risk.tolerance,
            "horizons": sorted(set(risk.horizons)),
            "effective_draws": draws,
        },
        **_tables(future, _grid(risk, start, last_catch), draws),
        "options": [_option(future, name, policy, draws) for name, policy in options.items()],
        "theory": steady_states(start, last_catch or msy / 2),
        "economics": settings.economics and market_outcomes(future, settings.economics, draws),
        "advice": {
            "year": start.year,
            "catch": advice,
            "rule": describe_rule(risk.rule),
            "safe_quota": safe,
        },
    }
    return Outlook(start, rounded(sections))
