"""Does the verdict tell good assessments from badly wrong ones, on real and simulated stocks?

    python benchmarks/verdict.py [--cache FOLDER] [--record]
    python benchmarks/verdict.py --simulated 200

Each real stock is judged by priors, error and thresholds that were learnt without its species.
``--record`` writes the shares of all stocks into ``learnt.json``, for the reports to quote.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import record
from fitted_stocks import CACHE_HELP, FittedStock, fitted_stocks, with_error

import harvestfit
from harvestfit import assessment
from harvestfit.model.error import FAR_OFF, chance_far_off
from harvestfit.simulate import SCENARIOS, scenario_stock

BADLY_WRONG = 1.5  # From a simulated truth. A full assessment has errors of its own, so more.
LEVELS = ["fit", "caution", "unfit"]


def misses(gaps: np.ndarray, factor: float) -> dict[str, bool]:
    """Judge the log gaps in MSY and B/Bmsy. Too high is the harmful side."""
    limit = math.log(factor)
    return {"far_off": any(np.abs(gaps) > limit), "too_high": any(gaps > limit)}


def real(fit: FittedStock) -> dict[str, Any]:
    stock = fit.assessed
    stated = chance_far_off(with_error(fit.logs, stock.learnt["error"])[:2])
    facts = {"set": stock.set, "sound": stock.is_sound, "stated": stated}
    gaps = (np.median(fit.logs, axis=1) - fit.their_logs)[:2]
    facts |= {"level": fit.level, "has_msy": np.isfinite(gaps[0])}
    return facts | misses(gaps, FAR_OFF)


def simulated(number: int) -> dict[str, Any]:
    scenario = SCENARIOS[number % len(SCENARIOS)]
    simulation, stock = scenario_stock(scenario, np.random.default_rng([4, number]), ess=400)
    dynamics, fit = simulation.truth.dynamics, harvestfit.fit(stock)
    truth = {"MSY": dynamics.msy[0], "B_Bmsy": simulation.biomass[-2] / dynamics.bmsy[0]}
    gaps = np.log([np.median(fit.estimates()[name]) / value for name, value in truth.items()])
    return {"scenario": scenario, "level": assessment.checks(fit).level} | misses(gaps, BADLY_WRONG)


def shares(trials: pd.DataFrame, by: Any = "level") -> pd.DataFrame:
    groups = trials.groupby(by)
    table = groups[trials.columns.intersection(["far_off", "too_high", "stated"])].mean()
    table.insert(0, "stocks", groups.size())
    return table.reindex(LEVELS) if isinstance(by, str) else table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, help=CACHE_HELP)
    parser.add_argument("--record", action="store_true")
    parser.add_argument("--simulated", type=int, help="judge so many simulated stocks instead")
    options = parser.parse_args()
    if options.simulated:
        with ProcessPoolExecutor() as pool:
            trials = pd.DataFrame(pool.map(simulated, range(1000, 1000 + options.simulated)))
        tables = {"all": shares(trials), "by scenario": shares(trials, ["scenario", "level"])}
    else:
        trials = pd.DataFrame(map(real, fitted_stocks(options.cache)))
        screened = trials[trials.sound]
        both = screened[screened.has_msy]
        tables = {
            "screened": shares(screened),
            "all": shares(trials),
            "all with real indices": shares(trials[trials.set != "made"]),
            "screened, with an MSY, by stated chance": shares(both, pd.qcut(both.stated, 3)),
        }
        if options.record:
            record(off_by_two=tables["all"].far_off.round(2).to_dict())
    for name, table in tables.items():
        print(f"\n{name}\n{table.round(2).to_string()}")


if __name__ == "__main__":
    main()
