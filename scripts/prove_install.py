"""Show that a wheel, and an install from a git URL, each work away from the checkout.

    python scripts/prove_install.py

Both are made from the last commit. The environment is new, and its path has a space in it. The
second install replaces the first, and keeps its dependencies.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from studies import require

ROOT = Path(__file__).resolve().parent.parent
OUTPUTS = (
    "index.html",
    "simulated-fleet/report.html",
    "anchovy/report.html",
    "anchovy/report.pdf",
    "anchovy/workbook.xlsx",
)


def call(*command: str | Path, cwd: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(command, cwd=cwd, env=environment, check=True)


def prove(scratch: Path) -> None:
    clone, programs = scratch / "clone", scratch / "an environment/bin"
    call("git", "clone", "--quiet", ROOT, clone, cwd=scratch)
    call(sys.executable, "-m", "build", "--outdir", scratch, clone, cwd=scratch)
    call(sys.executable, "-m", "venv", programs.parent, cwd=scratch)
    sources = {"wheel": next(scratch.glob("*.whl")), "git": f"git+{clone.as_uri()}"}
    for name, source in sources.items():
        call(programs / "pip", "install", "--quiet", source, cwd=scratch)
        call(programs / "harvestfit", "init", name, cwd=scratch)
        call(programs / "harvestfit", "init", name, "--example", "logbook", cwd=scratch)
        call(programs / "harvestfit", "run", cwd=scratch / name)
        for output in OUTPUTS:
            require((scratch / name / "results" / output).is_file(), f"{name}: no {output}")
        call(programs / "pip", "uninstall", "--quiet", "--yes", "harvestfit", cwd=scratch)
        print(f"The {name} install works.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        prove(Path(folder))
