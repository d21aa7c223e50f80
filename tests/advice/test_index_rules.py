"""The rules that need no model, and the stopgap."""

import numpy as np
import pytest
from pytest import approx

from harvestfit.advice.record import Abundance, FisheryRecord
from harvestfit.advice.rules.escapement import Escapement
from harvestfit.advice.rules.harvest_rate import SHARE, HarvestRate
from harvestfit.advice.rules.rb import Rb
from harvestfit.advice.rules.two_over_three import TwoOverThree
from harvestfit.advice.stopgap import stopgap, stopgap_catch
from harvestfit.settings import Settings
from harvestfit.stock import Index, Stock
from harvestfit.text import say

pytestmark = pytest.mark.filterwarnings("error")

NAN = np.nan


def stock_of(*series, catch=100.0, zero=None, **settings):
    count = len(series[0]) if series else 6
    indices = (Index(f"i{k}", np.array(s, dtype=float), zero=zero) for k, s in enumerate(series))
    years, catches = np.arange(2022 - count, 2022), np.full(count, catch, dtype=float)
    return Stock("test", Settings(**settings), years, catches, tuple(indices))


def working(rule, stock, **options):
    return rule(stock, **options).working(FisheryRecord.of(stock))


def test_the_rb_rule_gives_ices_own_example():
    """Western Channel plaice, from the manual of the R package cat3advice."""
    index = [0.3924721 / 1.4, 1.3323659, 1.1327596, 0.8407277, 0.5996326, 1.0284297]
    steps = working(Rb, stock_of(index, risk={"last_advice": 1742}))
    assert steps["index_ratio"] == approx(0.738718, abs=1e-6)
    assert (steps["index_trigger"], steps["safeguard"]) == approx((0.3924721, 1))
    assert (steps["before_limits"], steps["rule_catch"]) == approx((643.42, 1219.4), abs=0.01)


def test_the_rb_rule_may_cut_by_any_amount_under_its_trigger():
    assert working(Rb, stock_of([4, 4, 4, 3, 1]))["rule_catch"] == approx(100 * 0.5 / 1.4 * 0.5)


@pytest.mark.parametrize(("late", "ratio"), [(1, 0.8), (11, 1.1), (30, 1.2)])
def test_two_over_three_limits_the_ratio_and_cuts_only_once(late, ratio):
    stock = stock_of([10, 10, NAN, 10, late, late])
    record = FisheryRecord.of(stock)
    assert TwoOverThree(stock).catch(record) == approx(80 * ratio)
    record.quota = 50.0
    assert TwoOverThree(stock).catch(record) == approx(50 * ratio)


def test_the_harvest_rate_and_its_trigger_stay_as_they_began():
    stock = stock_of([5, 9, 8, 10, 12], catch=[500, 500, 90, 100, 110])
    rule, record = HarvestRate(stock, share=0.6), FisheryRecord.of(stock)
    assert rule.catch(record) == approx(0.6 * 10 * 12)
    record.indices["i0"][2022] = np.array([20.0, 3.5])
    assert rule.catch(record) == approx([0.6 * 10 * 20, 0.6 * 10 * 3.5 * 0.5])


def test_escapement_leaves_what_must_remain_and_takes_at_most_its_rate():
    record = FisheryRecord(2020, {}, preseason={"survey": np.array([4.0, 6.0, 10.0])})
    assert Escapement(keep=5.0, rate=0.35).catch(record) == approx([0, 1, 3.5])


def test_indices_in_other_units_and_years_make_one_series():
    truth = np.array([9.0, 8, 7, 6, 5, 4, 3, 2])
    late, ended = np.where(truth < 6, 1000 * truth, NAN), np.where(truth > 5, 1.0, NAN)
    gappy = np.where(truth == 2, NAN, truth)
    abundance = Abundance(stock_of(gappy, late, ended))
    assert abundance.names == ["i0", "i1"]
    assert abundance.past == approx(truth, rel=1e-4)


def test_stated_creep_is_taken_out():
    stock = stock_of(1.05 ** np.arange(6), index={"i0": {"creep": 0.05}})
    assert Abundance(stock).past == approx(1)


def test_a_stopgap_shows_its_arithmetic_and_never_exceeds_the_recent_catch():
    steady, soaring = (stopgap(stock_of([1, 5, 5, 5, 5]), [1.0]), stock_of([1, 1, 1, 1, 99]))
    assert steady["catch"] == steady["working"]["rule_catch"] == approx(100 * SHARE)
    assert (steady["year"], steady["change"]) == (2022, approx(SHARE - 1))
    assert stopgap_catch(soaring) == 100 < stopgap(soaring, [1.0])["working"]["rule_catch"]


def test_a_stopgap_does_not_undo_a_crash_in_the_catch():
    crashed = {"catch": [100, 100, 100, 45, 17]}
    assert stopgap_catch(stock_of([1, 5, 5, 5, 5], **crashed)) == 17
    assert stopgap_catch(stock_of([1, 5, 5, 5, 5], **crashed, risk={"last_advice": 60})) > 17


def test_a_stopgap_is_zero_only_if_every_fit_is_under_the_limit():
    stock = stock_of([9, 7, 5, 3, 1])
    closed = stopgap(stock, [0.1, 0.29])
    assert (closed["catch"], closed["rule"]) == (0, "closure")
    assert stopgap(stock, [0.1, 0.31])["catch"] == stopgap(stock, [])["catch"] > 0


@pytest.mark.parametrize("series", [(), ([3, 2, NAN, NAN, NAN, NAN],)])
def test_without_a_running_index_the_stopgap_is_a_cut_of_a_fifth(series):
    gap = stopgap(stock_of(*series), [1.0])
    assert (gap["catch"], gap["rule"]) == (80, "no_index")
    assert ("last four years" in gap["reason"]) == bool(series)


def test_a_survey_that_finds_nothing_gives_no_catch():
    values = np.array([5, 4, 3, NAN, NAN, NAN, NAN])
    assert stopgap_catch(stock_of(values, zero=np.isnan(values))) == 0


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("rule", [Rb, TwoOverThree, HarvestRate])
def test_every_step_has_its_words(language, rule):
    labels = {say(language, f"advice.working.{step}") for step in working(rule, stock_of([1] * 5))}
    assert len(labels) >= 7 and say(language, f"advice.formula.{rule.kind}")
