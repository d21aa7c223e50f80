"""The tutorial, followed step by step."""

import json
import re
import shlex
import shutil
import subprocess

import pytest


@pytest.mark.slow
def test_the_tutorial_works_as_written(root, command, tmp_path):
    shutil.copy(root / "docs" / "tutorial" / "landings.csv", tmp_path)
    page = (root / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for kind, block in re.findall(r"```(toml|console)\n(.*?)```", page, re.DOTALL):
        if kind == "toml":
            (tmp_path / "landings.toml").write_text(block + "\n[sampler]\ness = 400\n")
            continue
        for step in block.split("$ ")[1:]:
            line, _, shown = step.partition("\n")
            program, *arguments = shlex.split(line)
            if program != "harvestfit":
                subprocess.run(line, shell=True, cwd=tmp_path, check=True)
                continue
            done = command(*arguments, cwd=tmp_path)
            assert done.returncode == (2 if shown.startswith("Error") else 0), done.stderr
            for piece in shown.split("..."):
                assert piece.strip() in done.stdout + done.stderr
    summary = json.loads((tmp_path / "study/history/tutorial/2020" / "summary.json").read_bytes())
    assert summary["estimates"]["MSY"]["q025"] < 100 < summary["estimates"]["MSY"]["q975"]
    assert summary["advice"]["year"] == 2020
    made = "as-read.png", "rules.png", "study/results/tutorial/change.html"
    assert all((tmp_path / name).is_file() for name in made)
