"""Prey N1′ = N1 (a1 − α1 N2) and predator N2′ = N2 (α2 N1 − a2), under harvest.

Efforts ``E1`` and ``E2`` remove a share of each per year, and quotas ``h1`` and ``h2`` an amount.
"""

import numpy as np

from harvestfit.theory._arguments import Values, formula


@formula
def _coexistence(
    a1: Values,
    alpha1: Values,
    a2: Values,
    alpha2: Values,
    *,
    E1: Values = 0.0,
    E2: Values = 0.0,
    h1: Values = 0.0,
    h2: Values = 0.0,
) -> tuple[Values, Values]:
    births, deaths = np.where(a1 > E1, a1 - E1, np.nan), a2 + E2
    # Both equations are linear in N1 and N2 given P = N1 N2, which leaves a quadratic in P.
    middle = births * deaths + alpha1 * h2 - alpha2 * h1
    spread = np.abs(middle) + np.sqrt(middle**2 + 4 * alpha1 * alpha2 * h1 * h2)
    product = np.where(middle > 0, spread / (2 * alpha1 * alpha2), 2 * h1 * h2 / spread)
    prey = np.where(product > 0, (h1 + alpha1 * product) / births, np.nan)
    return prey, product / prey


def prey_equilibrium(
    a1: Values, alpha1: Values, a2: Values, alpha2: Values, **harvest: Values
) -> Values:
    """Return the prey at which both persist under ``E1``, ``E2``, ``h1`` and ``h2``; NaN if none.

    Under efforts it is (a2 + E2)/α2, and orbits circle it. Under quotas they spiral away.

    >>> round(prey_equilibrium(1, 0.1, 0.5, 0.02, E1=0.2, E2=0.1), 6)
    30.0
    """
    return _coexistence(a1, alpha1, a2, alpha2, **harvest)[0]


def predator_equilibrium(
    a1: Values, alpha1: Values, a2: Values, alpha2: Values, **harvest: Values
) -> Values:
    """Return the predators at that equilibrium: (a1 − E1)/α1 under efforts.

    >>> round(predator_equilibrium(1, 0.1, 0.5, 0.02, h1=2, h2=0.5), 3)
    9.278
    """
    return _coexistence(a1, alpha1, a2, alpha2, **harvest)[1]
