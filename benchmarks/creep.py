"""Does estimating creep help, where a survey stands beside a creeping CPUE?

    python benchmarks/creep.py [--stocks 150]

Each simulated stock is fished down and then recovers. Its CPUE gains 2 to 4% a year. Its survey
is honest, but noisier, and covers only the later two thirds of the years.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd

import harvestfit
from harvestfit.simulate import scenario_stock
from harvestfit.stock import Index

BADLY_WRONG = np.log(1.5)
SURVEY_SD = 0.25
WAYS = {"creep ignored": 0.0, "creep estimated": {"range": [0.0, 0.05]}}


def trial(number: int) -> dict[str, bool]:
    rng = np.random.default_rng([5, number])
    simulation, stock = scenario_stock("creep", rng)
    biomass, truth = simulation.biomass, simulation.truth.dynamics
    survey = np.sqrt(biomass[1:] * biomass[:-1]) * rng.lognormal(0, SURVEY_SD, len(stock.years))
    survey[: len(survey) // 3] = np.nan
    indices = Index("cpue", stock.indices[0].values), Index("survey", survey)
    true, wrong = {"MSY": truth.msy[0], "B_Bmsy": biomass[-2] / truth.bmsy[0]}, {}
    for way, creep in WAYS.items():
        stated = {"index": {"cpue": {"creep": creep}}, "sampler": {"ess": 400}}
        seen = simulation.stock(priors=stock.settings.priors, **stated)
        ours = harvestfit.fit(replace(seen, indices=indices)).estimates()
        wrong[way] = any(abs(np.log(np.median(ours[n]) / v)) > BADLY_WRONG for n, v in true.items())
    return wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=150)
    with ProcessPoolExecutor() as pool:
        trials = pd.DataFrame(pool.map(trial, range(parser.parse_args().stocks), chunksize=5))
    print(f"The share of {len(trials)} simulated stocks that are badly wrong")
    print(trials.mean().round(3).to_string())


if __name__ == "__main__":
    main()
