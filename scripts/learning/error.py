"""The model's error, sized so that 90% ranges hold 90% of the assessments' values."""

import numpy as np
from fitted_stocks import FittedStock, with_error
from scipy.optimize import least_squares
from scipy.special import expit

_START = {"MSY_scale": 0.33, "Bmsy_scale": 0.45}
_SOFTNESS = 0.08  # A value this near a limit, in half-widths, counts as partly held.


def learn(fits: list[FittedStock]) -> dict[str, float]:
    """Return the two scales that come nearest to that for MSY, B/Bmsy and F/Fmsy."""
    logs, theirs = np.array([f.logs for f in fits]), np.array([f.their_logs for f in fits])

    def shortfall(values: np.ndarray) -> np.ndarray:
        erred = with_error(logs, dict(zip(_START, values, strict=True)))
        low, high = np.quantile(erred, [0.05, 0.95], axis=-1)
        inside = np.minimum(theirs - low, high - theirs) / ((high - low) / 2)
        return 0.9 - np.nanmean(expit(inside / _SOFTNESS), axis=0)

    found = least_squares(shortfall, [*_START.values()], xtol=1e-3, diff_step=0.01)
    return dict(zip(_START, found.x.tolist(), strict=True))
