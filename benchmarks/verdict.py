"""Does the verdict tell good assessments from badly wrong ones, on simulated stocks?

python benchmarks/verdict.py [--stocks 500]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from harvestfit import assessment
from harvestfit.simulate import SCENARIOS, scenario_stock

BADLY_WRONG = 1.5
LEVELS = ["fit", "caution", "unfit"]


def trial(number: int) -> dict[str, Any]:
    scenario = SCENARIOS[number % len(SCENARIOS)]
    simulation, stock = scenario_stock(scenario, np.random.default_rng([4, number]))
    fit = assessment.fit(stock)
    estimates, truth = fit.estimates(), simulation.truth.dynamics
    errors = [
        np.median(estimates["MSY"]) / truth.msy[0],
        np.median(estimates["B_Bmsy"]) / (simulation.biomass[-2] / truth.bmsy[0]),
    ]
    wrong = np.abs(np.log(errors)).max() > np.log(BADLY_WRONG)
    return {"scenario": scenario, "level": assessment.checks(fit).level, "wrong": wrong}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=500)
    with ProcessPoolExecutor() as pool:
        trials = pd.DataFrame(pool.map(trial, range(parser.parse_args().stocks)))
    counts = pd.crosstab(trials.scenario, trials.level, margins=True)
    wrong = trials.pivot_table("wrong", "scenario", "level", "sum", fill_value=0, margins=True)
    print("Simulated stocks, and in brackets how many were badly wrong")
    cells = counts.astype(str) + " (" + wrong.astype(int).astype(str) + ")"
    print(cells.reindex(index=[*SCENARIOS, "All"], columns=[*LEVELS, "All"]).to_string())
    print("Share badly wrong:", trials.groupby("level").wrong.mean().round(3).to_dict())


if __name__ == "__main__":
    main()
