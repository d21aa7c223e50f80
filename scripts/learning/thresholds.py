"""The two thresholds of the precision check."""

import numpy as np
from fitted_stocks import FittedStock

_SHARES = {"warn": 0.5, "fail": 0.8}


def learn(fits: list[FittedStock]) -> dict[str, float]:
    """Return thresholds that warn of the looser half of these fits, and fail the loosest fifth."""
    values = [row["value"] for fit in fits for row in fit.checks if row["name"] == "precision"]
    return {name: float(np.quantile(values, share)) for name, share in _SHARES.items()}
