"""A study as a program sees it that must not wait: each stock's status, and a run in a child."""

import subprocess
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from harvestfit.errors import InputError
from harvestfit.records.stocks import read_stock
from harvestfit.study.lock import is_locked
from harvestfit.study.progress import Progress, progress_of
from harvestfit.study.stocks import StockFiles, choose, find_stocks
from harvestfit.study.work import LOGS, Failure, Work

_LOG = LOGS / "run.log"


@dataclass(frozen=True)
class Status:
    """Where a stock stands. One that has never been assessed is ``outdated`` too."""

    stock: StockFiles
    state: Literal["current", "outdated", "failed", "running"]
    failure: Failure | None = None

    @cached_property
    def error(self) -> InputError | None:
        """A failed stock's error, with its place and any choices. Its files are read again."""
        if self.failure is None:
            return None
        if self.failure.bad_input and not self.stock.problem:
            try:
                read_stock(self.stock.study / self.stock.source)
            except InputError as error:
                return error
        return InputError(self.failure.cause)


def statuses(study: Path) -> dict[str, Status]:
    """Return the status of each stock in ``data/``, by name."""
    progress = progress_of(study)

    def status(work: Work) -> Status:
        if work.published:
            return Status(work.stock, "current")
        if failure := work.failure:
            return Status(work.stock, "failed", failure)
        is_running = progress is not None and work.stock.name in progress.stocks
        return Status(work.stock, "running" if is_running else "outdated")

    return {stock.name: status(Work(study, stock)) for stock in find_stocks(study)}


class Runner:
    """Starts and stops ``harvestfit run`` in one study. Any thread can call it.

    If this process ends first, its run goes on to the end, as one in a terminal would.
    """

    def __init__(self, study: Path) -> None:
        self.study = study
        self._child: subprocess.Popen[bytes] | None = None
        self._turn = threading.Lock()

    @property
    def going(self) -> bool:
        """Whether the run that this runner started has yet to end."""
        return self._child is not None and self._child.poll() is None

    @property
    def progress(self) -> Progress | None:
        """How far the run has come, whoever started it, or ``None`` if none is going."""
        return progress_of(self.study) or (Progress([], []) if self.going else None)

    @property
    def exit_code(self) -> int | None:
        """How the last run ended: as ``harvestfit run`` does, or below 0 if it was stopped."""
        return self._child.poll() if self._child else None

    @property
    def said(self) -> str:
        """What the last run wrote on standard error. Its errors are at the end."""
        return (self.study / _LOG).read_text("utf-8", "replace") if self._child else ""

    def start(self, names: Sequence[str] = (), again: bool = False) -> bool:
        """Start on these stocks, or on all, even current ones if ``again``.

        Return ``False``, and start nothing, if a run is already going.
        """
        stocks = [str(each.source) for each in choose(find_stocks(self.study), names) if names]
        command = [sys.executable, "-P", "-X", "utf8", "-m", "harvestfit", "run", *stocks]
        with self._turn:
            if self.going or is_locked(self.study):
                return False
            (self.study / LOGS).mkdir(parents=True, exist_ok=True)
            with (self.study / _LOG).open("wb") as log:
                self._child = subprocess.Popen(
                    [*command, "--", "--forceall"] if again else command,
                    cwd=self.study,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=log,
                )
        return True

    def stop(self) -> None:
        """End this runner's run at once. The next one goes on from its last finished job."""
        if self._child is not None:
            self._child.terminate()
            self._child.wait()
