"""Single checks, each on data made to pass it and data made to trip it."""

import itertools
from dataclasses import replace
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.checks import (
    contrast,
    effort,
    extrapolation,
    hindcast,
    learning,
    precision,
    residuals,
    retrospective,
)
from harvestfit.checks.peels import Peel, median_status, peels_of
from harvestfit.checks.residuals import runs_p
from harvestfit.checks.retrospective import mohns_rho
from harvestfit.checks.review import Review
from harvestfit.checks.sensitivity import alternatives

YEARS = np.arange(2001, 2021)
RISING, FALLING = np.geomspace(1, 3, 20), np.geomspace(3, 1, 20)


def stock_of(settings=None, **columns):
    table = pd.DataFrame({"year": YEARS[: len(columns["catch"])], **columns})
    return harvestfit.read_stock(table, settings={"sampler": {"ess": 400}, **(settings or {})})


def review_of(stock, peels=(), **fit):
    """A stand-in for a review, with only what the check under test reads."""
    return SimpleNamespace(fit=SimpleNamespace(stock=stock, **fit), peels=peels, converged=True)


def with_peels(fit, peels):
    return SimpleNamespace(fit=fit, peels=peels, converged=True)


def lognormal(log_sd):
    """Evenly spread draws with a median of 1."""
    return np.exp([NormalDist(0, log_sd).inv_cdf(p) for p in np.arange(0.5, 4000) / 4000])


@pytest.fixture(scope="module")
def short():
    """Eight years, so that the two oldest peels have too few."""
    catch = [20, 40, 70, 90, 80, 50, 30, 30.0]
    return stock_of(catch=catch, survey=[1.0, 0.95, 0.85, 0.6, 0.5, 0.42, 0.5, 0.6])


@pytest.fixture(scope="module")
def fit(short):
    return harvestfit.fit(short)


@pytest.fixture(scope="module")
def peels(short):
    return peels_of(short)


@pytest.mark.parametrize(
    ("catch", "survey", "result"),
    [
        (RISING, FALLING, "pass"),
        (FALLING, RISING, "pass"),
        (RISING, FALLING**0.35, "warn"),
        (RISING, RISING, "fail"),
    ],
)
def test_contrast_needs_the_index_to_answer_the_catch(catch, survey, result):
    assert contrast.check(review_of(stock_of(catch=catch, survey=survey))).result == result


def test_stated_creep_is_taken_out_before_looking_for_contrast():
    settings = {"index": {"survey": {"creep": 0.05}}}
    assert contrast.check(review_of(stock_of(settings, catch=RISING, survey=1.0))).result == "pass"


@pytest.mark.parametrize(("rate", "result"), [(1.0, "warn"), (FALLING, "pass")])
def test_a_shrinking_season_is_suspect_only_while_cpue_holds(rate, result):
    days = 100 * FALLING
    assert (
        effort.check(review_of(stock_of(catch=rate * days, boats=10, days=days))).result == result
    )


def test_the_runs_test_counts_every_order():
    orders = [np.isin(range(9), above) for above in itertools.combinations(range(9), 4)]
    runs = np.array([np.count_nonzero(np.diff(order)) for order in orders])
    assert [runs_p(order) for order in orders] == pytest.approx([np.mean(runs <= n) for n in runs])


def test_indices_that_move_apart_are_named():
    fit = harvestfit.fit(stock_of(catch=RISING, survey=FALLING, cpue=RISING))
    check = residuals.check(Review(fit, fit.sampling))
    assert check.result == "warn"
    assert sorted(check.details["conflicts"][0]) == ["cpue", "survey"]
    assert check.value < 0.05


def test_no_peel_sees_the_last_year(short, peels):
    (survey,) = short.indices
    other = replace(
        short,
        catch=np.append(short.catch[:-1], 500.0),
        indices=(replace(survey, values=np.append(survey.values[:-1], 5.0)),),
    )
    assert [peel.b_bmsy for peel in peels_of(other)] == [peel.b_bmsy for peel in peels]
    assert [max(peel.b_bmsy) for peel in peels[:3]] == [2007, 2006, 2005]


def test_mohns_rho():
    full = {2010: 100, 2011: 90, 2012: 80}
    assert mohns_rho(full, [{2010: 1, 2011: 99}, {2010: 120}]) == pytest.approx(0.15)


def test_short_peels_are_named_and_left_out(fit, peels):
    check = retrospective.check(with_peels(fit, peels))
    assert "2004 (too few index years) and 2003 (too few" in check.reason.render("en")
    full = (fit.posterior["B"] / fit.posterior["Bmsy"]).median(["chain", "draw"])
    gaps = [peel.b_bmsy[peel.year] / float(full.sel(year=peel.year)) - 1 for peel in peels[:3]]
    assert check.value == pytest.approx(sum(gaps) / 3, abs=1e-5)


def test_with_no_converged_peel_the_check_is_skipped(fit, monkeypatch):
    unsettled = replace(fit, sampling=replace(fit.sampling, converged=False))
    monkeypatch.setattr("harvestfit.checks.peels.fit_stock", lambda *_, **__: unsettled)
    check = retrospective.check(Review(fit, fit.sampling))
    assert (check.result, check.value) == ("skipped", None)
    assert "2007 (did not settle)" in check.reason.render("en")


@pytest.mark.parametrize(("bias", "result"), [(1.1, "pass"), (1.3, "warn"), (0.5, "fail")])
def test_a_retrospective_pattern_is_graded(fit, bias, result):
    biased = Peel(2007, None, {2007: bias * median_status(fit)[2007]}, {})
    assert retrospective.check(with_peels(fit, [biased])).result == result


@pytest.mark.parametrize(("error", "result"), [(0.5, "pass"), (2.0, "warn")])
def test_mase_is_the_error_over_that_of_the_last_value(error, result):
    step = np.log(RISING[1] / RISING[0])
    made = [
        Peel(year - 1, None, {}, {"survey": np.log(value) + error * step})
        for year, value in zip(YEARS[-5:], RISING[-5:], strict=True)
    ]
    check = hindcast.check(review_of(stock_of(catch=RISING, survey=RISING), made))
    assert (check.value, check.result) == (pytest.approx(error), result)


def test_alternatives_add_to_stated_creep_and_spare_an_absolute_survey():
    index = {"cpue": {"creep": 0.01}, "survey": {"q": {"median": 1.0, "log_sd": 0.2}}}
    stock = stock_of({"index": index}, catch=RISING, cpue=FALLING, survey=10 * FALLING)
    others = {each.name: each.stock for each in alternatives(stock)}
    creeps = [others["creep_0.02"].settings.of_index(name).creep for name in index]
    assert creeps == pytest.approx([0.03, 0.0])
    assert [index.name for index in others["without_cpue"].indices] == ["survey"]
    assert others["fox"].settings.model.m == 1


@pytest.mark.parametrize(("ratio", "result"), [(0.95, "pass"), (1.05, "warn"), (1.55, "fail")])
def test_extrapolation_is_msy_over_the_largest_catch(short, ratio, result):
    draws = SimpleNamespace(dynamics=SimpleNamespace(msy=90 * ratio * lognormal(0.5)))
    check = extrapolation.check(review_of(short, draws=draws))
    assert (check.value, check.result) == (pytest.approx(ratio), result)


@pytest.mark.parametrize(
    ("spreads", "result"),
    [
        ((7, 14, 14), "pass"),
        ((9, 2, 2), "warn"),
        ((2, 16, 2), "warn"),
        ((2, 2, 16), "warn"),
        ((26, 2, 2), "fail"),
        ((9, 2, 52), "fail"),
    ],
)
def test_the_loosest_estimate_sets_the_precision(short, spreads, result):
    spreads = dict(zip(["MSY", "B_Bmsy", "F_Fmsy"], spreads, strict=True))
    draws = {name: lognormal(np.log(spread) / 3.92) for name, spread in spreads.items()}
    check = precision.check(review_of(short, estimates=lambda: draws, stock=fit.stock))
    assert (check.details, check.result) == (pytest.approx(spreads, rel=0.01), result)


@pytest.mark.parametrize(("share", "result"), [(0.2, "pass"), (0.3, "warn"), (0.45, "fail")])
def test_learning_is_the_share_of_prior_variance_left(fit, share, result):
    """The priors on log r and log K each have a variance of 1, so that of log MSY is 2."""
    draws = {"r": lognormal(1), "K": lognormal(1), "MSY": lognormal(np.sqrt(2 * share))}
    check = learning.check(
        Review(SimpleNamespace(estimates=lambda: draws, stock=fit.stock), fit.sampling)
    )
    assert (check.value, check.result) == (pytest.approx(share, rel=0.01), result)
