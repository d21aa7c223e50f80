"""Does standardising find a decline that nominal catch rates hide, and does the status gain?

    python benchmarks/records.py [--fleets 100] [--family tweedie]

The fleets are those of ``fleets.py``, from seed 1000 on: the method was chosen on other seeds.
Each stock is fitted with its true catches, under the default priors.
"""

import argparse
import tempfile

import numpy as np
import pandas as pd

import harvestfit
from benchmarks.fleets import TERMS, fleet
from harvestfit.records.index import slope_weights
from harvestfit.records.nominal import with_nominal

FIRST_SEED = 1000
NORMAL_90 = 1.645


def scores(seed: int, folder: str, family: str) -> dict[str, float]:
    truth, path = fleet(seed), f"{folder}/logbook.csv"
    truth.records.to_csv(path, index=False)
    records = {"logbook": TERMS | {"file": path, "family": family}}
    stock = harvestfit.read_stock(truth.catch, {"records": records, "sampler": {"ess": 400}})
    (index,), nominal = stock.indices, with_nominal(stock, "logbook")
    slope = slope_weights(stock.years)
    errors, true_slope = np.log(index.values / truth.index), slope @ np.log(truth.index)
    slope_se = np.sqrt(index.trend_se**2 + slope**2 @ index.se**2)
    found = {
        "years in the 90% interval": np.mean(np.abs(errors) < NORMAL_90 * index.se),
        "trend in its 90% interval": abs(slope @ errors) < NORMAL_90 * slope_se,
    }
    for name, each in ("standardised", stock), ("nominal", nominal):
        size = harvestfit.fit(each).summary()["estimates"]["B_Bmsy"]["q50"]
        ratio = size / truth.b_bmsy[-1]
        found |= {
            f"{name}: share of the decline": slope @ np.log(each.indices[0].values) / true_slope,
            f"{name}: B/Bmsy over the truth": ratio,
            f"{name}: factor by which it is off": max(ratio, 1 / ratio),
            f"{name}: on the right side of Bmsy": (size < 1) == (truth.b_bmsy[-1] < 1),
        }
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fleets", type=int, default=100)
    parser.add_argument("--family", default="delta-lognormal")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        seeds = range(FIRST_SEED, FIRST_SEED + given.fleets)
        table = pd.DataFrame([scores(seed, scratch, given.family) for seed in seeds], dtype=float)
    print(table.agg(["median", "mean", "sem"]).T.round(3).to_string())
