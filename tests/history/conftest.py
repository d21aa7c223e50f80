"""Studies with brief settings, and a way to run one with no new process."""

import pytest
from typer.testing import CliRunner

from harvestfit.cli import app
from harvestfit.study.stages import Stages
from harvestfit.study.state import StudyState

BRIEF = "[sampler]\ness = 400\n[risk]\nhorizons = [5]\nquotas = [100]\nefforts = [0.1]\n"


@pytest.fixture(scope="session")
def give():
    """Give a command in this process, and return its exit code and what it printed."""

    def given(*arguments):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        return done.exit_code, done.stdout

    return given


@pytest.fixture(scope="session")
def new_study(give):
    """Start a study that has no stocks."""

    def started(folder):
        give("init", folder)
        for example in (folder / "data").iterdir():
            example.unlink()
        (folder / "study.toml").write_text(BRIEF)
        return folder

    return started


@pytest.fixture(scope="session")
def run_here():
    """Do the jobs that ``run`` would, without Snakemake."""

    def run(study):
        for work in StudyState.of(study).works.values():
            if not work.published:
                Stages(work).make("report")
        StudyState.of(study).settle()

    return run
