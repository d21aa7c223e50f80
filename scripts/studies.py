"""What the proofs share: a small study, the command that runs it, and what it found."""

import shutil
import subprocess
import sys
from pathlib import Path

_EXAMPLES = Path(__file__).resolve().parent.parent / "data"
_BRIEF = "[risk]\nhorizons = [5]\nquotas = [1]\nefforts = [0.1]\n"
_SETTINGS = {
    "anchovy.toml": '[columns]\neffort = ["boats", "days"]\n[sampler]\ness = 400\n',
    "herd.toml": "[parameters]\nr = 0.1\nK = 100\npopulation = 50\nyear = 2000\n",
}


def new_study(folder: Path) -> Path:
    """Make a quick study of one stock with a table and one from parameters."""
    (folder / "data").mkdir(parents=True)
    shutil.copy(_EXAMPLES / "anchovy.csv", folder / "data")
    for name, settings in _SETTINGS.items():
        (folder / "data" / name).write_text(settings + _BRIEF)
    return folder


def run_command(study: Path, *arguments: str) -> list[str]:
    return [sys.executable, "-m", "harvestfit", "run", "--dir", str(study), *arguments]


def run(study: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = run_command(study, *arguments)
    return subprocess.run(command, capture_output=True, text=True, check=False)


def finish(study: Path, *arguments: str) -> dict[str, bytes]:
    """Run the study, which must succeed, and return its summaries."""
    done = run(study, *arguments)
    require(done.returncode == 0, f"the run exited {done.returncode}:\n{done.stderr}")
    return summaries(study)


def summaries(study: Path) -> dict[str, bytes]:
    """Return each published ``summary.json``, and ``portfolio.csv``."""
    results = study / "results"
    files = (*results.glob("[!.]*/summary.json"), *results.glob("portfolio.csv"))
    return {str(file.relative_to(results)): file.read_bytes() for file in files}


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {otherwise}")
