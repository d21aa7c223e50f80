"""Whole verdicts, on stocks whose right verdict is known."""

import json
import sys

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit import assessment
from harvestfit.checks import CHECKS
from harvestfit.checks.check import Check
from harvestfit.checks.verdict import judge
from harvestfit.simulate import Truth, simulate
from harvestfit.text import message
from harvestfit.text.stored import reworded

FISHED_DOWN_AND_BACK = np.interp(range(36), [0, 10, 18, 23, 35], [0.03, 0.4, 0.4, 0.1, 0.14])


def verdict_of(stock):
    summary = assessment.checks(harvestfit.fit(stock)).summary("en")
    return summary, {check["name"]: check for check in summary["checks"]}


@pytest.fixture(scope="module")
def anchovy(root):
    return pd.read_csv(root / "data/anchovy.csv")


def test_the_anchovy_is_unfit_and_gets_no_advice(root):
    summary = harvestfit.assess(harvestfit.read_stock(root / "data/anchovy.csv")).summary()
    verdict = summary["verdict"]
    assert (verdict["level"], summary["advice"]) == ("unfit", None)
    assert "never clearly fallen" in verdict["reasons"][0]
    assert any("season shrank" in reason for reason in verdict["reasons"])
    assert verdict["would_help"]


@pytest.mark.parametrize(("last", "priors"), [(1971, {}), (1970, {"resilience": "high"})])
def test_so_it_is_before_the_collapse_and_in_disguise(anchovy, last, priors):
    known = anchovy[anchovy.year <= last]
    table = pd.DataFrame(
        {"year": known.year + 41, "catch": known.catch * 730, "effort": known.boats * known.days}
    )
    stock = harvestfit.read_stock(table, settings={"name": "Sardine", "priors": priors})
    verdict, checks = verdict_of(stock)
    assert (verdict["level"], checks["contrast"]["result"]) == ("unfit", "fail")


@pytest.mark.parametrize("name", ["albacore", "hake"])
def test_albacore_and_hake_are_not_unfit(shared, name):
    assert verdict_of(harvestfit.read_stock(shared / f"stocks/{name}.csv"))[0]["level"] != "unfit"


@pytest.mark.parametrize("noise", [0.0, 0.1])
def test_a_constant_catch_and_a_flat_index_have_no_contrast(noise):
    survey = np.exp(noise * np.random.default_rng(1).standard_normal(20))
    table = pd.DataFrame({"year": range(2000, 2020), "catch": 100.0, "survey": survey})
    verdict, checks = verdict_of(harvestfit.read_stock(table))
    assert (verdict["level"], checks["contrast"]["result"]) == ("unfit", "fail")


def simulated(**truth):
    truth = Truth(sigma=0.04, tau=(0.08,), **truth)
    simulation = simulate(truth, FISHED_DOWN_AND_BACK, np.random.default_rng(1), as_effort=True)
    return simulation.stock(priors={"resilience": "medium"})


def test_a_new_check_is_one_file_and_one_line(monkeypatch, tmp_path):
    (tmp_path / "toy.py").write_text(
        "from harvestfit.checks.check import Check, grade, reason\n"
        "def check(review):\n"
        "    years = len(review.fit.years)\n"
        "    said = reason('residuals', 'skipped', years=years)\n"
        "    return Check('toy', grade(years, 10, 50), years, said, remedies=('series',))\n"
    )
    package = sys.modules["harvestfit.checks"]
    monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path)])
    monkeypatch.setattr("harvestfit.checks.verdict.CHECKS", [CHECKS[0], "toy"])
    verdict, checks = verdict_of(simulated())
    assert (verdict["level"], checks["toy"]["value"]) == ("caution", 36)
    assert verdict["would_help"][0].startswith("A series of catches")


def test_a_stored_verdict_is_worded_again_in_another_language():
    verdict = assessment.checks(harvestfit.fit(simulated(creep=0.03)))
    stored = json.loads(json.dumps(verdict.summary("en"), allow_nan=False))
    assert reworded(stored, "es") == verdict.summary("es") != stored


def test_a_sound_stock_is_fit_and_what_would_flip_it_is_still_named():
    verdict, checks = verdict_of(simulated())
    assert (verdict["level"], verdict["reasons"], verdict["would_help"]) == ("fit", [], [])
    assert "overfished if catchability rose 2% a year" in checks["sensitivity"]["reason"]


def test_the_same_stock_seen_through_creep_is_not():
    verdict, _ = verdict_of(simulated(creep=0.03))
    assert verdict["level"] != "fit"
    assert any("if catchability rose" in reason for reason in verdict["reasons"])


@pytest.mark.parametrize(
    ("results", "decisive", "level"),
    [
        (("pass", "skipped"), True, "fit"),
        (("pass", "warn"), True, "caution"),
        (("warn", "fail"), True, "unfit"),
        (("pass", "warn"), False, "fit"),
    ],
)
def test_the_worst_decisive_result_sets_the_level(results, decisive, level):
    said = message("checks.unchecked")
    checks = tuple(Check("contrast", result, 1.0, said, decisive=decisive) for result in results)
    assert judge(checks).level == level


def test_a_fit_that_does_not_converge_is_unfit_and_still_gets_its_report(monkeypatch, tmp_path):
    monkeypatch.setattr("harvestfit.inference.sampling.sampler.highest_rhat", lambda _: 1.5)
    monkeypatch.setattr("harvestfit.inference.sampling.sampler._ALLOWANCE", 1e6)
    table = pd.DataFrame({"year": range(2000, 2010), "catch": 9.0, "survey": np.linspace(2, 1, 10)})
    finished = harvestfit.assess(harvestfit.read_stock(table, settings={"sampler": {"ess": 400}}))
    finished.save(tmp_path / "out")
    summary = finished.summary()
    results = {check["name"]: check["result"] for check in summary["verdict"]["checks"]}
    assert (summary["verdict"]["level"], summary["advice"]) == ("unfit", None)
    assert (results["convergence"], results["sensitivity"]) == ("fail", "skipped")
    assert "They are not pooled" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
