"""Does stated risk meet reality? Fit each assessed stock without its last ten years.

    python benchmarks/real_risk.py

The catches that were really taken are then projected, leaving out the paths that they would have
emptied, and the change in biomass is compared with the full assessment's.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from assessed_stocks import AssessedStock, assessed_stocks

import harvestfit
from harvestfit.inference.fit import Fit
from harvestfit.seeds import stream

WITHHELD, HORIZONS = 10, (5, 10)


def changes(fit: Fit, catches: np.ndarray) -> np.ndarray:
    """Return biomass over that of the fit's last year, as (year ahead, surviving path)."""
    rng, last = stream(1, "real risk"), fit.years[-1]
    states = [fit.start(last + 1)]
    for catch in catches:
        states.append(states[-1].after(catch, rng))
    paths = np.array([state.biomass for state in states]) / fit.start(last).biomass
    return paths[:, paths[-1] > 0]


def scores_of(stock: AssessedStock) -> list[dict]:
    table, biomass = stock.table, stock.assessed.biomass
    last = int(table.year.iloc[-1 - WITHHELD])
    if biomass[[last, *(last + h for h in HORIZONS)]].isna().any():
        return []
    with stock.held_out():
        fit = harvestfit.fit(stock.stock(table={"last_year": last}))
    rows = []
    for model, each in {"with model error": fit, "model only": fit.model_only}.items():
        paths = changes(each, table.catch.to_numpy()[-WITHHELD:])
        for horizon in HORIZONS if paths.size else ():
            ours, theirs = paths[horizon - 1], biomass[last + horizon] / biomass[last]
            low, middle, high = np.quantile(ours, [0.05, 0.5, 0.95])
            rows.append(
                {"model": model, "horizon": horizon, "stocks": 1, "covered": low <= theirs <= high}
                | {"stated": np.mean(ours < 0.5), "halved": theirs < 0.5}
                | {"log bias": np.log(middle / theirs), "emptied": 1 - len(ours) / len(each.draws)}
            )
    return rows


def main() -> None:
    with ProcessPoolExecutor() as pool:
        rows = [
            row
            for rows in pool.map(scores_of, assessed_stocks("made"), chunksize=4)
            for row in rows
        ]
    groups = pd.DataFrame(rows).groupby(["model", "horizon"])
    table = groups.mean().assign(stocks=groups.size())
    print(table.assign(stated_over_halved=table.stated / table.halved).round(3).to_string())


if __name__ == "__main__":
    main()
