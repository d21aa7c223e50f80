"""Does the verdict tell good assessments from badly wrong ones, on real and simulated stocks?

    python benchmarks/verdict.py [--sets made raw simulated] [--stocks 300] [--record]

``--record`` writes the ``made`` set's shares into ``learnt.json``, for the reports to quote.
"""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from assessed_stocks import AssessedStock, assessed_stocks, record

import harvestfit
from harvestfit import assessment
from harvestfit.simulate import SCENARIOS, scenario_stock
from harvestfit.stock import Stock

FAR_OFF = 2.0  # From a full assessment, which has errors of its own.
BADLY_WRONG = 1.5  # From the simulated truth.
LEVELS = ["fit", "caution", "unfit"]
SETS = ["made", "raw", "simulated"]


def judged(stock: Stock, truth: dict[str, float], factor: float) -> dict[str, Any]:
    fit = harvestfit.fit(stock)
    estimates, verdict = fit.estimates(), assessment.checks(fit).summary("en")
    ratios = {name: float(np.median(estimates[name]) / truth[name]) for name in ("MSY", "B_Bmsy")}
    wrong = any(ratio > factor or ratio < 1 / factor for ratio in ratios.values())
    return {"level": verdict["level"], "wrong": wrong, "ratios": ratios, "verdict": verdict}


def real(stock: AssessedStock) -> dict[str, Any]:
    with stock.held_out():
        row = judged(stock.stock(), stock.theirs, FAR_OFF)
    group = "tuning species" if stock.tuning else "other species"
    return row | {"set": stock.set, "group": group, "stock": stock.name}


def simulated(number: int) -> dict[str, Any]:
    scenario = SCENARIOS[number % len(SCENARIOS)]
    simulation, stock = scenario_stock(scenario, np.random.default_rng([4, number]), ess=400)
    dynamics = simulation.truth.dynamics
    truth = {"MSY": dynamics.msy[0], "B_Bmsy": simulation.biomass[-2] / dynamics.bmsy[0]}
    row = judged(stock, truth, BADLY_WRONG)
    return row | {"set": "simulated", "group": scenario, "stock": number}


def table_of(trials: pd.DataFrame) -> pd.DataFrame:
    """Return the count at each level, with those that were wrong in brackets, and the shares."""
    counts = pd.crosstab(trials.group, trials.level, margins=True)
    wrong = pd.crosstab(trials.group, trials.level, trials.wrong, aggfunc="sum", margins=True)
    cells = counts.astype(str) + " (" + wrong.fillna(0).astype(int).astype(str) + ")"
    cells = cells.astype(object)
    cells.loc["Share of stocks"] = (counts.loc["All"] / len(trials)).round(3)
    cells.loc["Share wrong"] = (wrong.loc["All"] / counts.loc["All"]).round(3)
    return cells.reindex(columns=[*LEVELS, "All"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--stocks", type=int, default=300, help="how many to simulate")
    parser.add_argument("--first", type=int, default=1000, help="those before it are for tuning")
    parser.add_argument("--record", action="store_true")
    parser.add_argument("--rows", type=Path, help="a JSON file to write each stock's checks to")
    options, rows = parser.parse_args(), []
    with ProcessPoolExecutor() as pool:
        if real_sets := [name for name in options.sets if name != "simulated"]:
            rows += pool.map(real, assessed_stocks(*real_sets))
        if "simulated" in options.sets:
            rows += pool.map(simulated, range(options.first, options.first + options.stocks))
    if options.rows:
        options.rows.write_text(json.dumps(rows))
    trials = pd.DataFrame(rows)
    for name, part in trials.groupby("set"):
        print(f"\n{name}\n{table_of(part).to_string()}")
    if options.record:
        shares = trials[trials.set == "made"].groupby("level").wrong.mean().round(2)
        record(off_by_two=shares[LEVELS].to_dict())


if __name__ == "__main__":
    main()
