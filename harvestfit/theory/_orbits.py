"""Runge–Kutta paths of two interacting species, compiled so that every draw can have one."""

import math

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel

Terms = tuple[float, ...]

UNBOUNDED = 1e100
"""A species that grows without limit is held here."""

_STRIDE = 0.05  # the step, as a share of the shortest time scale
_MOST_STEPS = 5_000_000


@kernel
def _change(terms: Terms, n1: float, n2: float, live1: bool, live2: bool) -> tuple[float, float]:
    g1, g2, m11, m12, m21, m22, h1, h2 = terms
    n1, n2 = max(n1, 0.0), max(n2, 0.0)
    first, second = n1 * (g1 + m11 * n1 + m12 * n2) - h1, n2 * (g2 + m21 * n1 + m22 * n2) - h2
    return live1 * first, live2 * second


@kernel
def _pace(terms: Terms, n1: float, n2: float) -> float:
    """Return the fastest rate of change among the living, per year."""
    g1, g2, m11, m12, m21, m22, h1, h2 = terms
    pace = math.sqrt(abs(m12 * n1) * abs(m21 * n2))
    if n1 > 0.0:
        pace += abs(g1) + abs(2.0 * m11 * n1) + abs(m12 * n2) + min(h1 / n1, 1e3)
    if n2 > 0.0:
        pace += abs(g2) + abs(m21 * n1) + abs(2.0 * m22 * n2) + min(h2 / n2, 1e3)
    return pace


@kernel
def _step(terms: Terms, n1: float, n2: float, dt: float) -> tuple[float, float]:
    live1, live2 = n1 > 0.0, n2 > 0.0
    p1, q1 = _change(terms, n1, n2, live1, live2)
    p2, q2 = _change(terms, n1 + 0.5 * dt * p1, n2 + 0.5 * dt * q1, live1, live2)
    p3, q3 = _change(terms, n1 + 0.5 * dt * p2, n2 + 0.5 * dt * q2, live1, live2)
    p4, q4 = _change(terms, n1 + dt * p3, n2 + dt * q3, live1, live2)
    return n1 + dt * (p1 + 2.0 * (p2 + p3) + p4) / 6.0, n2 + dt * (q1 + 2.0 * (q2 + q3) + q4) / 6.0


@kernel
def follow(terms: Floats, start: Floats, lost: Floats, times: Floats, out: Floats) -> bool:
    """Fill ``out`` (draw, time, species), and return whether every path could be finished."""
    for draw in range(len(terms)):
        g1, g2, m11, m12, m21, m22, h1, h2 = terms[draw]
        these = (g1, g2, m11, m12, m21, m22, h1, h2)
        n1, n2 = start[draw]
        now, steps = 0.0, 0
        for i, until in enumerate(times):
            while True:
                n1 = min(n1, UNBOUNDED) if n1 > lost[draw, 0] else 0.0
                n2 = min(n2, UNBOUNDED) if n2 > lost[draw, 1] else 0.0
                if now >= until:
                    break
                steps += 1
                if steps > _MOST_STEPS:
                    return False
                dt = min(until - now, _STRIDE / _pace(these, n1, n2))
                n1, n2 = _step(these, n1, n2, dt)
                now += dt
            out[draw, i, 0], out[draw, i, 1] = n1, n2
    return True
