"""Projections against exact solutions and plain loops."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.stats import norm

from harvestfit import theory
from harvestfit.model.harvest import Quota, Rate
from harvestfit.model.state import Yardstick
from harvestfit.risk import policies
from harvestfit.risk.future import future_sigma
from harvestfit.risk.projection import project
from harvestfit.settings.management import ControlRule

pytestmark = pytest.mark.filterwarnings("error")

HORIZONS = (1, 5, 10, 20, 100)


@pytest.mark.parametrize("quota", [60.0, 100.0, 160.0])
def test_without_process_error_risk_is_the_share_of_exact_times(future_of, quota):
    future = future_of(spread=0.3)
    r, K, first = future.start.dynamics.r, future.start.dynamics.K, future.start.biomass
    projection = project(future, policies.quota(quota), HORIZONS)
    death = theory.extinction_time(r, K, first, quota)
    falls = theory.quota_time_to_level(r, K, first, quota, 0.1 * K)
    collapse = np.where(first < 0.1 * K, 0, falls)
    for horizon in HORIZONS:
        risks = projection.risks(horizon)
        assert risks["p_extinct"] == np.mean(death <= horizon)
        assert risks["p_rebuilt"] == np.mean(
            theory.quota_stock(r, K, first, quota, horizon) >= K / 2
        )
        assert risks["p_collapse"] == np.mean(collapse <= horizon)
    assert 0.05 < risks["p_extinct"] < 0.95
    assert projection.extinction.moments() == approx(
        np.where(death <= 100, death, np.inf), abs=1e-3
    )


def test_under_rate_extinction_is_falling_to_the_set_size(future_of):
    future = future_of(spread=0.2, extinct=1.0)
    d = future.start.dynamics
    exact = theory.effort_time_to_level(d.r, d.K, future.start.biomass, 0.5, 1.0)
    projection = project(future, policies.rate(0.5), [100])
    assert projection.extinction.moments() == approx(np.where(exact <= 100, exact, np.inf))
    assert 0.3 < projection.risks(100)["p_extinct"] < 0.95


@pytest.mark.parametrize("model", [(2.0, False), (1.0, False), (2.0, True)])
@pytest.mark.parametrize(("policy", "top"), [(policies.quota, 280), (policies.rate, 12.0)])
def test_risk_never_falls_as_harvest_or_horizon_grows(future_of, model, policy, top):
    future = future_of(spread=0.2, sigma=0.1, rho=0.5, size=300, model=model)
    runs = [project(future, policy(level), HORIZONS) for level in top * np.linspace(0, 1, 15) ** 2]
    for name in ("p_extinct", "p_collapse"):
        table = np.array([[run.risks(horizon)[name] for horizon in HORIZONS] for run in runs])
        assert (np.diff(table, axis=0) >= 0).all() and (np.diff(table, axis=1) >= 0).all()
        assert table[0, 0] < 0.05 and table[-1, -1] > 0.95


def test_process_error_is_autoregressive_from_the_last_deviation(future_of):
    future = future_of(sigma=0.2, rho=0.6, size=20_000)
    future = replace(future, start=replace(future.start, deviation=np.full(20_000, 0.5)), years=30)
    errors = np.log(future.shocks)
    assert errors[:3].mean(axis=1) == approx(0.5 * 0.6 ** np.arange(1, 4), abs=0.007)
    assert errors[[0, 30]].std(axis=1) == approx([0.2, 0.2 / np.sqrt(1 - 0.6**2)], rel=0.02)
    assert np.corrcoef(errors[29:])[0, 1] == approx(0.6, abs=0.02)
    assert np.array_equal(replace(future, years=4).shocks, future.shocks[:5])


def test_future_process_error_is_pulled_halfway_to_the_usual_and_a_wild_stock_stays_wild():
    sigma = future_sigma(np.repeat([0.04, 0.16, 0.6], 20_000), np.random.default_rng(1)).reshape(
        3, -1
    )
    calm, lively, _ = np.median(sigma, axis=1)
    assert lively / calm == approx(2, rel=0.02)
    assert np.sqrt(np.mean(sigma[2] ** 2)) > 0.45


def test_one_noisy_year_has_the_lognormal_risk(future_of):
    future = replace(future_of(biomass=130, sigma=0.3, size=20_000), years=1)
    expected = theory.quota_stock(0.4, 1000, 130, 50, 1)
    risks = project(future, policies.quota(50.0), [1]).risks(1)
    assert risks["p_collapse"] == approx(norm.cdf(np.log(100 / expected) / 0.3), abs=0.012)
    assert risks["p_below_limit"] == approx(norm.cdf(np.log(150 / expected) / 0.3), abs=0.012)


def test_collapse_is_ever_and_the_other_chances_are_in_that_year(future_of):
    projection = project(future_of(biomass=80, size=1), policies.closure(), [1, 20])
    names = ("p_collapse", "p_below_limit", "p_rebuilt", "p_green")
    assert [projection.risks(1)[name] for name in names] == [1, 1, 0, 0]
    assert [projection.risks(20)[name] for name in names] == [1, 0, 1, 1]
    assert projection.rebuilding.moments() == approx(np.log(920 / 80) / 0.4)


def test_green_needs_both_biomass_and_a_low_enough_f(future_of):
    future = future_of(biomass=900, size=1)
    chosen = policies.quota(150.0), policies.quota(200.0), policies.control_rule(ControlRule())
    assert [project(future, policy, [0]).years[0].green for policy in chosen] == [1, 0, 1]


def test_halving_is_from_the_start_and_bmsy_is_reached_when_most_draws_are_there(future_of):
    falls = project(future_of(size=1), policies.quota(150.0), range(1, 5))
    halves = theory.quota_time_to_level(0.4, 1000, 400, 150, 200)
    assert [falls.risks(t)["p_halved"] for t in range(1, 5)] == [t > halves for t in range(1, 5)]
    rises = project(future_of(biomass=100, spread=0.3), policies.closure(), range(20))
    shares = [rises.risks(t)["p_rebuilt"] for t in (rises.to_bmsy - 1, rises.to_bmsy)]
    assert falls.to_bmsy is None and shares[0] < 0.5 <= shares[1]


@pytest.mark.parametrize("model", [(2.0, False), (2.0, True)])
@pytest.mark.parametrize("policy", [policies.quota(100.0), policies.rate(0.4)])
def test_beyond_the_fleet_is_ever_over_one_and_a_half_of_fmsy_or_the_highest_f(
    future_of, model, policy
):
    future = future_of(spread=0.3, sigma=0.1, model=model)
    highest = np.linspace(0, 0.5, len(future.start))
    future = replace(future, start=replace(future.start, highest_rate=highest))
    projection = project(future, policy, range(11))
    hardest = np.max([projection.years[t].rate for t in range(10)], axis=0)
    expected = np.mean(hardest > 1.5 * np.maximum(future.start.fmsy, highest))
    assert 0.1 < projection.risks(10)["p_beyond_fleet"] == expected < 0.9


def test_the_models_error_moves_how_a_future_is_judged_and_not_where_it_goes(future_of):
    future = future_of(spread=0.3, sigma=0.1)
    erred = replace(future.start, erred=Yardstick(0.9, future.start.fmsy))
    own, judged = (
        project(each, policies.control_rule(ControlRule()), [10])
        for each in (future, replace(future, start=erred))
    )
    assert np.array_equal(own.years[10].start.biomass, judged.years[10].start.biomass)
    assert judged.years[10].b_bmsy == approx(own.years[10].b_bmsy * 0.5 / 0.9)
    assert judged.risks(10)["p_collapse"] == own.risks(10)["p_collapse"] > 0


def test_the_extinct_stay_so(future_of):
    future = future_of(size=1, extinct=300.0)
    projection = project(future, policies.schedule((250.0, 0.0)), [1, 50])
    assert projection.years[1].b_bmsy == 0 and projection.years[50].b_bmsy == 0
    assert projection.extinction.moments() == approx(
        theory.quota_time_to_level(0.4, 1000, 400, 250, 300)
    )


@pytest.mark.parametrize(("biomass", "rate"), [(175, 0.14), (140, 0), (400, 0.2), (150, 0.12)])
def test_the_control_rule(future_of, biomass, rate):
    start = future_of(biomass, size=1).start
    assert policies.control_rule(ControlRule()).takes(0, start).amount == approx(rate)


def test_the_control_rule_is_worked_out_anew_each_year(future_of):
    projection = project(future_of(140, size=1), policies.control_rule(ControlRule()), range(12))
    biomass, rates = 140.0, []
    for year in projection.years.values():
        rates.append(0 if biomass < 150 else 0.2 * min(1, biomass / 250))
        assert (500 * year.b_bmsy, 0.2 * year.f_fmsy) == (approx(biomass), approx(rates[-1]))
        biomass, catch = solve_ivp(
            lambda _, y: [y[0] * (0.4 * (1 - y[0] / 1000) - rates[-1]), rates[-1] * y[0]],
            (0, 1),
            [biomass, 0],
            rtol=1e-9,
        ).y[:, -1]
        assert year.catch == approx(catch)
    assert rates[0] == 0 < rates[1] < rates[2] < rates[-1] == 0.2


@pytest.mark.parametrize(
    ("amounts", "kind", "exact"),
    [
        ((0.0, 120.0, 30.0), Quota, theory.quota_schedule_stock),
        ((0.5, 0.0, 0.1), Rate, theory.effort_schedule_stock),
    ],
)
def test_a_schedule_takes_each_amount_and_then_keeps_the_last(future_of, amounts, kind, exact):
    projection = project(future_of(size=1), policies.schedule(amounts, kind), range(1, 6))
    for t, year in projection.years.items():
        assert 500 * year.b_bmsy == approx(exact(0.4, 1000, 400, [*amounts, *amounts[2:] * 2][:t]))
