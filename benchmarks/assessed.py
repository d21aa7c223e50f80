"""Our answers against full assessments of real stocks, cross-validated by species.

    python benchmarks/assessed.py [--presets jabba broad] [--cache FOLDER] [--record]

``--record`` writes the default's figures into ``learnt.json``, for the reports to quote.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import QUANTITIES, WIDEST_RATIO, AssessedStock, record
from fitted_stocks import CACHE_HELP, SETS, fitted_stocks, with_error
from scores import crps

from harvestfit.arrays import Floats
from harvestfit.model.error import log_sd
from harvestfit.model.history import history_of

HIGH_F = 1.5


def rows_of(stock: AssessedStock, model: str, logs: Any, **more: Floats) -> Iterator[dict]:
    """Score the log draws of each quantity by their gap from the assessment's value."""
    facts = {"stock": stock.name, "set": stock.set, "sound": stock.is_sound, "model": model}
    facts["high_f"] = stock.theirs["F_Fmsy"] > HIGH_F
    for q, (quantity, theirs) in enumerate(stock.theirs.items()):
        if np.isfinite(theirs):
            gaps = (logs[q] - math.log(theirs)).clip(-WIDEST_RATIO, WIDEST_RATIO)
            low, middle, high = np.quantile(gaps, [0.05, 0.5, 0.95])
            same_side = (np.median(logs[q]) > 0) == (theirs > 1)
            yield (
                facts
                | {"quantity": quantity, "gap": middle, "width": high - low}
                | {"held": low <= 0 <= high, "crps": crps(gaps, 0.0)}
                | {"side": np.nan if quantity == "MSY" else float(same_side)}
                | {name: values[q] for name, values in more.items()}
            )


def guess(stock: AssessedStock, stocks: list[AssessedStock]) -> list[Floats]:
    """Ignore the index: take the values of other species, with MSY over the typical catch."""

    def typical(each: AssessedStock) -> float:
        return history_of(each.table.catch.to_numpy(float)).typical

    others = [other for other in stocks if other.set == "made" and other.fold != stock.fold]
    values = pd.DataFrame([other.theirs for other in others])
    values["MSY"] *= [typical(stock) / typical(other) for other in others]
    return [np.log(values[name].dropna().to_numpy()) for name in QUANTITIES]


def scored(cache: Path | None, presets: list[str]) -> Iterator[dict]:
    fits = fitted_stocks(cache)
    for fit in fits:
        stock, erred = fit.assessed, with_error(fit.logs, fit.assessed.learnt["error"])
        yield from rows_of(stock, "default", erred, spread=log_sd(fit.logs))
        yield from rows_of(stock, "model only", fit.logs)
        yield from rows_of(stock, "guess", guess(stock, [each.assessed for each in fits]))
    print(f"{sum(not fit.converged for fit in fits)} of {len(fits)} default fits did not converge")
    for preset in presets:
        for fit in fitted_stocks(cache, preset):
            yield from rows_of(fit.assessed, preset, fit.logs)


def table_of(rows: pd.DataFrame, by: str = "model") -> pd.DataFrame:
    return rows.groupby(["quantity", by]).agg(
        stocks=("gap", "size"),
        bias=("gap", lambda gaps: math.exp(gaps.median())),
        typical_error=("gap", lambda gaps: math.exp(gaps.abs().median())),
        held=("held", "mean"),
        span=("width", lambda widths: math.exp(widths.median())),
        right_side=("side", "mean"),
        crps=("crps", "mean"),
    )


def by_thirds(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the default's scores in the tightest, the middle and the loosest third of fits."""
    rows = rows[rows.model == "default"]
    third = rows.groupby("quantity").spread.transform(lambda s: pd.qcut(s, 3, labels=False))
    return table_of(rows.assign(third=third), by="third")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--presets", nargs="*", choices=["jabba", "broad"], default=["jabba"])
    parser.add_argument("--cache", type=Path, help=CACHE_HELP)
    parser.add_argument("--record", action="store_true")
    options = parser.parse_args()
    rows = pd.DataFrame(scored(options.cache, options.presets))
    screened = rows[rows.sound]
    tables = {
        "screened": table_of(screened),
        "screened, by the fit's own spread": by_thirds(screened),
        "all": table_of(rows),
        "all, by the fit's own spread": by_thirds(rows),
        **{f"all of {name}": table_of(rows[rows.set == name]) for name in SETS},
        f"screened, with F/Fmsy over {HIGH_F}": table_of(screened[screened.high_f]),
    }
    for name, table in tables.items():
        print(f"\n{name}\n{table.round(3).to_string()}")
    if options.record:
        table = tables["all"].xs("default", level="model").round(2)
        factor, coverage = table.typical_error.to_dict(), table.held.to_dict()
        record(stocks=rows.stock.nunique(), factor=factor, coverage=coverage)


if __name__ == "__main__":
    main()
