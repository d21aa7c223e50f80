"""What users read from a stock's draws: the estimates, and the dataset of every draw."""

from typing import TYPE_CHECKING, Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.stock import Stock

if TYPE_CHECKING:
    import xarray

BY_YEAR = ("B_Bmsy_by_year", "F_Fmsy_by_year")
"""Variables that follow from the others, and so are not stored."""


def years_of(stock: Stock) -> list[int]:
    """Return the years that draws cover: the table's, or the one year of typed-in parameters."""
    return stock.years.tolist() or [stock.advice_year]


def f_fmsy_in(stock: Stock, draws: Draws, t: int) -> Floats:
    """Return F/Fmsy over year t, counted from 0. It is NaN for a stock with no catches."""
    return draws.f_fmsy(t, stock.removals[t]) if stock.has_table else np.full(len(draws), np.nan)


def is_estimated(values: Floats | None) -> bool:
    """Return whether a parameter differs between draws, as one that is fixed does not."""
    return values is not None and bool(np.nanmax(values) > np.nanmin(values))


def estimates_of(stock: Stock, draws: Draws) -> dict[str, Floats]:
    """Return the draws of each reported quantity. The status is that of the last year."""
    dynamics, last = draws.dynamics, len(years_of(stock)) - 1
    optional = [n for n in ("shape", "catch_multiplier") if is_estimated(draws.values.get(n))]
    return {
        "r": dynamics.r,
        "K": dynamics.K,
        "MSY": dynamics.msy,
        "Bmsy": dynamics.bmsy,
        "Fmsy": dynamics.fmsy,
        "B_Bmsy": draws.b_bmsy(last),
        "F_Fmsy": f_fmsy_in(stock, draws, last),
        "initial_depletion": draws.depletion(0),
        "sigma": dynamics.sigma,
        "rho": dynamics.rho,
    } | {name: draws.values[name] for name in optional}


def posterior_of(stock: Stock, draws: Draws, chains: int, by_year: bool = True) -> "xarray.Dataset":
    """Return a copy of the draws, by chain and draw."""
    import xarray

    years, length = years_of(stock), len(draws) // chains

    def variable(values: Floats, *more: str) -> tuple[tuple[str, ...], Floats]:
        shaped = values.T.reshape(chains, length, *values.shape[:-1])
        return ("chain", "draw", *more), shaped.copy()

    variables = {name: variable(values) for name, values in estimates_of(stock, draws).items()}
    biomass = np.exp(draws.log_depletion[: len(years)]) * draws.dynamics.K
    variables["B"] = variable(biomass, "year")
    coords: dict[str, Any] = {"chain": range(chains), "draw": range(length), "year": years}
    if by_year:
        for name, in_year in zip(
            BY_YEAR, (draws.b_bmsy, lambda t: f_fmsy_in(stock, draws, t)), strict=True
        ):
            variables[name] = variable(np.array([in_year(t) for t in range(len(years))]), "year")
    if not stock.has_table:
        variables = {name: v for name, v in variables.items() if not name.startswith("F_Fmsy")}
    if stock.has_index:
        coords["index"] = [index.name for index in stock.indices]
        variables["q"] = variable(np.exp(draws.log_q), "index")
        variables["tau"] = variable(draws.tau, "index")
        for name in ("creep", "hyperstability"):
            if any(map(is_estimated, draws.values[name])):
                variables[name] = variable(draws.values[name], "index")
    if stock.covariates:
        coords["covariate"] = list(stock.covariates)
        variables["effect"] = variable(draws.values["effect"], "covariate")
    if "scenario" in draws.values:
        variables["scenario"] = variable(draws.values["scenario"].astype(int))
    return xarray.Dataset(variables, coords)
