"""Counted populations: real ones against their published answers, and simulated herds.

python benchmarks/wildlife.py [HERDS]
"""

import sys

import numpy as np

import harvestfit
from benchmarks.baseline import shared_folder
from benchmarks.herds import random_herd
from harvestfit import assessment
from harvestfit.advice.bag import Herd
from harvestfit.inference.fit import Fit
from harvestfit.risk.future import future_of

_WHALE = {"growth": "pella-tomlinson", "shape": 3.39}
REAL = {
    "gray-whale": ({"animal": "whale"}, _WHALE),
    "right-whale": ({"animal": "whale", "hunted_before": False}, _WHALE),
    "wolf": ({"animal": "wolf"}, {}),
    "grey-seal": ({"animal": "seal"}, {}),
}
"""All that is stated of each real population: its kind, its past, and the shape of its growth."""


def real_fit(name: str, ess: int = 4000) -> Fit:
    wildlife, model = REAL[name]
    settings = {
        "wildlife": wildlife,
        "model": {"preset": "wildlife", **model},
        "sampler": {"ess": ess},
    }
    if name == "right-whale":
        settings["columns"] = {"indices": ["count", "aerial"]}
    path = shared_folder() / f"stocks/wildlife/{name}.csv"
    return harvestfit.fit(harvestfit.read_stock(path, settings))


def _real() -> None:
    print("| Population | Greatest growth | K | Last size |\n|---|---|---|---|")
    for name in REAL:
        fit = real_fit(name)
        start = fit.start({"right-whale": 2021}.get(name, fit.years[-1] + 1))
        columns = 100 * start.dynamics.greatest_growth, start.capacity, start.biomass
        cells = (
            "{1:,.{3}f} ({0:,.{3}f}–{2:,.{3}f})".format(
                *np.quantile(draws, [0.025, 0.5, 0.975]), places
            )
            for draws, places in zip(columns, (1, 0, 0), strict=True)
        )
        print(f"| {name} | {' | '.join(cells)} |")


def scored(seed: int) -> tuple[bool, bool, float, bool]:
    """Return whether 90% intervals hold size and r, the bag over the bearable, and if unfit."""
    truth = random_herd(seed)
    settings = {"model": {"preset": "wildlife"}, "sampler": {"ess": 400}}
    settings["wildlife"] = {"animal": truth.animal} if truth.animal else {}
    fit = harvestfit.fit(harvestfit.read_stock(truth.table, settings))
    herd, unfit = Herd(fit, future_of(fit)), assessment.checks(fit).level == "unfit"
    start, bag = herd.future.start, int(herd.pbr) if unfit else herd.advised()[1]
    ranks = np.mean(start.biomass < truth.size), np.mean(start.dynamics.r < truth.r)
    return *(0.05 <= rank <= 0.95 for rank in ranks), bag / truth.bearable, unfit


def _simulated(count: int) -> None:
    rows = np.array([scored(seed) for seed in range(count)], float)
    print("\n| Herds | Size held | r held | Bag over bearable, median | Over it | Unfit |")
    print("|---" * 6 + "|")
    for name, part in ("All", rows), ("Far below K", rows[::2]), ("The rest", rows[1::2]):
        size, r, bag, unfit = part.T
        shares = size.mean(), r.mean(), np.median(bag), np.mean(bag > 1), unfit.mean()
        print(f"| {name} ({len(part)}) | {' | '.join(f'{share:.0%}' for share in shares)} |")


if __name__ == "__main__":
    _real()
    _simulated(int(sys.argv[1]) if sys.argv[1:] else 200)
