"""Show that a new environment, made from a result's own record, gives the same bytes.

    python scripts/prove_reproduction.py

It follows docs/yearly-update.md, and so needs a package index. The new environment verifies the
result, and then assesses a copy of the study from the start.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from studies import finish, new_study, require, summaries


def call(*command: str | Path, cwd: Path) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment, check=True, stdout=subprocess.PIPE, text=True
    )
    return done.stdout


def prove(scratch: Path) -> None:
    study, programs = new_study(scratch / "study"), scratch / "then/bin"
    made = finish(study, "--cores", "1")
    call(sys.executable, "-m", "venv", programs.parent, cwd=scratch)
    pins = "results/anchovy/requirements-used.txt"
    call(programs / "pip", "install", "--quiet", "-f", "history", "-r", pins, cwd=study)
    print(said := call(programs / "harvestfit", "verify", "anchovy", cwd=study), end="")
    require("are as they were" in said, "the new environment is not the recorded one")
    shutil.copytree(study / "data", scratch / "copy/data")
    call(programs / "harvestfit", "run", "--cores", "1", cwd=scratch / "copy")
    require(summaries(scratch / "copy") == made, "the new environment gives other bytes")
    print("A run in the new environment gives the same bytes.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        prove(Path(folder))
