"""The population series and the least-squares fits, against Lewis's anchovy and awkward series."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import least_squares
from scipy.stats import f

import harvestfit
from benchmarks.baseline import european_tables
from harvestfit import theory
from harvestfit.inference.simple.least_squares import fit_catch_driven, fit_curve
from harvestfit.inference.simple.least_squares_fits import fit_by_least_squares
from harvestfit.inference.simple.population import Population, population_of


@pytest.fixture(scope="module")
def anchovy(root):
    return harvestfit.read_stock(root / "data/anchovy.csv")


@pytest.fixture(scope="module")
def raw(anchovy):
    return fit_by_least_squares(anchovy, population_of(anchovy))


def series(values, catchability=1.0):
    values = np.asarray(values, dtype=float)
    return Population("index", 2000 + np.arange(len(values)), values, catchability)


def logistic(first, r, K, t):
    return K / (1 + (K / first - 1) * np.exp(-r * t))


def assert_fit(solution, rss, **expected):
    assert solution.rss == approx(rss, rel=1e-6)
    for name, (value, se) in expected.items():
        assert solution.estimates[name].value == approx(value, rel=1e-4), name
        assert se is None or solution.estimates[name].se == approx(se, rel=1e-2), name


def assert_undetermined(solution, name, side):
    summary = solution.summary()
    assert (summary[name]["value"], summary[name]["se"]) == (None, None)
    assert name in summary["undetermined"]
    assert summary["undetermined_sides"][name] == side


def test_the_population_is_catch_over_catchability_and_effort(anchovy):
    expected = [78.4613, 78.7241, 101.6477, 99.7499, 72.1032, 85.5265, 84.0512, 136.0447]
    expected += [184.0813, 206.1649, 190.0641, 227.3738, 392.0761, 178.6991, 262.4440]
    assert population_of(anchovy).values == approx(expected, abs=5e-5)


def test_the_population_comes_from_the_stated_index_else_cpue_else_the_longest():
    table = pd.DataFrame(
        {
            "year": range(2000, 2007),
            "catch": [5, 6, 0, 8, 9, 7, 6],
            "effort": [1, 2, 0, 4, 5, 5, 4],
            "survey": [9, None, 7, None, 5, None, 4],
            "biomass": [9, 8, 7, 6, 5, 4, 4],
        }
    )

    def chosen(frame, **settings):
        return population_of(harvestfit.read_stock(frame, settings))

    assert chosen(table).values == approx([5, 3, np.nan, 2, 1.8, 1.4, 1.5], nan_ok=True)
    assert chosen(table.drop(columns="effort")).index == "biomass"
    stated = chosen(table, index={"survey": {"catchability": 0.5}})
    assert stated.values[stated.seen] == approx([18, 14, 10, 8])
    assert not stated.long_enough


def test_the_anchovy_curve(raw):
    values = {"P0": (52.2221, 26.31), "K": (391.836, 290.7), "r": (0.200460, 0.1353)}
    assert_fit(raw.curve, 35909.707, MSY=(19.6369, 5.06), **values)
    assert raw.curve.fitted[[6, 12, 14]] == approx([132.675, 246.948, 281.304], rel=1e-4)


def test_the_anchovy_k_has_no_upper_limit(raw):
    assert raw.curve.estimates["K"].interval == (approx(216.95, rel=1e-4), None)
    assert raw.curve.summary()["undetermined_sides"]["K"] == "upper"


def test_the_anchovy_curve_without_1971(anchovy):
    population = population_of(anchovy)
    gap = replace(population, cpue=np.where(population.years == 1971, np.nan, population.cpue))
    values = {"P0": 61.4769, "K": 368.147, "r": 0.163187, "MSY": 15.0192}
    assert_fit(fit_curve(gap, False), 10328.49, **{k: (v, None) for k, v in values.items()})


def test_with_log_residuals_the_anchovy_k_and_msy_are_undetermined(anchovy):
    curve = fit_curve(population_of(anchovy), log_residuals=True)
    assert_fit(curve, 0.918945, P0=(67.3296, None), r=(0.103098, None))
    assert_undetermined(curve, "K", "upper")
    assert_undetermined(curve, "MSY", "upper")


def test_the_anchovy_catch_driven_fit_at_the_stated_catchability(raw):
    values = {"P0": (47.3185, 24.26), "K": (408.182, 236.5), "r": (0.288505, 0.1445)}
    assert_fit(raw.catch_driven, 36495.485, MSY=(29.4406, 6.00), **values)
    assert raw.catch_driven_summary()["q"]["value"] == 2e-7


def test_the_anchovy_cannot_determine_q(raw):
    assert_fit(raw.free_q, 35909.707, r=(0.20046, None))
    assert_undetermined(raw.free_q, "q", "lower")
    for name in ("P0", "K", "MSY"):
        assert_undetermined(raw.free_q, name, "upper")


def test_lewis_projections_from_the_fitted_curve(raw):
    first, r, K = (raw.curve.estimates[name].value for name in ("P0", "r", "K"))
    times = theory.extinction_time(r, K, first, np.array([r * K / 2, r * K / 4]))
    assert times == approx([1.5222, 3.6259], rel=1e-4)
    assert theory.max_safe_quota(r, K, first) == approx(9.0733, rel=1e-4)
    stock = theory.effort_stock(r, K, first, r / 2, np.array([10, 50, 100]))
    assert stock == approx([97.474, 192.392, 195.894], rel=1e-4)


def test_each_limit_is_where_the_profile_meets_the_f_cutoff():
    t = np.arange(25)
    values = logistic(20, 0.3, 200, t) + np.random.default_rng(0).normal(0, 6, len(t))
    curve = fit_curve(series(values), False)
    held = {
        "P0": (lambda at, r, K: (at, r, K), [0.3, 200]),
        "r": (lambda at, first, K: (first, at, K), [20, 200]),
        "K": (lambda at, first, r: (first, r, at), [20, 0.3]),
        "MSY": (lambda at, first, r: (first, r, 4 * at / r), [20, 0.3]),
    }

    def residuals(free, parameters, at):
        return logistic(*parameters(at, *free), t) - values

    for name, (parameters, start) in held.items():
        low, high = curve.estimates[name].interval
        assert low < curve.estimates[name].value < high
        for limit in (low, high):
            rss = 2 * least_squares(residuals, start, args=(parameters, limit)).cost
            assert rss == approx(curve.rss * (1 + f.ppf(0.95, 1, 22) / 22), rel=1e-5)


@pytest.mark.parametrize("log_residuals", [False, True])
def test_exact_data_give_back_the_truth_through_gaps_and_closed_years(log_residuals):
    catch = np.array([0, 40, 90, 140, 180, 180, 150, 120, 60, 0, 0, 30, 50, 70, 80.0])
    stock = [900, *(theory.quota_schedule_stock(0.5, 1000, 900, catch[:t]) for t in range(1, 15))]
    index = 0.003 * np.array(stock)
    index[[0, 1, 7, 14]] = np.nan
    fit = fit_catch_driven(series(index, None), catch, log_residuals, free_q=True)
    truth = {"P0": 900, "r": 0.5, "K": 1000, "MSY": 125, "q": 0.003}
    assert {name: e.value for name, e in fit.estimates.items()} == approx(truth, rel=1e-5)
    assert fit.fitted == approx(0.003 * np.array(stock), rel=1e-5)
    assert [e.se for e in fit.estimates.values()] == [None] * 5


def test_the_curve_starts_in_the_first_year_with_a_value():
    curve = fit_curve(series([np.nan] * 3 + [*logistic(20, 0.4, 200, np.arange(12))]), False)
    assert (curve.first_year, curve.estimates["P0"].value) == (2003, approx(20))
    assert np.isnan(curve.fitted[:3]).all()


@pytest.mark.parametrize("log_residuals", [False, True])
@pytest.mark.parametrize(
    "values",
    [
        10 * np.exp(0.2 * np.arange(12)),
        10 * np.exp(0.2 * np.arange(12) + 0.004 * np.arange(12) ** 2),
        np.full(20, 5.0),
    ],
    ids=["exponential", "faster", "flat"],
)
def test_a_k_that_the_data_do_not_bound_is_undetermined(values, log_residuals):
    K = fit_curve(series(values), log_residuals).estimates["K"]
    assert (K.value, K.se, K.interval[1]) == (None, None, None)


def assert_no_false_precision(fit, largest):
    for name, e in fit.estimates.items():
        low, high = e.interval
        assert (low or 0) < largest, name
        if e.value is None:
            assert e.se is None and name in fit.summary()["undetermined"]
        else:
            assert e.open_side != "both", name
            assert 1.001 * (low or 0) < e.value < (high or largest) / 1.001, name
            assert e.se is None or e.se > 1e-3 * e.value, name


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize(
    ("name", "log_residuals"),
    [("cod-kat", True), ("sol-nsea", True), ("had-7b-k", False), ("mgw-78", False)],
)
def test_a_path_near_a_tipping_point_gives_no_false_precision(name, log_residuals):
    stock = harvestfit.read_stock(european_tables()[name][0])
    fit = fit_catch_driven(population_of(stock), stock.removals, log_residuals, free_q=True)
    assert_no_false_precision(fit, 1000 * stock.removals.max())


@pytest.mark.parametrize("seed", range(6))
def test_short_noisy_series_give_no_false_precision(seed):
    rng = np.random.default_rng(seed)
    index, catch = rng.lognormal(0, 0.2, 5 + seed), rng.lognormal(0, 0.5, 5 + seed)
    population, log = series(index, None), seed % 2 == 1
    for fit in fit_curve(population, log), fit_catch_driven(population, catch, log, free_q=True):
        assert_no_false_precision(fit, 1e4)


@pytest.mark.parametrize("factor", [1e-20, 1e20])
def test_least_squares_are_free_of_the_unit(anchovy, raw, factor):
    population = population_of(anchovy)
    scaled = replace(population, cpue=population.cpue * factor)
    fit = fit_catch_driven(scaled, anchovy.catch * factor, False, free_q=False)
    for name, e in raw.catch_driven.estimates.items():
        unit = 1 if name == "r" else factor
        assert fit.estimates[name].value / unit == approx(e.value, rel=1e-6)
        assert fit.estimates[name].interval[0] / unit == approx(e.interval[0], rel=1e-5)


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize("name", ["ane-bisc", "TRACHMED_IS"])
def test_a_near_singular_fit_does_not_depend_on_what_memory_held(name):
    stock, summaries = harvestfit.read_stock(european_tables()[name][0]), []
    for junk in (0.0, 1e3, 1e6):
        [np.full(size, junk) for size in range(8, 300) for _ in range(8)]
        fit = fit_catch_driven(population_of(stock), stock.removals, False, free_q=True)
        summaries.append(fit.summary())
    assert summaries[0] == summaries[1] == summaries[2]
