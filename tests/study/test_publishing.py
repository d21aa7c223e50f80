"""Results arrive whole or not at all, and replace nothing but earlier results."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from harvestfit.errors import InputError
from harvestfit.results.manifest import MANIFEST, Manifest
from harvestfit.results.publishing import clear_drafts, publishing

OLD = {"summary.json": "old", "risk.csv": "old", "figures/gone.svg": "old"}
NEW = {"summary.json": "new", "risk.csv": "new", "figures/kobe.svg": "new"}


def write(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def publish(folder, texts):
    with publishing(folder) as draft:
        write(draft, texts)


def held(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != MANIFEST)
    return {file.relative_to(folder).as_posix(): file.read_text() for file in files}


@pytest.fixture
def out(tmp_path):
    publish(tmp_path / "out", OLD)
    return tmp_path / "out"


def test_earlier_results_go_and_the_users_files_stay(out):
    mine = {"notes.txt": "mine", "figures/map.svg": "mine"}
    write(out, mine)
    publish(out, NEW)
    assert held(out) == NEW | mine


@pytest.mark.parametrize("name", ["summary.json", "table.csv", "figures/kobe.svg", "figures"])
def test_a_users_file_in_the_way_is_named_and_kept(tmp_path, name):
    write(tmp_path, {name: "mine"})
    with pytest.raises(InputError, match=name):
        publish(tmp_path, NEW)
    assert held(tmp_path) == {name: "mine"}


def test_a_failure_while_writing_changes_nothing(out):
    for folder in (out, out.with_name("new")):
        with pytest.raises(OSError, match="full"), publishing(folder) as draft:
            write(draft, NEW)
            raise OSError("full")
    assert held(out) == OLD and list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("failing", range(len(OLD) + len(NEW) + 2))
def test_a_failure_at_any_rename_is_undone(out, monkeypatch, failing):
    replace, seen = Path.replace, []

    def fallible(source, target):
        seen.append(held(out))
        if len(seen) == failing + 1:
            raise OSError("full")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", fallible)
    with pytest.raises(OSError, match="full"):
        publish(out, NEW)
    assert held(out) == OLD and Manifest.read(out).matches(out)
    for files in seen:  # What a kill at that moment would have left.
        shown = {name: text for name, text in files.items() if not name.startswith(".")}
        assert "summary.json" not in shown or shown in (OLD, NEW)


def test_only_the_drafts_of_dead_writers_are_cleared(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        pass
    dead, alive = (tmp_path / f".harvestfit-draft-0a-{pid}-x" for pid in (ended.pid, os.getpid()))
    for draft in (dead, alive):
        write(draft, NEW)
    clear_drafts(tmp_path)
    assert list(tmp_path.iterdir()) == [alive]
