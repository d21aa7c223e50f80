"""The stocks, and the functions that the rules look them up with."""

import shlex
import sys
from pathlib import Path

from harvestfit.study.lock import end_with_the_run, lock, supervised
from harvestfit.study.standing import Standing
from harvestfit.study.stocks import INDEX_FILES, RESULTS, find_stocks
from harvestfit.study.work import LOGS, PRIVATE, RECEIPT, WORK

STUDY = Path()
COMPILED = WORK / "compiled"
ENTRIES = {entry.key: entry for entry in find_stocks(STUDY)}

end_with_the_run()

# Snakemake puts the interpreter's path into shell commands as it is.
sys.executable = shlex.quote(sys.executable)


wildcard_constraints:
    stock=r"[a-z0-9_]+-[0-9a-f]+",


def entry_of(wildcards):
    return ENTRIES[wildcards.stock]


def due_receipts(wildcards):
    forced = workflow.dag_settings.forceall or workflow.dag_settings.forcerun
    lacking = Standing.of(STUDY).lacking
    return [WORK / key / RECEIPT for key, e in ENTRIES.items() if forced or e.name in lacking]


def index_if_due(wildcards):
    if due_receipts(wildcards) or not Standing.of(STUDY).shown:
        return rules.index.output
    return [RESULTS / name for name in INDEX_FILES]


# Under plain `snakemake`, these do what `harvestfit run` does before and after.
held = []


onstart:
    if not supervised():
        held.append(lock(STUDY))


onerror:
    if held:
        Standing.of(STUDY).settle()
