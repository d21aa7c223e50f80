"""Scenarios and grids: how they are stated, run, pooled and judged."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import harvestfit
from harvestfit import InputError, scenario_fits
from harvestfit.advice.outlook import look_ahead
from harvestfit.checks.pooled import pooled_verdict
from harvestfit.inference.pooling import pool
from harvestfit.inference.storage import from_tree, to_tree
from harvestfit.study.state import StudyState
from harvestfit.text import message
from harvestfit.text.stored import worded

TABLE = pd.DataFrame({"year": range(2001, 2009), "catch": 9.0, "survey": np.arange(9.0, 1, -1)})
FOX = {"model": {"growth": "fox"}}
SCENARIOS = """
[scenario.plain]
weight = 3

[scenario."fox {1}"]
model = { growth = "fox" }

[scenario.absurd]
model = { growth = "pella-tomlinson", shape = 10 }
priors.r = { median = 10, log_sd = 0.001 }
"""


def read(**settings):
    return harvestfit.read_stock(TABLE, settings)


def test_a_grid_crosses_its_axes_over_the_stocks_own_settings():
    stock = read(
        model={"growth": "pella-tomlinson", "shape": 3, "dynamics": "discrete"},
        priors={"r": {"median": 0.2, "log_sd": 0.1}},
        scenario={"own": {}},
        grid={
            "growth": {"fox": FOX, "skewed": {}},
            "r": {
                "low": {"priors": {"resilience": "low"}},
                "wide": {"priors": {"r": {"range": [0.1, 0.9]}}},
            },
        },
    )
    assert scenario_fits.names_of(stock) == [
        "own",
        "fox+low",
        "fox+wide",
        "skewed+low",
        "skewed+wide",
    ]
    low, wide = (
        scenario_fits.stock_in(stock, name).settings for name in ("fox+low", "skewed+wide")
    )
    assert (low.model.growth, low.model.dynamics, low.priors.r) == ("fox", "discrete", None)
    assert (wide.model.shape, wide.priors.r.range) == (3, (0.1, 0.9))
    assert not low.has_scenarios


def levels(count):
    return {f"level {n}": {} for n in range(count)}


def test_200_scenarios_are_allowed():
    assert len(scenario_fits.names_of(read(grid={"a": levels(20), "b": levels(10)}))) == 200


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"scenario": {"a": {"model": {"growth": "fux"}}}}, ['scenario "a"', "growth", '"fox"']),
        ({"scenario": {"a": {"priors": {"resiliance": "low"}}}}, ['scenario "a"', "resilience"]),
        ({"scenario": {"a": {"model": {"shape": 2}}}}, ['scenario "a"', "pella-tomlinson"]),
        ({"scenario": {"a": {"risk": {"collapse": 0.2}}}}, ["[scenario.a]", "cannot set risk"]),
        ({"scenario": {"a": {"growth": "fox"}}}, ["cannot set growth", "model = {"]),
        ({"scenario": {"a": {"index": {"survy": {"creep": 0.1}}}}}, ['scenario "a"', '"survey"']),
        ({"scenario": {"a": {"weight": -1}}}, ["[scenario.a] weight"]),
        ({"scenario": {"a": {"weight": 0}}}, ["every weight is 0"]),
        ({"scenario": {"a": {}, "A": {}}}, ["name of its own"]),
        ({"scenario": FOX["model"]}, ["[scenario.NAME]"]),
        ({"grid": {"a": {}}}, ["[grid.a]", "no levels"]),
        ({"grid": {"a": {"x": FOX}, "b": {"y": FOX}}}, ["model.growth", "one axis"]),
        ({"grid": {"a": levels(67), "b": levels(3)}}, ["201 scenarios", "200"]),
        ({"grid": {f"a{n}": levels(10) for n in range(12)}}, ["1,000,000,000,000 scenarios"]),
    ],
)
def test_a_wrong_scenario_is_named_when_the_stock_is_read(settings, words):
    with pytest.raises(InputError) as error:
        read(**settings)
    assert [word for word in words if word not in str(error.value)] == []


@pytest.mark.parametrize(
    ("shares", "failed", "level", "checks_from"),
    [
        ({"fit": 1.0}, False, "fit", "fit"),
        ({"fit": 0.6, "caution": 0.4}, False, "fit", "fit"),
        ({"fit": 0.5, "caution": 0.5}, False, "caution", "caution"),
        ({"fit": 0.9, "unfit": 0.1}, False, "caution", "unfit"),
        ({"fit": 0.5, "unfit": 0.5}, False, "unfit", "unfit"),
        ({"fit": 1.0}, True, "caution", "fit"),
    ],
)
def test_the_pools_verdict_follows_the_weights(shares, failed, level, checks_from):
    verdicts = {
        name: {"level": name, **worded("reasons", [], "en"), "refits": [{"name": "main"}]}
        for name in shares
    }
    failures = [message("scenarios.failed", name="lost", cause="why")] * failed
    verdict = pooled_verdict(verdicts, shares, failures)
    assert (verdict["level"], verdict["checks_from"]) == (level, checks_from)
    assert bool(verdict["reasons"]) == (level != "fit") and len(verdict["refits"]) == len(shares)


@pytest.mark.parametrize(("fit", "said"), [(0, "Every scenario"), (1, "s3 and 15 more")])
def test_a_large_pools_reason_stays_short(fit, said):
    levels = {f"s{n}": "fit" if n >= 20 - fit else "caution" for n in range(20)}
    none = worded("reasons", [], "en") | {"refits": []}
    verdicts = {name: {"level": level, **none} for name, level in levels.items()}
    assert said in pooled_verdict(verdicts, dict.fromkeys(levels, 0.05), [])["reasons"][0]


@pytest.fixture(scope="module")
def pooled(extended, step, tmp_path_factory):
    study = extended.study.copy(tmp_path_factory.mktemp("pooled"))
    (study.data / "hake.toml").write_text(study.brief + SCENARIOS)
    return step(study)


def test_each_scenario_is_a_job_and_the_results_are_the_pools(extended, pooled):
    stages = [stage for _, stage in pooled.jobs]
    assert len(stages) == 6 and stages[3:] == ["pooling", "risk and advice", "report"]
    summary, alone = pooled.study.read("hake"), extended.study.read("hake")
    plain, fox, _ = summary["scenarios"]
    assert (plain["weight"], fox["weight"], fox["name"]) == (0.75, 0.25, "fox {1}")
    assert (plain["estimates"], plain["status"]) == (alone["estimates"], alone["status"])
    assert plain["verdict"] == alone["verdict"]["level"] and fox["estimates"] != plain["estimates"]
    mixed = sum(row["weight"] * row["status"]["p_overfished"] for row in (plain, fox))
    assert summary["status"]["p_overfished"] == approx(mixed, abs=0.03)


def test_a_scenario_that_fails_is_named(pooled):
    summary = pooled.study.read("hake")
    absurd = summary["scenarios"][2]
    assert (absurd["verdict"], absurd["weight"], absurd["estimates"]) == ("failed", 0, None)
    assert any(absurd["cause"] in reason for reason in summary["verdict"]["reasons"])
    page = (pooled.study.results / "hake/report.html").read_text(encoding="utf-8")
    assert "absurd" in pooled.done.stdout and "absurd" in page


@pytest.mark.parametrize(
    ("old", "new", "refitted"),
    [
        ('"fox" }', '"fox", dynamics = "discrete" }', ["fox {1}"]),
        ("weight = 3", "weight = 2", []),
        ("[scenario.absurd]", "[scenario.new]\nseed = 2\n[scenario.absurd]", ["new"]),
        ("horizons = [5]", "horizons = [6]", []),
    ],
)
def test_an_edit_refits_only_its_scenario(pooled, tmp_path, capfd, old, new, refitted):
    study = pooled.study.copy(tmp_path)
    (study.data / "hake.toml").write_text((study.brief + SCENARIOS).replace(old, new))
    work = StudyState.of(study.folder).works["hake"]
    assert [s.name for stage, s in work.scenarios.items() if not work.read(stage)] == refitted
    study.run("--", "-n")
    assert capfd.readouterr().out.count("hake: scenario") == len(refitted)


def test_the_pool_keeps_each_scenarios_own_model_and_indices(root):
    table = pd.read_csv(root / "data/simulated.csv").assign(rain=lambda t: np.sin(t.year))
    changes = {
        "plain": {"index": {"survey": {"use": True, "fixed_error": 0.5}}, "weight": 3},
        "other": {
            "model": {"preset": "jabba", "growth": "fox"},
            "index": {"CPUE": {"creep": {"range": [0.0, 0.02]}}},
            "catch": {"multiplier": 1.5},
            "covariate": {"rain": {"use": False}},
        },
    }
    settings = {"sampler": {"ess": 400}, "covariate": {"rain": {}}, "scenario": changes}
    stock = harvestfit.read_stock(table, settings | {"index": {"survey": {"use": False}}})
    plain, other = (harvestfit.fit(scenario_fits.stock_in(stock, name)) for name in changes)
    fit = pool([plain, other], [3, 1], stock)
    fit = from_tree(to_tree(fit), stock)
    is_other = fit.posterior.scenario.to_numpy().ravel() == 1
    assert is_other.mean() == 0.25
    for own, chosen in ((plain, ~is_other), (other, is_other)):
        for name, values in own.estimates().items():
            assert np.isin(fit.estimates()[name][chosen].round(8), values.round(8)).all(), name
    assert np.array_equal(np.isnan(fit.draws.log_q[1]), is_other)
    assert np.array_equal(fit.draws.values["effect"][0] == 0, is_other)
    assert fit.observation_sd(1, 0)[~is_other].min() > 0.5
    survey = [each.summary()["indices"][1]["q"]["q50"] for each in (fit, plain)]
    assert survey[0] == approx(survey[1], rel=0.1)
    assert look_ahead(fit, {"level": "fit"}).sections["advice"]["catch"] > 0


def test_assess_gives_the_numbers_of_a_run(pooled):
    done = harvestfit.assess(harvestfit.read_stock(pooled.study.data / "hake.csv"))
    assert done.summary() == pooled.study.read("hake")
