"""Verdicts on tables that are easy to get wrong."""

import re

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit import assessment
from harvestfit.checks import stated_priors
from harvestfit.checks.review import Review
from harvestfit.inference.simple.population import population_of

SHORT = {"sampler": {"ess": 400}}


@pytest.fixture(scope="module")
def hard(shared):
    def read(name, **settings):
        return harvestfit.read_stock(shared / f"cases/files/hard/{name}.csv", SHORT | settings)

    return read


@pytest.fixture(scope="module")
def european(shared):
    tables = pd.read_csv(shared / "stocks/eu/catch.csv")
    tables = tables.rename(columns={"yr": "year", "ct": "catch", "bt": "survey"})

    def read(name, **settings):
        table = tables.loc[tables.Stock == name, ["year", "catch", "survey"]]
        return harvestfit.read_stock(table.dropna(subset="catch"), SHORT | settings)

    return read


def verdict_of(stock):
    verdict = assessment.checks(harvestfit.fit(stock)).summary("en")
    return verdict, {check["name"]: check for check in verdict["checks"]}


def test_closing_zeros_make_a_stock_unfit_until_they_are_explained(hard):
    verdict, checks = verdict_of(hard("closing-zeros"))
    assert verdict["level"] == "unfit"
    assert "2019, 2020, 2021 and 2022" in verdict["reasons"][0]
    assert 'zeros = "low"' in checks["index_end"]["reason"]


def test_closing_zeros_that_mean_low_make_it_overfished(hard):
    verdict, checks = verdict_of(hard("closing-zeros", index={"survey": {"zeros": "low"}}))
    assert checks["index_end"]["result"] == "pass"
    assert verdict["refits"][0]["B_Bmsy"] < 1


def test_an_old_index_is_peeled_and_its_gap_is_named(hard):
    verdict, checks = verdict_of(hard("old-index"))
    peels = checks["retrospective"]["details"]["peels"]
    assert [peel["year"] for peel in peels] == [2011, 2010, 2009, 2008, 2007]
    assert "from 2012, 10 years before the data end" in verdict["reasons"][0]


def test_contradictory_indices_are_named_without_a_refit(hard, monkeypatch):
    fit = harvestfit.fit(hard("contradictory"))
    monkeypatch.delattr("harvestfit.checks.refits.fit_stock")
    verdict = assessment.checks(fit).summary("en")
    assert verdict["level"] == "unfit"
    assert any("cpue and survey move in opposite" in reason for reason in verdict["reasons"])


def test_no_risk_setting_moves_any_check(european):
    risk = {"advice_year": 2016, "interim_catch": 3000, "rule": {"limit": 0.5}}
    assert verdict_of(european("tur-nsea", risk=risk)) == verdict_of(european("tur-nsea"))


def test_a_stock_whose_index_collapsed_is_below_the_limit_and_gets_no_catch(european):
    summary = harvestfit.assess(european("cod-scow")).summary()
    sizes = [refit["B_Bmsy"] for refit in summary["verdict"]["refits"]]
    assert len(sizes) > 5
    assert max(sizes) < 0.3
    assert (summary["advice"] or summary["stopgap"])["catch"] == 0


def test_a_collapsed_stock_is_asked_about_earlier_fishing_and_not_called_young(european):
    reason = verdict_of(european("cod-scow"))[1]["exploitation"]["reason"]
    assert "Was the stock fished hard before" in reason and "young" not in reason


def test_stated_priors_are_not_asked_for(european):
    priors = {"r": {"range": [0.34, 0.78]}, "initial_depletion": {"range": [0.35, 0.65]}}
    verdict, _ = verdict_of(european("cod-scow", priors=priors))
    asked = {message["key"] for message in verdict["would_help_messages"]}
    assert not asked & {"checks.help.growth", "checks.help.first_stock"}


def stated_priors_of(stock):
    fit = harvestfit.fit(stock).model_only
    return stated_priors.check(Review(fit, fit.sampling))


def test_a_fit_that_overrules_an_absolute_survey_says_how_far_and_is_not_fit(shared):
    table = pd.read_csv(shared / "stocks/anchoveta/annual.csv").drop(columns="nino")
    stock = harvestfit.read_stock(table, SHORT | {"index": {"survey": {"absolute": True}}})
    check = stated_priors_of(stock)
    assert check.decisive and check.result != "pass"
    assert re.search(r"at 2\.\d times what survey saw", check.reason.render("en"))
    assert population_of(stock).catchability == 1


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"priors": {"r": {"range": [0.2, 0.6]}}}, None),
        ({"priors": {"process_error": {"median": 1.0, "log_sd": 0.3}}}, "the process error"),
        ({"priors": {"depletion": [{"year": 1970, "range": [0.02, 0.1]}]}}, "capacity in 1970"),
    ],
)
def test_any_stated_prior_that_the_fit_overrules_is_named(shared, settings, named):
    check = stated_priors_of(harvestfit.read_stock(shared / "stocks/hake.csv", SHORT | settings))
    assert (check.result == "pass") == (named is None)
    assert (named or "within the range") in check.reason.render("en")


def test_a_tiny_observation_error_does_not_make_the_stock_zigzag(shared):
    def sizes(**priors):
        stock = harvestfit.read_stock(shared / "stocks/albacore.csv", SHORT | {"priors": priors})
        fit = harvestfit.fit(stock).model_only
        return np.log([np.median(fit.b_bmsy(year)) for year in fit.years])

    precise, usual = sizes(observation_error=0.03), sizes()
    assert np.abs(precise - usual).max() < np.log(1.3)
    assert np.corrcoef(np.diff(precise)[1:], np.diff(precise)[:-1])[0, 1] > -0.5
