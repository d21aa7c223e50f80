"""A study with finished stocks, and the commands run in this process."""

import json
import shlex
import shutil

import pytest
from typer.testing import CliRunner

import harvestfit
from harvestfit.cli import app

NOISY = """
name = "Simulated $\\\\cod$"
unit = "tonnes"
[parameters]
r = { range = [0.2, 0.5] }
K = { range = [800, 1300] }
population = { range = [200, 400] }
year = 2020
process_error = 0.15
[risk]
horizons = [5, 15]
quotas = [70]
efforts = [0.25]
schedule = [0, 0, 90]
"""


@pytest.fixture(scope="session")
def study(tmp_path_factory, root):
    folder = tmp_path_factory.mktemp("study")
    (folder / "noisy.toml").write_text(NOISY)
    whales = [root / "data" / f"{name}-whale.toml" for name in ("fin", "sperm")]
    for file in (folder / "noisy.toml", *whales):
        assessment = harvestfit.assess(harvestfit.read_stock(file))
        (out := folder / "results" / file.stem).mkdir(parents=True)
        assessment.stored.write(out)
    unfit = shutil.copytree(folder / "results" / "noisy", folder / "results" / "unfit")
    summary = json.loads((unfit / "summary.json").read_text(encoding="utf-8"))
    summary["verdict"]["level"] = "unfit"
    (unfit / "summary.json").write_text(json.dumps(summary))
    return folder


@pytest.fixture
def ask():
    """Return what a command line prints, parsed if it is JSON. Bad input raises."""

    def run(line):
        result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) if "--json" in line else result.stdout

    return run


@pytest.fixture
def in_study(study, monkeypatch):
    monkeypatch.chdir(study)
