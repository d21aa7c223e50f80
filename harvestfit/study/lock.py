"""One run at a time in a study.

Snakemake's own lock covers only the files of its jobs, and outlives a run that is killed. This one
covers the whole study, and the system releases it when its process ends.
"""

from contextlib import suppress
from pathlib import Path

from filelock import AcquireReturnProxy, FileLock, Timeout

from harvestfit.study.work import PRIVATE

_PATIENCE = 0.5  # Seconds, to outlast a look by ``is_locked``.


def lock(study: Path) -> AcquireReturnProxy:
    """Take the study's lock. It lasts until the ``with`` block or the process ends."""
    private = study / PRIVATE
    private.mkdir(exist_ok=True)
    with suppress(OSError), (private / ".gitignore").open("x", encoding="utf-8") as ignore:
        ignore.write("*\n")
    try:
        return FileLock(private / "lock", thread_local=False).acquire(_PATIENCE)
    except Timeout:
        raise OSError(
            f"another run is already in progress in {study.resolve()}. Wait for it, or stop it; "
            "its lock ends with it."
        ) from None


def is_locked(study: Path) -> bool:
    """Say whether a run is going in the study."""
    if not (study / PRIVATE).is_dir():
        return False
    try:
        with FileLock(study / PRIVATE / "lock").acquire(blocking=False):
            return False
    except Timeout:
        return True
