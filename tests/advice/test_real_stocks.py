"""Catches that went wrong on real stocks."""

import pandas as pd
import pytest

import harvestfit
from harvestfit.advice.rules.model import advised_catch, past_catches
from harvestfit.advice.stopgap import stopgap, stopgap_catch
from harvestfit.checks.verdict import check_fit
from harvestfit.risk.interim import advice_start


def advice_of(fit):
    stock = fit.stock
    return advised_catch(advice_start(fit), stock.settings.risk.rule, *past_catches(stock))


def test_the_anchovys_stopgap_before_its_collapse_is_under_nine_million_tonnes(root):
    stock = harvestfit.read_stock(root / "data/anchovy.csv")
    assert 0 < stopgap_catch(stock.until(1970)) < 9
    assert stopgap_catch(stock) <= stock.last_catch


def test_yellowfin_is_not_advised_more_than_was_ever_taken(shared, fit_of):
    fit = fit_of(shared / "stocks/yellowfin.csv", priors={"resilience": "medium"})
    assert 0 < advice_of(fit) <= fit.stock.largest_catch


def test_a_cod_whose_index_fell_by_93_percent_gets_no_catch(shared, fit_of):
    stocks = pd.read_csv(shared / "stocks/eu/id.csv").set_index("Stock")
    series, cod = pd.read_csv(shared / "stocks/eu/catch.csv"), stocks.loc["cod-scow"]
    rows = series[(series.Stock == "cod-scow") & series.yr.between(cod.StartYear, cod.EndYear)]
    table = rows[["yr", "ct", "bt"]].set_axis(["year", "catch", "survey"], axis=1)
    fit = fit_of(table, priors={"resilience": cod.Resilience.lower()})
    refits = [refit["B_Bmsy"] for refit in check_fit(fit).refits]
    assert advice_of(fit) == stopgap(fit.stock, refits)["catch"] == 0


@pytest.mark.parametrize("survey", [None, 7.0, 12.0])
def test_the_anchovetas_catch_is_that_of_perus_rule(shared, fit_of, sections_of, survey):
    table = pd.read_csv(shared / "stocks/anchoveta/annual.csv").drop(columns="nino")
    if survey:
        table.loc[len(table), ["year", "survey"]] = 2020, survey
    fit = fit_of(
        table,
        index={"survey": {"absolute": True}},
        rules={"peru": {"kind": "escapement", "keep": 5, "rate": 0.35}},
        advice={"rule": "peru"},
        risk={"horizons": [10], "quotas": [4], "efforts": [0.3]},
    )
    given = sections_of(fit, "unfit")["stopgap"]
    assert (given["rule"], given["year"], given["catch"] is None) == ("peru", 2020, not survey)
    for row in [given | {"survey": survey}] if survey else given["by_survey"]:
        assert row["catch"] == pytest.approx(min(row["survey"] - 5, 0.35 * row["survey"]))
