"""The sampler and the whole assessment, against JAGS and NumPyro in the same run.

    python benchmarks/speed.py [--seeds 30] [--numpyro PYTHON] [--no-jags]

Times are CPU seconds with imports and compilation done, and with burn-in counted.
PYTHON is the interpreter of an environment that has numpyro and pandas.
"""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from time import process_time
from typing import TypeVar

import numpy as np
import pandas as pd
from baseline import jags_baseline, numpyro_baseline, reference_stock

import harvestfit
from harvestfit.stock import Stock

STOCKS = ("albacore", "hake", "swos")
HEADLINE = ("r", "K", "MSY")
Value = TypeVar("Value")


def timed(work: Callable[[], Value]) -> tuple[Value, float]:
    began = process_time()
    return work(), process_time() - began


def sampler_runs(stock: Stock, seeds: int) -> dict[str, float]:
    """Return the speed, and the ESS as reported and as the scatter between seeds implies.

    With n independent draws, the share of them below the true median has variance 1 / 4n.
    """
    harvestfit.fit(stock, seed=0)
    ess, seconds, draws = [], [], []
    for seed in range(1, seeds + 1):
        fit, used = timed(partial(harvestfit.fit, stock, seed))
        ess.append(fit.sampling.convergence.ess_bulk)
        seconds.append(used)
        draws.append(np.array([fit.model_only.estimates()[name] for name in HEADLINE]))
    medians = np.median(np.hstack(draws), axis=1, keepdims=True)
    below = np.array([np.mean(run < medians, axis=1) for run in draws])
    return {
        "seconds": np.mean(seconds),
        "ESS a second": np.sum(ess) / np.sum(seconds),
        "ESS reported": np.mean(ess),
        "ESS from scatter": 0.25 / below.var(axis=0, ddof=1).max(),
    }


def whole_assessment(baseline_seconds: float) -> None:
    stock, rows = reference_stock("albacore", preset=False), []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(6):
            assessment, whole = timed(partial(harvestfit.assess, stock, seed))
            report = timed(partial(assessment.save, f"{folder}/albacore"))[1]
            rows.append(
                (whole, whole - assessment.stored.provenance.times.cpu_seconds["risk"], report)
            )
    whole, fits, report = np.mean(rows[1:], axis=0)
    print(f"assess on albacore: {whole:.2f} s, {whole / baseline_seconds:.2f} times JAGS")
    print(f"its report: {report:.2f} s, {report / fits:.2f} times its fits and checks")


def against_numpyro(python: str) -> None:
    """Take turns with NumPyro, so that a slow spell of the machine weighs on both alike."""
    for name in STOCKS:
        stock = reference_stock(name, preset=True)
        if len(stock.indices) == 1:
            turns = [
                sampler_runs(stock, 40)["ESS a second"] / numpyro_baseline(python, name)
                for _ in range(5)
            ]
            print(f"{name}: preset over NumPyro {np.median(turns):.1f}, of {np.round(turns, 1)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--numpyro", metavar="PYTHON")
    parser.add_argument("--no-jags", action="store_true", help="only compare with NumPyro")
    options, table = parser.parse_args(), {}
    if options.numpyro is None:
        print("NumPyro is skipped: no --numpyro was given.")
    else:
        against_numpyro(options.numpyro)
    if options.no_jags:
        return
    for name in STOCKS:
        jags = pd.DataFrame([jags_baseline(name) for _ in range(3)]).median(numeric_only=True)
        preset = sampler_runs(reference_stock(name, preset=True), options.seeds)
        default = sampler_runs(reference_stock(name, preset=False), options.seeds)
        table[name] = {
            "JAGS, seconds": jags["cpu_s"],
            "JAGS, ESS a second": jags["ess_per_cpu_s"],
            **{f"preset, {key}": value for key, value in preset.items()},
            **{f"default, {key}": value for key, value in default.items()},
            "preset over JAGS": preset["ESS a second"] / jags["ess_per_cpu_s"],
            "preset over default": preset["ESS a second"] / default["ESS a second"],
        }
    print(pd.DataFrame(table).round(2).to_string())
    whole_assessment(table["albacore"]["JAGS, seconds"])


if __name__ == "__main__":
    main()
