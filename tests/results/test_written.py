"""What an assessment writes: whole, strict, repeatable and free of units."""

import io
import json
import os

import numpy as np
import pandas as pd
import pytest
import xarray
from arviz_stats.base import array_stats
from pytest import approx

import harvestfit
from harvestfit import assessment, results
from harvestfit.arrays import LEVELS
from harvestfit.inference.posterior import BY_YEAR
from harvestfit.results.schema import Part
from harvestfit.risk import policies
from harvestfit.risk.projection import project

SETTINGS = """
[priors]
resilience = "medium"
[sampler]
ess = 400
[risk]
horizons = [3, 12]
"""


@pytest.fixture(scope="module")
def table(root, tmp_path_factory):
    """The simulated example, with a closed year, gaps, and a last year that has no catch yet."""
    frame = pd.read_csv(root / "data/simulated.csv").iloc[:28].astype(float)
    frame.loc[1, ["catch", "effort"]] = 0.0
    frame.loc[27] = frame.year[27], np.nan, np.nan, frame.survey.dropna().iloc[-1]
    frame.loc[10:13, "survey"] = np.nan
    path = tmp_path_factory.mktemp("input") / "awkward.csv"
    frame.astype({"year": int}).to_csv(path, index=False)
    path.with_suffix(".toml").write_text(SETTINGS)
    return path


@pytest.fixture(scope="module")
def assessed(table):
    return harvestfit.assess(harvestfit.read_stock(table), seed=7)


@pytest.fixture(scope="module")
def fit(table):
    return harvestfit.fit(harvestfit.read_stock(table), seed=7)


@pytest.fixture(scope="module")
def folder(assessed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    assessed.stored.write(folder)
    return folder


@pytest.fixture(scope="module")
def summary(folder):
    return json.loads((folder / "summary.json").read_bytes(), parse_constant=pytest.fail)


@pytest.fixture(scope="module")
def posterior(folder):
    with xarray.open_datatree(folder / "posterior.nc") as tree:
        return tree["posterior"].to_dataset().load()


def test_the_summary_is_strict_json_with_the_promised_keys(assessed, summary):
    assert summary == assessed.summary()
    assert (summary["format"], summary["stock"], summary["seed"]) == (1, "awkward", 7)
    fitted = {"P0", "r", "K", "MSY", "rss", "undetermined"}
    promised = [
        (summary["curve"]["least_squares"], fitted),
        (summary["catch_driven"], {*fitted, "q"}),
        (summary["catch_driven"]["q"], {"value", "se", "interval"}),
        (summary["curve"]["mcmc"], {"P0", "r", "K", "MSY"}),
        (summary["estimates"], {"r", "K", "MSY", "Bmsy", "Fmsy", "B_Bmsy", "F_Fmsy"}),
        (summary["estimates"]["r"], {"q025", "q05", "q25", "q50", "q75", "q95", "q975"}),
        (summary["status"], {"year", "B_Bmsy", "p_overfished", "p_overfishing"}),
        (summary["sampler"], {"ess_min", "rhat_max"}),
        (summary["verdict"]["checks"][0], {"name", "result", "value", "reason"}),
        (summary["risk"][0], {"policy", "level", "horizon", "p_extinct", "p_collapse"}),
        (summary["risk"][0], {"p_below_limit", "p_rebuilt", "p_green"}),
        (summary["advice"], {"year", "catch", "rule", "safe_quota"}),
    ]
    assert [keys - section.keys() for section, keys in promised if keys - section.keys()] == []


def test_the_schema_declares_every_key(assessed):
    def undeclared(part):
        if isinstance(part, list):
            return set().union(*map(undeclared, part))
        if isinstance(part, Part):
            return set(part.model_extra).union(*(undeclared(value) for _, value in part))
        return set()

    assert undeclared(assessed.stored.summary) == set()


def test_a_folder_gives_back_the_stock_and_the_fit(fit, folder):
    stored = results.load(folder)
    # Results store the rule that the settings resolve to, so a later default cannot change it.
    assert stored.stock.settings.model_dump() == fit.stock.settings.model_dump()
    assert stored.stock.settings.advice.rule == fit.stock.settings.advice_rule == "best"
    assert list(map(str, stored.stock.notes)) == list(map(str, fit.stock.notes)) != []
    np.testing.assert_array_equal(stored.stock.catch, fit.stock.catch)
    np.testing.assert_array_equal(stored.stock.indices[0].values, fit.stock.indices[0].values)
    np.testing.assert_array_equal(stored.draws("K"), fit.draws.dynamics.K)
    assert stored.trajectory["F_Fmsy"] == approx(fit.trajectory["F_Fmsy"])


def test_what_release_0_1_did_not_store_is_worked_out_again(assessed):
    stored = assessed.stored
    tree = xarray.load_datatree(io.BytesIO(stored.files["posterior.nc"]), engine="h5netcdf")
    files = {k: v for k, v in stored.files.items() if k not in ("stock.json", "trajectory.csv")}
    files["posterior.nc"] = bytes(tree.drop_nodes("simple_fits").to_netcdf(engine="h5netcdf"))
    old = results.Stored(files)
    xarray.testing.assert_allclose(old.simple_fits, stored.simple_fits)
    for name, table in stored.trajectory.items():
        assert old.trajectory[name] == approx(table, rel=1e-5)


def test_editing_a_summary_leaves_the_next_one_alone(assessed, summary):
    def empty(value):
        if isinstance(value, dict | list):
            for entry in list(value.values() if isinstance(value, dict) else value):
                empty(entry)
            value.clear()

    empty(assessed.summary())
    assert assessed.summary() == summary


def test_the_posterior_file_holds_every_draw_for_arviz(fit, summary, posterior):
    xarray.testing.assert_identical(posterior, fit.posterior.drop_vars(BY_YEAR))
    assert posterior.sizes["chain"] * posterior.sizes["draw"] == summary["sampler"]["draws"]
    assert all(np.isfinite(values).all() for values in posterior.values())
    sampled = fit.model_only.posterior  # The model's error would make the chains look better mixed.
    least = min(array_stats.ess(sampled[name].to_numpy()) for name in ("r", "K", "MSY"))
    assert least == approx(summary["sampler"]["ess_min"], rel=1e-3)
    assert posterior.MSY.to_numpy() == approx((posterior.r * posterior.K / 4).to_numpy())


def test_the_trajectory_is_the_quantiles_of_the_posterior(table, folder, summary, posterior):
    trajectory, source = pd.read_csv(folder / "trajectory.csv"), pd.read_csv(table)
    assert list(trajectory.year) == list(source.year)
    B = posterior.B.to_numpy().reshape(-1, len(source))
    r, K = (posterior[name].to_numpy().reshape(-1, 1) for name in ("r", "K"))
    mean = np.diff(B) / np.diff(np.log(B))
    series = {"B": B, "B_Bmsy": 2 * B / K, "F_Fmsy": source.catch[:-1].values / mean / (r / 2)}
    for name, draws in series.items():
        written = trajectory[[f"{name}_{level}" for level in LEVELS]].to_numpy().T
        expected = np.quantile(draws, list(LEVELS.values()), axis=0)
        assert written[:, : draws.shape[1]] == approx(expected, rel=1e-5)
    for name in ("B_Bmsy", "F_Fmsy"):
        assert trajectory[f"{name}_q50"].iloc[-1] == approx(summary["estimates"][name]["q50"])


def test_the_index_fit_covers_unobserved_years(table, summary, posterior):
    source, rows = pd.read_csv(table), summary["index_fit"]
    assert [(row["index"], row["year"]) for row in rows] == [
        (name, year) for name in ("cpue", "survey") for year in source.year
    ]
    survey = rows[len(source) :]
    assert [row["observed"] is None for row in survey] == list(source.survey.isna())
    draws = posterior.sel(index="survey")
    centre = draws.q * np.sqrt(draws.B.isel(year=11) * draws.B.isel(year=12))
    noise = np.random.default_rng(0).standard_normal(centre.shape)
    expected = np.quantile(centre * np.exp(draws.tau * noise), list(LEVELS.values()))
    assert list(survey[11]["predicted"].values()) == approx(expected, rel=0.05)


def test_the_tables_hold_what_the_summary_and_the_input_do(table, folder, summary):
    pd.testing.assert_frame_equal(
        pd.read_csv(folder / "risk.csv"), pd.DataFrame(summary["risk"]), check_dtype=False
    )
    source, population = pd.read_csv(table), pd.read_csv(folder / "population.csv")
    assert list(population) == ["year", "cpue", "population"]
    assert list(population.cpue) == approx(list(source.catch / source.effort), nan_ok=True)
    assert population.population.isna().all()


def test_stored_results_give_the_stored_risks_again(folder, summary):
    row = [row for row in summary["risk"] if row["policy"] == "quota"][-3]
    future = results.load(folder).future(row["horizon"])
    risks = project(future, policies.quota(row["level"]), [row["horizon"]]).risks(row["horizon"])
    assert risks == approx({name: row[name] for name in risks})
    assert 0 < risks["p_collapse"] < 1


def test_one_seed_gives_the_same_fits_in_another_process(table, summary, command):
    env = os.environ | {"PYTHONHASHSEED": "99", "OPENBLAS_NUM_THREADS": "2"}
    other = json.loads(command("fit", table, "--json", "--seed", 7, env=env).stdout)
    assert {"curve", "estimates", "index_fit"} <= other.keys()
    assert other == {key: summary[key] for key in other}


def test_another_seed_gives_other_draws(table, summary):
    msy = harvestfit.fit(harvestfit.read_stock(table), seed=8).summary()["estimates"]["MSY"]
    assert msy != summary["estimates"]["MSY"]
    assert msy["q50"] == approx(summary["estimates"]["MSY"]["q50"], rel=0.05)


@pytest.mark.parametrize(("catch", "index"), [(1000, 1), (1, 1000), (1e-15, 1e15)])
def test_units_scale_the_answers_and_change_nothing_else(table, posterior, summary, catch, index):
    frame = pd.read_csv(table)
    frame[["catch", "effort", "survey"]] *= [catch, catch / index, index]
    fit = harvestfit.fit(harvestfit.read_stock(frame, table.with_suffix(".toml")), seed=7)
    factors = {"K": catch, "MSY": catch, "Bmsy": catch, "B": catch, "q": index / catch}
    for name, draws in posterior.items():
        np.testing.assert_allclose(fit.posterior[name] / factors.get(name, 1), draws, rtol=1e-9)
    sections = assessment.risk(fit, {"level": "fit"}).sections
    for name in ("catch", "safe_quota"):
        assert sections["advice"][name] / catch == approx(summary["advice"][name])
    for name in ("p_collapse", "p_green"):
        assert [row[name] for row in sections["risk"]] == [row[name] for row in summary["risk"]]
