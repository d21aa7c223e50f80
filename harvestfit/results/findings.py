"""The values that the stages gave for one stock, and the summary of them."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from harvestfit.arrays import rounded
from harvestfit.results.schema import FORMAT
from harvestfit.stock import Stock
from harvestfit.text.stored import reworded

if TYPE_CHECKING:
    import xarray

    from harvestfit.checks.verdict import Verdict
    from harvestfit.inference.fit import Fit
    from harvestfit.inference.simple.curve_mcmc import CurveDraws
    from harvestfit.inference.simple.population import Population
    from harvestfit.inference.simple.simple_fits import SimpleFits
    from harvestfit.risk.outlook import Outlook


def json_text(summary: dict[str, Any]) -> str:
    return json.dumps(summary, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def labelled_for(stock: Stock, summary: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of a summary under the stock's name and unit, and in its language."""
    unit, language = stock.settings.unit, stock.settings.language
    return {**reworded(summary, language), "stock": stock.name, "unit": unit, "language": language}


def whole_summary(fitted: dict[str, Any], outlook: "Outlook") -> dict[str, Any]:
    """Add the keys on the future to those on the fits and the verdict."""
    return {**fitted, **rounded(outlook.summary(advise=fitted["verdict"]["level"] != "unfit"))}


def simple_dataset(simple: "SimpleFits", curve: "CurveDraws") -> "xarray.Dataset":
    """Return the lines and draws of the simple fits, as ``posterior.nc`` holds them."""
    import xarray

    return xarray.Dataset(
        {
            "curve": ("year", simple.curve.fitted),
            "catch_driven": ("year", simple.catch_driven.fitted),
            "band": (("quantile", "year"), curve.band),
            **{name: ("sample", curve.draws[name]) for name in ("r", "K")},
        }
    )


@dataclass(frozen=True, eq=False)
class Fits:
    """The three fits. The simple ones are ``None`` without an index that is long enough."""

    population: "Population | None"
    simple: "SimpleFits | None"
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


@dataclass(frozen=True, eq=False)
class Findings:
    """Everything that a report is made from."""

    fits: Fits
    verdict: "Verdict"
    outlook: "Outlook"

    @property
    def stock(self) -> Stock:
        return self.fits.stock

    def fitted(self) -> dict[str, Any]:
        return self.fits.summary() | {"verdict": self.verdict.summary("en")}

    def summary(self) -> dict[str, Any]:
        """Return what ``summary.json`` holds."""
        return labelled_for(self.stock, whole_summary(self.fitted(), self.outlook))
