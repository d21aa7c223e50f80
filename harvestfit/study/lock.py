"""One run at a time in a study, and no job that outlives its run."""

import os
import socket
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import psutil

from harvestfit.study.work import PRIVATE

if TYPE_CHECKING:
    from filelock import AcquireReturnProxy

_SUPERVISOR = "HARVESTFIT_SUPERVISOR"
_SECONDS_BETWEEN_LOOKS = 0.1


def lock(study: Path) -> "AcquireReturnProxy":
    """Take the study's lock. It lasts until the ``with`` block or the process ends."""
    from filelock import FileLock, Timeout

    private = study / PRIVATE
    private.mkdir(exist_ok=True)
    with suppress(OSError), (private / ".gitignore").open("x") as ignore:
        ignore.write("*\n")
    try:
        return FileLock(private / "lock", thread_local=False).acquire(blocking=False)
    except Timeout:
        raise OSError(
            f"another run is already in progress in {study.resolve()}. Wait for it, or stop it; "
            "its lock ends with it."
        ) from None


def supervised_environment() -> dict[str, str]:
    """Return the environment for processes that are to end when this one does."""
    return {**os.environ, _SUPERVISOR: f"{socket.gethostname()} {os.getpid()}"}


def supervised() -> bool:
    """Say whether ``harvestfit run`` started this process, however indirectly."""
    return _SUPERVISOR in os.environ


def end_with_the_run() -> None:
    """End this process as soon as the run that started it is gone, if that is on this machine."""
    host, _, pid = os.environ.get(_SUPERVISOR, "").rpartition(" ")
    if host != socket.gethostname():
        return

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            run = psutil.Process(int(pid))
            while run.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
