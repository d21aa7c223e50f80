"""The public surface, which must keep working, and the two pages that describe it."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit import InputError
from harvestfit.model.priors import priors_of

TABLE = pd.DataFrame({"year": range(2000, 2006), "catch": 10.0, "survey": [9, 8, 6, 5, 5, 6]})
THEORY = """
    Equilibria Equilibrium Growth Market Pair PairEquilibrium competition_n1 competition_n2
    competition_outcome cooperative_harvest cournot_harvest cpue_population effort_equilibrium
    effort_schedule_stock effort_stock effort_time_to_level effort_total_catch effort_yield
    efforts_for_yield extinction_time firm_cost firm_harvest harvest_equilibria harvest_path
    harvest_time_to_level logistic_stock max_safe_quota msy msy_stock predator_equilibrium
    prey_equilibrium quota_schedule_stock quota_stock quota_time_to_level quota_to_reach
    recovery_ratio_effort_high recovery_ratio_effort_low recovery_ratio_quota recovery_time_effort
    recovery_time_quota robust_quota stable_equilibrium unstable_equilibrium varying_effort_stock
"""


def test_the_public_names():
    assert dir(harvestfit) == [
        *("InputError", "__version__", "assess", "compare", "fit", "load", "read_stock"),
        *("standardise", "theory"),
    ]
    assert all(hasattr(harvestfit, name) for name in harvestfit.__all__)
    assert sorted(harvestfit.theory.__all__) == THEORY.split()
    assert not hasattr(harvestfit, "fits")


@pytest.mark.parametrize(
    "call",
    [
        "read_stock(source, settings=None)",
        "fit(stock, seed=None)",
        "assess(stock, seed=None, *, progress=None)",
        "load(folder)",
        "compare(old, new)",
    ],
)
def test_the_public_arguments(root, call):
    name = call.partition("(")[0]
    parameters = inspect.signature(getattr(harvestfit, name)).parameters.values()
    plain = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    assert f"{name}{plain}" == call
    assert f"`{call}`" in (root / "docs/python.md").read_text(encoding="utf-8")


def test_importing_loads_nothing_heavy():
    code = "import sys, harvestfit; print({'numpy', 'pandas', 'pydantic'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_examples_run(root, tmp_path, monkeypatch):
    shutil.copytree(root / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    page = str(root / "docs/python.md")
    failed, attempted = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert attempted and not failed
    assert (tmp_path / "results/fin-whale/summary.json").is_file()


@pytest.mark.parametrize("seed", [-1, 1.5, "1", True, np.array([1, 2])])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(InputError, match="whole number"):
        harvestfit.fit(harvestfit.read_stock(TABLE), seed)


@pytest.mark.parametrize("call", ["fit", "assess"])
def test_a_table_in_place_of_a_stock_is_refused(call):
    with pytest.raises(InputError, match="read_stock"):
        getattr(harvestfit, call)(TABLE)


def priors(**given):
    return priors_of(harvestfit.read_stock(TABLE, given)).describe()


def test_the_manual_gives_the_default_priors(root):
    page = (root / "docs/priors.md").read_text(encoding="utf-8")
    default, names = (
        priors(model={"preset": "broad"}),
        {"sigma": "process_error", "tau": "observation_error"},
    )
    del default["rho"]
    for name, prior in default.items():
        median = f"{prior['median']:g}"
        if name == "K":
            median = f"{prior['median'] / TABLE.catch.max():g} × largest catch"
        row = rf"\| `{names.get(name, name)}` \| [^|]* \| "
        assert re.search(row + re.escape(f"{median}, {prior['log_sd']:g}") + "[ ,]", page)
    for name, key in names.items():
        assert "| `{}` | {median:g}, {log_sd:g} |".format(key, **priors()[name]) in page


@pytest.mark.parametrize("model", [{}, {"preset": "jabba"}])
def test_autocorrelation_is_a_switch_or_a_prior(model):
    def rho(value):
        return priors(model=model, priors={"autocorrelation": value}).get("rho")

    assert rho(False) is None
    assert rho(True) == priors()["rho"]
    stated = {"atanh_mean": pytest.approx(-0.549306), "atanh_sd": 0.25, "source": "settings"}
    assert rho({"median": -0.5, "sd": 0.25}) == stated


def test_a_stated_autocorrelation_reaches_the_fit():
    given = {"priors": {"autocorrelation": {"median": -0.3, "sd": 0.01}}, "sampler": {"ess": 400}}
    rho = harvestfit.fit(harvestfit.read_stock(TABLE, given)).summary()["estimates"]["rho"]
    assert [rho["q025"], rho["q975"]] == pytest.approx([-0.318, -0.282], abs=0.005)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("priors.autocorrelation = 0.5", "give true, false, or a prior"),
        ("priors.autocorrelation = { median = 1, sd = 0.5 }", "median: 1 must be less than 1"),
        ("priors.autocorrelation = { median = 0.5, log_sd = 0.5 }", 'Did you mean "sd"'),
        ("priors.r = { range = [20, 80] }", "0.3 for 30%"),
        ("priors.K = { range = [1e-9, 1e9] }", "too wide"),
        ("priors.initial_depletion = { median = 60, log_sd = 0.2 }", "a share of K"),
        ("priors.process_error = { median = 15, log_sd = 0.2 }", "log scale"),
        ("risk.efforts = [0.1, 5000]", "not boats or days"),
        ("risk.quotas = [1e300]", "too far from 1"),
        ("risk.rule.trigger = 25_000", "a multiple of Bmsy"),
        ("parameters = { r = 1e9, K = 10, population = 5, year = 2000 }", "a yearly rate"),
    ],
)
def test_a_setting_on_the_wrong_scale_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        harvestfit.read_stock(TABLE, tomllib.loads(text))
