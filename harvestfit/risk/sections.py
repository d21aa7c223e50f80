"""The summary's sections on risk: the tables, the Kobe matrices and the decision table."""

from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk import policies
from harvestfit.risk.economics import market_outcomes
from harvestfit.risk.equilibrium import steady_states
from harvestfit.risk.interim import advice_start
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, Projection, project
from harvestfit.risk.status import status
from harvestfit.risk.tables import fan_rows, kobe_rows, risk_rows, round_grid, times_row
from harvestfit.settings.management import Risk

_KOBE_YEARS = 10
_FAN_YEARS = 20


def _grid(risk: Risk, start: StockState, last_catch: float | None) -> list[Policy]:
    """Return the policies of the risk table. The default levels reach past MSY and last catch."""
    msy, fmsy = np.median([start.msy, start.fmsy], axis=1)
    recent = [] if last_catch is None else [last_catch]
    quotas = risk.quotas or [*round_grid(max([1.5 * msy, *(1.2 * c for c in recent)])), *recent]
    return [
        policies.closure(),
        *map(policies.quota, sorted(set(quotas))),
        *map(policies.rate, sorted(set(risk.efforts or round_grid(2.2 * fmsy)))),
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
            tables["kobe_matrix"] += kobe_rows(projection, future.start.year, kobe_years)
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


def future_of(fit: Fit) -> Future:
    """Return the future that every policy meets, from the start of the advice year."""
    size, capacity = fit.stock.settings.risk.extinct, np.median(fit.draws.dynamics.K)
    if size is not None and size >= capacity:
        raise InputError(
            f"{fit.stock.origin}: [risk] extinct is {size:g}, but K is only about {capacity:.3g}, "
            "so even an unfished stock would count as extinct. Give it in the stock's unit."
        )
    settings = fit.stock.settings
    years = max(*settings.risk.horizons, _FAN_YEARS)
    return Future(advice_start(fit), settings.risk, settings.seed, years)


def risk_sections(fit: Fit, future: Future, advice: dict[str, Any] | None) -> dict[str, Any]:
    """Project the fit under every policy. Without ``advice``, no option recommends a catch."""
    stock, start, draws = fit.stock, future.start, fit.effective_draws
    settings, risk = stock.settings, future.settings
    last_catch = stock.last_catch if stock.has_table else None
    msy = float(np.median(start.msy))
    keys = {"advice": "catch", "safe_quota": "safe_quota", "added_quota": "added_quota"}
    advised = {name: advice[key] for name, key in keys.items()} if advice else {}
    catches = advised | {"last_catch": last_catch, "msy": msy}
    options = {
        "closure": policies.closure(),
        **{name: policies.quota(catch) for name, catch in catches.items() if catch is not None},
        **({"rule": policies.control_rule(risk.rule)} if advice else {}),
    }
    return {
        "status": status(fit, start),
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
    }
