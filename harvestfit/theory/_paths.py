"""The exact growth steps, applied to every draw."""

from collections.abc import Callable

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.theory.step import quota_step, rate_step


@kernel
def _each_quota(u: Floats, r: Floats, removal: Floats, years: Floats) -> None:
    for i in range(u.size):
        u[i] = quota_step(u[i], r[i], removal[i], years[i])


@kernel
def _each_effort(u: Floats, r: Floats, effort: Floats, years: Floats) -> None:
    for i in range(u.size):
        u[i] = rate_step(u[i], r[i], effort[i], years[i])


def _advance(loop: Callable[..., None], *arrays: Floats) -> Floats:
    together = np.broadcast_arrays(*arrays)
    flat = [array.flatten() for array in together]
    loop(*flat)
    return flat[0].reshape(together[0].shape)


def after_quota(r: Floats, K: Floats, x0: Floats, h: Floats, t: Floats) -> Floats:
    return K * _advance(_each_quota, x0 / K, r, h / K, t)


def after_effort(r: Floats, K: Floats, x0: Floats, E: Floats, t: Floats) -> Floats:
    return K * _advance(_each_effort, x0 / K, r, E, t)
