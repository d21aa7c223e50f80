"""Two competitors under efforts: Ni′ = Ni (ai − Ei − bi1 N1 − bi2 N2).

Each function takes ``a1, a2, b11, b12, b21, b22`` and then, if there is any effort, ``E1, E2``.
"""

import numpy as np

from harvestfit.theory._arguments import Values, formula


@formula
def _contest(
    a1: Values,
    a2: Values,
    b11: Values,
    b12: Values,
    b21: Values,
    b22: Values,
    E1: Values = 0.0,
    E2: Values = 0.0,
) -> tuple[Values, Values, Values]:
    g1, g2 = a1 - E1, a2 - E2
    # Each is positive if that species can invade the other at the other's own equilibrium.
    first, second = g1 * b22 - g2 * b12, g2 * b11 - g1 * b21
    outcomes = {
        "both lost": (g1 <= 0) & (g2 <= 0),
        "coexistence": (first > 0) & (second > 0),
        "start decides": (first < 0) & (second < 0) & (g1 > 0) & (g2 > 0),
        "1 wins": (g2 <= 0) | ((first > second) & (g1 > 0)),
        "2 wins": (g1 <= 0) | (second > first),
    }
    outcome = np.select(list(outcomes.values()), list(outcomes), "neutral")
    meet = (outcome == "coexistence") | (outcome == "start decides")
    determinant = np.where(meet, b11 * b22 - b12 * b21, np.nan)
    return first / determinant, second / determinant, outcome


def competition_n1(*terms: Values, **named: Values) -> Values:
    """Return N1 where both persist, (g1 b22 − g2 b12) / (b11 b22 − b12 b21) with gi = ai − Ei.

    NaN if there is no such point.

    >>> round(competition_n1(1, 0.4, 0.01, 0.005, 0.005, 0.01, E1=0.5, E2=0.02), 2)
    41.33
    """
    return _contest(*terms, **named)[0]


def competition_n2(*terms: Values, **named: Values) -> Values:
    """Return N2 at that point, (g2 b11 − g1 b21) / (b11 b22 − b12 b21).

    >>> round(competition_n2(1, 0.4, 0.01, 0.005, 0.005, 0.01, E1=0.5, E2=0.02), 2)
    17.33
    """
    return _contest(*terms, **named)[1]


def competition_outcome(*terms: Values, **named: Values) -> Values:
    """Return "1 wins", "2 wins", "coexistence", "start decides", "both lost" or "neutral".

    The last is a line of equilibria, where neither has any edge.

    >>> competition_outcome(1, 0.4, 0.01, 0.005, 0.005, 0.01, E1=[0, 0.5, 0.9]).tolist()
    ['1 wins', 'coexistence', '2 wins']
    """
    return _contest(*terms, **named)[2]
