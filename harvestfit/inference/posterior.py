"""A fit's draws as the xarray dataset that users see."""

from typing import TYPE_CHECKING, Any

import numpy as np
import xarray

from harvestfit.arrays import Floats

if TYPE_CHECKING:
    from harvestfit.inference.fit import Fit

BY_YEAR = ("B_Bmsy_by_year", "F_Fmsy_by_year")
"""Variables that follow from the others, and so are not stored."""


def posterior_of(fit: "Fit", by_year: bool = True) -> xarray.Dataset:
    """Return the draws by chain and draw, in arrays that share no memory with the fit."""
    stock, years, draws = fit.stock, fit.years, fit.every_draw
    length = len(draws) // fit.chains

    def variable(values: Floats, *more: str) -> tuple[tuple[str, ...], Floats]:
        shaped = values.T.reshape(fit.chains, length, *values.shape[:-1])
        return ("chain", "draw", *more), shaped.copy()

    variables = {name: variable(values) for name, values in fit.estimates(draws).items()}
    biomass = np.exp(draws.log_depletion[: len(years)]) * draws.dynamics.K
    variables["B"] = variable(biomass, "year")
    coords: dict[str, Any] = {"chain": range(fit.chains), "draw": range(length), "year": years}
    if by_year:
        for name, of_year in zip(BY_YEAR, (fit.b_bmsy, fit.f_fmsy), strict=True):
            variables[name] = variable(np.array([of_year(year, draws) for year in years]), "year")
    if not stock.has_table:
        variables = {name: v for name, v in variables.items() if not name.startswith("F_Fmsy")}
    if stock.has_index:
        coords["index"] = [index.name for index in stock.indices]
        variables["q"] = variable(np.exp(draws.log_q), "index")
        variables["tau"] = variable(draws.tau, "index")
        for name in ("creep", "hyperstability"):
            if any(fit.varies(name, row) for row in range(len(stock.indices))):
                variables[name] = variable(draws.values[name], "index")
    if stock.covariates:
        coords["covariate"] = list(stock.covariates)
        variables["effect"] = variable(draws.values["effect"], "covariate")
    if "scenario" in draws.values:
        variables["scenario"] = variable(draws.values["scenario"].astype(int))
    return xarray.Dataset(variables, coords)
