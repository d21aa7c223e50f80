"""Where growth balances a steady catch in each draw, with no process error."""

import numpy as np
from scipy.special import exprel

from harvestfit import theory
from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics
from harvestfit.theory.step import LOGISTIC, msy_depletion

_SHAPE_STEP = 0.04


def production_shares(dynamics: Dynamics, depletion: Floats) -> Floats:
    """Return yearly growth over MSY at each depletion. Where shapes vary, it is the median's."""
    return _shares(float(np.median(dynamics.shape)), depletion)


def _shares(shape: float | Floats, depletion: Floats) -> Floats:
    with np.errstate(all="ignore"):
        log_u = np.log(depletion)
        growth = np.where(depletion > 0, -depletion * log_u * exprel((shape - 1) * log_u), 0.0)
    return growth * shape / msy_depletion(shape)


class Balance:
    """The biomasses at which growth equals a catch: the tipping point and the stable level.

    They are read from a table of growth. Where shapes vary, draws of nearly one shape share a
    table, which is in units of Bmsy and MSY.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics, self._tables = dynamics, []
        shapes = np.broadcast_to(dynamics.shape, len(dynamics))
        bins = np.round(np.log(shapes) / _SHAPE_STEP)
        for label in np.unique(bins):
            group = np.flatnonzero(bins == label)
            peak = msy_depletion(shape := float(np.median(shapes[group])))
            for end, side in enumerate([np.linspace(0, peak, 2000), np.linspace(1, peak, 2000)]):
                self._tables.append((end, group, _shares(shape, side), side / peak))

    def at(self, catch: float) -> tuple[Floats, Floats]:
        """Return both, as NaN in draws whose MSY is below the catch."""
        d = self._dynamics
        if np.all(d.shape == LOGISTIC):
            return theory.unstable_equilibrium(d.r, d.K, catch), theory.stable_equilibrium(
                d.r, d.K, catch
            )
        share, levels = catch / d.msy, np.empty((2, len(d)))
        for end, group, shares, b_bmsy in self._tables:
            levels[end, group] = np.interp(share[group], shares, b_bmsy, right=np.nan)
        return levels[0] * d.bmsy, levels[1] * d.bmsy

    def largest_survivable_quota(self, depletion: Floats) -> Floats:
        """Return the growth at this B/K, or MSY if that is above Bmsy."""
        d = self._dynamics
        return d.msy * _shares(d.shape, np.minimum(depletion, d.msy_depletion))

    def recovery_times(self, rate: Floats) -> tuple[Floats, Floats]:
        """Return the years in which a small shock shrinks by e, under a quota and at a steady F.

        Each is -1 over the slope of net growth, at the stable level whose F is ``rate``.
        """
        r, shape = self._dynamics.r, self._dynamics.shape
        with np.errstate(divide="ignore"):
            return 1 / np.maximum(r - shape * rate, 0.0), 1 / (r - (shape - 1) * rate)
