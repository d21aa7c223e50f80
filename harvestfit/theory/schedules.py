"""Logistic growth under a harvest that changes with time."""

from collections.abc import Callable

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.theory._arguments import Values, checked, common_shape, plain
from harvestfit.theory.effort import effort_stock
from harvestfit.theory.numerical import integrate
from harvestfit.theory.quota import quota_stock


def _chain(step: Callable[..., Values], r: Values, K: Values, x0: Values, plan: Floats) -> Values:
    if plan.ndim == 0:
        raise InputError("a schedule needs one value for each year: give a list, such as [0, 5, 8]")
    x = step(r, K, x0, 0.0, 0.0)
    for harvest in plan:
        x = step(r, K, x, harvest, 1.0)
    return x


def quota_schedule_stock(r: Values, K: Values, x0: Values, h: Values) -> Values:
    """Return the stock after the yearly quotas ``h`` (years on the first axis), exactly.

    >>> round(quota_schedule_stock(0.08, 400_000, 70_000, [0, 0, 2000, 8000, 12_000]))
    73053
    """
    return _chain(quota_stock, r, K, x0, checked("h", h))


def effort_schedule_stock(r: Values, K: Values, x0: Values, E: Values) -> Values:
    """Return the stock after the yearly efforts ``E`` (years on the first axis), exactly.

    >>> round(effort_schedule_stock(0.08, 400_000, 70_000, [0, 0.04, 0.08, 0.2, 0.02]))
    69134
    """
    return _chain(effort_stock, r, K, x0, checked("E", E))


def varying_effort_stock(
    r: Values, K: Values, x0: Values, E: Callable[[float], float], t: float
) -> Values:
    """Return the stock after ``t`` years of any effort E(t), seasons included.

    This is x0 e^G / (1 + (r x0/K) ∫e^G) with G = ∫(r − E). It is integrated as ln x, which does
    not overflow where e^G would.

    >>> round(varying_effort_stock(0.08, 400_000, 70_000, lambda t: 0.04, 100))
    193421
    """
    arrays = {"r": checked("r", r), "K": checked("K", K), "x0": checked("x0", x0)}
    shape = common_shape(arrays)
    rate, capacity, start = (np.broadcast_to(array, shape).ravel() for array in arrays.values())

    def change(time: float, log_u: Floats) -> Floats:
        return -rate * np.expm1(log_u) - checked("E", E(time))

    alive = start > 0
    log_u0 = np.log(np.where(alive, start / capacity, 1.0))
    years = float(checked("t", t))
    # Draws do not act on each other, so the Jacobian is diagonal.
    options = {"atol": 1e-11, "lband": 0, "uband": 0, "t_eval": [years]}
    log_u = integrate(change, log_u0, years, **options).y[:, -1] if years else log_u0
    return plain((alive * capacity * np.exp(log_u)).reshape(shape))
