"""Simulated herds, animal by animal, with a known truth. They share no code with the model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harvestfit.settings.wildlife import ANIMALS


@dataclass(frozen=True)
class Herd:
    """A herd's table, its truth after the table's last year, and what its warden knows."""

    table: pd.DataFrame
    r: float
    capacity: float
    size: float
    animal: str | None

    @property
    def bearable(self) -> float:
        """The largest bag that it can give every year: its growth, or MSY if it is over K / 2."""
        size = min(self.size, self.capacity / 2)
        return self.r * size * (1 - size / self.capacity)


def _year(size: int, r: float, capacity: float, weather: float, rng: np.random.Generator) -> int:
    survival = 1 - min(0.6 * r, 0.2)
    growth = (1 + r * (1 - size / capacity)) * rng.lognormal(0, weather)
    survival = min(survival, growth)
    return rng.binomial(size, survival) + rng.poisson(size * (growth - survival))


def random_herd(seed: int) -> Herd:
    """Return a herd with r from 0.03 to 0.4 that ends with 30 to 30,000 animals.

    With an even seed it is under a fifth of K. A quarter of its counts are missing. The warden
    knows the kind of animal for two herds in three, and that kind's usual r is often well off.
    """
    rng = np.random.default_rng([23, seed])
    r, wanted = np.exp(rng.uniform(np.log([0.03, 30]), np.log([0.4, 30_000])))
    while True:
        years, pressure = int(rng.integers(15, 36)), rng.uniform(0.1, 0.8)
        if seed % 2:
            capacity, pressure = wanted / rng.uniform(0.5, 0.9), 0.7 * pressure
            size = round(capacity * rng.uniform(0.2, 1.0))
        else:
            capacity = wanted * rng.uniform(6, 30)
            size = max(round(wanted * np.exp(-0.8 * r * (1 - pressure) * years)), 10)
        weather, error = r * rng.uniform(0.1, 0.3) + 0.01, rng.uniform(0.04, 0.2)
        rows = []
        for year in range(2024 - years, 2024):
            count = round(size * rng.lognormal(0, error)) if rng.random() < 0.75 else np.nan
            bag = rng.binomial(size, min(pressure * r * rng.lognormal(0, 0.3), 0.5))
            rows.append((year, bag, count))
            size = max(_year(size, r, capacity, weather, rng) - bag, 0)
        if 30 <= size <= 30_000 and (seed % 2 or size < capacity / 5):
            break
    thought = np.log(r) + rng.normal(0, 0.35)
    animal = min(ANIMALS, key=lambda kind: abs(np.log(ANIMALS[kind].greatest_growth) - thought))
    table = pd.DataFrame(rows, columns=["year", "bag", "count"])
    return Herd(table, r, capacity, size, animal if rng.random() < 2 / 3 else None)
