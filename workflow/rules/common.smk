"""The stocks, and the functions that the rules look them up with."""

import os
import re
import time
from pathlib import Path

from harvestfit.study.jobs import run_job
from harvestfit.study.lock import lock
from harvestfit.study.state import StudyState, check_index_room
from harvestfit.study.stocks import find_stocks
from harvestfit.study.work import LOGS, PRIVATE, WORK, Work, target_of

STUDY = Path()
STOCKS = {stock.wildcard: Work(STUDY, stock) for stock in find_stocks(STUDY)}


wildcard_constraints:
    stock="[^/]+",


def work_of(wildcards):
    if wildcards.stock not in STOCKS:
        raise WorkflowError(f"There is no stock {wildcards.stock} in data/.")
    return STOCKS[wildcards.stock]


def key_of(stage):
    """Give a rule the digest of the table and of its own settings. It runs when that changes."""
    return lambda wildcards: work_of(wildcards).key(stage.format(**wildcards))


def do(stage, wildcards, log):
    if failure := run_job(work_of(wildcards), stage.format(**wildcards), Path(log[0])):
        raise WorkflowError(failure.cause)


def stocks_with(scenarios):
    """Return a pattern for the stocks that have scenarios, or for those that have none."""
    names = [name for name, work in STOCKS.items() if bool(work.scenarios) == scenarios]
    return "|".join(map(re.escape, names)) or "(?!)"


def standardised_files(wildcards):
    stages = work_of(wildcards).record_sets
    return [WORK / wildcards.stock / stage / "index.json" for stage in stages]


def scenario_files(wildcards):
    return [WORK / wildcards.stock / stage / "fit.json" for stage in work_of(wildcards).scenarios]


def request(file, needed):
    """Return an input that is newer than a rule's outputs if they are needed, or else ancient.

    Snakemake's records cannot vouch for results/, which can be altered, or copied without them.
    Its manifests can.
    """
    if needed or not file.exists():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(str(time.time_ns()), encoding="utf-8")
    return file if needed else ancient(file)


def report_request(wildcards):
    work = work_of(wildcards)
    if not work.published:
        # Snakemake goes by file times, and a copy from another time zone can be ahead of the clock.
        for file in (*work.folder.rglob("*.*"), *work.stock.results.glob("*.*")):
            if file.exists() and file.stat().st_mtime > time.time():
                os.utime(file)
    return request(work.folder / "request", needed=not work.published)


def index_request(wildcards):
    return request(PRIVATE / "request", needed=not StudyState.of(STUDY).shown)


# Under plain `snakemake`, these do what `harvestfit run` does before and after.
held = []


onstart:
    check_index_room(STUDY)
    held.append(lock(STUDY))


onsuccess:
    StudyState.of(STUDY).settle()


onerror:
    StudyState.of(STUDY).settle()
