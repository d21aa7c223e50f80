"""Working out again what the folders of release 0.1 do not hold."""

import html
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from harvestfit.arrays import Floats, quantile_table
from harvestfit.model.dynamics import Dynamics
from harvestfit.results.fits import simple_dataset
from harvestfit.results.series import encoded
from harvestfit.text import message

if TYPE_CHECKING:
    import xarray

    from harvestfit.results.stored import Stored


def series(stored: "Stored") -> dict[str, Any]:
    """Return what ``stock.json`` would hold. The reader's notes survive only in the old page."""
    page = stored.folder / "report.html"
    text = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
    section = text.partition('<section id="reading">')[2].partition("</section>")[0]
    notes = re.findall("<li>(.*?)</li>", section, re.DOTALL)
    column, names = encoded(stored.table), [row.index for row in stored.summary.indices]
    return {
        "years": column["year"],
        "catch": column["catch"],
        "effort": column.get("effort"),
        "indices": [{"name": n, "values": column[n], "se": column.get(f"{n}_se")} for n in names],
        "notes": [encoded(message("common.as_is", text=html.unescape(note))) for note in notes],
    }


def _paths(stored: "Stored", draws: Callable[[str], Floats]) -> dict[str, Floats]:
    """Return B, B/Bmsy and F/Fmsy as (draw, year)."""
    biomass, like = draws("B"), stored.start.dynamics
    r, capacity, sigma, rho = map(draws, ("r", "K", "sigma", "rho"))
    dynamics = Dynamics(r, capacity, sigma, rho, like.shape, like.discrete)
    depletion, fishing = biomass.T / capacity, np.full(biomass.shape, np.nan)
    if stored.stock.has_table:
        for t, catch in enumerate(stored.stock.removals[:-1]):
            fishing[:, t] = dynamics.fishing_rate(catch, *depletion[t : t + 2]) / dynamics.fmsy
        fishing[:, -1] = draws("F_Fmsy")
    return {"B": biomass, "B_Bmsy": biomass / dynamics.bmsy[:, None], "F_Fmsy": fishing}


def trajectory(stored: "Stored") -> dict[str, Floats]:
    return {name: quantile_table(path) for name, path in _paths(stored, stored.draws).items()}


def posterior(stored: "Stored") -> "xarray.Dataset":
    """Return the stored draws, with B/Bmsy and F/Fmsy by year."""
    known, biomass = stored.posterior, stored.posterior["B"]
    paths = _paths(stored, lambda name: np.concatenate(known[name].to_numpy()))
    names = [name for name in ("B_Bmsy", "F_Fmsy") if name in known]
    return known.assign(
        {f"{n}_by_year": (biomass.dims, paths[n].reshape(biomass.shape)) for n in names}
    )


def simple_fits(stored: "Stored") -> "xarray.Dataset":
    """Make the simple fits again. They are quick, and the seed makes them the same."""
    from harvestfit.inference.simple.curve_mcmc import sample_curve
    from harvestfit.inference.simple.least_squares_fits import fit_by_least_squares

    index, settings = stored.population, stored.stock.settings
    assert index is not None
    curve = sample_curve(index, settings.curve.residuals == "log", settings.seed)
    return simple_dataset(fit_by_least_squares(stored.stock, index), curve)
