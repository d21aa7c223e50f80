"""Are the posterior and the risks calibrated, on simulated stocks drawn from the priors?

python benchmarks/calibration.py [--stocks 500] [--first 0] [--cases learnt shape ...]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from planted import CASES, planted_stock, ranks
from scipy.stats import chisquare, kstest

import harvestfit
from harvestfit.risk.policies import quota
from harvestfit.risk.projection import Future, project

HORIZON = 10
COLLAPSE = 0.1


def trial(case: str, number: int) -> dict[str, float]:
    """Fit one stock, state its risk under a quota, and let its true future happen once."""
    rng = np.random.default_rng([3, number])
    catch = rng.uniform(60, 260)
    simulation, stock, planted = planted_stock(case, rng)
    fit = harvestfit.fit(stock)
    future = Future(fit.start(stock.advice_year), stock.settings.risk, stock.settings.seed, HORIZON)
    stated = project(future, quota(catch), [HORIZON]).risks(HORIZON)["p_collapse"]
    states = [simulation.end]
    for _ in range(HORIZON):
        states.append(states[-1].after(catch, rng))
    happened = min(state.depletion[0] for state in states) < COLLAPSE
    outcome = {"stated": stated, "happened": happened, "converged": fit.converged}
    return ranks(fit, planted) | outcome


def uniformity(shares: pd.Series) -> pd.Series:
    return pd.Series(
        {
            "chi-square p, 10 bins": chisquare(np.histogram(shares, 10, (0, 1))[0]).pvalue,
            "Kolmogorov-Smirnov p": kstest(shares, "uniform").pvalue,
            "inside 90% interval": shares.between(0.05, 0.95).mean(),
        }
    )


def reliability(rows: pd.DataFrame) -> pd.Series:
    error = np.sqrt((rows.stated * (1 - rows.stated)).sum()) / len(rows)
    stated, happened = rows.stated.mean(), rows.happened.mean()
    return pd.Series(
        {
            "stocks": len(rows),
            "stated": stated,
            "happened": happened,
            "standard error": error,
            "z": (happened - stated) / error,
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=500)
    parser.add_argument("--first", type=int, default=0, help="the first stock's seed")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES)
    options = parser.parse_args()
    numbers = range(options.first, options.first + options.stocks)
    for case in options.cases:
        with ProcessPoolExecutor() as pool:
            trials = pd.DataFrame(pool.map(partial(trial, case), numbers, chunksize=10))
        print(f"\n{case}: {len(trials)} stocks, {trials.pop('converged').mean():.1%} converged")
        risks = trials[["stated", "happened"]]
        print(trials.drop(columns=risks.columns).apply(uniformity).round(3).to_string(), flush=True)
        if case in ("stated", "learnt"):
            bins = pd.cut(risks.stated, np.linspace(0, 1, 6), include_lowest=True)
            print(risks.groupby(bins).apply(reliability).round(3).to_string())


if __name__ == "__main__":
    main()
