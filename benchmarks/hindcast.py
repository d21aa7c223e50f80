"""Do the intervals hold? Withhold each European stock's last three index years and predict them.

python benchmarks/hindcast.py [--earlier 3]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from baseline import european_tables
from scores import crps

import harvestfit
from harvestfit.stock import MIN_INDEX_YEARS

MODELS = {"default": {}, "preset": {"preset": "jabba"}}
WITHHELD = 3


def scores_of(name: str, table: pd.DataFrame, resilience: str, earlier: int) -> list[tuple]:
    seen = table.survey.dropna()
    if len(seen) - earlier - WITHHELD < MIN_INDEX_YEARS:
        return []
    withheld = seen.head(len(seen) - earlier).tail(WITHHELD)
    known = table.assign(survey=table.survey[table.index < withheld.index[0]])
    if earlier:
        known = known.loc[: withheld.index[-1]]
    rng, rows = np.random.default_rng(1), []
    for model, section in MODELS.items():
        settings = {
            "model": section,
            "priors": {"resilience": resilience},
            "sampler": {"ess": 1000},
        }
        fit = harvestfit.fit(harvestfit.read_stock(known, settings=settings))
        stated = {row["year"]: row["predicted"] for row in fit.summary()["index_fit"]}
        tau = fit.draws.tau[0]
        for ahead, (t, value) in enumerate(withheld.items(), start=1):
            interval = stated[table.year[t]]
            draws = fit.log_index(0, t) + tau * rng.standard_normal(len(tau))
            covered = interval["q05"] <= value <= interval["q95"]
            rows.append((name, model, ahead, covered, crps(draws, np.log(value)), fit.converged))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--earlier", type=int, default=0, help="drop this many index years first")
    score = partial(scores_of, earlier=parser.parse_args().earlier)
    tables = european_tables()
    with ProcessPoolExecutor() as pool:
        stocks = pool.map(score, tables, *zip(*tables.values(), strict=True))
        rows = [row for stock in stocks for row in stock]
    scores = pd.DataFrame(rows, columns=["stock", "model", "ahead", "covered", "crps", "converged"])
    means = scores.drop(columns="stock").groupby(["model", "ahead"]).mean()
    print(f"{scores.stock.nunique()} stocks\n{means.round(3)}")
    default, preset = means.crps["default"], means.crps["preset"]
    print("CRPS, default over preset:", (default / preset).round(3).to_dict())
    print(f"Over the three years: {default.sum() / preset.sum():.3f}")
    print("Not converged:", scores[~scores.converged].groupby("model").stock.unique().to_dict())


if __name__ == "__main__":
    main()
