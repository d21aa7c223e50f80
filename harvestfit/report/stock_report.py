"""One stock's stored results, as every section and figure of its report reads them."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from harvestfit.arrays import LEVELS, Floats, evenly_spaced, or_infinite, quantile_table
from harvestfit.errors import InputError
from harvestfit.inference.fit import Fit
from harvestfit.report.document import Cell
from harvestfit.report.headlines import Headlines
from harvestfit.report.wording import ABSENT, Format
from harvestfit.results import Stored
from harvestfit.results.schema import Quantiles
from harvestfit.stock import Index

_MOST_INDICES = 8
_DEVIATION_DRAWS = 2000
Item = TypeVar("Item")


def table_of(columns: Iterable[Quantiles | None]) -> Floats:
    """Return a (quantile, column) array: infinite where unbounded, and NaN where missing."""
    rows = [[or_infinite(q[level]) if q else math.nan for level in LEVELS] for q in columns]
    return np.array(rows, dtype=float).T


def spread_out(items: Sequence[Item], most: int) -> list[Item]:
    """Return at most so many of the items, evenly spaced, with the first and the last.

    >>> spread_out(range(9), 3)
    [0, 4, 8]
    """
    return [items[at] for at in evenly_spaced(len(items), most).tolist()]


class StockReport(Headlines):
    def __init__(self, stored: Stored) -> None:
        super().__init__(stored.summary)
        self.stored, self.stock = stored, stored.stock

    @property
    def mark(self) -> str:
        """The warning that goes with every estimate of an unfit stock."""
        return self.say("report.illustration") if self.unfit else ""

    @property
    def risk_columns(self) -> list[tuple[str, int]]:
        """The risks that a table or a figure has room for, each with its horizon."""
        near, far = self.horizon, self.horizons[-1]
        harm = "p_halved" if self.summary.wildlife else "p_collapse"
        return list(dict.fromkeys([(harm, near), ("p_extinct", near), ("p_extinct", far)]))

    @property
    def horizons(self) -> list[int]:
        return list(self.summary.thresholds.horizons)

    @property
    def fitted_indices(self) -> list[Index]:
        names = {row.index for row in self.summary.indices}
        return [index for index in self.stock.indices if index.name in names]

    @property
    def shown_indices(self) -> list[Index]:
        """The fitted indices that the figures have room for: the longest, in the table's order."""
        longest = sorted(self.fitted_indices, key=lambda index: -index.seen.sum())[:_MOST_INDICES]
        return [index for index in self.stock.indices if index in longest]

    @property
    def past_advice(self) -> dict[int, float]:
        """The catch that was advised for each earlier year."""
        return {row.year: row.catch for row in self.summary.past_advice}

    def own(self, part: str, name: str) -> Quantiles | None:
        """Return a quantity of "estimates" or "status" without the model's error, if it has any."""
        bare = self.summary[f"{part}_model_only"]
        return bare[name] if bare and self.summary.model.error else None

    @cached_property
    def fit(self) -> Fit | None:
        """The fit without the model's error. The earliest stored results do not hold it."""
        try:
            return self.stored.fit.model_only
        except InputError:
            return None

    @cached_property
    def own_trajectory(self) -> dict[str, Floats]:
        """The trajectory without the model's error, as the checks see it."""
        erred = self.fit and self.summary.model.error
        return self.fit.trajectory if self.fit and erred else self.stored.trajectory

    @cached_property
    def deviations(self) -> Floats | None:
        """The process error of each year but the last, on the log scale, as (quantile, year)."""
        if self.fit is None or not self.fitted_indices:
            return None
        draws = self.fit.draws.select(evenly_spaced(len(self.fit.draws), _DEVIATION_DRAWS))
        by_year = [draws.deviation(t) for t in range(1, len(self.stored.years))]
        return quantile_table(np.transpose(by_year))

    def details(self, check: str) -> dict[str, Any]:
        """Return a check's working, which is empty if the stock had no such check."""
        return next((c.details for c in self.summary.verdict.checks if c.name == check), {})

    def finding(self, check: str) -> str:
        return next((c.reason for c in self.summary.verdict.checks if c.name == check), "")

    def estimate_cell(self, quantiles: Quantiles | None, form: Format | None = None) -> Cell:
        """Give the median, with its 95% range in small print."""
        if quantiles is None:
            return Cell(ABSENT)
        return Cell(self.median(quantiles, form), self.range(quantiles, form))

    def chance_cell(self, share: float) -> Cell:
        """Give a chance, with a sign in place of the words "under" and "over"."""
        if share < 0.001 or share > 0.999:
            return Cell("<" + self.percent(0.001) if share < 0.5 else ">" + self.percent(0.999))
        return Cell(self.chance(share))

    def cells(self, table: str, *names: str, **values: Any) -> list[Cell]:
        """Return headings from one part of the report's catalogue."""
        return [Cell(self.say(f"report.{table}.{name}", **values)) for name in names]
