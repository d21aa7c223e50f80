"""Random sequences of add, edit, run, kill and remove, and studies of the earlier releases."""

import json
import random
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import pytest

import harvestfit
from harvestfit.ingest import editing

RELEASES = {"0.1": "format-1", "0.2": "release-0.2"}


def contents(folder):
    """Return the bytes of each file, by its path, but for drafts."""
    files = (file for file in folder.rglob("*") if file.is_file())
    named = {file.relative_to(folder).as_posix(): file for file in files}
    return {name: file.read_bytes() for name, file in named.items() if ".draft-" not in name}


@contextmanager
def killed_at(step, study, remains):
    """Copy the study just before one of the renames in it, which is all that a kill leaves."""
    renames = []

    def watched(rename):
        def renamed(source, target):
            if ".harvestfit/" not in Path(target).as_posix():
                renames.append(target)
                if len(renames) == step:
                    shutil.copytree(study, remains)
            return rename(source, target)

        return renamed

    with mock.patch.multiple(Path, rename=watched(Path.rename), replace=watched(Path.replace)):
        yield


class Office:
    """A user with one stock, and a note of all that harvestfit has ever been trusted with."""

    def __init__(self, study, give, run, seed):
        self.study, self.give, self.run_study, self.rng = study, give, run, random.Random(seed)
        self.rows = {year: (100, 10 - 3 * (year == 2004)) for year in range(2001, 2013)}
        self.files, self.assessments, self.history = set(), {}, {}

    def add(self, *options):
        self.files |= set(editing.present_files(self.study, "cod").values())
        lines = (f"{year},{catch},{survey}\n" for year, (catch, survey) in self.rows.items())
        (export := self.study.parent / "cod.csv").write_text("year,catch,survey\n" + "".join(lines))
        self.give("add", export, "--dir", self.study, *options)

    def add_a_year(self):
        self.rows[max(self.rows) + 1] = 60, self.rng.choice([9.9, 10, 10.1])
        self.add("--force")

    def revise(self):
        self.rows[self.rng.choice(range(2001, 2010))] = self.rng.randrange(97, 104), 10
        self.add("--force")

    def append_in_an_editor(self):
        if (table := self.study / "data/cod.csv").exists():
            self.rows[year := max(self.rows) + 1] = 60, 10
            table.write_text(table.read_text() + f"{year},60,10\n")

    def edit_settings(self):
        if files := editing.present_files(self.study, "cod"):
            self.files |= set(files.values())
            changes = {"risk": {"tolerance": self.rng.choice([0.04, 0.06, 0.07])}}
            editing.edit_settings(self.study, "cod", changes, editing.stamp_of(files))

    def remove(self):
        self.files |= set(editing.present_files(self.study, "cod").values())
        editing.remove(self.study, "cod")
        self.run()
        self.rng.choice([self.add, lambda: editing.bring_back(self.study, "cod")])()

    def run(self):
        self.run_study(self.study)

    def kill(self):
        """Go on from what a kill leaves, in an update or in the run that follows it."""
        remains = self.study.with_name("remains")
        with killed_at(self.rng.randrange(1, 20), self.study, remains):
            self.add_a_year()
            self.run()
        if remains.exists():
            shutil.rmtree(self.study)
            remains.rename(self.study)
            self.add("--force")

    def check(self):
        study, history = self.study, contents(self.study / "history")
        assert self.history.items() <= history.items()
        self.history = history
        assert self.files <= {*history.values(), *contents(study / "data").values()}
        results = contents(study / "results/cod")
        if "summary.json" in results:
            year = json.loads(results["summary.json"])["status"]["year"]
            self.assessments[year] = results["summary.json"], results["posterior.nc"]
            assert results["summary.json"] in history.values()
        for year, files in self.assessments.items():
            if year != max(self.assessments) or "summary.json" not in results:
                assert files[0] in history.values()
            if year != max(self.assessments):
                kept = (history[f"cod/{year}/{name}"] for name in ("summary.json", "posterior.nc"))
                assert tuple(kept) == files


@pytest.fixture
def undrawn():
    """Leave out the drawing of pages, which is half of a run's cost and keeps nothing."""

    def page(stored, folder, *_):
        (folder / "report.html").write_text("<body></body>")

    with (
        mock.patch("harvestfit.report.write_report", page),
        mock.patch("harvestfit.report.compare.page.comparison_page", return_value=b""),
    ):
        yield


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_nothing_is_lost_and_a_clone_agrees(new_study, give, run_here, undrawn, tmp_path, seed):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    office = Office(new_study(tmp_path / "study"), give, run_here, seed)
    steps = ["add_a_year", "revise", "append_in_an_editor", "edit_settings", "remove", "kill"]
    steps = office.rng.sample([*steps, "kill", "run", "run"], k=9)
    for step in ["add", "run", *steps, "run", "append_in_an_editor"]:
        getattr(office, step)()
        office.check()
    # The commit is made before the last run, so the clone has only the record of the last advice.
    git = ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", "-C", office.study]
    for words in ["init"], ["add", "-A"], ["commit", "-m", "Study"], ["clone", ".", "../clone"]:
        subprocess.run([*git, *words], check=True, capture_output=True)
    assert not (tmp_path / "clone/results").exists()
    run_here(tmp_path / "clone")
    office.run()
    office.check()
    ours, cloned = (tmp_path / f"{name}/results/cod/summary.json" for name in ("study", "clone"))
    assert ours.read_bytes() == cloned.read_bytes()
    stopgap = json.loads(ours.read_bytes())["stopgap"]
    assert (stopgap["since"], stopgap["catch"]) == (2013, pytest.approx(60, rel=0.01))


@pytest.mark.parametrize(("release", "added"), [("0.1", ""), ("0.2", "2021,80,1250,195\n")])
def test_an_earlier_releases_results_go_into_history(
    root, give, run_here, tmp_path, release, added
):
    """One study is run as it is, and the other with a new year."""
    fixtures, study = root / "tests/results", tmp_path / "study"
    shutil.copytree(fixtures / RELEASES[release], study / "results/simulated")
    before = contents(study / "results/simulated")
    (study / "data").mkdir()
    table = (root / "data/simulated.csv").read_text()
    (study / "data/simulated.csv").write_text(table + added)
    shutil.copy(fixtures / "format-1/simulated.toml", study / "data")
    (study / "study.toml").write_text("[sampler]\ness = 400\n")
    run_here(study)
    kept = study / "history/simulated/2021"
    assert contents(kept) == before
    old, new = (harvestfit.load(folder).summary() for folder in (kept, study / "results/simulated"))
    last = {"year": 2021, "catch": old["advice"]["catch"], "kind": "advice"}
    assert new["past_advice"] == [last] * bool(added)
    found = json.loads(give("compare", "simulated", "--dir", study, "--json")[1])
    assert found["old"]["folder"] == "history/simulated/2021"
    history, results = contents(study / "history"), contents(study / "results/simulated")
    run_here(study)
    assert (contents(study / "history"), contents(study / "results/simulated")) == (
        history,
        results,
    )
