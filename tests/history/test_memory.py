"""What a year takes from earlier ones. No fit is needed, so the summaries here are made by hand."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from harvestfit import InputError, read_stock
from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.rules import rule_of
from harvestfit.advice.rules.harvest_rate import HarvestRate
from harvestfit.advice.stopgap import StopgapRule, stopgap
from harvestfit.history.folders import History
from harvestfit.history.memory import memory_digest, recalled
from harvestfit.ingest import tidy_csv


def flat_table():
    table = pd.DataFrame({"year": range(2001, 2021), "catch": 100.0, "survey": 10.0})
    table.loc[3, "survey"] = 7.0
    return table


def extended(table, **row):
    return pd.concat([table, pd.DataFrame([{"year": table.year.max() + 1, **row}])])


@pytest.fixture
def history(tmp_path):
    return History(tmp_path, "stock")


@pytest.fixture
def assess(history):
    """Work out a stopgap as a run does, or take a given advice, and put it on record."""

    def assessed(table, advice=None, rule=None, **settings):
        stock = recalled(read_stock(table, settings | {"advice": {"rule": rule}}), history)
        given = {"year": stock.advice_year, "catch": advice, "rule": "F = Fmsy"}
        if own := stock.settings.named_rule:
            given |= rule_of(stock, own).advice(stock) | {"rule": stock.settings.advice_rule}
        elif not advice:
            given = stopgap(stock, [])
        summary = {"advice" if advice or own else "stopgap": given}
        summary["years"] = stock.years[[0, -1]].tolist()
        inputs = {"stock.csv": str(len(table))}
        record = {"settings": stock.settings.model_dump(mode="json"), "inputs": inputs}
        texts = {"summary.json": json.dumps(summary), "provenance.json": json.dumps(record)}
        texts["table.csv"] = tidy_csv(stock)
        history.add_run({name: text.encode() for name, text in texts.items()})
        return given

    return assessed


@pytest.mark.parametrize("states_last_advice", [False, True])
def test_a_flat_index_keeps_the_same_stopgap(assess, states_last_advice):
    table, risk = flat_table(), {}
    for _ in range(5):
        for _rerun in range(2):
            given = assess(table, risk=risk)
            assert (given["catch"], given["since"]) == (approx(60), 2021)
        table = extended(table, catch=60.0, survey=10.0)
        risk = {"last_advice": 60} if states_last_advice else {}
    assert "set for 2021" in given["reason"]


@pytest.mark.parametrize("late", [None, "catch", "survey"])
def test_each_years_stopgap_is_what_the_tested_rule_gives(assess, late):
    """There are two indices, and one series may always come a year late."""
    noise = np.random.default_rng(1).lognormal(0, 0.3, (30, 3))
    years, series = {"year": range(2001, 2031)}, [100, 10, 500] * noise
    whole = pd.DataFrame(years | dict(zip(["catch", "survey", "cpue"], series.T, strict=True)))

    def table_of(count):
        table = whole[:count].copy()
        if late:
            table.loc[count - 1, late] = np.nan
        return table

    first = read_stock(table_of(20), {"risk": {"last_advice": 90}})
    tested = StopgapRule(HarvestRate(first), first)
    for count in range(20, 30):
        given = assess(table_of(count), risk={"last_advice": 90} if count == 20 else {})
        assert given["catch"] == approx(tested.catch(FisheryRecord.of(read_stock(table_of(count)))))


@pytest.mark.parametrize(
    ("kind", "catches"),
    [("harvest_rate", [60] * 4), ("two_over_three", [80] * 4), ("rb", [70, 70, 49, 49])],
)
def test_a_named_rule_goes_on_as_it_was_tested(assess, kind, catches):
    """The first cut is made once, and a quota for two years stands in the second."""
    table = flat_table()
    for catch in catches:
        assert assess(table, rule="ours", rules={"ours": {"kind": kind}})["catch"] == approx(catch)
        table = extended(table, catch=float(catch), survey=10.0)


def test_a_new_unit_or_a_rescaled_index_carries_through(assess, history):
    assess(flat_table())
    table = extended(flat_table(), catch=60.0, survey=10.0) * [1, 1000, 0.1]
    assert assess(table)["catch"] == approx(60_000)
    assert recalled(read_stock(table), history).last_advice == approx(60_000)


def test_without_an_index_the_cut_is_made_once(assess):
    table = flat_table().drop(columns="survey")
    for _ in range(3):
        assert assess(table)["catch"] == approx(80)
        table = extended(table, catch=80.0)


@pytest.mark.parametrize(("last", "reason"), [(10, "is the last catch"), (0, "does not reopen")])
def test_without_an_index_a_stopgap_is_at_most_the_last_catch(assess, last, reason):
    table = pd.DataFrame({"year": range(2014, 2021), "catch": [310, 330, 340, 320, 300, 150, last]})
    given = assess(table)
    assert given["catch"] == last and reason in given["reason"]


def test_a_steady_index_does_not_reopen_a_closed_fishery(assess):
    assert assess(extended(flat_table(), catch=0.0, survey=10.0))["catch"] == 0


def test_a_stopgap_after_advice_starts_from_it_but_does_not_raise_the_catch(assess):
    assess(flat_table(), advice=90)
    table = extended(flat_table(), catch=90.0, survey=10.0)
    assert assess(table)["catch"] == approx(54)
    assert assess(extended(flat_table(), catch=30.0, survey=10.0))["catch"] == 30


def test_the_year_of_adoption_can_be_stated(assess):
    table = extended(extended(flat_table(), catch=60.0, survey=10.0), catch=60.0, survey=10.0)
    assert assess(table)["catch"] == approx(44)
    stock = read_stock(table, {"advice": {"stopgap_since": 2021}})
    assert stopgap(stock, [])["catch"] == approx(60)


def test_stated_advice_prevails(assess, history):
    assess(flat_table(), advice=90)
    table = extended(flat_table(), catch=90.0, survey=10.0)

    def past(**settings):
        return recalled(read_stock(table, settings), history).past_advice

    assert past() == {2021: (90, "advice")}
    stated = {"past": {"2019": 120, "2021": 80, "2022": 1}}
    assert past(advice=stated) == {2019: (120, "stated"), 2021: (80, "stated")}
    assert past(advice=stated, risk={"last_advice": 70})[2021] == (70, "stated")


def test_trials_with_other_years_are_not_taken_for_advice(assess, history):
    table = flat_table()
    assess(table, advice=1, risk={"advice_year": 2023})
    assess(table, advice=90)
    assess(table[:15], advice=2)
    assert recalled(read_stock(table, {"risk": {"advice_year": 2022}}), history).earlier == ()
    later = read_stock(extended(table, catch=90.0, survey=10.0))
    assert recalled(later, history).past_advice == {2021: (90, "advice")}


def test_the_digest_follows_earlier_records_and_not_a_runs_own(assess, history):
    empty = memory_digest(history, ["21"])
    assess(flat_table())
    before = memory_digest(history, ["21"])
    assess(extended(flat_table(), catch=60.0, survey=10.0))
    assert empty != before == memory_digest(history, ["21"])


def test_a_damaged_record_is_named_and_not_passed_over(assess, history):
    assess(flat_table())
    (history.runs()[0] / "summary.json").write_text("<<<<<<< HEAD")
    with pytest.raises(InputError, match=r"runs.001: .*Restore"):
        assess(flat_table())
