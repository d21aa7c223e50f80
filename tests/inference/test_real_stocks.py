"""The default's MSY on well-known stocks, against what is known of them."""

import pytest

import harvestfit


def msy(table, **settings):
    stock = harvestfit.read_stock(table, settings or None)
    return harvestfit.fit(stock).summary()["estimates"]["MSY"]["q50"]


def test_the_anchovys_msy_is_near_the_estimates_of_its_time(root):
    assert 6 < msy(root / "data/anchovy.csv") < 12


@pytest.mark.parametrize(("name", "low", "high"), [("hake", 220, 320), ("swos", 12_000, 16_000)])
def test_the_msy_of_a_reference_stock(shared, name, low, high):
    assert low < msy(shared / f"stocks/{name}.csv") < high
