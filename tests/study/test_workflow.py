"""Real runs: what is built, when it is built again, and what a failure leaves."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from harvestfit.cli.findings import findings_text
from harvestfit.cli.fit_table import fits_text
from harvestfit.errors import InputError
from harvestfit.results import read_summary
from harvestfit.study.launch import check_paths
from harvestfit.study.lock import lock
from harvestfit.study.standing import Standing

STAGES = ["reading", "least squares and MCMC", "checks and risk", "report"]
OUTPUTS = {
    *("table.csv", "population.csv", "posterior.nc", "trajectory.csv", "risk.csv", "summary.json"),
    *("figures", "report.html", "report.pdf", "workbook.xlsx", "provenance.json"),
}
# For each bad table: what is replaced, by what, and words that its error must have.
FAULTS = {
    "column": (",catch,", ",weight,", ["catch"]),
    "word": ("340", "many", ["row 4", "many"]),
    "year": ("2004", "2003", ["2003", "row"]),
    "negative": ("320", "-320", ["row 5", "negative"]),
    "short": ("2005,230,55\n2006,150,34\n2007,140,26\n", "", ["at least 5"]),
}


def errors(done):
    return [line for line in done.stderr.splitlines() if line.startswith("Error: ")]


def lacking(study):
    return set(Standing.of(study.folder).lacking)


@pytest.fixture(scope="module")
def restored(extended, step, tmp_path_factory):
    """A run on one core, after the hake changed unseen and bad stocks were added."""
    study = extended.study.copy(tmp_path_factory.mktemp("restored"))
    study.rewrite("hake.csv", "340", "370")
    for name, (old, new, _) in FAULTS.items():
        (study.data / f"{name}.csv").write_text(study.table.replace(old, new))
    for name in ("a.csv", "a.xlsx", "setting.csv"):
        (study.data / name).write_text(study.table)
    (study.data / "setting.toml").write_text('[priors]\nresiliance = "low"\n')
    return step(study, "--cores", 1, code=2)


@pytest.fixture(scope="module")
def upgraded(extended, step, tmp_path_factory):
    """A run by a later version, after the hake's table was broken."""
    parent = tmp_path_factory.mktemp("upgraded")
    study = extended.study.copy(parent)
    study.rewrite("hake.csv", "340", "3x0")
    (parent / "sitecustomize.py").write_text("import harvestfit\nharvestfit.__version__ = '99.0'\n")
    path = os.pathsep.join(filter(None, [str(parent), os.environ.get("PYTHONPATH")]))
    return step(study, code=2, PYTHONPATH=path)


def test_a_killed_run_goes_on_from_its_last_job(resumed):
    assert resumed.jobs == [(resumed.study.herd, "report")]
    assert not list(resumed.study.folder.glob(".harvestfit/work/*"))
    assert not list(resumed.study.results.rglob(".harvestfit-draft-*"))


def test_a_dropped_table_is_assessed_and_only_its_jobs_run(resumed, extended):
    study = extended.study
    assert extended.jobs == [("hake", stage) for stage in STAGES]
    assert study.files(study.herd) == resumed.study.files(study.herd)


@pytest.mark.parametrize("table", [True, False])
def test_every_output_is_written(extended, table):
    folder = extended.study.results / ("hake" if table else extended.study.herd)
    assert {path.name for path in folder.glob("[!.]*")} == OUTPUTS


def test_the_findings_and_the_report_are_on_standard_output(extended):
    study, said = extended.study, extended.done.stdout
    assert "MSY" in said and "%] " not in said
    for path in ("hake/report.html", f"{study.herd}/report.html", "index.html"):
        assert str(study.results / path) in said


def test_litter_is_ignored_and_odd_names_reach_no_shell(extended, resumed):
    study = extended.study
    assert set(study.portfolio()) == {"hake", study.herd}
    assert study.read(study.herd)["stock"] == study.herd
    for each in (study, resumed.study):
        assert not list(each.folder.parent.rglob("ran"))


@pytest.mark.parametrize(
    ("rule", "used", "unused"),
    [
        ("ingest", "harvestfit.inference.simple.population", "numba scipy pandas matplotlib"),
        ("fit", "lmfit.minimizer", "pandas xarray h5py matplotlib"),
        ("checks_and_risk", "emcee.ensemble", "lmfit pandas xarray h5py matplotlib"),
        ("report", "xarray.core", "lmfit emcee arviz_stats"),
    ],
)
def test_a_job_has_a_log_and_imports_only_what_it_uses(extended, rule, used, unused):
    (log,) = extended.study.folder.glob(f".harvestfit/logs/hake-*/{rule}.log")
    text = log.read_text()
    assert "CPU-seconds" in text and f" {used}" in text
    assert [name for name in unused.split() if f" {name}." in text] == []


def test_a_second_run_does_nothing_though_files_are_touched(study, step):
    for file in study.data.iterdir():
        file.touch()
    before = study.files()
    again = step(study)
    assert again.jobs == [] and "Nothing to be done" in again.done.stderr
    assert study.files() == before


def test_new_content_of_the_same_size_and_time_is_rebuilt(extended, restored):
    study = restored.study
    assert [stage for stock, stage in restored.jobs if stock == "hake"] == STAGES
    assert "2003,370," in (study.results / "hake/table.csv").read_text()
    assert study.read("hake")["estimates"] != extended.study.read("hake")["estimates"]
    assert study.herd not in restored.worked_on
    assert "hake" not in lacking(study) and read_summary(study.results / "hake")


def test_settings_that_are_added_edited_or_removed_make_their_stock_due(study):
    settings = study.data / "hake.toml"
    settings.write_text("seed = 2\n")
    assert lacking(study) == {"hake"}

    manifest = study.results / "hake/.harvestfit.json"
    (entry,) = (entry for entry in Standing.of(study.folder).entries if entry.name == "hake")
    as_if_run = json.loads(manifest.read_text()) | {"fingerprint": entry.fingerprint}
    manifest.write_text(json.dumps(as_if_run))
    assert lacking(study) == set()

    study.rewrite("hake.toml", "2", "3")
    assert lacking(study) == {"hake"}
    settings.unlink()
    assert lacking(study) == {"hake"}


def test_a_new_version_rebuilds(upgraded):
    study = upgraded.study
    assert [stage for stock, stage in upgraded.jobs if stock == study.herd] == STAGES
    assert study.read(study.herd, "provenance.json")["versions"]["harvestfit"] == "99.0"


def test_lost_or_damaged_results_are_due_but_a_saved_workbook_is_not(study):
    (study.results / "hake/workbook.xlsx").write_bytes(b"as a spreadsheet saved it")
    assert lacking(study) == set()
    (study.results / "hake/risk.csv").unlink()
    (study.results / study.herd / "summary.json").write_text("{}")
    assert lacking(study) == {"hake", study.herd}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        *((name, [f"{name}.csv", *words]) for name, (_, _, words) in FAULTS.items()),
        ("setting", ["setting.toml", "line 2", "resilience"]),
        ("a", ["a.csv", "a.xlsx"]),
    ],
)
def test_bad_input_is_named_on_the_terminal_and_in_the_index(restored, name, words):
    row = restored.study.portfolio()[name]
    assert row["verdict"] == "failed" and f"Error: {row['cause']}" in errors(restored.done)
    assert [word for word in words if word not in row["cause"]] == []
    assert not (restored.study.results / name).exists()


def test_a_broken_table_shows_its_failure_and_the_others_finish(upgraded):
    study = upgraded.study
    rows, page = study.portfolio(), (study.results / "index.html").read_text(encoding="utf-8")
    assert rows["hake"]["verdict"] == "failed" and "3x0" in rows["hake"]["cause"]
    assert rows["hake"]["advice"] == rows["hake"]["MSY"] == ""
    assert "3x0" in page and "hake/report.html" not in page
    assert rows[study.herd]["verdict"] == "caution"
    assert "hake" not in upgraded.done.stdout


def test_a_broken_table_leaves_earlier_results_whole_but_not_current(extended, upgraded):
    files = upgraded.study.files("hake")
    assert b"3x0" in files.pop("hake/OUTDATED.txt")[0]
    assert files == extended.study.files("hake")
    with pytest.raises(InputError, match="out of date"):
        read_summary(upgraded.study.results / "hake")


def test_a_removed_stock_leaves_the_index_and_returns_without_a_refit(study, step, tmp_path):
    before = study.files("hake")
    (study.data / "hake.csv").rename(tmp_path / "aside.csv")
    step(study)
    assert set(study.portfolio()) == {study.herd}
    assert "hake" not in (study.results / "index.html").read_text(encoding="utf-8")
    assert "no longer" in (study.results / "hake/OUTDATED.txt").read_text()

    (tmp_path / "aside.csv").rename(study.data / "hake.csv")
    assert step(study).jobs == []
    assert study.files("hake") == before and "hake" in study.portfolio()


def test_named_stocks_alone_are_run_and_the_rest_are_not_shown_as_current(study, step):
    study.rewrite("hake.csv", "340", "370")
    (study.data / "cod.csv").write_text("year,catch\n")
    assert step(study, "cod", code=2).worked_on == {"cod"}
    assert study.portfolio()["hake"]["MSY"] == ""
    assert (study.results / "hake/OUTDATED.txt").exists()


def test_an_unknown_stock_is_refused_with_the_nearest(study, step):
    assert 'Did you mean "hake"?' in step(study, "haek", code=2).done.stderr


def test_a_dry_run_lists_the_due_jobs_and_changes_nothing(study, step):
    (study.data / "hake.toml").write_text("seed = 2\n")
    before = study.files()
    said = step(study, "--", "-n").done.stdout
    assert "checks and risk" in said and "hake-" in said and "herd" not in said
    assert study.files() == before


def test_snakemake_can_be_made_to_redo_one_stock(study, step):
    said = step(study, study.herd, "--", "--forceall", "--dry-run").done.stdout
    assert "herd" in said and "hake-" not in said


def test_a_second_run_in_the_folder_is_refused(study, step):
    study.rewrite("hake.csv", "340", "370")
    before = study.files()
    with lock(study.folder):
        (error,) = errors(step(study, code=1).done)
    assert "another run is already in progress" in error and str(study.folder) in error
    assert study.files() == before


def test_a_cluster_run_refuses_a_path_that_would_reach_its_shell(study):
    with pytest.raises(InputError, match="Rename the folder"):
        check_paths(study.folder)


def test_plain_snakemake_on_all_cores_matches_a_run_on_one(restored, root, tmp_path):
    shutil.copy(root / "Snakefile", tmp_path)
    shutil.copytree(root / "workflow", tmp_path / "workflow")
    (tmp_path / "data").mkdir()
    shutil.copy(restored.study.data / "hake.csv", tmp_path / "data")
    snakemake = [sys.executable, "-m", "snakemake", "--cores", "all"]
    for last_words in ("(100%) done", "Nothing to be done"):
        done = subprocess.run(snakemake, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0 and last_words in done.stderr, done.stderr
    summary = "results/hake/summary.json"
    assert (tmp_path / summary).read_bytes() == (restored.study.folder / summary).read_bytes()
    assert "hake/report.html" in (tmp_path / "results/index.html").read_text(encoding="utf-8")


def test_assess_matches_runs_and_keeps_the_users_files(extended, restored, command, tmp_path):
    """Its folder holds the table itself, the user's files and other results."""
    out = tmp_path / "out"
    shutil.copytree(restored.study.results / "hake", out)
    mine = {"hake.csv": extended.study.table, "notes.txt": "mine", "figures/map.svg": "mine too"}
    for name, text in mine.items():
        (out / name).write_text(text)
    done = command("assess", "hake.csv", "--out", ".", cwd=out)
    assert done.returncode == 0, done.stderr
    assert {name: (out / name).read_text() for name in mine} == mine
    for name in ("summary.json", "risk.csv", "trajectory.csv"):
        assert (out / name).read_bytes() == (extended.study.results / "hake" / name).read_bytes()


def test_fit_prints_only_json_with_the_numbers_of_a_run(extended, command):
    done = command("fit", extended.study.data / "hake.csv", "--json")
    fitted, whole = json.loads(done.stdout), extended.study.read("hake")
    assert {"curve", "catch_driven", "estimates", "sampler"} <= set(fitted)
    assert "verdict" not in fitted and fitted == {key: whole[key] for key in fitted}
    assert "MCMC" in done.stderr


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_terminal_words_every_fit_and_finding(extended, language):
    for stock in ("hake", extended.study.herd):
        summary = extended.study.read(stock) | {"language": language}
        text = fits_text(summary) + findings_text(summary, extended.study.results)
        assert text.count(stock) == 2 and "B/Bmsy" in text and "terminal." not in text
        assert ("Report:" in text) == (language == "en")
