"""How one likelihood evaluation grows with the years, and the memory that a fit takes.

python benchmarks/scaling.py
"""

import resource
from concurrent.futures import ProcessPoolExecutor
from time import process_time

import numpy as np

import harvestfit
from harvestfit.inference.sampling.convergence import Goal
from harvestfit.inference.sampling.sampler import sample
from harvestfit.inference.state_space import StateSpace
from harvestfit.simulate import Truth, simulate
from harvestfit.stock import Stock


def cycling_stock(years: int, indices: int = 1) -> Stock:
    """Return a simulated stock that is fished down and let recover every 30 years."""
    rates = 0.2 - 0.17 * np.cos(2 * np.pi * np.arange(years) / 30)
    truth = Truth(tau=(0.12,) * indices)
    return simulate(truth, rates, np.random.default_rng(1), as_effort=True).stock()


def evaluation_seconds(years: int) -> float:
    """Time the likelihood at posterior points, as tuned by the sampler. The best of five counts."""
    target, rng = StateSpace(cycling_stock(years)), np.random.default_rng(1)
    points = sample(target, Goal(400), rng).points.reshape(-1, target.dimension)[:1920]
    times = []
    for _ in range(5):
        began = process_time()
        for batch in np.split(points, len(points) // 128):
            target.log_likelihood(batch, rng)
        times.append((process_time() - began) / len(points))
    return min(times)


def whole_fit(years: int, indices: int) -> tuple[float, float, bool]:
    """Return a fit's CPU seconds, and the peak megabytes once its outputs are made as well."""
    harvestfit.fit(cycling_stock(10))
    began = process_time()
    fit = harvestfit.fit(cycling_stock(years, indices))
    seconds = process_time() - began
    _ = fit.summary(), fit.posterior
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, fit.converged


def main() -> None:
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh:
        short, long = fresh.map(evaluation_seconds, (30, 300))
        print(f"One evaluation: {short * 1e6:.1f} µs for 30 years, {long * 1e6:.1f} µs for 300")
        print(f"Ten times the years cost {long / short:.1f} times as much")
        for years, indices in ((30, 1), (60, 13), (30, 30), (30, 100), (300, 1), (1000, 1)):
            seconds, peak, converged = fresh.submit(whole_fit, years, indices).result()
            print(f"{years} years, {indices} indices: {seconds:.1f} s, {peak:.0f} MB, {converged=}")


if __name__ == "__main__":
    main()
