"""The index against R, statsmodels and simulated truth, and the traps of fitting it."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import harvestfit
from benchmarks.fleets import TERMS, fleet
from harvestfit.errors import InputError, Question
from harvestfit.records.alone import standardised_alone


def working_of(records, **settings):
    return standardised_alone(records, TERMS | settings)[1].working


def year_of(records):
    return records["date"].str[:4].astype(int)


def slope(index):
    return np.polyfit(np.arange(len(index)), np.log(index), 1)[0]


SQUARES = {"latitude": "lat", "longitude": "lon", "degrees": 5}
RATES = {"catch": "cpue", "effort": False, "area": "cell"}


@pytest.mark.parametrize(
    ("file", "settings"),
    [
        ("dogfish/factors.csv", RATES | {"factors": ["depth_bin"]}),
        ("yellowfin/factors.csv", RATES | {"factors": ["month"]}),
        ("yellowfin/records.csv", {"area": SQUARES, "factors": ["month"]}),
    ],
)
def test_each_year_is_within_a_thousandth_of_r(shared, file, settings):
    path = shared / "stocks/records" / file
    ours, theirs = (
        harvestfit.standardise(path, settings),
        pd.read_csv(path.parent / "reference.csv"),
    )
    assert list(ours) == ["year", "index", "se", "nominal", "records"]
    assert ours["year"].tolist() == theirs["year"].tolist()
    np.testing.assert_allclose(ours["index"], theirs["standardised"], rtol=1e-3)
    np.testing.assert_allclose(ours["nominal"], theirs["nominal"], rtol=1e-4)


@pytest.mark.parametrize("family", ["delta-gamma", "tweedie"])
def test_the_other_families_agree_with_statsmodels(logbook, family):
    sm = pytest.importorskip("statsmodels.api")
    ours = working_of(logbook, family=family, area=None, factors=[], smooth=[])
    table = logbook.assign(year=year_of(logbook), caught=1.0 * (logbook["kg"] > 0))
    table = table[table.groupby("boat")["kg"].transform("max") > 0]
    caught = table[table["kg"] > 0]
    grid = pd.DataFrame({"year": range(2000, 2012), "boat": caught["boat"].mode()[0]})

    def predicted(response, data, family, **more):
        model = sm.GLM.from_formula(f"{response} ~ C(year) + boat", data, family=family, **more)
        return model.fit().predict(grid)

    if family == "tweedie":
        tweedie = sm.families.Tweedie(var_power=ours.power)
        theirs = predicted("kg", table, tweedie, offset=np.log(table["hours"]))
    else:
        theirs = predicted("I(kg / hours)", caught, sm.families.Gamma(sm.families.links.Log()))
        theirs *= predicted("caught", table, sm.families.Binomial())
    np.testing.assert_allclose([y.index for y in ours.years], theirs / theirs.mean(), rtol=2e-3)


@pytest.mark.parametrize("power", [1.25, 1.7])
def test_tweedies_power_is_estimated(power):
    rng = np.random.default_rng(0)
    year, hours = rng.integers(8, size=4000), rng.uniform(1, 3, 4000)
    mean = hours * np.exp(-0.1 * year)
    schools = rng.poisson(mean ** (2 - power) / (2 * (2 - power)))
    kg = rng.gamma(schools * (2 - power) / (power - 1), 2 * (power - 1) * mean ** (power - 1))
    records = pd.DataFrame({"year": 2000 + year, "hours": hours, "kg": kg})
    found = standardised_alone(records, {"family": "tweedie"})[1].working
    assert found.power == pytest.approx(power, abs=0.03)  # Its standard error is under 0.01.


def test_the_decline_that_nominal_rates_hide_is_found_and_the_intervals_hold():
    shares, nominal, held = [], [], []
    for seed in range(12):
        truth = fleet(seed, records=3000)
        found = harvestfit.standardise(truth.records, TERMS)
        shares.append(slope(found["index"]) / slope(truth.index))
        nominal.append(slope(found["nominal"]) / slope(truth.index))
        held.append(np.mean(np.abs(np.log(found["index"] / truth.index)) < 1.645 * found["se"]))
    assert np.median(nominal) < 0.5
    assert np.mean(shares) == pytest.approx(1, abs=3 * np.std(shares, ddof=1) / np.sqrt(12))
    assert np.mean(held) == pytest.approx(0.9, abs=3 * np.std(held, ddof=1) / np.sqrt(12))


def test_copies_of_a_vessels_records_do_not_shrink_the_errors(logbook, clean_index):
    copied = harvestfit.standardise(pd.concat([logbook] * 5), TERMS)
    # Errors of independent records would shrink to 0.45.
    assert np.median(copied["se"] / clean_index["se"]) == pytest.approx(1, abs=0.1)


def test_the_only_vessel_of_a_year_does_not_make_it_certain(logbook, clean_index):
    of_2005 = logbook[year_of(logbook) == 2005]
    others = of_2005.index[of_2005["boat"] != of_2005["boat"].mode()[0]]
    found = harvestfit.standardise(logbook.drop(others), TERMS)
    assert found["se"][5] > 1.5 * clean_index["se"][5]


def test_the_trend_is_in_doubt_only_where_vessels_come_and_go(logbook):
    steady = logbook.assign(boat=np.arange(len(logbook)) % 8)
    assert working_of(logbook).trend_se[0] > 2 * working_of(steady).trend_se[0]


@pytest.mark.parametrize("family", ["delta-lognormal", "delta-gamma", "tweedie"])
def test_units_and_the_order_of_rows_change_nothing(logbook, family):
    other = logbook.assign(hours=logbook["hours"] * 3600, kg=logbook["kg"] / 1000)[::-1]
    first, second = (
        harvestfit.standardise(r, TERMS | {"family": family}) for r in (logbook, other)
    )
    pd.testing.assert_frame_equal(first, second, rtol=1e-4)


def test_numbers_that_name_vessels_and_areas_are_categories(logbook, clean_index):
    coded = logbook.assign(boat=logbook["boat"].str[-3:].astype(int) ** 3, zone=-logbook["zone"])
    pd.testing.assert_frame_equal(harvestfit.standardise(coded, TERMS), clean_index, rtol=1e-4)


def test_years_of_only_zeros_of_no_zeros_and_of_no_records(logbook):
    year = year_of(logbook)
    logbook.loc[year == 2003, "kg"] = 0
    logbook = logbook[((year != 2005) | (logbook["kg"] > 0)) & (year != 2008)]
    found = harvestfit.standardise(logbook, TERMS)
    notes, by_year = " ".join(found.attrs["notes"]), found.set_index("year")
    assert by_year["index"][2003] == 0 and np.isnan(by_year["se"][2003])
    assert 0.03 < by_year["se"][2005] < 0.3 and 2008 not in by_year.index
    assert found["index"].mean() == pytest.approx(1)
    assert "Nothing was caught in 2003" in notes and "No record of 2005 is a zero" in notes


def test_fleets_that_never_overlap_split_the_index(logbook):
    is_new = year_of(logbook) >= 2006
    logbook.loc[is_new, "boat"] += " II"
    with pytest.warns(UserWarning, match='Nothing links 2000–2005 and 2006–2011: "boat"'):
        found = harvestfit.standardise(logbook, TERMS)
    assert found["part"].tolist() == [1] * 6 + [2] * 6
    alone = harvestfit.standardise(logbook[is_new], TERMS)
    np.testing.assert_allclose(found[["index", "se"]][6:], alone[["index", "se"]], rtol=1e-4)


def test_a_year_fished_by_vessels_of_its_own_is_left_out(logbook):
    logbook.loc[year_of(logbook) == 2004, "boat"] += " II"
    found = working_of(logbook)
    assert 2004 not in [each.year for each in found.years]
    assert found.dropped["lone_year"] == np.sum(year_of(logbook) == 2004)


@pytest.mark.parametrize("key", ["factors", "smooth"])
def test_a_term_that_is_confounded_with_the_year_is_asked_about(logbook, key):
    logbook["sst"] = np.sin(year_of(logbook))
    with pytest.raises(Question, match='"sst" changes only with the year') as asked:
        working_of(logbook, **{key: ["sst"]})
    assert asked.value.choices[0].settings == {"records": {"logbook": {key: []}}}


def test_a_column_with_a_level_for_every_row_is_refused(logbook):
    with pytest.raises(InputError, match='"trip" has 1,500 different values'):
        working_of(logbook.assign(trip=range(1500)), factors=["trip"])


def test_lognormal_refuses_zeros_and_is_the_default_without_them(logbook):
    with pytest.raises(InputError, match="delta-lognormal"):
        working_of(logbook, family="lognormal")
    assert working_of(logbook[logbook["kg"] > 0]).family == "lognormal"


def test_a_vessel_with_no_zeros_does_not_hide_a_fall_in_the_chance_of_a_catch():
    rng = np.random.default_rng(0)
    year, boat = rng.integers(10, size=6000), rng.integers(6, size=6000)
    caught = (boat == 0) | (rng.random(6000) < expit(1 - 0.3 * year))
    records = pd.DataFrame({"year": 2000 + year, "boat": boat, "hours": 1, "kg": 1.0 * caught})
    found = harvestfit.standardise(records, {"vessel": "boat"})
    assert found["index"][9] / found["index"][0] < 0.5  # The truth is 0.21.


def two_grounds(fall):
    """Return records of a steady ground that is fished hard, and three whose stock falls."""
    rng = np.random.default_rng(2)
    year, zone = rng.integers(12, size=5000), rng.choice(4, 5000, p=[0.7, 0.1, 0.1, 0.1])
    kg = np.exp(-fall * year * (zone > 0) + rng.normal(0, 0.3, 5000))
    return pd.DataFrame({"year": 2000 + year, "zone": zone, "hours": 1, "kg": kg})


def test_trends_by_area_are_tested_for_fitted_and_weighed():
    def fitted(records, **settings):
        return standardised_alone(records, {"area": "zone"} | settings)[1].working

    records, fall = two_grounds(0.1), np.exp(-0.1 * np.arange(12))
    assert fitted(records).area_trends_p < 1e-6 < 0.01 < fitted(two_grounds(0)).area_trends_p
    for weights, truth in ({}, 1 + 3 * fall), ({"0": 9, "1": 1, "2": 1, "3": 1}, 9 + 3 * fall):
        years = fitted(records, area_trends=True, area_weights=weights).years
        errors = np.log([y.index for y in years] / (truth / truth.mean())) / [y.se for y in years]
        assert np.abs(errors).max() < 3.5


def test_an_unfished_year_of_an_area_is_filled_counted_and_less_certain():
    records = two_grounds(0.1)
    gap = (records["year"] == 2011) & (records["zone"] == 1)
    settings = {"area": "zone", "area_trends": True}
    whole, filled = (standardised_alone(r, settings)[1].working for r in (records, records[~gap]))
    assert (whole.filled, filled.filled) == (0, 1)
    assert filled.years[-1].se > 1.3 * whole.years[-1].se
    assert abs(np.log(filled.years[-1].index / whole.years[-1].index)) < 3 * filled.years[-1].se


def test_a_curve_takes_up_a_drift_in_depth_and_its_influence_shows_it():
    rng = np.random.default_rng(3)
    year = rng.integers(10, size=4000)
    depth = rng.normal(100 + 10 * year, 40)
    effect = -(((depth - 200) / 120) ** 2)
    kg = np.exp(effect + rng.normal(0, 0.2, 4000))
    records = pd.DataFrame({"year": 2000 + year, "depth": depth, "hours": 1, "kg": kg})
    found = standardised_alone(records, {"smooth": ["depth"]})[1].working
    assert all(abs(np.log(each.index)) < 3.5 * each.se for each in found.years)
    planted = np.exp(pd.Series(effect - effect.mean()).groupby(year).mean())
    np.testing.assert_allclose(found.terms[0].influence, planted, rtol=0.04)
