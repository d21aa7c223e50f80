"""How far a run has come, in a file that another process can read."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from harvestfit.study.lock import is_locked
from harvestfit.study.work import PRIVATE

_JOURNAL = PRIVATE / "progress.jsonl"


@dataclass(frozen=True)
class Step:
    """The share of a run's jobs that are done, and the job that has just started, if one has."""

    share: float
    stock: str | None = None
    rule: str | None = None
    doing: str | None = None


Watcher = Callable[[Step], None]


@dataclass(frozen=True)
class Progress:
    """The stocks that a run is to assess, and its steps so far."""

    stocks: list[str]
    steps: list[Step]


@contextmanager
def journal(study: Path, stocks: list[str], watcher: Watcher) -> Iterator[Watcher]:
    """Give a watcher that also writes each step down, for ``progress_of``."""

    def write(entry: object, mode: str) -> None:
        with suppress(OSError), (study / _JOURNAL).open(mode, encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    def watch(step: Step) -> None:
        write(asdict(step), "a")
        watcher(step)

    write(stocks, "w")
    try:
        yield watch
    finally:
        (study / _JOURNAL).unlink(missing_ok=True)


def progress_of(study: Path) -> Progress | None:
    """Return the progress of the run that is going in a study, or ``None`` if none is."""
    if not is_locked(study):
        return None
    try:
        stocks, *steps = map(json.loads, (study / _JOURNAL).read_bytes().split(b"\n")[:-1])
    except (OSError, ValueError):  # The run has no jobs yet, or is plain Snakemake.
        return Progress([], [])
    return Progress(stocks, [Step(**step) for step in steps])
