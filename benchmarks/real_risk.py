"""Does stated risk meet reality? Fit each assessed stock without its last ten years.

Every draw is then projected, and its change in biomass is compared with the full assessment's.
The fair test is under the real harvest rates, since real catches follow the stock. The priors and
the model's error are those learnt without the stock's species. The two constants of
``future_sigma`` were set on all these stocks, so they are also chosen again without each species.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import islice, product

import numpy as np
import pandas as pd
from assessed_stocks import FOLDS, AssessedStock, assessed_stocks
from scipy.stats import binom
from scores import crps

import harvestfit
from harvestfit.model.harvest import Quota, Rate
from harvestfit.risk.future import SURPRISE, USUAL_SIGMA, future_of, future_sigma
from harvestfit.risk.interim import advice_start
from harvestfit.risk.policies import Policy
from harvestfit.risk.projection import Future
from harvestfit.seeds import stream

WITHHELD = 10
FAIR = "real harvest rates"
CONSTANTS = list(product((0.05, USUAL_SIGMA, 0.08), (0.0, 0.3, SURPRISE, 0.8)))
BINS = (0, 0.02, 0.05, 0.1, 0.2, 1)
LEAST = 0.02  # An emptied path counts as this share of its start, so that its log is finite.


def rows_from(stock: AssessedStock, future: Future, before: np.ndarray) -> list[dict]:
    """Score the future of draws whose biomass was ``before`` in the last year of their fit."""
    catch, last = stock.table.catch.to_numpy()[-WITHHELD:], future.start.year - 1
    real = stock.assessed.biomass.loc[last + 1 :].to_numpy() / stock.assessed.biomass[last]
    mean = np.sqrt(real * np.append(real[1:], real[-1]))  # Over each year.
    harvests = {
        FAIR: lambda t, _: Rate(catch[t] / (mean[t] * before)),
        "real catches": lambda t, _: Quota(catch[t]),
    }
    rows = []
    for name, takes in harvests.items():
        *_, year = islice(future.under(Policy(name, None, takes)), WITHHELD)
        ours = np.log(np.maximum(year.start.biomass / before, LEAST))
        theirs, (low, middle, high) = (
            np.log(max(real[-1], LEAST)),
            np.quantile(ours, [0.05, 0.5, 0.95]),
        )
        rows.append(
            {"under": name, "held by 90%": low <= theirs <= high}
            | {"stated": np.mean(ours < np.log(0.5)), "halved": real[-1] < 0.5}
            | {"stated extinct": np.mean(year.start.biomass == 0)}
            | {"log bias": middle - theirs, "CRPS": crps(ours, theirs)}
            | {"interval score": high - low + 20 * max(low - theirs, theirs - high, 0)}
        )
    return rows


def rows_of(stock: AssessedStock) -> list[dict]:
    last = int(stock.table.year.iloc[-1 - WITHHELD])
    if stock.assessed.biomass.loc[last:].isna().any():
        return []
    with stock.held_out():
        fit = harvestfit.fit(stock.stock(table={"last_year": last}))
    future, before, rows = future_of(fit), fit.model_only.start(last).biomass, []
    for at, constants in enumerate(CONSTANTS):
        rng = stream(fit.stock.settings.seed, "surprise")
        start = future.start.with_sigma(future_sigma(advice_start(fit).sigma, rng, *constants))
        found = rows_from(stock, replace(future, start=start), before)
        rows += [row | {"constants": at, "fold": stock.fold} for row in found]
    return rows


def held_out(rows: pd.DataFrame) -> pd.DataFrame:
    """Return each fold's rows under the constants with the best 90% intervals in the others."""
    fair, kept = rows[rows.under == FAIR], []
    for fold in range(FOLDS):
        best = fair[fair.fold != fold].groupby("constants")["interval score"].mean().idxmin()
        print(f"Fold {fold} takes {CONSTANTS[best]}")
        kept.append(rows[(rows.fold == fold) & (rows.constants == best)])
    return pd.concat(kept)


def means(groups) -> str:
    """Return each group's means, with the 80% binomial interval of the share that halved."""
    table = groups.mean(numeric_only=True).assign(stocks=groups.size())
    table["from"], table["to"] = (
        binom.interval(0.8, table.stocks, table.halved) / table.stocks.to_numpy()
    )
    return table.round(3).to_string()


def show(rows: pd.DataFrame) -> None:
    rows = rows.drop(columns=["constants", "fold"])
    fair = rows[rows.under == FAIR]
    print(means(rows.groupby("under")), end="\n\n")
    print(means(fair.groupby(pd.cut(fair.stated, BINS, include_lowest=True), observed=True)))


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    with ProcessPoolExecutor() as pool:
        by_stock = pool.map(rows_of, assessed_stocks("made"), chunksize=4)
        every = pd.DataFrame([row for rows in by_stock for row in rows])
    print("With the constants of future_sigma")
    show(every[every.constants == CONSTANTS.index((USUAL_SIGMA, SURPRISE))])
    print("\nWith constants chosen on other species")
    show(held_out(every))
