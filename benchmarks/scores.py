"""How good a forecast was."""

import numpy as np

from harvestfit.arrays import Floats


def crps(draws: Floats, observed: float) -> float:
    """Return the continuous ranked probability score of a sample. Lower is better."""
    ordered = np.sort(draws)
    weights = 2 * (np.arange(len(ordered)) + 0.5) / len(ordered) - 1
    return float(np.mean(np.abs(ordered - observed)) - np.mean(weights * ordered))
