"""The three fits of one stock, and the summary of them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from harvestfit.arrays import rounded
from harvestfit.results.schema import FORMAT
from harvestfit.stock import Stock

if TYPE_CHECKING:
    import xarray

    from harvestfit.inference.fit import Fit
    from harvestfit.inference.simple.curve_mcmc import CurveDraws
    from harvestfit.inference.simple.least_squares_fits import LeastSquaresFits
    from harvestfit.inference.simple.population import Population


def simple_dataset(simple: "LeastSquaresFits", curve: "CurveDraws") -> "xarray.Dataset":
    """Return the lines of the simple fits, as ``posterior.nc`` holds them."""
    import xarray

    lines = {"curve": simple.curve.fitted, "catch_driven": simple.catch_driven.fitted}
    by_year = {name: ("year", line) for name, line in lines.items()}
    return xarray.Dataset({**by_year, "band": (("quantile", "year"), curve.band)})


@dataclass(frozen=True, eq=False)
class ThreeFits:
    """The three fits. The simple ones are ``None`` without an index that is long enough."""

    population: "Population | None"
    simple: "LeastSquaresFits | None"
    curve: "CurveDraws | None"
    state_space: "Fit"

    @property
    def stock(self) -> Stock:
        return self.state_space.stock

    def _simple_sections(self) -> dict[str, Any]:
        if self.population is None or self.simple is None or self.curve is None:
            return {"curve": None, "catch_driven": None}
        curve = {
            "index": self.population.index,
            "in_index_units": self.population.catchability is None,
            "residuals": self.stock.settings.curve.residuals,
            "least_squares": self.simple.curve.summary(),
            "mcmc": self.curve.summary(),
        }
        return {"curve": curve, "catch_driven": self.simple.catch_driven_summary()}

    def summary(self) -> dict[str, Any]:
        settings, years = self.stock.settings, self.state_space.years
        return {
            "format": FORMAT,
            "stock": self.stock.name,
            "years": [years[0], years[-1]],
            "unit": settings.unit,
            "language": settings.language,
            "seed": settings.seed,
            **rounded(self._simple_sections()),
            **self.state_space.summary(),
        }
