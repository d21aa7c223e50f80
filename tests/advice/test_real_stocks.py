"""Catches that went wrong on real stocks."""

import pandas as pd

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
