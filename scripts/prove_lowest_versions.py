"""Show that the lowest versions that pyproject.toml allows can do the main job.

    python scripts/prove_lowest_versions.py [--keep DIR]

Each dependency is pinned to its lower bound in a new environment. Run this with Python 3.11, the
oldest allowed, since old releases have no wheels for newer ones.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from studies import new_study, require

ROOT = Path(__file__).resolve().parent.parent
OUTPUTS = ("index.html", "anchovy/report.html", "anchovy/report.pdf", "anchovy/workbook.xlsx")
COMMANDS = (
    "--help",
    "run --slurm -- --dry-run --slurm-no-account --slurm-status-command squeue",
    "run",
    "check data/anchovy.csv",
    "whatif anchovy --quota 5 --plot whatif.png",
    "rules herd",
    "report results/anchovy --language es",
    "compare results/anchovy results/anchovy",
    "add results/anchovy/table.csv --dir other",
)
IN_PYTHON = "import harvestfit as h; d = h.load('results/anchovy'); d.table('risk'); d.posterior"


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["slurm"]]
    bounds = {each: re.match(r"([\w-]+)>=([\d.]+)", each) for each in wanted}
    require(all(bounds.values()), f"no lower bound in {[w for w in wanted if not bounds[w]]}")
    return [f"{bound[1]}=={bound[2]}" for bound in bounds.values()]


def call(*command: str | Path, cwd: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    require(done.returncode == 0, f"{' '.join(map(str, command))}\n{done.stdout}{done.stderr}")


def prove(scratch: Path) -> None:
    python = scratch / "environment" / ("Scripts" if os.name == "nt" else "bin") / "python"
    call(sys.executable, "-m", "venv", scratch / "environment", cwd=scratch)
    call(
        python, "-m", "pip", "install", "-q", "--no-compile", *lowest_versions(), ROOT, cwd=scratch
    )
    study = new_study(Path(tempfile.mkdtemp(dir=scratch)))
    for command in COMMANDS:
        call(python, "-m", "harvestfit", *command.split(), cwd=study)
    call(python, "-c", IN_PYTHON, cwd=study)
    for output in OUTPUTS:
        require((study / "results" / output).is_file(), f"there is no {output}")
    print("The main job works with", ", ".join(lowest_versions()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the environment")
    with tempfile.TemporaryDirectory() as temporary:
        folder = (parser.parse_args().keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        prove(folder)
