"""Real stocks that have a full assessment, read in place from ``../shared/stocks/assessed``."""

import json
import zlib
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from baseline import shared_folder

import harvestfit
from harvestfit.model import learnt
from harvestfit.stock import Stock

QUANTITIES = ("MSY", "B_Bmsy", "F_Fmsy")
FOLDS = 5
TUNING_FOLDS = (0, 1)
FOLD_VALUES = Path(__file__).with_name("learnt_by_fold.json")
WIDEST_RATIO = np.log(50)
"""Ratios of ours over theirs are clipped to this, so that one error in a database cannot rule."""


@dataclass(frozen=True, eq=False)
class AssessedStock:
    """A table to fit, and what the full assessment found. ``theirs`` is NaN where it is silent.

    ``assessed`` has the assessment's own ``biomass``, ``b_bmsy`` and ``f_fmsy``, by year.
    """

    name: str
    set: str
    species: str
    natural_mortality: float
    table: pd.DataFrame
    assessed: pd.DataFrame
    theirs: dict[str, float]

    @property
    def fold(self) -> int:
        """The stock's fold for cross-validation, which all stocks of its species share."""
        return zlib.crc32(self.species.encode()) % FOLDS

    @property
    def tuning(self) -> bool:
        """Thresholds and the stopgap's rate are set on these stocks, and scored on the others."""
        return self.fold in TUNING_FOLDS

    def held_out(self) -> AbstractContextManager[None]:
        """Within this, fits use the values that were learnt without the stock's species."""
        return learnt.using(json.loads(FOLD_VALUES.read_bytes())[self.fold])

    def stock(self, ess: int = 400, **settings: Any) -> Stock:
        return harvestfit.read_stock(self.table, {"sampler": {"ess": ess}, **settings})


def record(**figures: Any) -> None:
    """Write figures into the track record of ``learnt.json``, for the reports to quote."""
    values = json.loads(learnt.FILE.read_bytes())
    values["track_record"] = (values["track_record"] or {}) | figures
    learnt.FILE.write_text(json.dumps(values, indent=1) + "\n")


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
        assessed = series.set_index("year").filter(like="assessed_")
        assessed = assessed.rename(columns=lambda name: name.removeprefix("assessed_"))
        stocks.append(
            AssessedStock(
                row.stock, row.set, row.species, row.natural_mortality, table, assessed, theirs
            )
        )
    return stocks
