"""Is the closed loop's assessment true to a refit?

Each stock is managed by the model's rule for 20 simulated years. The simulated catches and indices
are then added to its table, it is fitted anew, and the two advised catches are compared.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
from baseline import shared_folder

import harvestfit
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.model import advised_catch
from harvestfit.advice.worlds import WORLDS
from harvestfit.risk.future import future_of
from harvestfit.risk.interim import advice_start
from harvestfit.stock import Stock

SETTINGS = {"sampler": {"ess": 2000}, "risk": {"rule": {"cap_at_record": False}}}
STOCKS = ("albacore", "hake", "yellowfin", "swos")


def with_simulated_years(stock: Stock, record: FisheryRecord, future: int) -> Stock:
    """Return the stock with the data that one future has given."""
    new = range(stock.advice_year, record.year)

    def extended(old, simulated):
        return np.append(old, [simulated[y][future] if y in simulated else np.nan for y in new])

    indices = [
        replace(
            index,
            values=extended(index.values, record.indices[index.name]),
            se=None if index.se is None else extended(index.se, {}),
            zero=None,
        )
        for index in stock.indices
    ]
    years, catch = np.append(stock.years, new), extended(stock.catch, record.catches)
    return replace(stock, years=years, catch=catch, indices=tuple(indices), effort=None)


def percentiles(gaps: np.ndarray) -> str:
    if not len(gaps):
        return "none"
    middle, high = np.percentile(np.abs(gaps), [50, 90])
    return f"{len(gaps)} off by {middle:.1%} at the median and {high:.1%} at the 90th percentile"


def compare(name: str, refits: int, seed: int, error: bool) -> str:
    settings = SETTINGS | {"seed": seed, "model": {"error": error}}
    stock = harvestfit.read_stock(shared_folder() / f"stocks/{name}.csv", settings)
    fit, rule = harvestfit.fit(stock), stock.settings.risk.rule
    loop = ClosedLoop(fit, future_of(fit))
    managed, observer = loop.model_rule(rule), loop.observer(WORLDS["fitted"])
    alive = loop.run_rule(managed, WORLDS["fitted"], observer)[-1].start.biomass > 0
    futures = np.random.default_rng(seed).choice(np.flatnonzero(alive), refits, replace=False)
    gaps = np.empty(refits)
    for row, future in enumerate(futures):
        refit = harvestfit.fit(with_simulated_years(stock, observer.record, future))
        full, quick = advised_catch(advice_start(refit), rule), observer.record.quota[future]
        gaps[row] = quick / full - 1 if full else float(quick > 0)
    rough = managed.reassessment.posteriors.rough[futures]
    return (
        f"{name}: {percentiles(gaps)}; bias {np.median(gaps):+.1%}\n"
        f"  of those not called rough: {percentiles(gaps[~rough])}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stocks", nargs="*", default=STOCKS)
    parser.add_argument("--refits", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--model-only", action="store_true", help="leave out the model's error")
    given = parser.parse_args()
    work = partial(compare, refits=given.refits, seed=given.seed, error=not given.model_only)
    with ProcessPoolExecutor() as pool:
        print(*pool.map(work, given.stocks), sep="\n")
