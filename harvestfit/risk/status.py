"""The state of the stock, at the end of the data and at the start of the advice year."""

from typing import Any

import numpy as np

from harvestfit.arrays import quantiles
from harvestfit.inference.fit import Fit
from harvestfit.model.state import StockState
from harvestfit.risk.interim import interim_catches


def _kobe(fit: Fit) -> dict[str, Any]:
    """Return the chance of each quadrant of the Kobe plot, in the last year of data."""
    year = fit.years[-1]
    overfished, overfishing = fit.b_bmsy(year) < 1, fit.f_fmsy(year) > 1
    quadrants = {
        "green": ~overfished & ~overfishing,
        "yellow": overfished & ~overfishing,
        "orange": ~overfished & overfishing,
        "red": overfished & overfishing,
    }
    return {
        "p_overfishing": overfishing.mean(),
        "kobe": {name: inside.mean() for name, inside in quadrants.items()},
        "kobe_year": year,
    }


def status(fit: Fit, start: StockState) -> dict[str, Any]:
    stock, catches = fit.stock, interim_catches(fit)
    risk = stock.settings.risk
    return {
        "year": start.year,
        "B": quantiles(start.biomass),
        "B_Bmsy": quantiles(start.b_bmsy),
        "p_overfished": np.mean(start.b_bmsy < 1),
        **(
            _kobe(fit) if stock.has_table else dict.fromkeys(["p_overfishing", "kobe", "kobe_year"])
        ),
        "p_below_limit": np.mean(start.b_bmsy < risk.rule.limit),
        "p_collapsed": np.mean(start.depletion < risk.collapse),
        "interim": risk.interim,
        "interim_years": stock.interim_years,
        "interim_catch": np.mean(catches) if catches else None,
        "interim_catches": catches,
    }
