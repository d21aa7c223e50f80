"""What every workflow job does around its stage: find its stock, log, and record a failure."""

import gc
import json
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harvestfit.assessment import Stopwatch, check_folder
from harvestfit.errors import InputError
from harvestfit.ingest import read_stock
from harvestfit.ingest.crosscheck import check_settings
from harvestfit.results.series import stock_of
from harvestfit.stock import Stock
from harvestfit.study.lock import end_with_the_run
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import Failure, Work, stage_of

_STUDY = Path()  # Snakemake starts every job in the study's folder.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000  # At Python's 700, imports take a fifth longer.


@dataclass
class Job:
    work: Work
    watch: Stopwatch = field(default_factory=lambda: Stopwatch(_begin))

    def read_table(self) -> Stock:
        """Read the stock from ``data/``, and make sure that its files did not change meanwhile."""
        files = self.work.stock
        _ = self.work.config, files.fingerprint
        stock = read_stock(files.source)
        if _work_of(files.wildcard).stock.fingerprint != files.fingerprint:
            raise OSError(f"{files.source} or its settings changed during the run")
        return stock

    def stock(self) -> Stock:
        """Return the series that the ingest job wrote, under the present settings."""
        files, read = self.work.stock, self.work.read("ingest")
        config = self.work.config.with_added(json.loads(read["added.json"]))
        series = json.loads(read["stock.json"])
        name = config.settings.name or files.name
        stock = stock_of(series, name=name, settings=config.settings, origin=str(files.source))
        if stock.has_table:
            check_settings(stock, config)
        return stock

    def scenario_files(self, name: str) -> dict[str, bytes]:
        return self.work.read(stage_of(name))

    def hand_on(self, stage: str, files: dict[str, bytes]) -> None:
        """Write the stage's files, and beside them its CPU time for the provenance."""
        seconds = json.dumps(self.watch.seconds).encode()
        self.work.write(stage, files | {"seconds.json": seconds})

    def seconds_of(self, *stages: str) -> dict[str, float]:
        files = (self.work.folder / stage / "seconds.json" for stage in stages)
        return {step: s for file in files for step, s in json.loads(file.read_bytes()).items()}


@contextmanager
def job_of(snakemake: Any) -> Iterator[Job]:
    """Send all that a job prints to its log. On an error, print one line and exit."""
    end_with_the_run()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    path, job = Path(snakemake.log[0]), Job(_work_of(snakemake.wildcards.stock))
    with os.fdopen(os.dup(2), "w", errors="replace") as terminal, path.open("wb") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
        try:
            if job.work.stock.problem:
                raise InputError(job.work.stock.problem)
            check_folder(job.work.stock.results)
            yield job
            for name, seconds in job.watch.seconds.items():
                print(f"{name}: {seconds:.2f} CPU-seconds", flush=True)
        except Exception as error:
            rule = f"{snakemake.rule} {snakemake.wildcards.get('scenario', '')}".strip()
            failure = _explain(error, rule, path)
            job.work.record_failure(failure)
            print(f"Error: {failure.cause}", file=terminal)
            with suppress(OSError):
                print(error if failure.bad_input else traceback.format_exc(), flush=True)
            sys.exit(1)
    gc.freeze()  # Spares the exit a last collection over every imported module.


def _work_of(wildcard: str) -> Work:
    for stock in find_stocks(_STUDY):
        if stock.wildcard == wildcard:
            return Work(_STUDY, stock)
    sys.exit(f"Error: the stock {wildcard} left data/ during the run.")


def _begin(stage: str) -> None:
    print(f"{stage}: started", flush=True)


def _explain(error: Exception, rule: str, log: Path) -> Failure:
    if isinstance(error, InputError):
        return Failure(str(error), bad_input=True)
    cause = f"The {rule} job failed ({type(error).__name__}: {error}). Its log is {log}."
    return Failure(cause, bad_input=False)
