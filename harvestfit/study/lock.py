"""One run at a time in a study, and no job that outlives its run.

Both rest on the operating system's file locks, which end with their process, however it ends.
"""

import fcntl
import os
import socket
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from harvestfit.study.work import PRIVATE

_LIFELINE = "HARVESTFIT_LIFELINE"


def lock(study: Path) -> IO[str]:
    """Take the study's lock, which lasts until the returned file is closed."""
    private = study / PRIVATE
    private.mkdir(exist_ok=True)
    file = (private / "lock").open("a")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        raise OSError(
            f"another run is already in progress in {study.resolve()}. Wait for it, or stop it; "
            "its lock ends with it."
        ) from None
    with suppress(OSError), (private / ".gitignore").open("x") as ignore:
        ignore.write("*\n")
    return file


@contextmanager
def lifeline(study: Path) -> Iterator[dict[str, str]]:
    """Give the environment for processes that are to end when this block or process does."""
    private = (study / PRIVATE).resolve()
    for left in private.glob("lifeline-*"):
        left.unlink()
    with tempfile.NamedTemporaryFile(prefix="lifeline-", dir=private) as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield {**os.environ, _LIFELINE: f"{socket.gethostname()} {file.name}"}


def supervised() -> bool:
    """Say whether ``harvestfit run`` started this process, however indirectly."""
    return _LIFELINE in os.environ


def end_with_the_run() -> None:
    """End this process as soon as the run that started it is gone, if that is on this machine."""
    host, _, path = os.environ.get(_LIFELINE, "").partition(" ")
    if host != socket.gethostname():
        return

    def watch() -> None:
        with suppress(FileNotFoundError), Path(path).open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
