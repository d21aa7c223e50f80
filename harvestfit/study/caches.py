"""A place for the libraries' caches, where the home folder cannot be written."""

import os
import tempfile
from pathlib import Path

from harvestfit.study.work import PRIVATE


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return True
    except OSError:
        return False


def keep_caches_in(study: Path) -> None:
    """Point Snakemake, numba and matplotlib into the study, if their usual place is read-only."""
    # Unlike Path.home, this does not fail for a user who has no home at all.
    usual = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    if os.name == "posix" and not (Path(usual).is_absolute() and _is_writable(Path(usual))):
        cache = (study / PRIVATE / "cache").resolve()
        os.environ["XDG_CACHE_HOME"] = str(cache)
        os.environ.setdefault("MPLCONFIGDIR", str(cache / "matplotlib"))
