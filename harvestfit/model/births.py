"""The chance of individual births and deaths, which can end a small population that should grow."""

from dataclasses import dataclass

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.seeds import stream

_MANY = 200  # From this many animals on, the sum of their fates is taken as normal.


@dataclass(frozen=True)
class BirthsAndDeaths:
    """Each animal survives the year with the chance ``survival``, and young are Poisson.

    Their mean makes up the growth that the model expects. In a year so bad that the survivors
    alone would be too many, there are no young and survival is lower. The bag is taken last.
    """

    survival: float
    seed: int

    def animals_after(self, year: int, before: Floats, expected: Floats, bag: Floats) -> Floats:
        """Return whole animals, whose mean is ``expected``. A year always has the same luck."""
        rng, alive = stream(self.seed, f"births {year}"), (before > 0) & (expected > 0)
        luck, (up_before, up_after) = rng.standard_normal(len(before)), rng.random((2, len(before)))
        adults, unhunted = np.floor(before + up_before), expected + bag
        survival = np.minimum(self.survival, unhunted / np.maximum(adults, 1))
        young = np.maximum(unhunted - adults * survival, 0.0)
        after = unhunted + luck * np.sqrt(adults * survival * (1 - survival) + young)
        few = alive & (adults < _MANY)
        after[few] = rng.binomial(adults[few].astype(int), survival[few]) + rng.poisson(young[few])
        return np.where(alive, np.maximum(np.floor(after - bag + up_after), 0.0), 0.0)
