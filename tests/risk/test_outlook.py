"""The risk stage whole: on stocks from parameters, and between the last catch and the advice."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import harvestfit
from harvestfit import theory
from harvestfit.advice.outlook import look_ahead
from harvestfit.risk.future import future_of
from harvestfit.risk.safe_quota import safe_quotas

FIN_WHALE = """
[parameters]
r = 0.08
K = 400_000
population = 70_000
year = 1976
[risk]
extinct = 1
quotas = [4600, 4700, 8000]
efforts = [0.04]
horizons = [13, 14, 100]
"""
UNCERTAIN = """
[parameters]
r = { median = 0.4, log_sd = 0.2 }
K = 1000
population = 400
year = 2020
process_error = 0.15
[risk]
quotas = [85]
efforts = [0.2]
schedule = [0, 85]
horizons = [20]
"""


def assessed(folder, text):
    (folder / "stock.toml").write_text(text)
    return harvestfit.assess(harvestfit.read_stock(folder / "stock.toml"))


def row(rows, **wanted):
    (found,) = [each for each in rows if wanted.items() <= each.items()]
    return found


def test_the_fin_whale_with_exact_parameters(tmp_path):
    summary = assessed(tmp_path, FIN_WHALE).summary()
    assert set(summary["estimates"]["MSY"].values()) == {8000}
    assert (summary["status"]["year"], summary["status"]["B_Bmsy"]["q50"]) == (1976, 0.35)
    assert summary["theory"]["largest_survivable_quota"]["q50"] == approx(4620)
    extinct = {(r["level"], r["horizon"]): r["p_extinct"] for r in summary["risk"]}
    assert (extinct[8000, 13], extinct[8000, 14]) == (0, 1)
    assert (extinct[4600, 100], extinct[4700, 100]) == (0, 1)
    times = summary["times"]
    assert row(times, level=8000)["extinction"]["q50"] == approx(13.46, abs=0.005)
    assert row(times, policy="closure")["rebuilding"]["q50"] == approx(19.38, abs=0.005)
    assert row(times, policy="effort")["extinction"]["q50"] is None
    assert summary["advice"]["catch"] == approx(theory.effort_total_catch(0.08, 4e5, 7e4, 0.028, 1))
    assert all(r["p_extinct_se"] > 0 for r in summary["risk"])


def test_the_sperm_whales_safe_quota_does_not_end_the_stock(root):
    stock = harvestfit.read_stock(root / "data/sperm-whale.toml")
    future = future_of(harvestfit.fit(stock))
    safe, d = safe_quotas(future), future.start.dynamics
    assert safe["safe_horizon"] == approx(500, abs=5) and 2000 < safe["safe_quota"] < 2750
    assert np.median(theory.extinction_time(d.r, d.K, 360_000, safe["safe_quota"])) == np.inf


def test_an_extinct_size_above_k_is_refused(tmp_path):
    with pytest.raises(harvestfit.InputError, match=r"stock\.toml: \[risk\] extinct is 500000"):
        assessed(tmp_path, FIN_WHALE.replace("extinct = 1", "extinct = 500_000"))


@pytest.fixture(scope="module")
def uncertain(tmp_path_factory):
    return assessed(tmp_path_factory.mktemp("uncertain"), UNCERTAIN)


def test_the_sources_of_risk_are_added_one_by_one(uncertain):
    summary, r = uncertain.summary(), uncertain.stored.start.dynamics.r
    sources = row(summary["risk_sources"], level=85)["p_extinct"]
    assert sources["best_estimates"] == 0
    assert sources["parameters"] == np.mean(theory.extinction_time(r, 1000, 400, 85) <= 20)
    assert sources["process_error"] == row(summary["risk"], level=85)["p_extinct"]
    assert 0.02 < sources["parameters"] < sources["process_error"]


def test_every_policy_is_in_the_table_and_the_kobe_matrix_starts_in_the_advice_year(uncertain):
    summary = uncertain.summary()
    risk = {r["policy"]: r["p_collapse"] for r in summary["risk"]}
    assert list(risk) == ["closure", "quota", "effort", "schedule", "rule"]
    assert risk["closure"] < risk["schedule"] < risk["quota"]
    matrix = [r for r in summary["kobe_matrix"] if r["quota"] == 85]
    assert {r["quota"] for r in summary["kobe_matrix"]} == {85, summary["advice"]["catch"]}
    assert [r["year"] for r in matrix] == [*range(2020, 2031), 2040]
    assert matrix[0]["p_green"] == 0 < matrix[5]["p_green"]


@pytest.fixture(scope="module")
def table(root):
    return pd.read_csv(root / "data/simulated.csv").drop(columns="effort").iloc[:25]


def fitted(table, **risk):
    risk = {"horizons": [5], "quotas": [50], "efforts": [0.1], **risk}
    settings = {"sampler": {"ess": 400}, "priors": {"autocorrelation": False}, "risk": risk}
    return harvestfit.fit(harvestfit.read_stock(table, settings))


@pytest.mark.parametrize("stated", [{}, {"interim_catch": 0.0}])
def test_a_year_before_the_advice_takes_the_interim_catch(table, stated):
    last = int(table.year.max())
    fit = fitted(table, advice_year=last + 2, **stated)
    outlook, catch = (
        look_ahead(fit, {"level": "fit"}),
        stated.get("interim_catch", table.catch.iloc[-1]),
    )
    status = outlook.sections["status"]
    assert (status["interim_years"], status["interim_catch"]) == ([last + 1], catch)
    assert status["year"] == outlook.sections["advice"]["year"] == last + 2
    d = fit.model_only.draws.dynamics
    expected = theory.quota_stock(d.r, d.K, fit.model_only.start(last + 1).biomass, catch, 1)
    alive = expected > 0
    errors = np.log(outlook.start.biomass[alive] / expected[alive]) / d.sigma[alive]
    assert (errors.mean(), errors.std()) == approx((0, 1), abs=4 / np.sqrt(len(errors)))


def test_an_index_newer_than_the_last_catch_is_used(table):
    last, medians = int(table.year.max()), []
    for factor in (0.6, 1.6):
        newer = {"year": [last + 1], "survey": [factor * table.survey.dropna().iloc[-1]]}
        fit = fitted(pd.concat([table, pd.DataFrame(newer)]), advice_year=last + 1)
        status = look_ahead(fit, {"level": "fit"}).sections["status"]
        assert (status["year"], status["interim_years"]) == (last + 1, [])
        medians.append(status["B_Bmsy"]["q50"])
    assert medians[1] > 1.15 * medians[0]
