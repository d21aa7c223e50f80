"""Time to extinction for a million draws, against scipy's integrator on one draw at a time.

Run ``python benchmarks/extinction_time.py``. It exits 1 if the two disagree, or if the closed form
is under 1,000 times faster per draw.
"""

import argparse
import sys
from time import perf_counter

import numpy as np
from scipy.integrate import solve_ivp

from harvestfit import theory

TARGET = 1000
TOLERANCE = 1e-4
YEARS = 1000.0


def fin_whales(count: int) -> np.ndarray:
    """Return rows of r, K, x0 and h. Quotas lie on both sides of MSY, and some are survived."""
    low, high = [0.072, 360_000, 60_000, 4000], [0.088, 440_000, 80_000, 12_000]
    return np.random.default_rng(1).uniform(low, high, (count, 4))


def integrated(r: float, K: float, x0: float, h: float) -> float:
    """Return the time to extinction by scipy's default method, or infinity if not in ``YEARS``."""

    def empty(t: float, x: np.ndarray) -> float:
        return x[0]

    empty.terminal = True
    path = solve_ivp(
        lambda t, x: r * x * (1 - x / K) - h, (0, YEARS), [x0], events=empty, rtol=1e-8
    )
    return path.t[-1] if path.status == 1 else np.inf


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1_000_000)
    parser.add_argument("--integrated", type=int, default=1000, help="how many scipy solves")
    options = parser.parse_args()
    draws = fin_whales(options.draws)
    sample = draws[: options.integrated]

    began = perf_counter()
    exact = theory.extinction_time(*draws.T)
    formula = (perf_counter() - began) / len(draws)
    began = perf_counter()
    numerical = np.array([integrated(*draw) for draw in sample])
    scipy = (perf_counter() - began) / len(sample)

    exact, numerical = np.minimum([exact[: len(sample)], numerical], YEARS)
    difference, ratio = np.max(np.abs(numerical / exact - 1)), scipy / formula
    print(f"extinction_time: {formula * 1e9:,.0f} ns a draw, over {len(draws):,} draws")
    print(f"solve_ivp:       {scipy * 1e9:,.0f} ns a draw, over the first {len(sample):,}")
    print(f"largest relative difference: {difference:.1e} (allowed: {TOLERANCE:.0e})")
    print(f"ratio: {ratio:,.0f} (target: at least {TARGET:,})")
    return 0 if difference <= TOLERANCE and ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
