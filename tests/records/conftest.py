import pytest

import harvestfit
from benchmarks.fleets import TERMS, fleet


@pytest.fixture(scope="session")
def small_fleet():
    return fleet(1, records=1500, vessels=24, areas=4, years=12)


@pytest.fixture
def logbook(small_fleet):
    return small_fleet.records.copy()


@pytest.fixture(scope="session")
def clean_index(small_fleet):
    return harvestfit.standardise(small_fleet.records, TERMS)
