"""Simulated fleets with a known stock, whose nominal catch rate hides its decline.

Newer boats are better, and effort moves to the richer grounds as the years pass. The records of
one vessel and year share an error. The expected catch rate is in proportion to biomass, but the
chance of a catch is 1 - exp(-schools met), so no family of the product is exactly right.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harvestfit.arrays import Floats

FIRST_YEAR = 2000
TERMS = {"vessel": "boat", "area": "zone", "factors": ["month"], "smooth": ["depth"]}
_R, _K = 0.4, 10_000.0


@dataclass(frozen=True)
class Fleet:
    """A logbook, and the truth by year: the whole catch, B/Bmsy at its start, and the index."""

    records: pd.DataFrame
    catch: pd.DataFrame
    b_bmsy: Floats
    index: Floats


def _stock(rng: np.random.Generator, years: int) -> tuple[Floats, Floats]:
    """Return the biomass at the start of each year, and the catch, of a stock fished down."""
    rates = np.interp(np.linspace(0, 1, years), [0, 0.65, 1], [0.15, 1.6, 1.25]) * _R / 2
    rates *= rng.uniform(0.9, 1.1)
    biomass = [0.95 * _K]
    for rate in rates:
        growth = 1 + _R * (1 - biomass[-1] / _K) - rate
        biomass.append(biomass[-1] * growth * rng.lognormal(0, 0.04))
    return np.array(biomass), rates * biomass[:-1]


def fleet(
    seed: int, records: int = 6_000, vessels: int = 60, areas: int = 10, years: int = 25
) -> Fleet:
    rng = np.random.default_rng(seed)
    biomass, catch = _stock(rng, years)
    mid_year = (biomass[:-1] + biomass[1:]) / 2
    year = np.sort(rng.integers(years, size=records))

    # Vessels join one after another, and each fishes for two fifths of the years.
    working_life = 0.4 * years
    joins = (year + working_life * rng.random(records)) / (years - 1 + working_life)
    boat = (joins * vessels).astype(int)
    power = 0.7 * np.linspace(-0.5, 0.5, vessels) + rng.normal(0, 0.25, vessels)

    richness = rng.permutation(np.linspace(-0.7, 0.7, areas))
    zone = np.zeros(records, int)
    for each in range(years):
        pull = np.exp(2.5 * each / years * richness)
        zone[year == each] = rng.choice(areas, np.sum(year == each), p=pull / pull.sum())

    day = rng.integers(365, size=records)
    depth = rng.uniform(40, 300, records).round()
    density = (mid_year / _K)[year] * np.exp(
        power[boat]
        + rng.normal(0, 0.2, (vessels, years))[boat, year]
        + richness[zone]
        + 0.3 * np.cos(2 * np.pi * day / 365)
        - ((depth - 150) / 130) ** 2
    )
    chance = -np.expm1(-2.5 * np.sqrt(density))
    hours = rng.lognormal(1.5, 0.3, records).round(1)
    rate = (rng.random(records) < chance) * density / chance * rng.lognormal(0, 0.6, records)
    new_years = (FIRST_YEAR - 1970 + year).astype("datetime64[Y]").astype("datetime64[D]")
    logbook = {
        "date": (new_years + day).astype(str),
        "boat": np.array([f"Simulada {n + 1:03}" for n in range(vessels)])[boat],
        "zone": zone + 1,
        "depth": depth.astype(int),
        "hours": hours,
        "kg": (200 * rate * hours).round(1),
    }
    return Fleet(
        pd.DataFrame(logbook).sort_values(["date", "boat"], ignore_index=True),
        pd.DataFrame({"year": FIRST_YEAR + np.arange(years), "catch (t)": catch.round()}),
        biomass[:-1] / (_K / 2),
        mid_year / mid_year.mean(),
    )
