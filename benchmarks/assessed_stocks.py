"""Real stocks that have a full assessment, read in place from ``../shared/stocks``."""

import json
import zlib
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from baseline import shared_folder

import harvestfit
from harvestfit.errors import Question
from harvestfit.model import learnt
from harvestfit.stock import MIN_INDEX_YEARS, Stock

QUANTITIES = ("MSY", "B_Bmsy", "F_Fmsy")
FOLDS = 5
TUNING_FOLDS = (0, 1)
FOLD_VALUES = Path(__file__).with_name("learnt_by_fold.json")
WIDEST_RATIO = np.log(50)
"""Ratios of ours over theirs are clipped to this, so that one error in a database cannot rule."""

# The set `synthesis` has common names, and a species must fall in one fold under either name.
_SCIENTIFIC_NAMES = {
    "arrowtooth flounder": "Atheresthes stomias",
    "big skate": "Beringraja binoculata",
    "blackgill rockfish": "Sebastes melanostomus",
    "cabezon": "Scorpaenichthys marmoratus",
    "china rockfish": "Sebastes nebulosus",
    "cowcod": "Sebastes levis",
    "dover sole": "Microstomus pacificus",
    "flathead sole": "Hippoglossoides elassodon",
    "greenspotted rockfish": "Sebastes chlorostictus",
    "longnose skate": "Raja rhina",
    "petrale sole": "Eopsetta jordani",
    "scorpionfish": "Scorpaena guttata",
    "striped marlin": "Kajikia audax",
    "yelloweye rockfish": "Sebastes ruberrimus",
}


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
        """The stopgap's rate is set on these stocks, and scored on the others."""
        return self.fold in TUNING_FOLDS

    @cached_property
    def is_sound(self) -> bool:
        """Whether the assessment's own figures hang together. Our answers play no part in this.

        Catch over MSY should be near B/Bmsy times F/Fmsy, and no stock is ten times its Bmsy.
        """
        series, catch = self.assessed, self.table.set_index("year").catch
        ratios = catch / self.theirs["MSY"] / (series.b_bmsy * series.f_fmsy)
        ratios = ratios[(ratios > 0) & (ratios < np.inf)]
        return bool(0.1 < series.b_bmsy.max() < 10 and (ratios.empty or 0.5 < ratios.median() < 2))

    @property
    def learnt(self) -> dict[str, Any]:
        """The values that were learnt without the stock's species."""
        return json.loads(FOLD_VALUES.read_bytes())[self.fold]

    def held_out(self) -> AbstractContextManager[None]:
        """Within this, fits use those values."""
        return learnt.using(self.learnt)

    def stock(self, ess: int = 400, **settings: Any) -> Stock:
        """Read the table. A question gets its last answer, which is that the values are real."""
        try:
            return harvestfit.read_stock(self.table, {"sampler": {"ess": ess}, **settings})
        except Question as question:
            *_, real = (choice for choice in question.choices if not choice.is_mend)
            return self.stock(ess, **real.applied_to(settings))

    def at_low_point(self) -> "AssessedStock | None":
        """Return the stock as of its lowest year with enough index values, if that is long past."""
        indexed = self.table.set_index("year").filter(regex=r"^index_\d+$").notna()
        enough = indexed.any(axis=1).cumsum() >= 2 * MIN_INDEX_YEARS
        if not enough.any():
            return None
        year = self.assessed.b_bmsy[enough].idxmin()
        if year > self.table.year.max() - 5:
            return None
        # An index that had not yet begun, or had only just, goes with its standard errors.
        late = [name for name, count in indexed.loc[:year].sum().items() if count < 2]
        table = self.table[self.table.year <= year]
        table = table.drop(columns=[c for c in table if c.removesuffix("_se") in late])
        then = self.assessed.loc[year]
        theirs = self.theirs | {"B_Bmsy": then.b_bmsy, "F_Fmsy": then.f_fmsy}
        changes = {"table": table, "assessed": self.assessed.loc[:year], "theirs": theirs}
        return replace(self, name=f"{self.name}-{year}", **changes)


def _tidy(values: Any) -> Any:
    if isinstance(values, dict):
        return {name: _tidy(value) for name, value in values.items()}
    return round(float(values), 3) if isinstance(values, float) else values


def write_learnt(whole: dict[str, Any], *by_fold: dict[str, Any]) -> None:
    """Replace these keys of ``learnt.json``, and of each fold's values if those are given."""
    values = json.loads(learnt.FILE.read_bytes()) | _tidy(whole)
    learnt.FILE.write_text(json.dumps(values, indent=1) + "\n", encoding="utf-8")
    if by_fold:
        pairs = zip(json.loads(FOLD_VALUES.read_bytes()), by_fold, strict=True)
        lines = ",\n".join(json.dumps(old | _tidy(new)) for old, new in pairs)
        FOLD_VALUES.write_text(f"[\n{lines}\n]\n", encoding="utf-8")


def record(**figures: Any) -> None:
    """Write figures into the track record of ``learnt.json``, for the reports to quote."""
    write_learnt({"track_record": learnt.learnt("track_record") | figures})


def assessed_stocks(*sets: str) -> list[AssessedStock]:
    """Return the stocks of these sets, or else those of ``made`` and ``raw``.

    Most stocks of ``synthesis`` end far above Bmsy, so each also comes cut at its low point.
    """
    stocks = _read("assessed")
    if "synthesis" in sets:
        whole = _read("synthesis")
        stocks += [*whole, *filter(None, map(AssessedStock.at_low_point, whole))]
    return [stock for stock in stocks if not sets or stock.set in sets]


def _read(name: str) -> list[AssessedStock]:
    folder = shared_folder() / "stocks" / name
    tables = pd.read_csv(folder / "tables.csv").groupby("stock")
    stocks = []
    for row in pd.read_csv(folder / "stocks.csv").itertuples():
        series = tables.get_group(row.stock).reset_index(drop=True)
        table = series.filter(regex="^(year|catch|index_)").dropna(axis=1, how="all")
        found = zip(QUANTITIES, (row.msy, row.b_bmsy, row.f_fmsy), strict=True)
        theirs = {name: value if value > 0 else np.nan for name, value in found}
        assessed = series.set_index("year").filter(like="assessed_")
        assessed = assessed.rename(columns=lambda name: name.removeprefix("assessed_"))
        species = _SCIENTIFIC_NAMES.get(row.species, row.species)
        mortality = getattr(row, "natural_mortality", np.nan)
        stocks.append(
            AssessedStock(row.stock, row.set, species, mortality, table, assessed, theirs)
        )
    return stocks
