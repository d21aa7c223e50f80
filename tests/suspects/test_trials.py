"""Assessing with and without a suspect: by a stand-in that costs nothing, and then for real."""

import json

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.errors import InputError
from harvestfit.results import Summary
from harvestfit.suspects.trials import MOST_TRIALS, catch_of, weighed
from harvestfit.text.stored import reworded


class StandIn:
    """Gives the mean catch as advice, calls every stock fit, and keeps the stocks that it saw."""

    def __init__(self):
        self.stocks = []

    def __call__(self, stock):
        self.stocks.append(stock)
        verdict = {"level": "fit", "checks": [], "reasons_messages": [], "would_help_messages": []}
        estimates = dict.fromkeys(("MSY", "B_Bmsy"), {"q50": 1})  # noqa: RUF024
        estimates["F_Fmsy"] = {"q50": stock.last_catch}
        summary = {"advice": {"catch": stock.catch.mean()}, "verdict": verdict}
        text = json.dumps(summary | {"estimates": estimates})
        return {"summary.json": text.encode(), "posterior.nc": stock.catch.tobytes()}

    def weigh(self, stock):
        files = weighed(stock, self(stock), self)
        return json.loads(files["summary.json"]), np.frombuffer(files["posterior.nc"])


def test_a_table_with_no_suspect_is_assessed_once(table, slipped):
    summary, _ = (assess := StandIn()).weigh(slipped(table))
    assert len(assess.stocks) == 1 and summary["verdict"]["level"] == "fit"


def test_many_suspects_cost_a_few_assessments_and_all_are_named(table, slipped):
    years = range(1994, 2019, 3)
    summary, catches = (assess := StandIn()).weigh(
        slipped(table, *(("catch", y, 50) for y in years))
    )
    assert len(assess.stocks) <= 1 + MOST_TRIALS
    assert set(years) <= {row["year"] for row in summary["suspects"]}
    assert catch_of(summary) == catches.mean() == pytest.approx(table.catch.mean(), rel=0.2)


def test_values_that_matter_only_together_are_tried_together(table, slipped):
    summary, _ = StandIn().weigh(slipped(table, ("catch", 2000, 4), ("catch", 2004, 4)))
    assert [(row["matters"], row["used"]) for row in summary["suspects"]] == [(True, False)] * 2
    assert catch_of(summary) == pytest.approx(table.catch.mean(), rel=0.01)


def test_each_suspect_is_judged_by_itself(table, slipped):
    summary, catches = StandIn().weigh(slipped(table, ("catch", 2000, 30), ("catch", 2010, 0.1)))
    rows = {row["year"]: (row["matters"], row["used"]) for row in summary["suspects"]}
    assert rows == {2000: (True, False), 2010: (False, True)}
    assert catches[9] < 150 and catches[19] < 10
    (reason,) = summary["verdict"]["reasons"]
    assert summary["verdict"]["level"] == "caution" and "catch of 2000 (4,110)" in reason
    assert "captura de 2000" in reworded(summary, "es")["verdict"]["reasons"][0]
    assert "confirmed = { catch = [2000, 2010] }" in summary["verdict"]["checks"][-1]["reason"]


def test_a_suspect_that_moves_nothing_leaves_the_stock_fit(table, slipped):
    summary, _ = StandIn().weigh(slipped(table, ("survey", 2000, 10)))
    assert summary["verdict"]["level"] == "fit" and not summary["suspects"][0]["decisive"]


def test_one_that_moves_only_the_status_is_named_all_the_same(table, slipped):
    summary, _ = StandIn().weigh(slipped(table, ("catch", 2020, 0.25)))
    assert not summary["suspects"][0]["matters"] and summary["verdict"]["level"] == "caution"
    assert "only part of the year" in summary["verdict"]["reasons"][0]


def test_a_reading_that_the_priors_rule_out_is_no_rival(table, slipped):
    def refuse(stock):
        raise InputError("no stock could have borne these catches")

    stock = slipped(table, ("catch", 2005, 0.1))
    assert weighed(stock, files := StandIn()(stock), refuse) == files


@pytest.fixture(scope="module")
def albacore(shared):
    return pd.read_csv(shared / "stocks/albacore.csv")


@pytest.fixture(scope="module")
def clean_catch(albacore, slipped):
    return catch_of(harvestfit.assess(slipped(albacore)).summary())


def named(summary, series, year):
    """Return the one suspect's row, once the verdict and the catch are found to follow it."""
    (row,) = Summary.model_validate(summary).suspects
    assert (row.series, row.year) == (series, year) and summary["verdict"]["level"] != "fit"
    assert summary["verdict"]["reasons"][0] == row.reason and str(year) in row.reason
    assert catch_of(summary) == (row.catch_with if row.used else row.catch_without)
    assert not row.matters or catch_of(summary) == min(row.catch_with, row.catch_without)
    return row


def test_a_slipped_catch_gives_the_results_of_the_table_without_it(albacore, slipped, clean_catch):
    done = harvestfit.assess(slipped(albacore, ("catch", 1979, 10)))
    row = named(summary := done.summary(), "catch", 1979)
    assert row.value == 225 and catch_of(summary) == pytest.approx(clean_catch, rel=0.15)
    assert done.stored.as_read.catch[12] == done.stored.table["catch"][12] == 225
    assert done.stored.stock.catch[12] == done.stored.fit.stock.catch[12] == row.expected
    assert np.median(done.posterior["MSY"]) == pytest.approx(summary["estimates"]["MSY"]["q50"])
    assert summary["status"]["B_Bmsy"]["q50"] < 1


@pytest.mark.parametrize(("series", "factor"), [("cpue", 10), ("catch", 1000)])
def test_a_last_value_far_too_high_does_not_raise_the_catch(
    albacore, slipped, clean_catch, series, factor
):
    summary = harvestfit.assess(slipped(albacore, (series, 1989, factor))).summary()
    assert named(summary, series, 1989).matters
    assert catch_of(summary) == pytest.approx(clean_catch, rel=0.25)


@pytest.mark.parametrize(
    ("series", "factor", "kind"), [("cpue", 0.1, "low"), ("catch", 0.25, "part_year")]
)
@pytest.mark.slow
def test_a_last_value_far_too_low_is_named(albacore, slipped, series, factor, kind):
    summary = harvestfit.assess(slipped(albacore, (series, 1989, factor))).summary()
    assert named(summary, series, 1989).kind == kind


@pytest.mark.slow
def test_closing_zeros_are_tried_as_real_lows(shared):
    path = shared / "cases/files/more/zeros-closing-with-cpue.csv"
    summary = harvestfit.assess(harvestfit.read_stock(path, {"sampler": {"ess": 400}})).summary()
    assert [row["year"] for row in summary["suspects"]] == [2017, 2018, 2019, 2020]
    assert all(row["catch_with"] < row["catch_without"] for row in summary["suspects"])
    assert summary["verdict"]["level"] != "fit" and "2017" in summary["verdict"]["reasons"][0]
