"""How the cost and the memory of a whole assessment grow with the years and the indices.

    python benchmarks/scaling.py [--largest]

Each stock is assessed in a fresh process, after a small one has paid for imports and compilation.
``--largest`` adds the most indices that the reader accepts, which takes minutes.
"""

import argparse
import resource
from concurrent.futures import ProcessPoolExecutor
from time import process_time

import numpy as np

import harvestfit
from harvestfit.simulate import Truth, simulate
from harvestfit.stock import Stock


def cycling_stock(years: int, indices: int) -> Stock:
    """Return a simulated stock that is fished down and let recover every 30 years."""
    rates = 0.2 - 0.17 * np.cos(2 * np.pi * np.arange(years) / 30)
    truth = Truth(tau=(0.12,) * indices)
    return simulate(truth, rates, np.random.default_rng(1), as_effort=True).stock()


def assessed(years: int, indices: int, seeds: int) -> tuple[float, float, dict[str, float], bool]:
    """Return the mean CPU seconds, the peak megabytes, the last run's stages, and convergence."""
    harvestfit.assess(cycling_stock(20, 1))
    stock, began = cycling_stock(years, indices), process_time()
    for seed in range(1, seeds + 1):
        done = harvestfit.assess(stock, seed)
    seconds = (process_time() - began) / seeds
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    stages = done.stored.provenance.times.cpu_seconds
    return seconds, peak, stages, done.summary()["sampler"]["converged"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", action="store_true")
    sizes = [(40, 1, 3), (400, 1, 1), (40, 20, 1)] + [(30, 100, 1)] * parser.parse_args().largest
    usual = None
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh:
        for years, indices, seeds in sizes:
            seconds, peak, stages, converged = fresh.submit(
                assessed, years, indices, seeds
            ).result()
            usual = usual or seconds
            print(
                f"{years} years, {indices} indices: {seconds:.1f} s, {seconds / usual:.1f} times "
                f"the first, {peak:.0f} MB, {converged=}\n  {stages}",
                flush=True,
            )


if __name__ == "__main__":
    main()
