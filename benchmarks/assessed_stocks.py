"""Real stocks that have a full assessment, read in place from ``../shared/stocks/assessed``."""

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from baseline import shared_folder

import harvestfit
from harvestfit.stock import Stock

QUANTITIES = ("MSY", "B_Bmsy", "F_Fmsy")
FOLDS = 5
WIDEST_RATIO = np.log(50)
"""Ratios of ours over theirs are clipped to this, so that one error in a database cannot rule."""


@dataclass(frozen=True, eq=False)
class AssessedStock:
    """A table to fit, and what the full assessment found. ``theirs`` is NaN where it is silent."""

    name: str
    set: str
    species: str
    natural_mortality: float
    table: pd.DataFrame
    biomass: pd.Series
    theirs: dict[str, float]

    @property
    def fold(self) -> int:
        """The stock's fold for cross-validation, which all stocks of its species share."""
        return zlib.crc32(self.species.encode()) % FOLDS

    def stock(self, ess: int = 400, **settings: Any) -> Stock:
        return harvestfit.read_stock(self.table, {"sampler": {"ess": ess}, **settings})


def assessed_stocks(*sets: str) -> list[AssessedStock]:
    """Return the stocks of the sets ``made`` and ``raw``, or of both."""
    folder = shared_folder() / "stocks/assessed"
    tables = pd.read_csv(folder / "tables.csv").groupby("stock")
    stocks = []
    for row in pd.read_csv(folder / "stocks.csv").itertuples():
        if sets and row.set not in sets:
            continue
        series = tables.get_group(row.stock).reset_index(drop=True)
        table = series.filter(regex="^(year|catch|index_)").dropna(axis=1, how="all")
        found = zip(QUANTITIES, (row.msy, row.b_bmsy, row.f_fmsy), strict=True)
        theirs = {name: value if value > 0 else np.nan for name, value in found}
        biomass = series.set_index("year").assessed_biomass.dropna()
        stocks.append(
            AssessedStock(
                row.stock, row.set, row.species, row.natural_mortality, table, biomass, theirs
            )
        )
    return stocks
