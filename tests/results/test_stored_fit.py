"""A fitted stock that format 1 stored must open in every later release.

``format-1`` and ``release-0.2`` hold the simulated example as releases 0.1 and 0.2 stored it, with
its draws thinned. Never write them anew.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray
from pytest import approx

import harvestfit
from harvestfit import InputError, results
from harvestfit.risk import policies
from harvestfit.risk.projection import RISKS, project
from harvestfit.settings import Settings

FORMAT_1 = Path(__file__).parent / "format-1"


def test_the_draws_open_and_project_to_the_stored_risks():
    stored = results.load(FORMAT_1)
    assert (stored.summary["stock"], stored.start.year) == ("Simulated stock", 2021)
    assert np.median(stored.start.b_bmsy) == approx(
        stored.summary["status"]["B_Bmsy"]["q50"], rel=0.05
    )
    chosen = {"quota": policies.quota(100.0), "rule": policies.control_rule(stored.risk.rule)}
    rows = {row["policy"]: row for row in stored.summary["risk"]}
    for name, policy in chosen.items():
        risks = project(stored.future(10), policy, [10]).risks(10)
        for risk, p in ((risk, risks[risk]) for risk in RISKS):
            expected = rows[name][risk]
            assert p == approx(expected, abs=3 * np.sqrt(expected * (1 - expected) / 200) + 0.005)


@pytest.mark.parametrize("name", ["format-1", "release-0.2"])
def test_each_releases_result_opens_whole(name, tmp_path, monkeypatch):
    folder = FORMAT_1.with_name(name)
    done = harvestfit.load(folder)
    assert done.summary() == json.loads((folder / "summary.json").read_bytes())
    assert done.posterior["F_Fmsy_by_year"].sizes["year"] == len(done.table("trajectory")) == 40
    assert done.whatif(quota=300, years=10)["risk"][0]["p_collapse"] > 0.9
    monkeypatch.setenv("HOME", str(tmp_path))
    done.save("~/again")
    assert (tmp_path / "again/report.pdf").is_file()
    assert not harvestfit.compare(folder, harvestfit.load("~/again"))["changed"]


def test_the_posterior_opens_without_harvestfit():
    posterior = xarray.load_datatree(FORMAT_1 / "posterior.nc")["posterior"]
    assert dict(posterior["B"].sizes) == {"chain": 4, "draw": 4, "year": 40}


def test_the_table_and_settings_can_be_assessed_again():
    stock = harvestfit.read_stock(FORMAT_1 / "table.csv", FORMAT_1 / "simulated.toml")
    assert [index.name for index in stock.indices] == ["cpue", "survey"]
    in_full = json.loads((FORMAT_1 / "provenance.json").read_bytes())["settings"]
    assert Settings.model_validate(in_full).risk.quotas == stock.settings.risk.quotas == (100,)


def test_whatif_answers_from_it(command):
    done = command("whatif", FORMAT_1, "--quota", 300, "--json")
    assert json.loads(done.stdout)["risk"][0]["p_extinct"] > 0.9


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("summary.json", None, "there is no summary.json"),
        ("summary.json", b'{"format": 1', "cannot be read"),
        ("summary.json", b"[" * 100_000, "cannot be read"),
        ("summary.json", b"{}", "no format number"),
        ("summary.json", b'{"format": 999}', "Upgrade harvestfit"),
        ("posterior.nc", None, "cannot be read"),
        ("posterior.nc", (FORMAT_1 / "posterior.nc").read_bytes()[:20_000], "cannot be read"),
        ("OUTDATED.txt", b"", "out of date"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else None,
)
def test_a_damaged_folder_is_refused_with_the_cause(tmp_path, name, content, message):
    folder = shutil.copytree(FORMAT_1, tmp_path / "stock")
    (folder / name).unlink(missing_ok=True)
    if content is not None:
        (folder / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        results.load(folder)
