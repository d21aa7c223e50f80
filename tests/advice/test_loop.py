"""The closed loop, against answers that are known."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from harvestfit.advice import trials
from harvestfit.advice.loop import ClosedLoop
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules.constant import ConstantCatch
from harvestfit.advice.rules.rule import Rule
from harvestfit.advice.worlds import WORLDS
from harvestfit.model.harvest import Rate
from harvestfit.risk import policies
from harvestfit.risk.future import future_of
from harvestfit.risk.projection import project
from harvestfit.settings.management import ControlRule, Risk

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FITTED, ICES = WORLDS["fitted"], ControlRule()


class Spy(Rule):
    """Keeps a copy of all that a rule is shown, and of its answers."""

    kind = "spy"

    def __init__(self, rule):
        self.rule, self.records, self.quotas = rule, [], []

    def catch(self, record):
        self.records.append(deepcopy(record))
        self.quotas.append(self.rule.catch(record))
        return self.quotas[-1]


def loop_of(fit, years=20, futures=200):
    return ClosedLoop(fit, future_of(fit), years, futures)


def with_values(fit, **values):
    return replace(fit, sampled=replace(fit.sampled, values=fit.sampled.values | values))


@pytest.fixture(scope="module")
def loop(fit):
    return loop_of(fit)


def test_a_constant_catch_meets_the_futures_of_the_risk_table(fit, loop):
    future = future_of(fit)
    table = project(replace(future, start=future.start.model_only), policies.quota(90.0), [10, 20])
    for row in trials.trial_rows(loop, {"fixed": lambda: ConstantCatch(90.0)}):
        risks = table.risks(row["horizon"])
        assert all(
            row[k] == risks[k] for k in ("p_collapse", "p_extinct", "p_below_limit", "p_green")
        )
    observed = loop.run_rule(ConstantCatch(90.0), FITTED)
    assert observed[20].start.biomass == approx(table.years[20].start.biomass[loop.truths])


def test_added_risk_is_that_of_the_worst_year(loop):
    pulse = policies.schedule((2.0, 2.0, 0.0), Rate)
    tried = trials.trial(loop, pulse)
    row, first = tried.row(20), loop.future.start.year
    assert row["p_below_limit"] < 0.6 * row["added_risk"] and row["worst_year"] == first + 2
    shares = [np.mean(run[2].start.model_only.b_bmsy < 0.3) for run in (tried.run, tried.unfished)]
    assert row["added_risk"] == tried.added_risk == approx(shares[0] - shares[1])


def test_with_no_noise_and_no_lag_the_model_rule_matches_known_biomass(table, fit_of):
    last = int(table.year.max())
    early = {"risk": {"advice_year": last + 1}, "index": {"survey": {"timing": 0.0}}}
    newer = pd.DataFrame({"year": [last + 1], "survey": [table.survey.iloc[-1]]})
    fit = fit_of(pd.concat([table, newer]), **early).model_only
    sure = fit.sampled.select(np.zeros(400, dtype=int))
    indices = tuple(replace(index, se=None) for index in fit.stock.indices)
    fit = replace(fit, sampled=sure, stock=replace(fit.stock, indices=indices))
    loop = loop_of(with_values(fit, tau=0 * sure.tau, sigma=np.full(400, 0.2)), futures=50)
    rule = ControlRule(cap_at_record=False)
    model = loop.run_rule(loop.model_rule(rule), FITTED)
    known = loop.run_policy(policies.control_rule(rule), FITTED, loop.truths)
    ours, theirs = (np.array([year.catch for year in run[:20]]) for run in (model, known))
    assert ours == approx(theirs, rel=0.03)
    assert ours[-1].std() > 0.2 * ours[-1].mean()


def test_a_rule_cannot_see_the_truth(fit, loop):
    """Its quotas follow from the record alone, which holds only noisy values of past years."""
    spy = Spy(loop.model_rule(ICES))
    truth = loop.run_rule(spy, FITTED)
    assert all(max(record.indices["survey"]) == record.year - 1 for record in spy.records)
    again = loop.model_rule(ICES)
    for record, quota in zip(spy.records, spy.quotas, strict=True):
        assert np.array_equal(again.catch(record), quota)
    middle = np.sqrt(truth[5].start.biomass * truth[5].end.biomass)
    errors = np.log(spy.records[-1].indices["survey"][truth[5].start.year] / middle)
    errors -= fit.draws.log_q[0, loop.truths]
    errors /= fit.observation_sd(0, len(fit.years))[loop.truths]
    assert (errors.mean(), errors.std()) == approx((0, 1), abs=0.25)


def test_an_interim_year_delays_the_data_in_every_future_year(fit):
    settings = fit.stock.settings.model_copy(update={"risk": Risk(advice_year=fit.years[-1] + 2)})
    later = loop_of(replace(fit, stock=replace(fit.stock, settings=settings)), 6, futures=30)
    spy = Spy(later.model_rule(ICES))
    later.run_rule(spy, FITTED)
    assert [record.year - max(record.indices["survey"]) for record in spy.records[2:]] == [2] * 5
    assert np.std(spy.quotas[1]) == approx(0, abs=1e-9)
    assert np.std(spy.quotas[4]) > 0.03 * spy.quotas[0]


def test_a_quota_stands_between_assessments_and_changes_within_its_cap(loop):
    run = loop.run_rule(loop.model_rule(ControlRule(every=3, most_change=0.1)), FITTED)
    catch = np.array([year.catch for year in run[:7]])[:, run[7].start.depletion > 0.2]
    assert (catch[0] == catch[2]).all() and (catch[3] == catch[5]).all()
    assert 1.05 < (catch[6] / catch[5]).max() <= 1.1 + 1e-9


def test_each_world_changes_what_it_says_with_the_same_random_numbers(loop):
    seen, runs, first = {}, {}, loop.future.start.year
    for name, world in WORLDS.items():
        observer = loop.observer(world)
        runs[name] = loop.run_rule(ConstantCatch(5.0), world, observer)
        seen[name] = np.log(observer.record.indices["survey"][first + 10])
    assert seen["creep"] - seen["fitted"] == approx(10 * np.log(1.02))
    start, before, after = (np.log(runs["fitted"][t].b_bmsy) for t in (0, 10, 11))
    assert seen["fitted"] - seen["hyperstable"] == approx(((before + after) / 2 - start) / 2)
    assert runs["overcatch"][0].catch == approx(6)
    loss = [np.median(runs["poor_years"][t].b_bmsy / runs["fitted"][t].b_bmsy) for t in (10, 20)]
    assert loss[0] < 0.85 < loss[1]


def test_a_misjudged_stock_has_the_fitted_size_and_luck_but_grows_by_the_erred_draw(fit, loop):
    own, erred = (WORLDS[world].truth(loop.future) for world in ("fitted", "misjudged"))
    assert erred.start.biomass == approx(own.start.biomass)
    assert np.array_equal(erred.shocks, own.shocks)
    assert erred.start.dynamics.msy == approx(fit.draws.dynamics.msy)
    assert own.start.dynamics.msy == approx(fit.model_only.draws.dynamics.msy)
    assert erred.start.model_only.b_bmsy == approx(own.start.b_bmsy)


def test_the_model_rule_runs_on_draws_whose_shapes_differ(fit, loop):
    mixed = with_values(fit, shape=np.where(np.arange(len(fit.sampled)) % 2, 2.0, 2.0001))
    rows = [trials.trial(each, each.model_rule(ICES)).row(20) for each in (loop, loop_of(mixed))]
    assert rows[1]["first_catch"] == approx(rows[0]["first_catch"], rel=0.001)
    assert rows[1]["mean_catch"] == approx(rows[0]["mean_catch"], rel=0.05)


def test_a_future_whose_index_defies_the_fit_is_called_rough(fit):
    stock, assessed = fit.stock, loop_of(fit, futures=2).model_rule(ICES).reassessment
    record = FisheryRecord.of(stock)
    for step in range(8):
        record.catches[record.year] = np.full(2, stock.last_catch)
        for index in stock.indices:
            steady = index.values[index.seen][-3:].mean()
            record.indices[index.name][record.year] = steady * np.array([1, 1.5 ** (step + 1)])
        record.year += 1
    assessed.advise(record, ICES)
    assert assessed.posteriors.rough.tolist() == [False, True]


def test_an_index_that_some_pooled_draws_lack_is_still_simulated(fit, loop):
    lacking = np.arange(len(fit.sampled)) % 2 == 0
    gaps = {name: np.where(lacking, np.nan, fit.sampled.values[name]) for name in ("log_q", "tau")}
    whole, partly = (
        trials.trial_rows(each, trials.yardsticks(each, ICES) | trials.stopgaps(each))
        for each in (loop, loop_of(with_values(fit, **gaps)))
    )
    assert [r["mean_catch"] for r in partly] == approx([r["mean_catch"] for r in whole], rel=0.1)
