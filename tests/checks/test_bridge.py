"""The way from JABBA's model to a stock's own, and the peer that every summary holds."""

import json
import shutil

import pytest
from typer.testing import CliRunner

import harvestfit
from harvestfit.checks.bridge import CHANGES, bridge_of, peer_of
from harvestfit.cli import app
from harvestfit.model.presets import PRESETS

SHORT = {"sampler": {"ess": 400}}


@pytest.fixture(scope="module")
def hake(shared):
    return lambda **settings: harvestfit.read_stock(shared / "stocks/hake.csv", SHORT | settings)


def test_the_steps_cover_every_way_in_which_a_preset_can_differ():
    assert sorted(sum(CHANGES.values(), ())) == sorted(vars(PRESETS["jabba"]))


def test_the_command_runs_from_the_jabba_preset_to_the_stocks_own_fit(hake, shared, tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(shared / "stocks/hake.csv", tmp_path / "data")
    (tmp_path / "data/hake.toml").write_text("[sampler]\ness = 400\n", encoding="utf-8")
    flags = ["--dir", str(tmp_path), "--json", "--plot", str(tmp_path / "bridge.svg")]
    steps = json.loads(CliRunner().invoke(app, ["bridge", "hake", *flags]).stdout)["steps"]
    assert [step["name"] for step in steps] == ["jabba", *CHANGES, "model_error"]
    jabba, own = (harvestfit.fit(s).summary() for s in (hake(model={"preset": "jabba"}), hake()))
    assert steps[0]["estimates"] == jabba["estimates"]
    assert steps[-2]["estimates"] == own["estimates_model_only"]
    assert steps[-1]["estimates"] == own["estimates"]
    assert "index at mid-year" in (tmp_path / "bridge.svg").read_text(encoding="utf-8")


def test_what_the_settings_state_is_no_step(hake):
    priors = {"resilience": "medium", "K": {"range": [1500, 5000]}, "autocorrelation": False}
    stated = hake(priors=priors, index={"cpue": {"timing": 0.3}})
    names = {step["name"] for step in bridge_of(stated)["steps"]}
    assert set(CHANGES) - names == {"growth", "size", "timing", "autocorrelation"}


def test_the_peer_puts_hake_on_the_other_side_of_bmsy(hake):
    peer = peer_of(hake(), harvestfit.fit(hake()))
    assert peer["disagrees"] and "B_Bmsy" in peer["disagrees_on"]
    assert peer["estimates"]["B_Bmsy"]["q50"] == pytest.approx(1.14, rel=0.05)  # As JABBA has it.


def test_a_stock_that_jabba_cannot_fit_or_already_fits_has_no_bridge_and_no_peer(hake, root):
    whale = harvestfit.read_stock(root / "data/fin-whale.toml")
    for stock in whale, hake(model={"preset": "jabba"}):
        assert peer_of(stock, fit=None) is None
        with pytest.raises(harvestfit.InputError, match="there is no bridge"):
            bridge_of(stock)
