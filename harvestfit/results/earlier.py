"""Working out again what the folders of release 0.1 do not hold."""

import html
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from harvestfit.arrays import Floats, quantile_table
from harvestfit.inference.simple.population import population_of
from harvestfit.results.fits import simple_dataset
from harvestfit.results.series import encoded
from harvestfit.stock import Stock
from harvestfit.text import message

if TYPE_CHECKING:
    import xarray

    from harvestfit.model.dynamics import Dynamics

Draws = Callable[[str], Floats]
"""Gives a variable of the posterior, as (draw, ...)."""


def series(folder: Path, table: dict[str, Floats], indices: list[str]) -> dict[str, Any]:
    """Return what ``stock.json`` would hold. The reader's notes survive only in the old page."""
    page = folder / "report.html"
    text = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
    section = text.partition('<section id="reading">')[2].partition("</section>")[0]
    notes = re.findall("<li>(.*?)</li>", section, re.DOTALL)
    column = encoded(table)
    return {
        "years": column["year"],
        "catch": column["catch"],
        "effort": column.get("effort"),
        "indices": [{"name": n, "values": column[n], "se": column.get(f"{n}_se")} for n in indices],
        "notes": [encoded(message("common.as_is", text=html.unescape(note))) for note in notes],
    }


def _paths(stock: Stock, like: "Dynamics", draws: Draws) -> dict[str, Floats]:
    """Return B, B/Bmsy and F/Fmsy as (draw, year). ``like`` gives the form of the growth law."""
    from harvestfit.model.dynamics import Dynamics

    biomass, r, capacity, sigma, rho = map(draws, ("B", "r", "K", "sigma", "rho"))
    dynamics = Dynamics(r, capacity, sigma, rho, like.shape, like.discrete)
    depletion, fishing = biomass.T / capacity, np.full(biomass.shape, np.nan)
    if stock.has_table:
        for t, catch in enumerate(stock.removals[:-1]):
            fishing[:, t] = dynamics.fishing_rate(catch, *depletion[t : t + 2]) / dynamics.fmsy
        fishing[:, -1] = draws("F_Fmsy")
    return {"B": biomass, "B_Bmsy": biomass / dynamics.bmsy[:, None], "F_Fmsy": fishing}


def trajectory(stock: Stock, like: "Dynamics", draws: Draws) -> dict[str, Floats]:
    """Return the quantiles that ``trajectory.csv`` would hold."""
    return {name: quantile_table(path) for name, path in _paths(stock, like, draws).items()}


def posterior(stock: Stock, like: "Dynamics", known: "xarray.Dataset") -> "xarray.Dataset":
    """Return the ``known`` draws, with B/Bmsy and F/Fmsy by year."""
    paths, biomass = _paths(stock, like, lambda n: np.concatenate(known[n].to_numpy())), known["B"]
    names = [name for name in ("B_Bmsy", "F_Fmsy") if name in known]
    return known.assign(
        {f"{n}_by_year": (biomass.dims, paths[n].reshape(biomass.shape)) for n in names}
    )


def simple_fits(stock: Stock) -> "xarray.Dataset":
    """Return the lines of the simple fits, which are quick to make again from the same seed."""
    from harvestfit.inference.simple.curve_mcmc import sample_curve
    from harvestfit.inference.simple.least_squares_fits import fit_by_least_squares

    index, settings = population_of(stock), stock.settings
    assert index is not None
    curve = sample_curve(index, settings.curve.residuals == "log", settings.seed)
    return simple_dataset(fit_by_least_squares(stock, index), curve)
