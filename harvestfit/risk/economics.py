"""What firms that seek profit would take, where that leads, and what it risks."""

from typing import Any

import numpy as np

from harvestfit import theory
from harvestfit.arrays import quantiles
from harvestfit.risk.policies import for_profit
from harvestfit.risk.projection import Future, project
from harvestfit.risk.tables import risk_rows
from harvestfit.settings.management import Economics


def market_outcomes(future: Future, economics: Economics, draws: float) -> list[dict[str, Any]]:
    """Return the outcome for the cheapest firm alone, for competition and for cooperation.

    In the long run, a draw that ends with no stock counts as a biomass, catch and profit of 0.
    """
    start, horizons = future.start, future.settings.horizons
    terms = economics.prices, economics.price_slopes, economics.firm_costs
    markets = {
        "single_firm": theory.Market(*terms, "single"),
        "competitive": theory.Market(*terms, "cournot"),
        "cooperative": theory.Market(*terms, "cooperative"),
    }
    outcomes = []
    for name, market in markets.items():
        settled = market.equilibria(start.dynamics.r, start.dynamics.K).limit(start.biomass)
        projection = project(future, for_profit(name, market.harvest), horizons)
        outcomes.append(
            {
                "outcome": name,
                "catch_now": quantiles(market.harvest(start.biomass)),
                "profit_now": quantiles(market.profit(start.biomass)),
                "biomass": quantiles(settled),
                "catch": quantiles(market.harvest(settled)),
                "profit": quantiles(market.profit(settled)),
                "p_lost": np.mean(settled <= 0),
                "p_formulas_hold": np.mean(
                    market.all_sell(start.biomass) & market.all_sell(settled)
                ),
                "risk": risk_rows(projection, horizons, draws),
            }
        )
    return outcomes
