"""Real runs: what is built, when it is built again, and what a failure leaves."""

import json
import os
import re
import shutil
import time
from contextlib import chdir
from pathlib import Path
from unittest import mock

import pytest

import harvestfit
from harvestfit.cli.findings import findings_text
from harvestfit.cli.fit_table import fits_text
from harvestfit.errors import InputError, Question
from harvestfit.results import load, read_summary
from harvestfit.results.manifest import Manifest
from harvestfit.results.outdated import unmark, without_banner
from harvestfit.results.schema import Summary
from harvestfit.results.stored import DATA_FILES
from harvestfit.study.background import statuses
from harvestfit.study.lock import lock
from harvestfit.study.options import check_paths
from harvestfit.study.stages import Stages
from harvestfit.study.state import StudyState

STAGES = ["reading", "fits and checks", "risk and advice", "report"]
RULES = ["ingest", "fit", "risk", "report"]
OUTPUTS = {
    *("table.csv", "population.csv", "posterior.nc", "trajectory.csv", "risk.csv", "summary.json"),
    *("figures", "report.html", "report.pdf", "workbook.xlsx", "provenance.json", "stock.json"),
    *(
        "advice.docx",
        "residuals.csv",
        "retrospective.csv",
        "deviations.csv",
        "requirements-used.txt",
    ),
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


def stale(study):
    """Return the stages whose files no longer follow from the hake's."""
    work = StudyState.of(study.folder).works["hake"]
    return [rule for rule in RULES if not work.published and work.read(rule) is None]


def lacking(study):
    return set(StudyState.of(study.folder).lacking)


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
    with mock.patch.object(harvestfit, "__version__", "99.0"):
        return step(study, code=2, PYTHONPATH=path)


def test_a_killed_run_goes_on_from_its_last_job(resumed):
    assert resumed.jobs == [(resumed.study.herd, "report")]
    assert not list(resumed.study.results.rglob(".harvestfit-draft-*"))


def test_a_run_in_the_background_can_be_followed_and_stopped(interrupted):
    study, seen = interrupted
    assert seen["started"] == [True, False, False] and seen["own"] == [True, False]
    assert seen["progress"].stocks == [study.herd] and seen["state"] == "running"
    jobs = [(step.stock, step.rule, step.share) for step in seen["progress"].steps if step.rule]
    assert jobs == [(study.herd, rule, n / 4) for n, rule in enumerate(RULES)]
    assert seen["after"] == (False, None, "outdated")


def test_a_failed_stocks_status_has_its_error_as_data(restored):
    known = statuses(restored.study.folder)
    assert (known["hake"].state, known["hake"].error) == ("current", None)
    assert (known["setting"].state, known["setting"].error.place.line) == ("failed", 2)
    assert "a.xlsx" in str(known["a"].error)
    assert isinstance(known["column"].error, Question) and known["column"].error.choices


def test_no_text_is_opened_in_the_locales_encoding(resumed):
    logs = b"".join(log.read_bytes() for log in resumed.study.folder.glob(".harvestfit/**/*.log"))
    assert b"EncodingWarning" in logs  # Snakemake's own, which shows that the warning is on.
    assert not re.findall(rb"(?:harvestfit/\S+\.py|\.smk):\d+: EncodingWarning", logs)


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


def test_each_job_has_a_log_and_a_stocks_jobs_import_their_libraries_once(extended):
    folder = extended.study.folder / ".harvestfit/logs/hake"
    logs = [(folder / f"{rule}.log").read_text(encoding="utf-8") for rule in RULES]
    assert all("CPU-seconds" in log for log in logs)
    assert [log.count("\nfit: started") for log in logs] == [0, 1, 0, 0]  # None is done twice.
    assert [" xarray.core." in log for log in logs] == [False, True, False, False]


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


@pytest.mark.parametrize(
    ("change", "first"),
    [
        ("# A comment", "report"),
        ('name = "Hake"\nunit = "t"\nsource = "Us"\nlanguage = "es"', "report"),
        ("economics = { prices = 3, price_slopes = 0.1, costs = 1 }", "risk"),
        ("curve = { residuals = 'log' }", "fit"),
        ("model = { growth = 'fox' }", "ingest"),
        ("table = { last_year = 2006 }", "ingest"),
    ],
)
def test_a_setting_makes_due_its_own_rule_and_those_after_it(study, change, first):
    (study.data / "hake.toml").write_text(f"{change}\n{study.brief}")
    assert stale(study) == RULES[RULES.index(first) :]


def test_removed_settings_make_their_stock_due(study):
    (study.data / "hake.toml").unlink()
    assert lacking(study) == {"hake"}


def test_labels_rerun_only_the_report_and_risk_settings_do_not_refit(extended, study, step):
    """Every file is dated ahead of the clock, as in a copy from another time zone."""
    for file in study.folder.rglob("*"):
        os.utime(file, (time.time() + 3600,) * 2)
    before, labels = extended.study.read("hake"), 'name = "Merluza"\nlanguage = "es"\n'
    (study.data / "hake.toml").write_text(labels + study.brief)
    assert step(study).jobs == [("hake", "report")]
    after = study.read("hake")
    assert (after["stock"], after["risk"]) == ("Merluza", before["risk"])
    assert after["verdict"]["checks"][0]["reason"] != before["verdict"]["checks"][0]["reason"]

    (study.data / "hake.toml").write_text(f"{study.brief}advice_year = 1900")
    assert step(study, code=2).jobs == [("hake", "risk and advice")]
    (study.data / "hake.toml").write_text(f"{study.brief}advice_year = 2010")
    assert step(study).jobs == [("hake", "risk and advice"), ("hake", "report")]
    after = study.read("hake")
    assert (after["status"]["year"], after["verdict"]) == (2010, before["verdict"])


def test_a_failed_report_keeps_the_fit_and_the_earlier_results(study, step, tmp_path):
    (tmp_path / "typst.py").write_text("raise RuntimeError('no fonts')")
    (study.data / "hake.toml").write_text(f"unit = 't'\n{study.brief}")
    page = (study.results / "hake/report.html").read_bytes()
    assert "no fonts" in step(study, code=1, PYTHONPATH=str(tmp_path)).done.stderr
    unmark(study.results / "hake")
    assert (study.results / "hake/report.html").read_bytes() == page
    assert Manifest.read(study.results / "hake").matches(study.results / "hake")
    assert stale(study) == ["report"]


def test_damaged_work_is_redone(study):
    (study.data / "hake.toml").write_text(f"unit = 't'\n{study.brief}")
    with (study.folder / ".harvestfit/work/hake/fit/posterior.nc").open("r+b") as file:
        file.write(b"damage")
    assert stale(study) == ["fit", "report"]
    with chdir(study.folder):
        mended = Stages(StudyState.of(Path()).works["hake"]).files("fit")
    assert mended["posterior.nc"].startswith(b"\x89HDF") and stale(study) == ["report"]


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
    assert row["verdict"] == "failed" and f"Error: {row['cause']}\n" in restored.done.stderr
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
    before = extended.study.files("hake")
    marked, page = (each.pop("hake/report.html")[0] for each in (files, before))
    assert marked != page == without_banner(marked)
    assert files == before
    assert Manifest.read(upgraded.study.results / "hake").matches(upgraded.study.results / "hake")
    with pytest.raises(InputError, match="out of date"):
        read_summary(upgraded.study.results / "hake")


def test_a_removed_stock_leaves_the_index_and_returns_without_a_refit(study, step, tmp_path):
    before = study.files("hake")
    for file in study.data.glob("hake.*"):
        file.rename(tmp_path / file.name)
    step(study)
    assert set(study.portfolio()) == {study.herd}
    assert "hake" not in (study.results / "index.html").read_text(encoding="utf-8")
    assert "no longer" in (study.results / "hake/OUTDATED.txt").read_text()

    for file in tmp_path.glob("hake.*"):
        file.rename(study.data / file.name)
    assert step(study).jobs == []
    after = study.files("hake")
    assert after.pop("hake/report.html")[0] == before.pop("hake/report.html")[0]
    assert after == before and "hake" in study.portfolio()


def test_named_stocks_alone_are_run_and_the_rest_are_not_shown_as_current(study, step):
    study.rewrite("hake.csv", "340", "370")
    (study.data / "cod.csv").write_text("year,catch\n")
    assert step(study, "cod", code=2).worked_on == {"cod"}
    assert study.portfolio()["hake"]["MSY"] == ""
    assert (study.results / "hake/OUTDATED.txt").exists()


def test_an_unknown_stock_is_refused_with_the_nearest(study, step):
    assert 'Did you mean "hake"?' in step(study, "haek", code=2).done.stderr


def test_a_dry_run_lists_the_due_jobs_and_changes_nothing(study, step, capfd):
    (study.data / "hake.toml").write_text("seed = 2\n")
    before = study.files()
    step(study, "--", "-n")
    said = capfd.readouterr().out
    assert "hake: fits and checks" in said and "herd" not in said
    assert study.files() == before


def test_snakemake_can_be_made_to_redo_one_stock(study, step, capfd):
    step(study, study.herd, "--", "--forceall", "--dry-run")
    said = capfd.readouterr().out
    assert "herd" in said and "hake" not in said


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


def test_plain_snakemake_builds_by_content_and_matches_a_run(restored, study):
    study.rewrite("hake.csv", "340", "370")
    planned = study.snakemake("-n", "results/hake/report.html")
    assert all(f"hake: {stage}" in planned for stage in STAGES) and "herd" not in planned
    shutil.rmtree(study.folder / ".snakemake")  # Without its records, it still goes by content.
    assert "hake: report" in study.snakemake()
    assert "Nothing to be done" in study.snakemake()
    summary = "hake/summary.json"
    assert (study.results / summary).read_bytes() == (restored.study.results / summary).read_bytes()
    assert "hake/report.html" in (study.results / "index.html").read_text(encoding="utf-8")


def test_snakemake_can_lint_draw_and_report_the_workflow(study, step):
    assert "good condition" in study.snakemake("--lint")
    graph = study.snakemake("--rulegraph")
    assert all(f'label = "{rule}"' in graph for rule in (*RULES, "index"))
    step(study, "--", "--report", "run.html")
    assert "The assessment of hake" in (study.folder.parent / "run.html").read_text("utf-8")


def test_the_manuals_own_rule_runs_on_finished_results(study, root):
    manual = (root / "docs/workflow.md").read_text(encoding="utf-8")
    (study.folder / "mine.smk").write_text(manual.split("```python\n")[1].split("```")[0])
    said = study.snakemake("--snakefile", "mine.smk", "briefs/hake.txt")
    assert "hake: " not in said
    assert study.read("hake")["verdict"]["level"] in (study.folder / "briefs/hake.txt").read_text()


def test_assess_matches_runs_and_keeps_the_users_files(extended, restored, invoke, tmp_path):
    """Its folder holds the table itself, the user's files and other results."""
    out = tmp_path / "out"
    shutil.copytree(restored.study.results / "hake", out)
    mine = {"hake.csv": extended.study.table, "hake.toml": extended.study.brief}
    mine |= {"notes.txt": "mine", "figures/map.svg": "mine too"}
    for name, text in mine.items():
        (out / name).write_text(text)
    done = invoke("assess", "hake.csv", "--out", ".", cwd=out)
    assert done.returncode == 0, done.stderr
    assert {name: (out / name).read_text() for name in mine} == mine
    for name in ("summary.json", "risk.csv", "trajectory.csv"):
        assert (out / name).read_bytes() == (extended.study.results / "hake" / name).read_bytes()


def test_report_redraws_in_another_language_and_changes_no_result(study, invoke):
    folder = study.results / "hake"
    data = {name: (folder / name).read_bytes() for name in DATA_FILES}
    assert invoke("report", folder, "--language", "es").returncode == 0
    page = (folder / "report.html").read_text(encoding="utf-8")
    english = study.read("hake")["verdict"]["checks"][0]["reason"]
    assert 'lang="es"' in page and english[:30] not in page
    assert {name: (folder / name).read_bytes() for name in DATA_FILES} == data
    assert lacking(study) == set()


@pytest.mark.parametrize("fixture", ["results", "outputs"])
def test_report_redraws_a_folder_of_release_0_1(root, invoke, tmp_path, fixture):
    folder = shutil.copytree(root / "tests" / fixture / "format-1", tmp_path / "old")
    page = '<section id="reading"><ul><li>The year is &#34;yr&#34;.</li></ul></section>'
    (folder / "report.html").write_text(page)
    done = invoke("report", folder, "--language", "es")
    assert [str(note) for note in load(folder).stock.notes] == ['The year is "yr".']
    assert done.returncode == 0 and "first language" in done.stderr, done.stderr
    assert all((folder / name).is_file() for name in ("report.html", "report.pdf", "workbook.xlsx"))


def test_fit_prints_only_json_with_the_numbers_of_a_run(extended, invoke):
    done = invoke("fit", extended.study.data / "hake.csv", "--json")
    fitted, whole = json.loads(done.stdout), extended.study.read("hake")
    assert {"curve", "catch_driven", "estimates", "sampler"} <= set(fitted)
    assert "verdict" not in fitted and fitted == {key: whole[key] for key in fitted}
    assert "MCMC" in done.stderr


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_terminal_words_every_fit_and_finding(extended, language):
    for stock in ("hake", extended.study.herd):
        summary = extended.study.read(stock) | {"language": language}
        text = fits_text(summary) + findings_text(Summary(**summary), extended.study.results)
        assert text.count(stock) == 2 and "B/Bmsy" in text and "terminal." not in text
        assert ("Report:" in text) == (language == "en")
