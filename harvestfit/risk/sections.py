"""The summary's sections on risk: the tables, the Kobe matrices and the decision table."""

from dataclasses import replace
from typing import Any

import numpy as np

from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk import policies
from harvestfit.risk.economics import market_outcomes
from harvestfit.risk.equilibrium import steady_states
from harvestfit.risk.future import FAN_YEARS
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future, Projection, project
from harvestfit.risk.status import status
from harvestfit.risk.tables import fan_rows, kobe_rows, risk_rows, round_grid, times_row
from harvestfit.settings.management import Risk

_KOBE_YEARS = 10


def _grid(risk: Risk, start: StockState, last_catch: float | None) -> list[Policy]:
    """Return the policies of the risk table. The default levels reach past MSY and last catch."""
    msy, fmsy = np.median([start.model_only.msy, start.model_only.fmsy], axis=1)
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
    steps = {name: future.losses(whole.policy, horizons) for name, future in simpler.items()}
    steps["process_error"] = {horizon: whole.risks(horizon) for horizon in horizons}
    return [
        {
            "policy": whole.policy.name,
            "level": whole.policy.level,
            "horizon": horizon,
            **{
                risk: {name: step[horizon][risk] for name, step in steps.items()}
                for risk in ("p_collapse", "p_extinct")
            },
        }
        for horizon in horizons
    ]


def _tables(
    future: Future, grid: list[Policy], given: float | None, draws: float
) -> dict[str, Any]:
    """Return the rows of the grid's policies. The Kobe matrices have the ``given`` catch too."""
    horizons = sorted(set(future.settings.horizons))
    kobe_years = sorted({*range(_KOBE_YEARS + 1), *horizons})
    simpler = {
        "best_estimates": replace(future, start=future.start.best_estimates()),
        "parameters": replace(future, start=future.start.without_process_error()),
    }
    tables: dict[str, Any] = {"risk": [], "times": [], "risk_sources": []}
    kobe = {}
    for policy in grid:
        is_quota = policy.name == "quota"
        projection = project(future, policy, kobe_years if is_quota else horizons, max(horizons))
        tables["risk"] += risk_rows(projection, horizons, draws)
        tables["times"].append(times_row(projection))
        if is_quota:
            tables["risk_sources"] += _source_rows(simpler, projection, horizons)
            kobe[policy.level or 0.0] = kobe_rows(projection, kobe_years)
    if given is not None and given not in kobe:
        kobe[given] = kobe_rows(project(future, policies.quota(given), kobe_years, 0), kobe_years)
    return tables | {"kobe_matrix": [row for quota in sorted(kobe) for row in kobe[quota]]}


def _option(future: Future, name: str, policy: Policy, draws: float) -> dict[str, Any]:
    horizons, years = future.settings.horizons, range(FAN_YEARS + 1)
    projection = project(future, policy, {*horizons, *years}, until=max(horizons))
    return {
        "name": name,
        "policy": policy.name,
        "level": policy.level,
        "risk": risk_rows(projection, horizons, draws),
        "times": times_row(projection),
        "fan": fan_rows(projection.years[t] for t in years),
    }


def usual_options(fit: Fit, future: Future, advice: dict[str, Any] | None) -> dict[str, Policy]:
    """Return the rows of the decision table. Without ``advice``, none recommends a catch."""
    stock, msy = fit.stock, float(np.median(future.start.model_only.msy))
    keys = {"advice": "catch", "safe_quota": "safe_quota", "added_quota": "added_quota"}
    advised = {name: advice[key] for name, key in keys.items()} if advice else {}
    catches = advised | {
        "last_catch": stock.last_whole_catch if stock.has_table else None,
        "msy": msy,
    }
    return {
        "closure": policies.closure(),
        **{name: policies.quota(catch) for name, catch in catches.items() if catch is not None},
        **({"rule": policies.control_rule(future.settings.rule)} if advice else {}),
    }


def risk_sections(fit: Fit, future: Future, options: dict[str, Policy]) -> dict[str, Any]:
    """Project the fit under every policy of the grid, and under each of the ``options``."""
    stock, start, draws = fit.stock, future.start, fit.effective_draws
    settings, risk = stock.settings, future.settings
    last_catch = stock.last_whole_catch if stock.has_table else None
    msy = float(np.median(start.model_only.msy))
    advised = options["advice"].level if "advice" in options else None
    return {
        "status": status(fit, start),
        "status_model_only": status(fit.model_only, start.model_only),
        "thresholds": {
            "collapse": risk.collapse,
            "extinct": future.extinct_size,
            "limit": risk.rule.limit,
            "tolerance": risk.tolerance,
            "horizons": sorted(set(risk.horizons)),
            "effective_draws": draws,
        },
        **_tables(future, _grid(risk, start, last_catch), advised, draws),
        "options": [_option(future, name, policy, draws) for name, policy in options.items()],
        "theory": steady_states(start.model_only, last_catch or msy / 2),
        "economics": settings.economics and market_outcomes(future, settings.economics, draws),
    }
