"""The closed loop, against answers that are known."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from harvestfit.advice import filtering, trials
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.moving_priors import MovingPriors
from harvestfit.advice.reassessment import Reassessment
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.constant import ConstantCatch
from harvestfit.advice.rules.rule import Rule
from harvestfit.advice.worlds import WORLDS
from harvestfit.model.terms import terms_of
from harvestfit.risk import policies
from harvestfit.risk.projection import project
from harvestfit.risk.sections import future_of
from harvestfit.settings.management import ControlRule, Risk

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FITTED = WORLDS["fitted"]


class Spy(Rule):
    """Keeps a copy of all that a rule is shown, and of its answers."""

    kind = "spy"

    def __init__(self, rule):
        self.rule, self.records, self.quotas = rule, [], []

    def catch(self, record):
        self.records.append(deepcopy(record))
        self.quotas.append(self.rule.catch(record))
        return self.quotas[-1]


def with_risk(fit, **risk):
    settings = fit.stock.settings.model_copy(update={"risk": Risk(**risk)})
    return replace(fit, stock=replace(fit.stock, settings=settings))


@pytest.fixture(scope="module")
def loop(fit):
    return ClosedLoop(fit, 20, futures=100)


def test_a_constant_catch_meets_the_futures_of_the_risk_table(fit, loop):
    table = project(future_of(fit), policies.quota(70.0), [10, 20])
    for row in trials.trial_rows(loop, {"fixed": lambda: ConstantCatch(70.0)}):
        risks = table.risks(row["horizon"])
        assert all(row[key] == risks[key] for key in ("p_collapse", "p_below_limit", "p_green"))
    observed = loop.run_rule(ConstantCatch(70.0), FITTED)
    assert observed.years[20].b_bmsy == approx(table.years[20].b_bmsy[loop.truths])


def test_with_no_noise_and_no_lag_the_model_rule_matches_known_biomass(table, fit_of):
    last = int(table.year.max())
    newer = pd.DataFrame({"year": [last + 1], "survey": [table.survey.iloc[-1]]})
    fit = fit_of(pd.concat([table, newer]), risk={"advice_year": last + 1}).model_only
    sure = fit.sampled.select(np.zeros(400, dtype=int))
    values = sure.values | {"tau": 0 * sure.tau, "sigma": np.full(400, 0.2)}
    indices = tuple(replace(index, se=None) for index in fit.stock.indices)
    fit = replace(
        fit, sampled=replace(sure, values=values), stock=replace(fit.stock, indices=indices)
    )
    loop, rule = ClosedLoop(fit, 20, futures=50), ControlRule(cap_at_record=False)
    model = loop.run_rule(trials.model_rule(loop, rule), FITTED)
    known = loop.run_policy(policies.control_rule(rule), FITTED)
    ours, theirs = (np.array([run.years[t].catch for t in range(20)]) for run in (model, known))
    assert ours == approx(theirs[:, loop.truths], rel=0.03)
    assert ours[-1].std() > 0.2 * ours[-1].mean()


def test_a_rule_cannot_see_the_truth(fit, loop):
    """Its quotas follow from the record alone, which holds only noisy values of past years."""
    spy = Spy(trials.model_rule(loop, ControlRule()))
    truth = loop.run_rule(spy, FITTED)
    assert all(max(record.indices["survey"]) == record.year - 1 for record in spy.records)
    again = trials.model_rule(loop, ControlRule())
    for record, quota in zip(spy.records, spy.quotas, strict=True):
        assert np.array_equal(again.catch(record), quota)
    draws, year = fit.draws.select(loop.truths), fit.stock.advice_year + 5
    middle = np.sqrt(truth.years[5].b_bmsy * truth.years[6].b_bmsy) * draws.dynamics.bmsy
    errors = np.log(spy.records[-1].indices["survey"][year] / middle) - draws.log_q[0]
    errors /= fit.observation_sd(0, len(fit.years))[loop.truths]
    assert (errors.mean(), errors.std()) == approx((0, 1), abs=0.3)
    assert not set(loop.truths) & set(loop.assessed_draws)


def test_an_interim_year_delays_the_data_in_every_future_year(fit):
    later = ClosedLoop(with_risk(fit, advice_year=fit.years[-1] + 2), 6, futures=30)
    spy = Spy(trials.model_rule(later, ControlRule()))
    later.run_rule(spy, FITTED)
    assert [record.year - max(record.indices["survey"]) for record in spy.records[2:]] == [2] * 5
    assert np.std(spy.quotas[1]) == approx(0, abs=0.05 * spy.quotas[0])
    assert np.std(spy.quotas[4]) > 0.05 * spy.quotas[0]


def test_a_quota_stands_between_assessments_and_changes_within_its_cap(loop):
    run = loop.run_rule(trials.model_rule(loop, ControlRule(every=3, most_change=0.1)), FITTED)
    catch = np.array([run.years[t].catch for t in range(7)])[:, np.isinf(run.collapse)]
    assert (catch[0] == catch[2]).all() and (catch[3] == catch[5]).all()
    assert 1.05 < (catch[6] / catch[5]).max() <= 1.1 + 1e-9


def test_each_world_changes_what_it_says_with_the_same_random_numbers(loop):
    seen, runs, first = {}, {}, loop.future.start.year
    for name, world in WORLDS.items():
        observer = loop.observer(world)
        runs[name] = loop.run_rule(ConstantCatch(5.0), world, observer)
        seen[name] = np.log(observer.record.indices["survey"][first + 10])
    assert seen["creep"] - seen["fitted"] == approx(10 * np.log(1.02))
    start, before, after = (np.log(runs["fitted"].years[t].b_bmsy) for t in (0, 10, 11))
    assert seen["fitted"] - seen["hyperstable"] == approx(((before + after) / 2 - start) / 2)
    assert runs["overcatch"].years[0].catch == approx(6)
    loss = [
        np.median(runs["poor_years"].years[t].b_bmsy / runs["fitted"].years[t].b_bmsy)
        for t in (10, 20)
    ]
    assert loss[0] < 0.85 < loss[1]


def test_the_model_rule_runs_on_draws_whose_shapes_differ(fit, loop):
    shapes = np.where(np.arange(len(fit.sampled)) % 2, 2.0, 2.0001)
    mixed = replace(
        fit, sampled=replace(fit.sampled, values=fit.sampled.values | {"shape": shapes})
    )
    rows = [
        trials.trial_rows(each, trials.yardsticks(each))[-1]
        for each in (loop, ClosedLoop(mixed, 20, futures=100))
    ]
    assert rows[1]["first_catch"] == approx(rows[0]["first_catch"], rel=0.001)
    assert rows[1]["mean_catch"] == approx(rows[0]["mean_catch"], rel=0.1)


def test_a_future_whose_index_defies_the_fit_is_called_rough(fit, loop):
    stock, assessed = fit.stock, Reassessment(fit, loop.assessed_draws, 2)
    record = FisheryRecord.of(stock)
    for step in range(8):
        record.catches[record.year] = np.full(2, stock.last_catch)
        for index in stock.indices:
            steady = index.values[index.seen][-3:].mean()
            record.indices[index.name][record.year] = steady * np.array([1, 1.5 ** (step + 1)])
        record.year += 1
    assessed.advise(record, stock.settings.risk.rule)
    assert assessed.thinned.tolist() == [False, True]


def test_the_priors_move_as_those_of_a_refit_would(fit):
    stock, new = fit.stock, np.array([[5.0, 300.0]] * 8)
    for row, catches in zip(MovingPriors(stock).after(new), new.T, strict=True):
        longer = replace(stock, catch=np.append(stock.catch, catches))
        terms = {term.name: term for term in terms_of(longer)}
        on_msy, on_f = terms["MSY"].prior, terms["exploitation"].prior
        assert row[:4] == approx([on_msy.mean, 1 / on_msy.sd, on_f.mean, 1 / on_f.sd])


def test_an_index_that_some_pooled_draws_lack_is_still_simulated(fit, loop):
    lacking = np.arange(len(fit.sampled)) % 2 == 0
    gaps = {name: np.where(lacking, np.nan, fit.sampled.values[name]) for name in ("log_q", "tau")}
    pooled = replace(fit, sampled=replace(fit.sampled, values=fit.sampled.values | gaps))
    whole, partly = (
        trials.trial_rows(each, trials.yardsticks(each) | trials.stopgaps(each))
        for each in (loop, ClosedLoop(pooled, 20, futures=100))
    )
    assert [r["mean_catch"] for r in partly] == approx([r["mean_catch"] for r in whole], rel=0.1)


def filtered(cloud, values):
    """Return the cloud, its weights and the effective draws after years with no catch."""
    clouds, weights = cloud[None].copy(), np.full((1, len(cloud)), 1 / len(cloud))
    rng, end, zero = np.random.default_rng(1), np.ones(1), np.zeros(1)
    flat = np.zeros((2, 1, 7))
    left = [
        filtering.update(
            clouds, weights, zero, np.array([[v]]), end, zero, flat, rng.permutation(len(cloud))
        )
        for v in values
    ]
    return clouds[0], weights[0], np.ravel(left)


def still_cloud(size, sigma):
    """Return draws of a stock that does not grow, seen through an index with a log sd of 0.2."""
    cloud = np.zeros((size, filtering.FIRST_INDEX + filtering.PER_INDEX))
    cloud[:, [filtering.SHAPE, filtering.LOG_R, filtering.LOG_SIGMA]] = 2, -30, np.log(sigma)
    cloud[:, filtering.FIRST_INDEX :] = 0, 1, 0, np.log(0.2)
    return cloud


def test_the_filter_is_exact_for_a_random_walk_with_correlated_steps():
    cloud, values, lags = still_cloud(30, 0.1), np.array([0.3, 0.1, -0.2, 0.4]), np.arange(4)
    cloud[:, filtering.RHO] = 0.6
    walk = 0.1 * np.cumsum(np.tril(0.6 ** (lags[:, None] - lags)), axis=0)
    prior = walk @ walk.T
    gain = np.linalg.solve(prior + 0.04 * np.eye(4), prior[-1])
    draw = filtered(cloud, values)[0][0]
    assert draw[filtering.X] == approx(gain @ values)
    assert draw[filtering.VAR_X] == approx(prior[-1, -1] - gain @ prior[-1])


def test_resampling_follows_a_posterior_into_the_tail_of_the_draws():
    cloud = still_cloud(600, 1e-9)
    cloud[:, filtering.X] = 0.1 * np.random.default_rng(2).standard_normal(600)
    after, weights, left = filtered(cloud, [0.4] * 20)
    precision = 1 / 0.1**2 + 20 / 0.2**2
    assert weights @ after[:, filtering.X] == approx(0.4 * 500 / precision, abs=0.03)
    assert left.min() > 100


def test_weights_that_collapse_are_counted_and_kept_usable():
    cloud = still_cloud(600, 1e-9)
    cloud[:, filtering.X] = np.random.default_rng(2).standard_normal(600)
    after, _, left = filtered(cloud, [4.5])
    assert left[0] < filtering.THIN and after[:, filtering.X].std() > 0.1
