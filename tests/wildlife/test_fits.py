"""Counted populations are fitted as published, and advised by what they can bear."""

import numpy as np
import pandas as pd
import pytest

import harvestfit
from benchmarks.wildlife import real_fit
from harvestfit import InputError

YEARS = np.arange(2000, 2020)


def assessed(counts, bags, **settings):
    table = pd.DataFrame({"Year": YEARS, "Census": np.round(counts), "Hunting bag": bags})
    settings = {"sampler": {"ess": 400}, "risk": {"horizons": [10, 20]}} | settings
    return harvestfit.assess(harvestfit.read_stock(table, settings)).summary()


def growing(size=400.0, growth=0.1, share=0.04):
    counts = size * (1 + growth - share) ** np.arange(len(YEARS))
    return counts * np.random.default_rng(1).lognormal(0, 0.03, len(YEARS)), np.round(
        share * counts
    )


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize(
    ("name", "year", "size", "capacity"),
    [("gray-whale", 2009, 20_366, 25_808), ("right-whale", 2021, 4664, 62_661)],
)
def test_whales_are_as_published(name, year, size, capacity):
    start = real_fit(name, ess=400).start(year)
    assert np.median(start.biomass) == pytest.approx(size, rel=0.15)
    assert np.median(start.capacity) == pytest.approx(capacity, rel=0.25)


@pytest.mark.usefixtures("shared")
def test_wolves_grow_as_published_and_have_room_for_their_count():
    fit = real_fit("wolf", ess=400)
    dynamics = fit.draws.dynamics
    assert 0.12 < np.median(dynamics.greatest_growth) < 0.31
    assert np.quantile(dynamics.K, 0.025) > np.nanmax(fit.stock.counted_sizes)


def test_a_growing_herd_gets_most_of_its_growth_though_k_is_unknown():
    summary = assessed(*growing(), wildlife={"animal": "bison"})
    size, herd, bag = 400 * 1.06**20, summary["wildlife"], summary["advice"]["catch"]
    assert summary["verdict"]["level"] == "fit"
    assert summary["status"]["B"]["q50"] == pytest.approx(size, rel=0.07)
    assert not herd["msy_determined"]
    assert bag == int(bag)
    assert 0.6 * 0.1 * size < bag < 0.1 * size
    least = summary["status"]["B"]["q25"]
    assert herd["pbr"] == pytest.approx(least * herd["greatest_growth"]["q50"] / 4, rel=0.02)
    assert summary["track_record"] is None
    assert not summary["model"]["error"]


def test_the_share_seen_scales_the_herd():
    summary = assessed(*growing(), index={"Census": {"seen": 0.5}})
    assert summary["status"]["B"]["q50"] == pytest.approx(2 * 400 * 1.06**20, rel=0.07)


def test_a_herd_that_was_never_hunted_is_assessed():
    summary = assessed(*growing(share=0.0))
    assert summary["wildlife"]["trend"]["q50"] == pytest.approx(0.1, abs=0.02)
    assert summary["advice"]["catch"] > 0


def test_the_bag_leads_to_a_target():
    summary = assessed(*growing(), wildlife={"target": 900, "target_years": 4})
    (advised,) = (option for option in summary["options"] if option["name"] == "advice")
    assert advised["fan"][4]["B"]["q50"] == pytest.approx(900, rel=0.04)


def test_a_population_far_below_its_former_size_is_left_to_recover():
    counts = 5000 * 0.9 ** np.arange(len(YEARS))
    summary = assessed(counts, np.round(0.18 * counts), wildlife={"animal": "seal"})
    assert (summary["advice"]["rule"], summary["advice"]["catch"]) == ("depleted", 0)


def test_one_count_is_enough_and_weak_data_get_the_potential_removal():
    summary = assessed(np.where(YEARS == 2018, 1000, np.nan), np.full(len(YEARS), 30))
    assert summary["advice"] is None
    assert summary["stopgap"]["catch"] == int(summary["wildlife"]["pbr"]) > 0


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"index": {"Census": {"seen": 1.2}}}, "share that is seen"),
        ({"index": {"Census": {"seen": {"range": [0.5, 1.3]}}}}, "more than all"),
        ({"wildlife": {"first_breeding": 5, "adult_survival": 1}}, "cannot grow"),
        ({"wildlife": {"first_breeding": 5}}, "both first_breeding and adult_survival"),
        ({"priors": {"resilience": "low"}}, "learnt from fish"),
    ],
)
def test_impossible_settings_are_refused(settings, said):
    with pytest.raises(InputError, match=said):
        assessed(*growing(), **settings)


@pytest.mark.parametrize("counted", [True, False])
def test_a_bag_larger_than_the_population_is_refused(counted):
    counts, bags = growing()
    bags[7], counts[7] = 2 * counts[7], counts[7] if counted else np.nan
    with pytest.raises(InputError, match=r"2007.*larger than the population"):
        assessed(counts, bags)
