"""The safe quota, steady states and markets."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from harvestfit import theory
from harvestfit.risk import policies
from harvestfit.risk.economics import market_outcomes
from harvestfit.risk.equilibrium import steady_states
from harvestfit.risk.projection import project
from harvestfit.risk.safe_quota import safe_quota, safe_quotas
from harvestfit.settings.management import Economics


def test_the_safe_quota_is_the_largest_with_a_tolerated_risk(future_of):
    future = future_of(spread=0.2, sigma=0.1, horizons=[30, 15], tolerance=0.1)
    safe = safe_quota(future)
    risks = [project(future, policies.quota(h), [15]).risks(15) for h in (safe, safe + 0.11)]
    assert risks[0]["p_collapse"] < 0.1 <= risks[1]["p_collapse"]


@pytest.mark.parametrize("biomass", [101, 300])
def test_with_no_uncertainty_the_safe_quota_just_avoids_collapse(future_of, biomass):
    exact = theory.quota_to_reach(0.4, 1000, biomass, 100, 15)
    assert 0.99 * exact < safe_quota(future_of(biomass, size=1, horizons=15)) <= exact


def test_a_quota_over_msy_is_never_safe_however_long_the_stock_would_last(future_of):
    assert theory.quota_to_reach(0.4, 1000, 1000, 100, 15) > 130
    assert safe_quota(future_of(1000, size=1, horizons=15)) == 100


def test_no_quota_is_safe_when_even_closure_is_not(future_of):
    future = future_of(biomass=130, spread=0.3)
    quotas = safe_quotas(future)
    assert quotas["safe_quota"] is None and quotas["closure_risk"] > 0.2
    years = quotas["safe_horizon"]
    risk = project(future, policies.quota(quotas["added_quota"]), [years]).risks(years)[
        "p_collapse"
    ]
    assert 0.045 < risk - quotas["closure_risk"] < 0.05


def test_safe_means_for_as_long_as_the_stock_takes_to_respond_or_longer(future_of):
    ten, short, longer = (future_of(spread=0.2, horizons=h) for h in ([10], [1, 3], [2, 15, 30]))
    assert safe_quota(longer) < safe_quota(ten) == safe_quota(short)
    assert [safe_quotas(each)["safe_horizon"] for each in (ten, longer)] == [approx(12.5, 0.05), 15]


@pytest.mark.parametrize("m", [0.5, 1.0, 2.0, 4.0])
def test_steady_states_are_where_growth_equals_the_catch(future_of, m):
    def growth(x):
        return 0.4 * x * (np.log(1000 / x) if m == 1 else (1 - (x / 1000) ** (m - 1)) / (m - 1))

    start = future_of(biomass=0.1, size=1, model=(m, False)).start
    peak, states = start.dynamics.bmsy[0], steady_states(start, 50.0)
    low, high = (brentq(lambda x: growth(x) - 50, *ends) for ends in [(1e-9, peak), (peak, 1000)])
    slope = (growth(high + 1e-3) - growth(high - 1e-3)) / 2e-3
    expected = {
        "tipping_point": low,
        "stable": high,
        "effort": 50 / high,
        "recovery_quota": -1 / slope,
        "recovery_effort": 1 / (50 / high - slope),
    }
    assert {name: states["reference"][name]["q50"] for name in expected} == approx(expected, 1e-3)
    assert (states["reference"]["p_sustainable"], states["reference"]["p_survives"]) == (1, 0)
    assert states["largest_survivable_quota"]["q50"] == approx(growth(0.1))
    beyond = steady_states(start, 1.01 * growth(peak))["reference"]
    assert (beyond["p_sustainable"], beyond["stable"]) == (0, None)


def test_draws_with_shapes_of_their_own_balance_as_each_would_alone(future_of):
    shapes = np.array([0.7, 1.0, 1.01, 2.0, 3.5])
    mixed = steady_states(future_of(size=5, model=(shapes, False)).start, 50.0)["reference"]
    alone = [steady_states(future_of(size=1, model=(m, False)).start, 50.0) for m in shapes]
    for name in ("tipping_point", "stable"):
        expected = np.quantile([each["reference"][name]["q50"] for each in alone], [0.25, 0.75])
        assert [mixed[name]["q25"], mixed[name]["q75"]] == approx(expected, rel=0.01)


def test_the_stable_size_falls_and_the_tipping_point_rises_however_loose_the_draws(future_of):
    rows = steady_states(future_of(spread=0.8).start, 50.0)["by_yield"]
    stable, tipping = ([row[name]["q50"] for row in rows] for name in ("stable", "tipping_point"))
    assert stable == sorted(stable, reverse=True)
    assert tipping == sorted(tipping)
    assert rows[-1]["p_sustainable"] == approx(0.25, abs=0.01)


def test_markets_settle_where_growth_equals_what_firms_take(future_of):
    def one_owner(x, ease):
        return 600 * ease * x / (2 * (ease * x + 50))

    def rivals(x):
        share = 4 / (1 + 2 * 50 * 30 / x)
        return 600 * share / (1 + share)

    harvests = {
        "single_firm": lambda x: one_owner(x, 1 / 30),
        "competitive": rivals,
        "cooperative": lambda x: one_owner(x, 4 / 30),
    }
    economics = Economics(prices=12, price_slopes=0.02, costs=30, firms=4)
    single, *others = market_outcomes(future_of(size=1), economics, draws=1)
    for outcome in (single, *others):
        assert outcome["catch_now"]["q50"] == approx(harvests[outcome["outcome"]](400))
    settled = brentq(lambda x: 0.4 * x * (1 - x / 1000) - one_owner(x, 1 / 30), 100, 1000)
    catch = one_owner(settled, 1 / 30)
    assert (single["biomass"]["q50"], single["catch"]["q50"]) == approx((settled, catch))
    assert single["profit"]["q50"] == approx(catch * (12 - 0.02 * catch) - 30 * catch**2 / settled)
    assert (single["p_lost"], single["risk"][-1]["p_collapse"]) == (0, 0)
    for outcome in others:
        assert (outcome["p_lost"], outcome["risk"][-1]["p_extinct"]) == (1, 1)
        assert outcome["biomass"]["q50"] == outcome["profit"]["q50"] == 0
