"""Single checks, each on data made to pass it and data made to trip it."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.checks import data, retrospective
from harvestfit.checks.residuals import residuals, runs_p
from harvestfit.checks.retrospective import Peel, hindcast, mohns_rho, peels_of
from harvestfit.checks.sensitivity import scenarios

YEARS = np.arange(2001, 2021)
RISING, FALLING = np.geomspace(1, 3, 20), np.geomspace(3, 1, 20)


def stock_of(settings=None, **columns):
    table = pd.DataFrame({"year": YEARS[: len(columns["catch"])], **columns})
    return harvestfit.read_stock(table, settings={"sampler": {"ess": 400}, **(settings or {})})


@pytest.fixture(scope="module")
def short():
    """Eight years, so that the two oldest peels have too few."""
    catch = [20, 40, 70, 90, 80, 50, 30, 30.0]
    return stock_of(catch=catch, survey=[1.0, 0.95, 0.85, 0.6, 0.5, 0.42, 0.5, 0.6])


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
    assert data.contrast(stock_of(catch=catch, survey=survey)).result == result


def test_stated_creep_is_taken_out_before_looking_for_contrast():
    settings = {"index": {"survey": {"creep": 0.05}}}
    assert data.contrast(stock_of(settings, catch=RISING, survey=1.0)).result == "pass"


@pytest.mark.parametrize(("rate", "result"), [(1.0, "warn"), (FALLING, "pass")])
def test_a_shrinking_season_is_suspect_only_while_cpue_holds(rate, result):
    days = 100 * FALLING
    assert data.effort(stock_of(catch=rate * days, boats=10, days=days)).result == result


def test_the_runs_test_counts_every_order():
    orders = [np.isin(range(9), above) for above in itertools.combinations(range(9), 4)]
    runs = np.array([np.count_nonzero(np.diff(order)) for order in orders])
    assert [runs_p(order) for order in orders] == pytest.approx([np.mean(runs <= n) for n in runs])


def test_indices_that_move_apart_are_named():
    fit = harvestfit.fit(stock_of(catch=RISING, survey=FALLING, cpue=RISING))
    check = residuals(fit)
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


def test_short_peels_are_named_and_left_out(short, peels):
    fit = harvestfit.fit(short)
    check = retrospective.retrospective(fit, peels)
    assert "2004 (too few index years) and 2003 (too few" in check.reason.render("en")
    usable = [peel.b_bmsy for peel in peels[:3]]
    assert check.value == mohns_rho(retrospective.median_status(fit), usable)


def test_with_no_converged_peel_the_check_is_skipped(short, monkeypatch):
    fit = harvestfit.fit(short)
    unsettled = replace(fit, sampling=replace(fit.sampling, converged=False))
    monkeypatch.setattr(retrospective, "fit_stock", lambda *_, **__: unsettled)
    check = retrospective.retrospective(fit, peels_of(short))
    assert (check.result, check.value) == ("skipped", None)
    assert "2007 (did not settle)" in check.reason.render("en")


@pytest.mark.parametrize(("bias", "result"), [(1.1, "pass"), (1.3, "warn"), (0.5, "fail")])
def test_a_retrospective_pattern_is_graded(short, bias, result):
    fit = harvestfit.fit(short)
    biased = Peel(2007, None, {2007: bias * retrospective.median_status(fit)[2007]}, {})
    assert retrospective.retrospective(fit, [biased]).result == result


@pytest.mark.parametrize(("error", "result"), [(0.5, "pass"), (2.0, "warn")])
def test_mase_is_the_error_over_that_of_the_last_value(error, result):
    step = np.log(RISING[1] / RISING[0])
    made = [
        Peel(year - 1, None, {}, {"survey": np.log(value) + error * step})
        for year, value in zip(YEARS[-5:], RISING[-5:], strict=True)
    ]
    check = hindcast(stock_of(catch=RISING, survey=RISING), made)
    assert (check.value, check.result) == (pytest.approx(error), result)


def test_scenarios_add_to_stated_creep_and_spare_an_absolute_survey():
    index = {"cpue": {"creep": 0.01}, "survey": {"q": {"median": 1.0, "log_sd": 0.2}}}
    stock = stock_of({"index": index}, catch=RISING, cpue=FALLING, survey=10 * FALLING)
    others = {scenario.name: scenario.stock for scenario in scenarios(stock)}
    creeps = [others["creep_0.02"].settings.of_index(name).creep for name in index]
    assert creeps == pytest.approx([0.03, 0.0])
    assert [index.name for index in others["without_cpue"].indices] == ["survey"]
    assert others["fox"].settings.model.m == 1
