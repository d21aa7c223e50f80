"""What every workflow job does around its stage: fetch, log, store, and record a failure."""

import gc
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from harvestfit.assessment import Stopwatch
from harvestfit.errors import InputError
from harvestfit.ingest import read_stock
from harvestfit.stock import Stock
from harvestfit.study import work
from harvestfit.study.lock import end_with_the_run
from harvestfit.study.stocks import Entry, fingerprint

_STUDY = Path()  # Snakemake starts every job in the study's folder.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # At Python's 700, imports take a fifth longer.
_EXTRAS = ("h5py", "matplotlib", "pandas", "xarray")


@contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    """Send all that a job prints to its log. On an error, print one line and exit."""
    end_with_the_run()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    path = Path(snakemake.log[0])
    with os.fdopen(os.dup(2), "w", errors="replace") as terminal, path.open("wb") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
        try:
            yield
        except Exception as error:
            failure = _explain(error, snakemake.rule, path)
            if key := snakemake.wildcards.get("stock"):
                work.record_failure(_STUDY, key, failure)
            print(f"Error: {failure.cause}", file=terminal)
            with suppress(OSError):
                print(error if failure.bad_input else traceback.format_exc(), flush=True)
            sys.exit(1)
    gc.freeze()  # Spares the exit a last collection over every imported module.


@contextmanager
def stage(snakemake: Any) -> Iterator[SimpleNamespace]:
    """Give the values of the stages so far, and pass them on with whatever is added."""
    with logged(snakemake):
        earlier = snakemake.input.get("earlier")
        found = work.fetch(Path(earlier)) if earlier else SimpleNamespace(watch=Stopwatch(_begin))
        timed = set(found.watch.seconds)
        yield found
        for name, seconds in found.watch.seconds.items():
            if name not in timed:
                print(f"{name}: {seconds:.2f} CPU-seconds", flush=True)
        if so_far := snakemake.output.get("so_far"):
            work.store(Path(so_far), found)


@contextmanager
def without_extras() -> Iterator[None]:
    """Hide the optional libraries that lmfit, emcee and arviz-stats import whenever they can.

    No fit uses them, and they would nearly double the time that a job takes to start.
    """
    hidden: dict[str, Any] = {name: None for name in _EXTRAS if name not in sys.modules}
    sys.modules.update(hidden)
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]


def ingest(entry: Entry) -> Stock:
    """Read a stock, and make sure that it is the one that was fingerprinted."""
    if entry.problem:
        raise InputError(entry.problem)
    stock = read_stock(entry.source)
    if fingerprint(_STUDY, entry.name, entry.files) != entry.fingerprint:
        raise OSError(f"{entry.source} or its settings changed during the run")
    print(*stock.notes, sep="\n")
    return stock


def _begin(stage: str) -> None:
    print(f"{stage}: started", flush=True)


def _explain(error: Exception, rule: str, log: Path) -> work.Failure:
    if isinstance(error, InputError):
        return work.Failure(str(error), bad_input=True)
    cause = f"The {rule} job failed ({type(error).__name__}: {error}). Its log is {log}."
    return work.Failure(cause, bad_input=False)
