"""What a rule does around its stage: give it to a worker, keep its log, and record a failure."""

import os
import sys
import traceback
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import partial
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.files import disk_error_text
from harvestfit.study.work import Failure, Work
from harvestfit.study.workers import in_worker


def run_job(work: Work, stage: str, log: Path) -> Failure | None:
    """Do one stage of a stock. Return why it failed, if it did."""
    try:
        failure = in_worker(partial(_attempt, work, stage, log))
    except BrokenProcessPool:
        failure = _failed(stage, "its process was ended, as when memory runs out", log)
    if failure:
        work.record_failure(failure)
    return failure


def _attempt(work: Work, stage: str, log: Path) -> Failure | None:
    try:
        with log.open("wb") as file:
            for stream in (sys.stdout, sys.stderr):
                os.dup2(file.fileno(), stream.fileno())
        from harvestfit.assessment import check_folder
        from harvestfit.study.stages import Stages

        _ = work.config  # A mistake in the files' names or in the settings is the first to tell.
        check_folder(work.study / work.stock.results)
        Stages(work).make(stage)
    except Exception as error:
        with suppress(OSError):
            print(error if isinstance(error, InputError) else traceback.format_exc(), flush=True)
        if isinstance(error, InputError):
            return Failure(str(error), bad_input=True)
        cause = disk_error_text(error) if isinstance(error, OSError) else error
        return _failed(stage, f"{type(error).__name__}: {cause}", log)
    return None


def _failed(stage: str, cause: str, log: Path) -> Failure:
    return Failure(f"The {stage} job failed ({cause}). Its log is {log}.", bad_input=False)
