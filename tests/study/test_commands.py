"""What the commands do before any fit, and when one is cut short."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from harvestfit import InputError, read_stock, results
from harvestfit.assessment import check_folder
from harvestfit.cli import app
from harvestfit.report.portfolio import write_portfolio
from harvestfit.study import SNAKEFILE, jobs
from harvestfit.study.bundled import SLURM_PROFILE
from harvestfit.study.options import RunOptions
from harvestfit.study.state import check_index_room
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import Work
from harvestfit.study.workers import in_worker


def test_init_makes_a_study_and_overwrites_nothing(invoke, root, tmp_path):
    assert invoke("init", tmp_path / "new").returncode == 0
    table = tmp_path / "new/data/anchovy.csv"
    assert table.read_bytes() == (root / "data/anchovy.csv").read_bytes()
    assert [len(stock.files) for stock in find_stocks(tmp_path / "new")] == [2]

    table.write_text("mine")
    again = invoke("init", tmp_path / "new")
    assert again.returncode == 2 and "already exists" in again.stderr
    assert table.read_text() == "mine"


def test_init_gives_an_older_study_what_it_lacks_and_keeps_results_out_of_git(invoke, herd):
    study = herd.parent.parent
    assert invoke("init", study).returncode == 0
    assert list(herd.parent.iterdir()) == [herd] and read_stock(herd).from_study == ()
    made = ["results/herd/summary.json", ".snakemake/log/a", "history/herd/2001/posterior.nc"]
    kept = ["data/herd.toml", "study.toml", "history/herd/runs/001/summary.json"]
    subprocess.run(["git", "init", "--quiet"], cwd=study, check=True)
    ignored = subprocess.check_output(["git", "check-ignore", *made, *kept], cwd=study, text=True)
    assert ignored.split() == made


def test_run_outside_a_study_says_how_to_start_one(invoke, tmp_path):
    done = invoke("run", cwd=tmp_path)
    assert done.returncode == 2 and "harvestfit init" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("words", [("fit", "--json"), ("assess", "--out", "out")])
def test_bad_input_exits_2_and_writes_nothing(invoke, tmp_path, words):
    (tmp_path / "cod.csv").write_text("year,catch,effort\n2001,many,1\n")
    done = invoke(*words, "cod.csv", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Error: cod.csv")
    assert not (tmp_path / "out").exists()


def test_assess_refuses_to_replace_its_own_input_before_fitting(invoke, tmp_path):
    table = "year,catch,effort\n" + "".join(f"{2000 + n},{n + 9},{n + 1}\n" for n in range(8))
    (tmp_path / "table.csv").write_text(table)
    done = invoke("assess", "table.csv", "--out", ".", cwd=tmp_path)
    assert done.returncode == 2 and "did not write it" in done.stderr and "MCMC" not in done.stderr
    assert (tmp_path / "table.csv").read_text() == table


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (("cod.csv", "cod.tsv"), "tables for the same stock"),
        (("cod.csv", "Cod.toml"), "only by case"),
        (("cod.csv", "cod.TOML"), "lower case"),
        (("index.html.csv",), "not free"),
    ],
)
def test_names_that_clash_are_refused(tmp_path, names, cause):
    (tmp_path / "data").mkdir()
    for name in names:
        (tmp_path / "data" / name).touch()
    (problem,) = {stock.problem for stock in find_stocks(tmp_path)}
    assert cause in problem


def test_stocks_with_like_names_and_content_have_their_own_jobs(tmp_path):
    (tmp_path / "data").mkdir()
    names = ("cod 1", "cod-1", "còd 1", "鱈", "鯖")
    for name in names:
        (tmp_path / "data" / f"{name}.csv").touch()
    assert len({stock.wildcard for stock in find_stocks(tmp_path)}) == len(names)


@pytest.mark.parametrize("name", ["index.html", "portfolio.csv"])
def test_a_users_own_index_is_kept_and_refused_by_name(invoke, tmp_path, name):
    invoke("init", tmp_path)
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / name).write_text('<a href="portfolio.csv">stock,name</a>')
    done = invoke("run", cwd=tmp_path)
    assert done.returncode == 2 and name in done.stderr and "%]" not in done.stderr
    assert [file.read_text()[:7] for file in (tmp_path / "results").iterdir()] == ["<a href"]


@pytest.mark.parametrize("failures", [{}, {"cod": "broken"}])
def test_harvestfit_knows_its_own_index_with_no_record_of_it(tmp_path, failures):
    write_portfolio(tmp_path / "results", [], failures)
    assert check_index_room(tmp_path) is None


@pytest.mark.parametrize(
    ("mine", "out"),
    [
        ("out", "out"),
        ("out", "out/below"),
        ("out/figures", "out"),
        ("out/figures/kobe.svg", "out"),
        ("out/figures/index_fit_2.svg", "out"),
        ("out/report.pdf/inside", "out"),
        ("mine", "x" * 300),
    ],
)
def test_a_folder_that_cannot_take_the_results_is_refused_up_front(tmp_path, mine, out):
    (tmp_path / mine).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / mine).touch()
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(InputError, match="another folder"):
        check_folder(tmp_path / out)
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs a folder that even root cannot write")
def test_an_unwritable_folder_is_named_before_the_fit(invoke, root):
    done = invoke("assess", root / "data/anchovy.csv", "--out", "/proc/results")
    assert done.returncode == 2 and "cannot be written" in done.stderr and "MCMC" not in done.stderr


def test_when_the_report_fails_assess_keeps_the_results(monkeypatch, tmp_path, herd):
    def fail(*_, **__):
        raise RuntimeError("no fonts")

    monkeypatch.setattr("harvestfit.report.write_report", fail)
    for kept in (tmp_path / "out", tmp_path / "out/without-report"):  # Earlier results stay too.
        done = CliRunner().invoke(app, ["assess", str(herd), "--out", str(tmp_path / "out")])
        assert "no fonts" in str(done.exception) and f"{kept}," in str(done.exception)
        assert results.load(kept).summary.stock == "herd"


@pytest.mark.parametrize(
    "words", ["--touch", "-t", "--executor touch", "--delete-all-output", "results/x/report.html"]
)
def test_snakemake_options_that_would_not_assess_are_refused(words):
    with pytest.raises(InputError, match="cannot pass"):
        _ = RunOptions(extra=tuple(words.split())).only_looking


@pytest.mark.parametrize("words", ["--config resilience=low", "--configfile mine.yaml"])
def test_snakemakes_config_is_refused_for_study_toml(invoke, herd, words):
    done = invoke("run", "--", *words.split(), cwd=herd.parent.parent)
    assert done.returncode == 2 and "study.toml" in done.stderr


def test_the_rules_hold_their_own_runtimes():
    """An option such as --set-resources replaces all of a profile's, for every rule."""
    assert "runtime" not in (SLURM_PROFILE / "config.yaml").read_text(encoding="utf-8")
    texts = (file.read_text("utf-8") for file in SNAKEFILE.parent.glob("workflow/rules/*.smk"))
    rules = [rule for text in texts for rule in text.split("\nrule ")[1:] if "    run:" in rule]
    assert rules and all("runtime=" in rule or "localrule: True" in rule for rule in rules)


def test_a_job_whose_process_dies_fails_alone(herd, monkeypatch):
    monkeypatch.setattr(jobs, "partial", lambda *_: partial(os._exit, 9))
    work = Work(herd.parent.parent, *find_stocks(herd.parent.parent))
    work.folder.mkdir(parents=True)
    assert "memory" in jobs.run_job(work, "fit", Path("fit.log")).cause
    assert not work.failure.bad_input and in_worker(os.getpid) == in_worker(os.getpid)


def test_a_full_disk_is_named_with_the_fix(invoke, herd, monkeypatch):
    monkeypatch.setattr("harvestfit.study.launch.launch", lambda *_: "exit 1")
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    done = invoke("run", cwd=herd.parent.parent)
    assert done.returncode == 1 and f"{herd.parent.parent}: the disk is full. Free" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_during_mcmc_is_one_line_and_exit_130(root, tmp_path):
    (long := tmp_path / "long.toml").write_text("sampler = { ess = 20000 }")
    with subprocess.Popen(
        [
            sys.executable,
            "-m",
            "harvestfit",
            "fit",
            root / "data/simulated.csv",
            "--settings",
            long,
        ],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as fit:
        assert any("state-space" in line for line in fit.stderr)
        time.sleep(0.5)
        fit.send_signal(signal.SIGINT)
        assert (*fit.communicate(), fit.returncode) == ("", "Interrupted.\n", 130)


@pytest.mark.skipif(os.name != "posix", reason="moves the home folder as POSIX does")
@pytest.mark.slow
def test_a_run_needs_no_writable_home_or_install_folder(command, tmp_path, herd):
    """A home that is a file stops even root, and numba is told to leave the install alone."""
    unset = ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR", "NUMBA_CACHE_DIR")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    env |= {"HOME": str(herd), "NUMBA_CACHE_LOCATOR_CLASSES": "UserWideCacheLocator"}
    kernel = "from harvestfit.theory.step import quota_step; quota_step(0.5, 0.4, 0.1, 1.0)"
    subprocess.run([sys.executable, "-c", kernel], env=env, check=True)
    done = command("run", cwd=tmp_path, env=env)
    assert done.returncode == 0 and "matplotlib" not in done.stderr.lower(), done.stderr
    assert list(tmp_path.glob(".harvestfit/cache/numba/*"))
