"""The ICES rule on stated draws."""

import numpy as np
import pytest
from pytest import approx

from harvestfit import theory
from harvestfit.advice.rules.model import advised_catch, model_advice
from harvestfit.model.dynamics import Dynamics
from harvestfit.model.state import StockState
from harvestfit.settings.management import ControlRule


def state_of(biomass):
    scatter = np.exp(0.4 * np.random.default_rng(5).standard_normal((3, 2001)))
    r, K, biomass = np.array([[0.4], [1000.0], [biomass]]) * scatter
    zero = np.zeros(len(r))
    return StockState(Dynamics(r, K, zero, zero), 2020, biomass / K, zero)


@pytest.mark.parametrize("biomass", [170, 280, 700])
@pytest.mark.parametrize(
    "rule", [ControlRule(), ControlRule(target=0.8, trigger=1.0, percentile=50.0)]
)
def test_f_comes_from_the_median_and_only_the_catch_takes_the_percentile(biomass, rule):
    state = state_of(biomass)
    r, K, B = state.dynamics.r, state.dynamics.K, state.biomass
    share = rule.target * min(1, np.median(B / (K / 2)) / rule.trigger)
    catches = theory.effort_total_catch(r, K, B, share * r / 2, 1)
    assert advised_catch(state, rule) == approx(np.percentile(catches, rule.percentile))


def test_advice_is_zero_just_when_the_median_is_under_the_limit():
    above, below = state_of(160), state_of(140)
    assert 0.35 < np.mean(above.b_bmsy < 0.3) < 0.5 < np.mean(below.b_bmsy < 0.3)
    assert advised_catch(above, ControlRule()) > 0 == advised_catch(below, ControlRule())


def test_the_cap_on_change_holds_both_ways_but_never_props_up_a_depleted_stock():
    rule, healthy, depleted = ControlRule(most_change=0.15), state_of(700), state_of(200)
    assert advised_catch(healthy, rule, previous=10) == approx(11.5)
    assert advised_catch(healthy, rule, previous=1000) == approx(850)
    assert model_advice(healthy, rule, previous=1000)["cap"] == "most_change"
    assert advised_catch(healthy, rule, previous=0) == advised_catch(healthy, ControlRule())
    assert advised_catch(depleted, rule, previous=1000) == advised_catch(depleted, ControlRule())


def test_advice_stays_within_the_largest_catch_unless_that_cap_is_lifted():
    state = state_of(700)
    capped = model_advice(state, ControlRule(), largest=50)
    assert (capped["catch"], capped["cap"]) == (50, "record")
    assert (
        advised_catch(state, ControlRule(cap_at_record=False), largest=50)
        == capped["uncapped"]
        > 90
    )
