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
    agreement,
    contrast,
    effort,
    extrapolation,
    hindcast,
    index_end,
    learning,
    precision,
    residuals,
    retrospective,
)
from harvestfit.checks.alternatives import other_stocks, reweighted
from harvestfit.checks.peels import Peel, median_status, peels_of
from harvestfit.checks.refits import answer_of, shift, with_settings
from harvestfit.checks.residuals import runs_p
from harvestfit.checks.retrospective import mohns_rho
from harvestfit.checks.review import Review
from harvestfit.inference.sampling.convergence import Convergence
from harvestfit.settings.values import Prior

YEARS = np.arange(2001, 2021)
RISING, FALLING = np.geomspace(1, 3, 20), np.geomspace(3, 1, 20)


def stock_of(settings=None, **columns):
    table = pd.DataFrame({"year": YEARS[: len(columns["catch"])], **columns})
    return harvestfit.read_stock(table, settings={"sampler": {"ess": 400}, **(settings or {})})


def review_of(stock, peels=(), **fit):
    """A stand-in for a review, with only what the check under test reads."""
    return SimpleNamespace(
        fit=SimpleNamespace(stock=stock, **fit), peels=peels, worth_refitting=True
    )


def with_peels(fit, peels):
    return SimpleNamespace(fit=fit, peels=peels, worth_refitting=True)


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


@pytest.mark.parametrize(
    ("indices", "result"),
    [
        ({"survey": FALLING, "cpue": FALLING**2}, "pass"),
        ({"survey": FALLING, "cpue": RISING}, "fail"),
        ({"survey": FALLING, "survey_2": FALLING**2, "cpue": RISING}, "warn"),
        ({"survey": np.where(YEARS < 2008, FALLING, np.nan), "cpue": RISING}, "skipped"),
    ],
)
def test_opposed_indices_fail_unless_one_side_is_the_majority(indices, result):
    check = agreement.check(review_of(stock_of(catch=RISING, **indices)))
    assert check.result == result
    assert ("cpue" in check.reason.render("en")) == (result in ("warn", "fail"))


def test_an_index_that_strays_from_the_other_fails_the_runs_test():
    fit = harvestfit.fit(stock_of(catch=RISING, survey=FALLING, cpue=FALLING**0.2))
    check = residuals.check(Review(fit, fit.sampling))
    assert check.result == "warn"
    assert "on the same side of the model" in check.reason.render("en")


@pytest.mark.parametrize(("gap", "result"), [(2, "pass"), (3, "warn"), (8, "fail")])
def test_the_years_since_the_last_index_value_are_graded(gap, result):
    stock = stock_of(catch=RISING, survey=np.where(2020 - gap < YEARS, np.nan, FALLING))
    check = index_end.check(review_of(stock))
    assert (check.value, check.result) == (gap, result)


@pytest.mark.parametrize(
    ("zero_in", "others", "result"),
    [(2010, {}, "pass"), (2020, {}, "fail"), (2020, {"cpue": FALLING**0.5}, "warn")],
)
def test_only_closing_zeros_count_and_less_if_another_index_goes_on(zero_in, others, result):
    stock = stock_of(catch=RISING, survey=np.where(zero_in == YEARS, np.nan, FALLING), **others)
    zeros = {"survey": zero_in == YEARS}
    stock = replace(stock, indices=tuple(replace(i, zero=zeros.get(i.name)) for i in stock.indices))
    assert index_end.check(review_of(stock)).result == result


def test_each_peel_drops_a_year_with_an_index_value(monkeypatch):
    monkeypatch.setattr("harvestfit.checks.peels.refit", lambda *_, **__: None)
    survey = np.where((YEARS % 2 == 0) & (YEARS <= 2016), FALLING, np.nan)
    peels = peels_of(stock_of(catch=RISING, survey=survey))
    assert [peel.year for peel in peels] == [2015, 2013, 2011, 2009, 2007]


def test_no_peel_sees_the_last_year(short, peels):
    (survey,) = short.indices
    other = replace(
        short,
        catch=np.append(short.catch[:-1], 500.0),
        indices=(replace(survey, values=np.append(survey.values[:-1], 5.0)),),
    )
    assert [peel.status for peel in peels_of(other)] == [peel.status for peel in peels]
    assert [max(peel.status["B_Bmsy"]) for peel in peels[:3]] == [2007, 2006, 2005]


def test_mohns_rho():
    full = {2010: 100, 2011: 90, 2012: 80}
    assert mohns_rho(full, [{2010: 1, 2011: 99}, {2010: 120}]) == pytest.approx(0.15)
    assert mohns_rho(full | {2010: 0}, [{2011: 81}, {2010: 0}]) == pytest.approx(-0.1)


def test_short_peels_are_named_and_left_out(fit, peels):
    check = retrospective.check(with_peels(fit, peels))
    assert "2004 (too few index years) and 2003 (too few" in check.reason.render("en")
    full = (fit.posterior["B"] / fit.posterior["Bmsy"]).median(["chain", "draw"])
    gaps = [
        peel.status["B_Bmsy"][peel.year] / float(full.sel(year=peel.year)) - 1 for peel in peels[:3]
    ]
    assert check.value == pytest.approx(sum(gaps) / 3, abs=1e-5)


def test_with_no_converged_peel_the_check_is_skipped(fit, monkeypatch):
    unsettled = replace(fit, sampling=replace(fit.sampling, convergence=Convergence(50, 50, 1.2)))
    monkeypatch.setattr("harvestfit.checks.refits.fit_stock", lambda *_, **__: unsettled)
    check = retrospective.check(Review(fit, fit.sampling))
    assert (check.result, check.value) == ("skipped", None)
    assert "2007 (did not settle)" in check.reason.render("en")


@pytest.mark.parametrize(("bias", "result"), [(1.1, "pass"), (1.3, "warn"), (0.5, "fail")])
def test_a_retrospective_pattern_is_graded(fit, bias, result):
    full, factors = median_status(fit), {"B_Bmsy": bias, "F_Fmsy": 1 / bias}
    status = {name: {2007: factor * full[name][2007]} for name, factor in factors.items()}
    check = retrospective.check(with_peels(fit, [Peel(2007, None, status)]))
    assert check.result == result
    assert check.details["rho"] == pytest.approx({"B_Bmsy": bias - 1, "F_Fmsy": 1 / bias - 1})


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
    stock = stock_of({"index": index}, catch=RISING, cpue=FALLING, survey=10 * FALLING**0.5)
    others = {name: other for name, _, _, other in other_stocks(stock)}
    creeps = [others["creep_0.02"].settings.of_index(name).creep for name in index]
    assert creeps == pytest.approx([0.03, 0.0])
    assert [index.name for index in others["without_cpue"].indices] == ["survey"]
    assert others["fox"].settings.model.m == 1


def test_reweighted_draws_give_what_a_refit_under_the_moved_prior_does(short):
    stock = with_settings(short, "priors", r=Prior(median=0.4, log_sd=0.4))
    stock = with_settings(with_settings(stock, "sampler", ess=4000), "model", error=False)
    moved = with_settings(stock, "priors", r=Prior(median=0.4 * np.exp(-0.6), log_sd=0.4))
    main, refitted = harvestfit.fit(stock), harvestfit.fit(moved)
    slower = next(each for each in reweighted(main) if each.name == "r_low")
    assert np.median(slower.draws.dynamics.r) == pytest.approx(
        np.median(refitted.draws.dynamics.r), rel=0.06
    )
    support = refitted.sampling.log_evidence - main.sampling.log_evidence
    assert slower.log_support == pytest.approx(support, abs=0.2)


def test_a_shape_that_only_moves_bmsy_is_no_shift(fit):
    values = fit.draws.values
    same_yield = np.e / 4 * values["r"]  # MSY is rK/4 when logistic, and rK/e under Fox.
    fox = replace(fit.draws, values=values | {"shape": values["shape"] / 2, "r": same_yield})
    one, other = answer_of(fit.draws), answer_of(fox)
    assert other["B_Bmsy"]["q50"] / one["B_Bmsy"]["q50"] == pytest.approx(np.e / 2)
    assert shift(one, other) == pytest.approx(1)


@pytest.mark.parametrize(("ratio", "result"), [(0.95, "pass"), (1.05, "warn"), (1.55, "fail")])
def test_extrapolation_is_msy_over_the_largest_catch(short, ratio, result):
    estimates = {"MSY": 90 * ratio * lognormal(0.5)}
    check = extrapolation.check(review_of(short, estimates=lambda: estimates))
    assert (check.value, check.result) == (pytest.approx(ratio), result)


def precision_of(stock, msy, b_bmsy, median=1.0):
    spreads = {"MSY": msy, "B_Bmsy": b_bmsy, "F_Fmsy": 3}
    draws = {name: lognormal(np.log(spread) / 3.92) for name, spread in spreads.items()}
    draws["B_Bmsy"] *= median
    return precision.check(review_of(stock, estimates=lambda: draws))


@pytest.mark.parametrize(
    ("msy", "b_bmsy", "result"),
    [(2, 2, "pass"), (1.5, 8, "warn"), (8, 1.5, "warn"), (5, 9, "fail")],
)
def test_precision_is_the_geometric_mean_of_two_spreads(short, msy, b_bmsy, result):
    check = precision_of(short, msy, b_bmsy)
    assert (check.value, check.result) == (pytest.approx(np.sqrt(msy * b_bmsy), rel=0.01), result)


def test_doubt_about_how_far_a_stock_has_collapsed_is_no_lack_of_precision(short):
    assert precision_of(short, 2, 30, median=0.02).result == "pass"


@pytest.mark.parametrize(("share", "result"), [(0.5, "pass"), (0.8, "warn"), (1.0, "fail")])
def test_learning_is_the_share_of_the_guess_that_is_left(fit, monkeypatch, share, result):
    guessed = []
    monkeypatch.setattr(learning, "refit", lambda stock, near: guessed.append(stock) or fit)
    review = review_of(with_settings(fit.stock, "priors", resilience="low"))
    review.answer = guess = answer_of(fit.draws)
    review.answer["MSY"] = {level: value**share for level, value in guess["MSY"].items()}
    check = learning.check(review)
    assert (check.value, check.result) == (pytest.approx(share), result)
    assert (guessed[0].indices, guessed[0].settings.priors.resilience) == ((), None)
