"""What the commands do before any fit."""

import pytest

from harvestfit.study.stocks import find_stocks


def test_init_makes_a_study_and_overwrites_nothing(command, root, tmp_path):
    assert command("init", tmp_path / "new").returncode == 0
    table = tmp_path / "new/data/anchovy.csv"
    assert table.read_bytes() == (root / "data/anchovy.csv").read_bytes()
    assert [len(stock.files) for stock in find_stocks(tmp_path / "new")] == [2]

    table.write_text("mine")
    again = command("init", tmp_path / "new")
    assert again.returncode == 2 and "already exists" in again.stderr
    assert table.read_text() == "mine"


def test_run_outside_a_study_says_how_to_start_one(command, tmp_path):
    done = command("run", cwd=tmp_path)
    assert done.returncode == 2 and "harvestfit init" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("words", [("fit", "--json"), ("assess", "--out", "out")])
def test_bad_input_exits_2_and_writes_nothing(command, tmp_path, words):
    (tmp_path / "cod.csv").write_text("year,catch,effort\n2001,many,1\n")
    done = command(*words, "cod.csv", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Error: cod.csv")
    assert not (tmp_path / "out").exists()


def test_assess_refuses_to_replace_its_own_input_before_fitting(command, tmp_path):
    table = "year,catch,effort\n" + "".join(f"{2000 + n},{n + 9},{n + 1}\n" for n in range(8))
    (tmp_path / "table.csv").write_text(table)
    done = command("assess", "table.csv", "--out", ".", cwd=tmp_path)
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
