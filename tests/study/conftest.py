"""A study that is built once, step by step. Each later step works on a copy of it."""

import csv
import io
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest

from harvestfit.cli import main
from harvestfit.study.background import Runner, statuses

TABLE = """\
year,catch,effort
2001,100,10
2002,220,26
2003,340,55
2004,320,62
2005,230,55
2006,150,34
2007,140,26
"""
BRIEF = """\
[sampler]
ess = 400

[risk]
horizons = [5]
quotas = [100, 200]
efforts = [0.1]
"""
HERD = """\
[parameters]
r = { range = [0.09, 0.11] }
K = 100
population = 50
year = 2000

[risk]
horizons = [5]
quotas = [1]
efforts = [0.1]
"""


def invoke(*arguments, cwd=".", **variables):
    """Give a command in this process, which spares its imports. Return how it went."""
    words = ["harvestfit", *map(str, arguments)]
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with (
        mock.patch.dict(os.environ, variables),
        mock.patch.multiple(sys, argv=words, stdout=out, stderr=err, unraisablehook=None),
        chdir(cwd),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    said = (stream.buffer.getvalue().decode() for stream in (out, err))
    return subprocess.CompletedProcess(words, ended.value.code, *said)


@pytest.fixture(scope="session", name="invoke")
def invoke_fixture():
    return invoke


@dataclass(frozen=True)
class Study:
    """A study folder. It and one of its stocks have names that a shell would mangle or run."""

    folder: Path

    table, brief = TABLE, BRIEF
    herd = 'Añó\'s "herd" {x} $(touch ran)'

    @classmethod
    def within(cls, parent):
        return cls(parent / "mi estudio é 'a' \"b\" {c} $(touch ran)")

    @property
    def data(self):
        return self.folder / "data"

    @property
    def results(self):
        return self.folder / "results"

    def copy(self, parent):
        other = self.within(parent)
        shutil.copytree(self.folder, other.folder)
        return other

    def run(self, *arguments, **variables):
        return invoke("run", "--dir", self.folder, *arguments, cwd=self.folder.parent, **variables)

    def rewrite(self, name, old, new):
        """Change a file's content and nothing else, as restoring a backup can."""
        file = self.data / name
        before = file.stat()
        file.write_bytes(file.read_bytes().replace(old.encode(), new.encode()))
        os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
        assert file.stat().st_size == before.st_size

    def files(self, stock=""):
        """Return the content and the time of every file of the results, or of one stock's."""
        files = (file for file in (self.results / stock).rglob("*") if file.is_file())
        return {
            str(file.relative_to(self.results)): (file.read_bytes(), file.stat().st_mtime_ns)
            for file in files
        }

    def snakemake(self, *arguments):
        """Run Snakemake itself in the study, with the Snakefile that ``init`` wrote."""
        command = [sys.executable, "-m", "snakemake", *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    def read(self, stock, name="summary.json"):
        return json.loads((self.results / stock / name).read_bytes())

    def portfolio(self):
        with (self.results / "portfolio.csv").open(encoding="utf-8", newline="") as file:
            return {row["stock"]: row for row in csv.DictReader(file)}


@dataclass(frozen=True)
class Step:
    """A study after a run, with what the run said."""

    study: Study
    done: subprocess.CompletedProcess

    @property
    def jobs(self):
        """The stock and the stage of each job that was announced."""
        lines = (line for line in self.done.stderr.splitlines() if line.startswith("["))
        return [tuple(line.partition("] ")[2].rsplit(": ", 1)) for line in lines]

    @property
    def worked_on(self):
        return {stock for stock, _ in self.jobs}


@pytest.fixture(scope="session")
def step():
    """Run a study, which must exit with ``code``."""

    def run(study, *arguments, code=0, **variables):
        done = study.run(*arguments, **variables)
        assert done.returncode == code, done.stderr
        assert "Traceback" not in done.stderr
        return Step(study, done)

    return run


@pytest.fixture(scope="session")
def interrupted(tmp_path_factory):
    """A run of the herd that was killed as its last job began, and what was seen of it by then."""
    study = Study.within(tmp_path_factory.mktemp("interrupted"))
    study.data.mkdir(parents=True)
    (study.data / f"{study.herd}.toml").write_text(HERD)
    invoke("init", study.folder)
    runner, other = Runner(study.folder), Runner(study.folder)
    seen = {"started": [runner.start(), runner.start()]}
    while "report" not in [step.rule for step in runner.progress.steps]:
        time.sleep(0.05)
    seen |= {
        "progress": other.progress,
        "own": [runner.going, other.going],
        "state": statuses(study.folder)[study.herd].state,
    }
    seen["started"].append(other.start())
    runner.stop()
    seen["after"] = (runner.going, other.progress, statuses(study.folder)[study.herd].state)
    return study, seen


@pytest.fixture(scope="session")
def resumed(interrupted, step):
    """The next run, whose jobs warn of any text that is opened in the locale's encoding."""
    return step(interrupted[0], PYTHONWARNDEFAULTENCODING="1")


@pytest.fixture(scope="session")
def extended(resumed, step, tmp_path_factory):
    """The study after a table was dropped in, dated an hour ahead. Its jobs log their imports."""
    study = resumed.study.copy(tmp_path_factory.mktemp("extended"))
    (study.data / "hake.csv").write_text(TABLE)
    (study.data / "hake.toml").write_text(BRIEF)
    for litter in ("~$hake.xlsx", ".DS_Store", "._hake.csv", "README.txt", "notes.docx"):
        (study.data / litter).write_bytes(b"\0\1\2")
    for file in study.data.glob("hake.*"):
        os.utime(file, (time.time() + 3600,) * 2)
    return step(study, "--cores", 2, PYTHONPROFILEIMPORTTIME="1")


@pytest.fixture
def herd(tmp_path):
    """The file of a quick stock, in a study that has not been run."""
    (tmp_path / "data").mkdir()
    (tmp_path / "data/herd.toml").write_text(HERD)
    return tmp_path / "data/herd.toml"


@pytest.fixture
def study(extended, tmp_path):
    """A finished study of the herd and the hake, free to be changed."""
    return extended.study.copy(tmp_path)
